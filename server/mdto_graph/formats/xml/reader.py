"""Read MDTO-XML into triples, and report the mistakes that only XML can have.

An evident mistake is mended and reported once, so that the shapes see what was meant and no further findings follow.
"""

import re
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from lxml import etree

from mdto_graph.formats.encoding import tidy
from mdto_graph.formats.errors import Repair
from mdto_graph.formats.suggestions import meant
from mdto_graph.formats.xml import attributes, messages
from mdto_graph.formats.xml.nodes import OBJECT_ELEMENTS, NodeCollector, Pairs, Slot, slots, value_term
from mdto_graph.formats.xml.parser import XML_SPACE, Element, split_tag, unwrapped
from mdto_graph.model.findings import Finding
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO_XML_NAMESPACE, Term

_XMLNS = re.compile(r' xmlns(?::[\w.-]+)?="[^"]*"')
_EXCERPT = 200


class ChildElement(NamedTuple):
    rank: int
    attribute: Attribute
    element: Element


def is_mdto(root: Element) -> bool:
    """Whether a document was meant as MDTO-XML, also with the wrong root or namespace."""
    if (parts := unwrapped(root)) != [root]:
        return any(map(is_mdto, parts))
    namespace, name = split_tag(root)
    if name.upper() == "MDTO":
        return True
    if name.lower() in OBJECT_ELEMENTS:
        return namespace == MDTO_XML_NAMESPACE or (not namespace and root.find("identificatie") is not None)
    wanted = [f"{{{MDTO_XML_NAMESPACE}}}{name}" for name in OBJECT_ELEMENTS]
    return next(root.iter(*wanted), None) is not None


