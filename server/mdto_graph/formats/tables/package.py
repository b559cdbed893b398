"""The parts in the zip of an xlsx, xlsb or ods workbook."""

from collections.abc import Iterator
from zipfile import ZipFile

from lxml import etree


def part_names(package: ZipFile) -> dict[str, str]:
    """By lower-case name, as programs disagree with themselves about the case of a name, and about the slash."""
    return {name.lower().replace("\\", "/"): name for name in package.namelist()}


def stream(package: ZipFile, part: str, *tags: str) -> Iterator[etree._Element]:
    """Each element with one of these local names, which is dropped from memory when the next one is asked for."""
    with package.open(part_names(package)[part.lower()]) as source:
        wanted = [f"{{*}}{tag}" for tag in tags]
        for _, element in etree.iterparse(source, tag=wanted, resolve_entities=False, remove_comments=True):
            yield element
            element.clear()
            if (previous := element.getprevious()) is not None and (parent := element.getparent()) is not None:
                parent.remove(previous)
