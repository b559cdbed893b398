"""Ready questions: the `.rq` files beside this one, each a complete query that also runs elsewhere.

A file starts with its title in Dutch and in English, followed by its caveats, each as a line `# Let op: …` and a line
`# Note: …`. A parameter is a comment that names it, and the line below, which
gives the variable its default:

    # ?date (date): Peildatum | Reference date
    BIND (NOW() AS ?date)

A value takes the place of that line, as one RDF term. To ask about one archive, each `GRAPH ?archief` is bound to it,
also in a comment that starts with `# For one archive:`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from functools import cache
from importlib.resources import files

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.terms import XSD, Term, iri, literal

_PARAMETER = re.compile(r"^( *# \?(\w+) \((date|year|object)\): (.+) \| (.+)\n *).+$", re.MULTILINE)
_CAVEAT = re.compile(r"^# Let op: (.+)\n# Note: (.+)$", re.MULTILINE)
_EXPECTED = {
    "date": Text("een datum als 2030-12-31", "a date such as 2030-12-31"),
    "year": Text("een jaar als 2030", "a year such as 2030"),
    "object": Text("de IRI of het identificatieKenmerk van een object", "an object's IRI or identificatieKenmerk"),
}


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: str  # "date", "year", or "object": an IRI or an identificatieKenmerk
    label: Text

    def pattern(self, value: str) -> str:
        """The SPARQL that binds the variable to what a user typed."""
        try:
            if self.kind == "object" and not re.match(r"<?(https?://|urn:)", value):
                return f"?{self.name} mdto:identificatie/mdto:identificatieKenmerk {literal(value.encode().decode())} ."
            return f"VALUES ?{self.name} {{ {self._term(value)} }}"
        except ValueError:
            message = Text("{name} moet {expected} zijn, niet {value!r}.", "{name} must be {expected}, not {value!r}.")
            raise UsageError(message.format(name=self.name, expected=_EXPECTED[self.kind], value=value)) from None

    def _term(self, value: str) -> str:
        if self.kind == "object":
            return iri(value.removeprefix("<").removesuffix(">"))
        if self.kind == "date":
            return literal(date.fromisoformat(value).isoformat(), XSD.date)
        return str(date.fromisoformat(f"{value}-01-01").year)


@dataclass(frozen=True)
class Question:
    name: str
    title: Text
    text: str  # runs as it is, with the defaults
    parameters: tuple[Parameter, ...]
    caveats: tuple[Text, ...]

    def bind(
        self, values: Mapping[str, str], *, archive: Term | None = None, limit: int | None = None, offset: int = 0
    ) -> str:
        """The query with these values for its parameters, for one archive's graph, or for one page of the answer.

        An empty value leaves the default.
        """
        known = {parameter.name: parameter for parameter in self.parameters}
        if unknown := sorted(values.keys() - known.keys()):
            message = Text(
                "De vraag {name} heeft geen parameter {unknown!r}; ze heeft {known}.",
                "The question {name} has no parameter {unknown!r}; it has {known}.",
            )
            has = ", ".join(known) or Text("er geen", "none")
            raise UsageError(message.format(name=self.name, unknown=unknown[0], known=has))

        def bound(found: re.Match[str]) -> str:
            value = values.get(found[2], "").strip()
            return found[1] + known[found[2]].pattern(value) if value else found[0]

        text = self.text
        if archive:
            chosen = f"VALUES ?archief {{ {archive} }} GRAPH ?archief"
            text = text.replace("# For one archive: ", "").replace("GRAPH ?archief", chosen)
        page = ("" if limit is None else f"LIMIT {limit:d}\n") + (f"OFFSET {offset:d}\n" if offset else "")
        return _PARAMETER.sub(bound, text) + page


@cache
def questions() -> dict[str, Question]:
    """By name, in the order of the Dutch titles."""
    paths = (path for path in files(__name__).iterdir() if path.name.endswith(".rq"))
    found = (_read(path.name.removesuffix(".rq"), path.read_text(encoding="utf-8")) for path in paths)
    return {each.name: each for each in sorted(found, key=lambda each: each.title)}


def question(name: str) -> Question:
    if name not in questions():
        near = get_close_matches(name, questions(), n=1)
        message = Text("Er is geen vraag {name!r}. Kies {options}.", "There is no question {name!r}. Choose {options}.")
        raise UsageError(message.format(name=name, options=", ".join(near or questions())))
    return questions()[name]


def _read(name: str, text: str) -> Question:
    nl, en = (line.removeprefix("# ") for line in text.splitlines()[:2])
    parameters = (Parameter(found[2], found[3], Text(found[4], found[5])) for found in _PARAMETER.finditer(text))
    return Question(name, Text(nl, en), text, tuple(parameters), tuple(map(Text._make, _CAVEAT.findall(text))))
