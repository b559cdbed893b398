"""The XML parts in the zip of an xlsx or ods workbook."""

from collections.abc import Iterator
from zipfile import ZipFile

from lxml import etree


def stream(package: ZipFile, part: str, *tags: str) -> Iterator[etree._Element]:
    """Each element with one of these local names, which is dropped from memory when the next one is asked for."""
    # Programs disagree with themselves about the case of a part's name, and about the slash.
    names = {name.lower().replace("\\", "/"): name for name in package.namelist()}
    with package.open(names[part.lower()]) as source:
        wanted = [f"{{*}}{tag}" for tag in tags]
        for _, element in etree.iterparse(source, tag=wanted, resolve_entities=False, remove_comments=True):
            yield element
            element.clear()
            if (previous := element.getprevious()) is not None and (parent := element.getparent()) is not None:
                parent.remove(previous)
