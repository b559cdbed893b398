"""Write readable Turtle and JSON-LD: prefixed names, and data groups inside their objects."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from mdto_graph.formats.rdf.jsonld_context import coercions, context
from mdto_graph.formats.rdf.nested_nodes import Tree, blank_prefixes
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, RDF, XSD, Term, datatype_of, language_of, value_of

_PREFIXABLE = re.compile(r"<(.*[#/])([A-Za-z][A-Za-z0-9_-]*)>")
_BARE = re.compile(rf'"(-?[0-9]+)"\^\^{XSD.integer}|"(true|false)"\^\^{XSD.boolean}')
_JSON_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")  # what every JSON reader keeps exactly
_TYPE, _FIRST = RDF.type, RDF.first
_LINE = 100
_CACHE_SIZE = 4096


class _PrefixedNames(dict[Term, tuple[str, str] | None]):
    """Each IRI's prefix and prefixed name. The few that every document uses are worked out once."""

    def __init__(self, iris: Iris) -> None:
        self._prefixes = {name: prefix for prefix, name in iris.prefixes.items()}

    def __missing__(self, term: Term) -> tuple[str, str] | None:
        match = _PREFIXABLE.fullmatch(term)
        prefix = match and self._prefixes.get(match[1])
        if not match or not prefix:
            return None
        if len(self) < _CACHE_SIZE:
            self[term] = prefix, f"{prefix}:{match[2]}"
        return prefix, f"{prefix}:{match[2]}"


_prefixed_names = lru_cache(maxsize=4)(_PrefixedNames)


class Writer:
    """Writes a document that declares what it uses, or a stream that declares beforehand all that it might."""

    def __init__(self, iris: Iris) -> None:
        self.losses: Counter[Text] = Counter()  # what the syntax could not hold, and how often
        self._iris = iris
        self._blank = blank_prefixes(iris)
        self._prefixed = _prefixed_names(iris)
        self._labels: dict[Term, str] = {}
        self._used: set[str] = set()

    def _name(self, term: Term) -> str | None:
        """A blank node's label or a prefixed name, if the term can have one."""
        if term.startswith(self._blank):
            return self._labels.setdefault(term, f"_:b{len(self._labels) + 1}")
        parts = self._prefixed[term]
        if parts is None:
            return None
        self._used.add(parts[0])
        return parts[1]


class TurtleWriter(Writer):
    def document(self, trees: Iterable[Tree]) -> str:
        body = "".join(map(self._statement, trees))
        return self._head(self._used) + body

    def stream(self, trees: Iterable[Tree]) -> Iterator[str]:
        yield self._head(set(self._iris.prefixes))
        yield from map(self._statement, trees)

    def _head(self, used: set[str]) -> str:
        return "".join(f"@prefix {p}: <{name}> .\n" for p, name in self._iris.prefixes.items() if p in used)

    def _statement(self, tree: Tree) -> str:
        lines = " ;\n    ".join(self._predicates(tree, "    "))
        return f"\n{self._term(tree.subject)}\n    {lines} .\n"

    def _predicates(self, tree: Tree, indent: str) -> list[str]:
        lines = []
        for predicate, values in tree.values.items():
            text = self._value(values[0], indent) if len(values) == 1 else self._values(values, indent)
            lines.append(f"{'a' if predicate == _TYPE else self._name(predicate) or predicate} {text}")
        return lines

    def _values(self, values: list[Term | Tree], indent: str) -> str:
        written = [self._value(value, indent) for value in values]
        text = ", ".join(written)
        return f",\n{indent}    ".join(written) if len(text) > _LINE and "\n" not in text else text

    def _value(self, value: Term | Tree, indent: str) -> str:
        if isinstance(value, str):
            return value if value[-1] == '"' else self._term(value)
        if _FIRST in value.values and (items := _list_items(value)):
            return f"( {' '.join(self._value(item, indent) for item in items)} )"
        inner = f"{indent}    "
        lines = self._predicates(value, inner)
        short = " ; ".join(lines)
        if len(short) + len(indent) < _LINE and "\n" not in short:
            return f"[ {short} ]"
        return f"[\n{inner}" + f" ;\n{inner}".join(lines) + f"\n{indent}]"

    def _term(self, term: Term) -> str:
        if term[0] != '"':
            return self._name(term) or term
        if term[-1] != ">":
            return term
        if bare := _BARE.fullmatch(term):
            return bare[1] or bare[2]
        text, _, datatype = term.rpartition("^^")
        return f"{text}^^{self._name(datatype) or datatype}"


def _list_items(tree: Tree) -> list[Term | Tree] | None:
    items: list[Term | Tree] = []
    node: Term | Tree = tree
    while isinstance(node, Tree):
        if node.values.keys() != {RDF.first, RDF.rest} or any(len(values) > 1 for values in node.values.values()):
            return None
        items += node.values[RDF.first]
        [node] = node.values[RDF.rest]
    return items if node == RDF.nil else None


class JsonLdWriter(Writer):
    """The context stands in the document, so that reading it takes no network."""

    def document(self, trees: Iterable[Tree]) -> str:
        nodes = [self._node(tree, top=True) for tree in trees]
        if not self._used.isdisjoint(coercions()):
            self._used |= {"mdto", "xsd"}
        used = {key: value for key, value in context(self._iris)["@context"].items() if key in self._used}
        body = nodes[0] if len(nodes) == 1 else {"@graph": nodes}
        return json.dumps({"@context": used, **body}, ensure_ascii=False, indent=1) + "\n"

    def stream(self, trees: Iterable[Tree]) -> Iterator[str]:
        yield f'{{"@context": {json.dumps(context(self._iris)["@context"])},\n"@graph": ['
        separator = "\n"
        for tree in trees:
            yield separator + json.dumps(self._node(tree, top=True), ensure_ascii=False)
            separator = ",\n"
        yield "\n]}\n"

    def _node(self, tree: Tree, *, top: bool = False) -> dict[str, Any]:
        node: dict[str, Any] = {"@id": self._identifier(tree.subject)} if top else {}
        for predicate, values in tree.values.items():
            kinds = [value for value in values if isinstance(value, str) and value[0] != '"']
            if predicate == RDF.type and len(kinds) == len(values):
                key, written = "@type", list[Any](map(self._key, kinds))
            else:
                key = self._key(predicate)
                written = [self._value(value, coercions().get(key)) for value in values]
            node[key] = written if len(written) > 1 else written[0]
        return node

    def _identifier(self, term: Term) -> str:
        return self._name(term) or term[1:-1]

    def _key(self, term: Term) -> str:
        name = term[len(str(MDTO)) + 1 : -1]
        if term in MDTO and name.isalpha() and name not in self._iris.prefixes:
            self._used.update((name, "@vocab"))
            return name
        return self._identifier(term)

    def _value(self, value: Term | Tree, coercion: Term | None) -> object:
        if isinstance(value, Tree):
            return self._node(value)
        datatype = datatype_of(value)
        if datatype is None:
            return self._identifier(value) if coercion == "@id" else {"@id": self._identifier(value)}
        text = value_of(value)
        if datatype == XSD.integer and coercion in (None, datatype) and _JSON_INTEGER.fullmatch(text):
            return int(text)
        if datatype == (coercion or XSD.string):
            return text
        if language := language_of(value):
            return {"@value": text, "@language": language}
        return {"@value": text} if datatype == XSD.string else {"@value": text, "@type": self._identifier(datatype)}
