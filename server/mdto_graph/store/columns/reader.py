"""Finding the Parquet files of a snapshot."""

from functools import cache
from weakref import WeakKeyDictionary

from mdto_graph.sparql.algebra import UnsupportedError
from mdto_graph.sparql.columnar.layout import CONTENTS, FOLDER, Columns, Contents
from mdto_graph.store.protocols import Snapshot

_CONTENTS: WeakKeyDictionary[Snapshot, Contents | None] = WeakKeyDictionary()


def columns_of(snapshot: Snapshot) -> Columns:
    """Raises UnsupportedError where there are none: in an external store, or a data folder of an earlier release."""
    if snapshot not in _CONTENTS:
        names = set(snapshot.derived_names(FOLDER))
        stored = Contents.from_json(snapshot.derived_file(CONTENTS).read_bytes()) if CONTENTS in names else None
        _CONTENTS[snapshot] = stored if stored and all(file.name in names for file in stored.files) else None
    contents = _CONTENTS[snapshot]
    if contents is None or contents.has_collision:
        raise UnsupportedError("there are no usable files")
    return Columns(contents, cache(snapshot.derived_file))
