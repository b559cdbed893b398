"""Write RDF/XML, with data groups inside their objects."""

import re
from collections.abc import Iterable, Iterator

from mdto_graph.errors import UsageError
from mdto_graph.formats.rdf.nested_nodes import Tree
from mdto_graph.formats.rdf.writers import Writer
from mdto_graph.formats.xml.escape import CONTROL_REPLACED, NOT_IN_XML, escape
from mdto_graph.i18n import Text
from mdto_graph.model.terms import XSD, Term, datatype_of, language_of, value_of

_SPLIT = re.compile(r"<(.+?)([A-Za-z_À-ÖØ-öø-˿][A-Za-z0-9_À-ÖØ-öø-˿.-]*)>")
_END = "</rdf:RDF>\n"
_UNWRITABLE = Text(
    "RDF/XML kan de eigenschap {predicate} niet schrijven; kies een ander formaat.",
    "RDF/XML cannot write the property {predicate}; choose another format.",
)


class RdfXmlWriter(Writer):
    def document(self, trees: Iterable[Tree]) -> str:
        body = "".join(map(self._description, trees))
        return self._head(self._used | {"rdf"}) + body + _END

    def stream(self, trees: Iterable[Tree]) -> Iterator[str]:
        yield self._head(set(self._iris.prefixes))
        yield from map(self._description, trees)
        yield _END

    def _head(self, used: set[str]) -> str:
        names = "".join(f'\n    xmlns:{p}="{escape(name)}"' for p, name in self._iris.prefixes.items() if p in used)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{names}>\n'

    def _description(self, tree: Tree) -> str:
        about = self._reference(tree.subject, "about")
        return f"  <rdf:Description {about}>\n{self._properties(tree, '    ')}  </rdf:Description>\n"

    def _properties(self, tree: Tree, indent: str) -> str:
        lines = []
        for predicate, values in tree.values.items():
            tag, start = self._tag(predicate)
            for value in values:
                if isinstance(value, Tree):
                    rest = f' rdf:parseType="Resource">\n{self._properties(value, indent + "  ")}{indent}</{tag}>'
                elif value[0] == '"':
                    rest = f"{_qualifier(value)}>{self._text(value_of(value))}</{tag}>"
                else:
                    rest = f" {self._reference(value, 'resource')}/>"
                lines.append(f"{indent}<{start}{rest}\n")
        return "".join(lines)

    def _text(self, text: str) -> str:
        if NOT_IN_XML.search(text):
            self.losses[CONTROL_REPLACED] += 1
        return escape(text)

    def _tag(self, predicate: Term) -> tuple[str, str]:
        """An element's name, and the same with the namespace declaration that it needs."""
        if not predicate.startswith(self._blank) and (name := self._name(predicate)):
            return name, name
        parts = _SPLIT.fullmatch(predicate)
        if parts is None:
            raise UsageError(_UNWRITABLE.format(predicate=predicate))
        return parts[2], f'{parts[2]} xmlns="{escape(parts[1])}"'

    def _reference(self, term: Term, attribute: str) -> str:
        if term.startswith(self._blank):
            return f'rdf:nodeID="{(self._name(term) or "")[2:]}"'
        return f'rdf:{attribute}="{escape(term[1:-1])}"'


def _qualifier(value: Term) -> str:
    if language := language_of(value):
        return f' xml:lang="{language}"'
    datatype = datatype_of(value) or XSD.string
    return "" if datatype == XSD.string else f' rdf:datatype="{escape(datatype[1:-1])}"'
