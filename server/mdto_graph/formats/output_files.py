"""Where an export goes. It appears under its name only when it is complete."""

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


def check_output(output: str | Path, *, sidecars: bool) -> None:
    """Refuse, before any work is done, a place that cannot take the result."""
    path = Path(output)
    if output == "-":
        return
    if not sidecars or suffix(path.name) in ("zip", "xml"):
        if path.is_dir():
            raise UsageError(f"{output} is a folder: give the name of the file to write.")
    elif path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise UsageError(f"{output} is not an empty folder: give a new folder, or a name that ends in .zip.")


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
        with _draft(path) as draft:
            with gzip.open(draft, "xb", 6) if suffix(path.name) == "gz" else draft.open("xb") as file:
                yield cast(IO[bytes], file)
            draft.replace(path.resolve())


def write_sidecars(sidecars: Iterable[tuple[str, bytes]], count: int, output: str | Path) -> None:
    """To a folder; to a zip for `-` or a name that ends in `.zip`; a single one also to a name that ends in `.xml`."""
    ending = suffix(Path(output).name)
    if ending == "xml":
        if count != 1:
            raise UsageError(f"An MDTO-XML file holds one object, and there are {count}: give a folder or a .zip.")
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
    with _draft(folder / "export" if existed else folder) as draft:
        draft.mkdir()
        for name, content in sidecars:
            path = draft / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        if existed:
            for path in list(draft.iterdir()):
                path.rename(folder / path.name)
        else:
            draft.rename(folder)


@contextmanager
def _draft(path: Path) -> Iterator[Path]:
    draft = path.resolve().with_name(f".{os.urandom(4).hex()}.part")
    if os.name == "nt" and not str(draft).startswith("\\\\"):
        draft = Path(f"\\\\?\\{draft}")  # lifts the limit of 260 characters
    try:
        draft.parent.mkdir(parents=True, exist_ok=True)
        yield draft
    except OSError as error:
        if error.filename:
            error.filename = str(path)  # the name that the user knows
        raise
    finally:
        if draft.is_dir():
            shutil.rmtree(draft, ignore_errors=True)
        elif draft.exists():
            draft.unlink()
