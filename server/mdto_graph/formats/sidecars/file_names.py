"""What the names in a sidecar tree say: which files are sidecars, content, or left by an operating system."""

import re
from collections.abc import Iterable

_SYSTEM = re.compile(
    r"(?:^|/)(?:(?:__macosx|\.git|\.svn|\$recycle\.bin|system volume information)/"
    r"|(?:thumbs\.db|ehthumbs\.db|desktop\.ini|\.ds_store|\._[^/]*|~\$[^/]*)$)"
)
_SYSTEM_MARKS = ("__macosx/", "/.", "$", "thumbs.db", "desktop.ini", "system volume")
_SIDECAR_ENDINGS = (".bestand.mdto.xml", ".mdto.xml", ".metadata")


def is_system(name: str) -> bool:
    return _SYSTEM.search(name.lower()) is not None


def has_system_files(names: Iterable[str]) -> bool:
    """False for most deliveries, and far quicker than asking for each name."""
    text = "/".join(["", *names]).lower()
    return any(mark in text for mark in _SYSTEM_MARKS)


def is_sidecar(name: str) -> bool:
    return name.lower().endswith(_SIDECAR_ENDINGS)


def described(sidecar: str) -> str | None:
    """The name, in lower case, of what a sidecar is about. In the older naming that lacks the file's extension."""
    name = sidecar.lower()
    return next((name.removesuffix(ending) for ending in _SIDECAR_ENDINGS if name.endswith(ending)), None)


def is_content(name: str, names: set[str]) -> bool:
    """Whether a file has a sidecar among these lower-case names. Then it is a record, whatever is in it."""
    name = name.lower()
    if name.endswith(_SIDECAR_ENDINGS):
        return name + _SIDECAR_ENDINGS[0] in names
    if any(name + ending in names for ending in _SIDECAR_ENDINGS):
        return True
    stem, _, extension = name.rpartition(".")
    return extension != "xml" and stem + _SIDECAR_ENDINGS[0] in names
