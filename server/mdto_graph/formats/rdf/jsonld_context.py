"""MDTO's JSON-LD context, and a parser for JSON-LD that fetches nothing."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any
from urllib.parse import urlsplit

import pyoxigraph as ox

from mdto_graph.formats.errors import BrokenFileError, past_limit
from mdto_graph.formats.parser_messages import json_cause, rdf_cause
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO, XSD, Term, compact
from mdto_graph.settings import Settings

CONTEXT_PATH = "def/mdto/context.jsonld"

_LONGEST_CHAIN = 10
_MOST_UNMAPPED = 100
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")

_MALFORMED = Text("Dit is geen geldige JSON: {cause}", "This is not valid JSON: {cause}")
_TWICE = Text(
    "De sleutel {key} staat twee keer in één JSON-object. Zet de waarden samen in een lijst.",
    "The key {key} occurs twice in one JSON object. Put the values together in a list.",
)
_NO_TERM = Text(
    "{text} staat waar een IRI of taalcode hoort, maar is dat niet: {cause}",
    "{text} stands where an IRI or language tag belongs, but is none: {cause}",
)
_UNMAPPED = Text(
    "De context geeft de sleutel {key} geen IRI, dus de waarden daarvan zijn niet gelezen.",
    "The context gives the key {key} no IRI, so its values were not read.",
)
_MAP_IT = Text("Zet de sleutel in @context, of gebruik @vocab.", "Put the key in @context, or use @vocab.")
_CHAIN = Text(
    "De context definieert termen met elkaar in een kring, of in een keten van meer dan {most}.",
    "The context defines terms by one another in a circle, or in a chain of more than {most}.",
)
_REMOTE = Text(
    "De context {url} wordt niet opgehaald. Neem hem op in het document, of gebruik {own}.",
    "The remote context {url} is not fetched. Put it in the document, or use {own}.",
)


def context(iris: Iris) -> dict[str, Any]:
    """The context document. With `@vocab` a misspelt key is read and reported, where JSON-LD would drop it."""
    terms = {name: {"@id": f"mdto:{name}", "@type": compact(kind)} for name, kind in coercions().items()}
    return {"@context": {"@vocab": str(MDTO), **iris.prefixes, **terms}}


@cache
def coercions() -> dict[str, Term]:
    """For each attribute whose JSON strings are no plain strings: their datatype, or `@id`."""
    return {a.name: kind for a in schema().attributes.values() if (kind := _coercion(a))}


def _coercion(attribute: Attribute) -> Term | None:
    if not attribute.datatypes:
        return "@id"
    return attribute.datatypes[0] if attribute.datatypes[1:] == () and attribute.datatypes != (XSD.string,) else None


def jsonld_triples(
    utf8: bytes, file: str, iris: Iris, settings: Settings, report: Callable[[Finding], None]
) -> Iterator[ox.Triple]:
    """The triples of all the document's graphs.

    A JSON-LD parser drops a statement with a malformed IRI, and so a whole object for a space in its `@id`. This one
    is told to let them through, so that they can be refused by name. A key that the context does not map is dropped,
    with a warning.
    """
    document = _with_local_context(utf8, file, iris, settings)
    base, unmapped = f"{iris.base}/", set[str]()
    for quad in ox.parse(document, ox.RdfFormat.JSON_LD, base_iri=base, rename_blank_nodes=True, lenient=True):
        subject, predicate, value = quad.subject, quad.predicate, quad.object
        if _SCHEME.match(predicate.value):
            yield ox.Triple(_checked(subject, file, base), _checked(predicate, file, base), _checked(value, file, base))
        elif predicate.value not in unmapped and len(unmapped) < _MOST_UNMAPPED and b'"@context"' in document:
            unmapped.add(predicate.value)
            report(_unmapped(predicate.value, utf8, file))


def _unmapped(key: str, utf8: bytes, file: str) -> Finding:
    quoted = json.dumps(key[:100], ensure_ascii=False)
    line = utf8.count(b"\n", 0, at) + 1 if (at := utf8.find(quoted.encode(errors="replace"))) >= 0 else None
    message = _UNMAPPED.format(key=quoted)
    return Finding(rule="structure", severity="warning", message=message, hint=_MAP_IT, file=file, line=line)


def _checked(term: Any, file: str, base: str) -> Any:
    text = ""
    try:
        if isinstance(term, ox.Literal) and term.language == "":
            return ox.Literal(term.value)
        if isinstance(term, ox.Literal) and term.language:
            text = term.language
            return ox.Literal(term.value, language=text, direction=term.direction)  # in lower case
        if isinstance(term, ox.Literal | ox.NamedNode):
            text = term.datatype.value if isinstance(term, ox.Literal) else term.value
            ox.NamedNode(text)
    except ValueError as error:
        shown = json.dumps(text.removeprefix(base)[:200], ensure_ascii=False)
        raise BrokenFileError(file, _NO_TERM.format(text=shown, cause=rdf_cause(str(error)))) from None
    return term


def _with_local_context(utf8: bytes, file: str, iris: Iris, settings: Settings) -> bytes:
    """The document with MDTO's context written out wherever it is named. Any other remote context is refused."""

    def local(url: object) -> Any:
        if isinstance(url, dict) and _has_long_chain(url):
            raise BrokenFileError(file, _CHAIN.format(most=_LONGEST_CHAIN))
        if not isinstance(url, str):
            return url
        if not _is_own_context(url):
            raise BrokenFileError(file, _REMOTE.format(url=url[:300], own=f"{iris.base}/{CONTEXT_PATH}"))
        return context(iris)["@context"]

    def mend(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        node = dict(pairs)
        if len(node) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise BrokenFileError(file, _TWICE.format(key=json.dumps(key[:100])))
        if "@context" in node:
            named = node["@context"]
            node["@context"] = list(map(local, named)) if isinstance(named, list) else local(named)
        return {**local(node.pop("@import")), **node} if isinstance(node.get("@import"), str) else node

    try:
        document = json.loads(utf8, object_pairs_hook=mend)
        if _deeper_than(document, settings.max_nesting):
            raise past_limit(file, "max_nesting", settings)
        return json.dumps(document).encode()
    except json.JSONDecodeError as error:
        raise BrokenFileError(file, _MALFORMED.format(cause=json_cause(error.msg)), error.lineno, error.colno) from None
    except ValueError as error:  # a number of thousands of digits
        raise BrokenFileError(file, _MALFORMED.format(cause=json_cause(str(error)))) from None
    except RecursionError:
        raise past_limit(file, "max_nesting", settings) from None


def _is_own_context(url: str) -> bool:
    """Every installation serves the same context, so the host does not matter."""
    try:
        return urlsplit(url).path.endswith(f"/{CONTEXT_PATH}")
    except ValueError:
        return False


def _has_long_chain(terms: dict[str, Any]) -> bool:
    """The parser follows a term to the one that defines it by recursion, and a long chain overflows its stack."""
    needs = {}
    for term, definition in terms.items():
        texts = [term, *(definition.values() if isinstance(definition, dict) else [definition])]
        names = {name for text in texts if isinstance(text, str) for name in (text, text.partition(":")[0])}
        needs[term] = {name for name in names if name in terms and name != term and not name.startswith("@")}
    for _ in range(_LONGEST_CHAIN):
        needs = {term: names for term, names in needs.items() if any(name in needs for name in names)}
    return bool(needs)


def _deeper_than(document: object, limit: int) -> bool:
    level = [document]
    for _ in range(limit):
        inside = (node.values() if isinstance(node, dict) else node for node in level if isinstance(node, dict | list))
        level = [value for values in inside for value in values if isinstance(value, dict | list)]
        if not level:
            return False
    return True
