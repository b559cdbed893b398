"""What the names in a sidecar tree say: which files are sidecars, content, or left by an operating system."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

_SYSTEM = re.compile(
    r"(?:^|/)(?:(?:__macosx|\.git|\.svn|\$recycle\.bin|system volume information)/"
    r"|(?:thumbs\.db|ehthumbs\.db|desktop\.ini|\.ds_store|\._[^/]*|~\$[^/]*)$)"
)
_SYSTEM_MARKS = ("__macosx/", "/.", "$", "thumbs.db", "desktop.ini", "system volume")
_SIDECAR_ENDINGS = (".bestand.mdto.xml", ".mdto.xml", ".metadata")
_ENDINGS = (*_SIDECAR_ENDINGS, ".opex")  # every file can have an OPEX file, so that alone does not make it content


def is_system(name: str) -> bool:
    return _SYSTEM.search(name.lower()) is not None


def has_system_files(names: Iterable[str]) -> bool:
    """False for most deliveries, and far quicker than asking for each name."""
    text = "/".join(["", *names]).lower()
    return any(mark in text for mark in _SYSTEM_MARKS)


def is_sidecar(name: str) -> bool:
    return name.lower().endswith(_ENDINGS)


def described(sidecar: str) -> str | None:
    """The name, in lower case, of what a sidecar is about. In the older naming that lacks the file's extension."""
    name = sidecar.lower()
    return next((name.removesuffix(ending) for ending in _ENDINGS if name.endswith(ending)), None)


def without_gz(name: str) -> str:
    return name[:-3] if name.lower().endswith(".gz") else name


class SidecarNames:
    """The names of the files in a folder tree or zip, to tell which of them have a sidecar."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = set(map(str.lower, names))

    def has_sidecar(self, name: str) -> bool:
        name, names = name.lower(), self._names
        if name.endswith(_SIDECAR_ENDINGS):
            return name + _SIDECAR_ENDINGS[0] in names
        if any(name + ending in names for ending in _SIDECAR_ENDINGS):
            return True
        # The older naming leaves the extension out, so it does not say which of several namesakes is meant.
        stem, _, extension = name.rpartition(".")
        return extension != "xml" and stem + _SIDECAR_ENDINGS[0] in names and self._stems[stem] == 1

    @cached_property
    def _stems(self) -> Counter[str]:
        return Counter(name.rpartition(".")[0] for name in self._names)
