"""Hints for a query that names a term which MDTO does not have, and so finds nothing."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from functools import cache

from mdto_graph.i18n import Text, join
from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, PREFIXES, Term, local_name
from mdto_graph.sparql.algebra import UnsupportedError
from mdto_graph.sparql.token_stream import TokenStream

_LIKE_THE_NAMESPACE = re.compile(r"<(https?://(?:www\.)?nationaalarchief\.nl/mdto[#/]?)\w+>")
_MOST_HINTS = 5
_LONGEST_QUERY = 100_000  # characters: the server's own process reads this
_UNKNOWN = Text("MDTO heeft geen term mdto:{name}.", "MDTO has no term mdto:{name}.")
_SUGGESTION = Text("Bedoelde u mdto:{name}?", "Did you mean mdto:{name}?")
_OTHER_NAMESPACE = Text(
    "De naamruimte van MDTO in RDF is <{right}>, niet <{wrong}>.",
    "MDTO's namespace in RDF is <{right}>, not <{wrong}>.",
)


@cache
def mdto_terms() -> list[str]:
    """The local names of MDTO's classes and properties."""
    ontology = data_files.load("ontology", "mdto", Iris())
    return sorted(filter(None, (local_name(term) for term in ontology.described() if term in MDTO)), key=str.lower)


def hints(text: str, prefixes: Mapping[str, str] = PREFIXES) -> list[Text]:
    found: dict[Text, None] = {}
    for term in _iris(text[:_LONGEST_QUERY], prefixes):
        if len(found) == _MOST_HINTS:
            break
        if not (namespace := _LIKE_THE_NAMESPACE.fullmatch(term)):
            continue
        if namespace[1] != str(MDTO):
            found[_OTHER_NAMESPACE.format(right=MDTO, wrong=namespace[1])] = None
        elif (name := local_name(term)) not in mdto_terms():
            found[_unknown(name[:80])] = None
    return list(found)


def _unknown(name: str) -> Text:
    by_lower_case = {term.lower(): term for term in mdto_terms()}
    near = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.7)
    near = near or [term for term in by_lower_case if term.endswith(name.lower())][:1]
    return join(" ", [_UNKNOWN.format(name=name), *(_SUGGESTION.format(name=by_lower_case[each]) for each in near)])


def _iris(text: str, prefixes: Mapping[str, str]) -> Iterator[Term]:
    tokens, seen = TokenStream(text, prefixes), set()
    with suppress(UnsupportedError):
        tokens.prologue()
    while tokens.next:
        if tokens.next_kind not in ("iri", "name") or tokens.next in seen:
            tokens.take()
            continue
        seen.add(tokens.next)
        with suppress(UnsupportedError):
            yield tokens.iri()
