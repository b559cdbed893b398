"""The tokens of a query, read one by one, with its IRIs and literals as terms."""

from collections.abc import Mapping

import pyoxigraph as ox

from mdto_graph.model.terms import XSD, Term, literal
from mdto_graph.sparql import syntax
from mdto_graph.sparql.algebra import UnsupportedError

_PAIRS = ("&&", "||", "!=", "<=", ">=", "^^")


class TokenStream:
    def __init__(self, text: str, prefixes: Mapping[str, str]) -> None:
        self._prefixes = dict(prefixes)
        self._base: str | None = None
        self._tokens: list[tuple[str, str, bool]] = []  # text, kind, and whether it touches the one before
        self._at, end = 0, -1
        for token in syntax.tokens(text):
            if token.start() == end and (pair := self._tokens[-1][0] + token[0]) in _PAIRS:
                self._tokens[-1] = (pair, "mark", False)
            else:
                word = token[0].upper() if token.lastgroup == "word" and token[0] != "a" else token[0]
                self._tokens.append((word, token.lastgroup or "", token.start() == end))
            end = token.end()
        self._tokens += [("", "end", False)] * 2

    @property
    def next(self) -> str:
        """The token that comes next. A keyword is in capitals."""
        return self._tokens[self._at][0]

    @property
    def next_kind(self) -> str:
        return self._tokens[self._at][1]

    @property
    def at_signed_number(self) -> bool:
        return self.next in ("+", "-") and self._tokens[self._at + 1][1:] == ("number", True)

    def take(self, kind: str | None = None) -> str:
        if self.next_kind == "end" or kind not in (None, self.next_kind):
            raise UnsupportedError(f"unexpected {self.next!r}")
        self._at += 1
        return self._tokens[self._at - 1][0]

    def accept(self, *options: str) -> str | None:
        return self.take() if self.next in options else None

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise UnsupportedError(f"{self.next!r} where {token!r} was expected")

    def prologue(self) -> None:
        while keyword := self.accept("BASE", "PREFIX"):
            if keyword == "BASE":
                self._base = self.iri()[1:-1]
            else:
                prefix = self.take("name")[:-1]
                self._prefixes[prefix] = self.iri()[1:-1]

    def variable(self) -> str:
        return "?" + self.take("variable")[1:]

    def iri(self) -> Term:
        if self.next_kind == "iri":
            return self._as_turtle(self.take())
        prefix, _, local = self.take("name").partition(":")
        if prefix not in self._prefixes:
            raise UnsupportedError(f"the prefix {prefix}")
        return f"<{self._prefixes[prefix]}{local}>".replace("\\", "")

    def term(self) -> Term:
        if self.next_kind == "string":
            return self._literal()
        if boolean := self.accept("TRUE", "FALSE"):
            return literal(boolean.lower(), XSD.boolean)
        if self.at_signed_number or self.next_kind == "number":
            number = (self.accept("+", "-") or "") + self.take()
            return _as_stored(self._as_turtle(number))
        return self.iri()

    def _literal(self) -> Term:
        quoted = self._as_turtle(self.take())
        if self.accept("@"):
            if "--" in (language := self.take("word").lower()):
                raise UnsupportedError("a base direction")
            return f"{quoted}@{language}"
        return _as_stored(f"{quoted}^^{self.iri()}") if self.accept("^^") else quoted

    def _as_turtle(self, token: str) -> Term:
        """Turtle writes IRIs, strings and numbers as SPARQL does."""
        try:
            (quad,) = ox.parse(f"<urn:s> <urn:p> {token} .", ox.RdfFormat.TURTLE, base_iri=self._base)
        except (SyntaxError, ValueError) as error:
            raise UnsupportedError(str(error)) from None
        return str(quad.object)


def _as_stored(term: Term) -> Term:
    """Oxigraph takes `007` for `7`, in a query as in the data."""
    store = ox.Store()
    store.load(f"<urn:s> <urn:p> {term} .", ox.RdfFormat.N_TRIPLES, lenient=True)
    return str(next(iter(store)).object)
