"""Write an export to a file, zip or folder, which gets its name only when it is complete."""

import gzip
import os
import shutil
import sys
import time
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from mdto_graph.errors import UsageError
from mdto_graph.formats.file_types import suffix
from mdto_graph.i18n import Text, number

_IS_FOLDER = Text(
    "{output} is een map: geef de naam van het bestand dat u wilt schrijven.",
    "{output} is a folder: give the name of the file to write.",
)
_NOT_EMPTY = Text(
    "{output} is geen lege map: geef een nieuwe map, of een naam die eindigt op .zip.",
    "{output} is not an empty folder: give a new folder, or a name that ends in .zip.",
)
_SEVERAL = Text(
    "Een MDTO-XML-bestand bevat één object, en er zijn er {count}: geef een map of een .zip.",
    "An MDTO-XML file holds one object, and there are {count}: give a folder or a .zip.",
)


def check_output(output: str | Path, *, sidecars: bool) -> None:
    """Refuse, before any work is done, a place that cannot take the result."""
    path = Path(output)
    if output == "-":
        return
    if not sidecars or suffix(path.name) in ("zip", "xml"):
        if path.is_dir():
            raise UsageError(_IS_FOLDER.format(output=output))
    elif path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise UsageError(_NOT_EMPTY.format(output=output))


@contextmanager
def output_file(output: str | Path) -> Iterator[IO[bytes]]:
    """`-` is standard output, and a name that ends in `.gz` is compressed."""
    path = Path(output)
    if output == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif path.exists() and not path.is_file():  # a pipe or a device
        with path.open("wb") as out:
            yield out
    else:
        with _temporary_name(path) as partial:
            with gzip.open(partial, "xb", 6) if suffix(path.name) == "gz" else partial.open("xb") as file:
                yield cast(IO[bytes], file)
            partial.replace(path.resolve())


def write_sidecars(sidecars: Iterable[tuple[str, bytes]], count: int, output: str | Path) -> None:
    """To a folder; to a zip for `-` or a name that ends in `.zip`; a single one also to a name that ends in `.xml`."""
    ending = suffix(Path(output).name)
    if ending == "xml":
        if count != 1:
            raise UsageError(_SEVERAL.format(count=number(count)))
        with output_file(output) as out:
            out.writelines(content for _, content in sidecars)
    elif ending == "zip" or output == "-":
        with output_file(output) as out, zipfile.ZipFile(out, "w") as archive:
            now = time.localtime()[:6]
            for name, content in sidecars:
                entry = zipfile.ZipInfo(name, now)
                entry.external_attr = 0o100644 << 16  # zipfile would make it readable for its owner only
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    else:
        _write_folder(sidecars, Path(output).resolve())


def _write_folder(sidecars: Iterable[tuple[str, bytes]], folder: Path) -> None:
    # A folder that is there may be a mount or someone's working folder, so it is filled and not replaced.
    existed = folder.is_dir()
    with _temporary_name(folder / "export" if existed else folder) as partial:
        partial.mkdir()
        for name, content in sidecars:
            path = partial / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        if existed:
            for path in list(partial.iterdir()):
                path.rename(folder / path.name)
        else:
            partial.rename(folder)


@contextmanager
def _temporary_name(path: Path) -> Iterator[Path]:
    partial = path.resolve().with_name(f".{os.urandom(4).hex()}.part")
    if os.name == "nt" and not str(partial).startswith("\\\\"):
        partial = Path(f"\\\\?\\{partial}")  # lifts the limit of 260 characters
    try:
        partial.parent.mkdir(parents=True, exist_ok=True)
        yield partial
    except OSError as error:
        if error.filename:
            error.filename = str(path)  # the name that the user knows
        raise
    finally:
        if partial.is_dir():
            shutil.rmtree(partial, ignore_errors=True)
        elif partial.exists():
            partial.unlink()