class MdtoDocument:
    def __init__(self, root: Element, utf8: bytes, file: str, nodes: NodeCollector) -> None:
        self.findings: list[Finding] = []
        self._root, self._utf8, self._file, self._nodes = root, utf8, file, nodes
        self._object: Term | None = None
        self._namespaces = {MDTO_XML_NAMESPACE}  # a wrong one is reported once

    def read(self, label: str) -> list[Term]:
        """Add the document's objects, as blank nodes whose labels start with this one."""
        found = []
        for index, (element, kind) in enumerate(self.objects):
            self._object = f"_:{label}x{index}" if index else f"_:{label}"
            self._nodes.add(self._object, kind, self._pairs(element, kind))
            found.append(self._object)
        for finding in self.findings:
            finding.node = finding.node or (found[0] if len(found) == 1 else None)
        return found

    @cached_property
    def objects(self) -> list[tuple[Element, Term]]:
        """The elements that describe an object, each with its class."""
        parts = unwrapped(self._root)
        return [found for part in parts if part is self._root or is_mdto(part) for found in self._objects_in(part)]

    def _objects_in(self, root: Element) -> list[tuple[Element, Term]]:
        name = split_tag(root)[1]
        if name == "MDTO":
            self._check_element(root)
            return self._objects_in_mdto(root)
        self._report(messages.NO_ROOT, root)
        if name.lower() in OBJECT_ELEMENTS:
            return [(root, OBJECT_ELEMENTS[name.lower()])]
        inside = root.iter(*(f"{{*}}{name}" for name in OBJECT_ELEMENTS))
        return [(element, OBJECT_ELEMENTS[split_tag(element)[1]]) for element in inside]

    def _objects_in_mdto(self, root: Element) -> list[tuple[Element, Term]]:
        names = [(child, meant(split_tag(child)[1], tuple(OBJECT_ELEMENTS))) for child in root]
        objects = [(child, OBJECT_ELEMENTS[name]) for child, name in names if name]
        if not objects:
            self._report(messages.NO_OBJECT, root)
            return []
        self._check_stray_text(root)
        for child, name in names:
            if name != split_tag(child)[1]:
                self._report(messages.MISSPELT if name else messages.UNKNOWN, child, meant=name)
        if len(objects) > 1:
            self._report(messages.SEVERAL_OBJECTS, objects[1][0], count=len(objects))
        return objects

    def children(self, parent: Element, kind: Term) -> Iterator[ChildElement]:
        """The child elements that are, or were meant as, an attribute of the class."""
        known = slots(kind)
        named = [(element, split_tag(element)[1]) for element in parent]
        present = {name for _, name in named}
        for element, name in named:
            if slot := known.get(name) or self._mend_name(element, name, known, present):
                yield ChildElement(*slot, element)

    def value(self, element: Element, attribute: Attribute) -> Term:
        if attribute.group is not None and (len(element) or not tidy(element.text or "")):
            return self._nodes.group(attribute.group, self._pairs(element, attribute.group))
        self._check_element(element)
        if len(element):
            self._report(messages.NOT_TEXT, element, attribute, child=split_tag(element[0])[1])
            first = next(filter(str.strip, element.itertext()), "")
            return value_term(" ".join(_text(element).split()) if _is_prose(element) else first, attribute)
        return value_term(element.text or "", attribute)

    def _pairs(self, parent: Element, kind: Term) -> Pairs:
        self._check_element(parent)
        self._check_stray_text(parent)
        children = self._without_empty_groups(list(self.children(parent, kind)))
        self._check_order(children)
        pairs: list[tuple[Term, Term]] = []
        seen = set()
        for _, attribute, element in sorted(children, key=attrgetter("rank")):
            pair = attribute.term, self.value(element, attribute)
            # A graph is a set: the shapes would see one value. Different values they count by themselves.
            if not attribute.repeatable and pair in seen:
                self._report(messages.REPEATED, element, attribute)
            else:
                pairs.append(pair)
                seen.add(pair)
        return pairs

    def _mend_name(self, element: Element, name: str, known: dict[str, Slot], present: set[str]) -> Slot | None:
        right = meant(name, tuple(known), in_part=True)
        parents = _parent_elements().get(name)
        # A name that MDTO has elsewhere is misplaced, unless it is the short form of one here: naam in a verwijzing.
        if right and (not parents or right.lower().endswith(name.lower())):
            attribute = known[right].attribute
            if attribute.repeatable or right not in present:
                self._report(messages.MISSPELT, element, attribute, value=name, meant=right)
                return known[right]
        self._report(messages.MISPLACED if parents else messages.UNKNOWN, element, value=name, parents=parents)
        return None

    def _without_empty_groups(self, children: list[ChildElement]) -> list[ChildElement]:
        """A required group that is empty stays: then the shapes say what it lacks."""
        filled = {child.attribute for child in children if not _is_empty_group(child)}
        kept = []
        for child in children:
            if not _is_empty_group(child):
                kept.append(child)
            elif child.attribute.required and child.attribute not in filled:
                kept += [child] if len(child.element) else []
            else:
                self._report(messages.EMPTY_GROUP, child.element, child.attribute)
        return kept

    def _check_order(self, children: list[ChildElement]) -> None:
        for before, after in pairwise(children):
            if after.rank < before.rank:
                names = dict.fromkeys(child.attribute.xml_name for child in sorted(children, key=attrgetter("rank")))
                other = before.attribute.xml_name
                self._report(messages.ORDER, after.element, after.attribute, other=other, order=", ".join(names))
                return

    def _check_element(self, element: Element) -> None:
        namespace = split_tag(element)[0]
        if namespace not in self._namespaces:
            self._namespaces.add(namespace)
            self._report(messages.NAMESPACE if namespace else messages.NO_NAMESPACE, element, found=namespace)
        for key, value in element.items():
            if not attributes.is_allowed(element, key, value):
                name = key.replace(attributes.XSI, "xsi:").rpartition("}")[2]
                self._report(
                    messages.BY_XML_ATTRIBUTE.get(name, messages.XML_ATTRIBUTE), element, value=value, key=name
                )

    def _check_stray_text(self, element: Element) -> None:
        stray = "".join([element.text or "", *(child.tail or "" for child in element)]).strip(XML_SPACE)
        if stray.isspace():
            self._report(messages.STRAY_SPACE, element, code=f"U+{ord(stray[0]):04X}")
        elif stray:
            self._report(messages.STRAY_TEXT, element, value=tidy(stray)[:_EXCERPT])

    def _report(
        self,
        mistake: messages.Mistake,
        element: Element,
        attribute: Attribute | None = None,
        value: str | None = None,
        **words: object,
    ) -> None:
        parent = element.getparent()
        words |= {"name": split_tag(element)[1], "namespace": MDTO_XML_NAMESPACE}
        words["parent"] = None if parent is None else split_tag(parent)[1]
        finding = (Repair if mistake.mended else Finding)(
            rule=mistake.rule,
            severity="violation",
            message=mistake.message.format(**words),
            hint=mistake.hint.format(**words),
            attribute=attribute.name if attribute else None,
            label=attribute.label if attribute else None,
            value=value,
            file=self._file,
            line=element.sourceline,
            excerpt=self.excerpt(element),
            node=self._object,
        )
        self.findings.append(finding)

    def excerpt(self, element: Element) -> str:
        """The element's line, or in a document with long lines the element itself."""
        line = self._lines[min(element.sourceline or 1, len(self._lines)) - 1]
        if len(line) <= _EXCERPT:
            return line.decode().strip()
        if element is self._root:
            return line[:_EXCERPT].decode(errors="ignore").strip() + "…"
        text = _XMLNS.sub("", etree.tostring(element, encoding="unicode", with_tail=False)).partition("\n")[0]
        return text if len(text) <= _EXCERPT else f"{text[:_EXCERPT]}…"

    @cached_property
    def _lines(self) -> list[bytes]:
        return self._utf8.split(b"\n")


def _text(element: Element) -> str:
    return "".join(element.itertext())


def _is_prose(element: Element) -> bool:
    """Text with markup in it, as against a group in the place of a value."""
    return any(text and not text.isspace() for text in (element.text, *(child.tail for child in element)))


def _is_empty_group(child: ChildElement) -> bool:
    group = child.attribute.group
    if group is None or any(map(str.strip, child.element.itertext())):
        return False
    return len(child.element) > 0 or any(attribute.required for attribute in schema().classes[group].attributes)


@cache
def _parent_elements() -> dict[str, str]:
    """For each element of MDTO, the elements that may hold it."""
    holders = {kind: [name] for name, kind in OBJECT_ELEMENTS.items()}
    for attribute in schema().attributes.values():
        if attribute.group:
            holders.setdefault(attribute.group, []).append(attribute.xml_name)
    parents: dict[str, list[str]] = {}
    for kind, names in holders.items():
        for name in slots(kind):
            parents.setdefault(name, []).extend(names)
    return {name: ", ".join(names[:3]) + (", …" if names[3:] else "") for name, names in parents.items()}
