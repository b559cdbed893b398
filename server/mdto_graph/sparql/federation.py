"""SERVICE, for exactly the endpoints that the operator lists.

Oxigraph has no switch for SERVICE, and its grammar allows spellings that no pattern would find. So a pattern only
proposes: it finds the clauses that call a listed endpoint, and spells those out. Oxigraph's own parser then shows
that there are no others, because the query still parses when every other "service" in it is misspelt.
Oxigraph follows no redirects, so a listed endpoint cannot pass the call on.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import product
from urllib.parse import urlsplit

import pyoxigraph as ox

from mdto_graph.errors import MdtoGraphError, UsageError
from mdto_graph.i18n import Text
from mdto_graph.sparql import syntax

_WORD = re.compile("service", re.IGNORECASE | re.ASCII)
_LETTERS = "abcdfghijklmnopqrtuvwxyz"  # with an s or an e, a misspelling could overlap its neighbours
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\U(000[0-9A-Fa-f]{5})")

_NO_ENDPOINT = Text(
    "--federate verwacht een URL als https://example.org/sparql, zonder gebruiker of wachtwoord.",
    "--federate takes a URL like https://example.org/sparql, without a user or password.",
)
_NONE_LISTED = Text(
    "SERVICE staat uit: de beheerder heeft geen endpoints toegestaan (--federate).",
    "SERVICE is off: the operator has listed no endpoints (--federate).",
)
_ONLY_LISTED = Text(
    "SERVICE mag alleen deze endpoints aanroepen, bij naam genoemd (--federate): {endpoints}",
    "SERVICE may only call these endpoints, named as such (--federate): {endpoints}",
)


class ServiceRefusedError(MdtoGraphError):
    http_status = 403


def check_endpoints(endpoints: Collection[str]) -> None:
    for endpoint in endpoints:
        try:
            parts = urlsplit(ox.NamedNode(endpoint).value)
        except ValueError:
            parts = urlsplit("")
        if parts.scheme not in ("http", "https") or not parts.hostname or "@" in parts.netloc:
            raise UsageError(_NO_ENDPOINT)


def permitted(text: str, endpoints: Collection[str], prefixes: Mapping[str, str], *, external: bool = False) -> str:
    """The query to run in place of `text`: the same, but that its SERVICE clauses name their endpoints in full.

    An `external` store has a dialect of its own. It only gets what Oxigraph can read too, also with its Unicode
    escapes replaced before parsing, as the standard has it and Oxigraph does not.
    """
    if not external and not _WORD.search(text):
        return text
    if complaint := syntax.parser_complaint(text, prefixes):
        raise syntax.explain(text, prefixes, complaint)
    between, clauses, end = [], [], 0
    for start, stop, silent, endpoint in _clauses(text, prefixes):
        if endpoint in endpoints:
            between.append(text[end:start])
            clauses.append((silent, endpoint))
            end = stop
    between.append(text[end:])
    readings = [between]
    if external and _ESCAPE.search(text):
        readings.append([_ESCAPE.sub(lambda code: chr(int(code[1] or code[2], 16)), part) for part in between])
    for reading in readings:
        if not _is_local(reading, [f" GRAPH <{endpoint}>" for _, endpoint in clauses], prefixes):
            listed = " ".join(f"<{endpoint}>" for endpoint in endpoints)
            raise ServiceRefusedError(_ONLY_LISTED.format(endpoints=listed) if endpoints else _NONE_LISTED)
    return _weave(between, [f" SERVICE {'SILENT ' * silent}<{endpoint}>" for silent, endpoint in clauses])


def called(text: str, endpoints: Collection[str]) -> list[str]:
    """The endpoints whose failure would fail a query that `permitted` returned."""
    return [endpoint for endpoint in endpoints if f" SERVICE <{endpoint}>" in text]


def _clauses(text: str, prefixes: Mapping[str, str]) -> Iterator[tuple[int, int, bool, str | None]]:
    """For each plainly written `SERVICE [SILENT] target`: its start and end, whether it is silent, and its IRI."""
    prologue = text[: syntax.opening(text)[1]]
    found = syntax.tokens(text)
    for keyword in found:
        if keyword[0].upper() != "SERVICE":
            continue
        target = next(found, None)
        if silent := bool(target and target[0].upper() == "SILENT"):
            target = next(found, None)
        if target and target.lastgroup in ("iri", "name"):
            yield keyword.start(), target.end(), silent, _resolved(prologue, target[0], prefixes)


def _resolved(prologue: str, target: str, prefixes: Mapping[str, str]) -> str | None:
    """The IRI that a prefixed name or a relative IRI stands for."""
    declared = dict(prefixes)
    base = None
    found = [token[0] for token in syntax.tokens(prologue)]
    try:
        for index, token in enumerate(found):
            if token.upper() == "BASE":
                base = _absolute(found[index + 1], base)
            elif token.upper() == "PREFIX":
                declared[found[index + 1][:-1]] = _absolute(found[index + 2], base)
        if target.startswith("<"):
            return _absolute(target, base)
        prefix, _, local = target.partition(":")
        return declared[prefix] + local.replace("\\", "")
    except (LookupError, SyntaxError, ValueError):
        return None


def _absolute(reference: str, base: str | None) -> str:
    """Turtle resolves an IRI reference as SPARQL does."""
    (quad,) = ox.parse(f"{reference} a {reference} .", ox.RdfFormat.TURTLE, base_iri=base)
    return str(quad.subject)[1:-1]


def _is_local(between: list[str], graphs: list[str], prefixes: Mapping[str, str]) -> bool:
    # The misspelling must be new to the query: one that declares it as a prefix can parse in two ways.
    taken = set(re.findall("(?=s(.....)e)", " ".join(between).lower()))
    letters = next(word for word in map("".join, product(_LETTERS, repeat=5)) if word not in taken)

    def misspelt(word: re.Match[str]) -> str:
        middle = (new.upper() if old.isupper() else new for new, old in zip(letters, word[0][1:-1], strict=True))
        return word[0][0] + "".join(middle) + word[0][-1]

    probe = _weave([_WORD.sub(misspelt, part) for part in between], graphs)
    try:
        return syntax.parser_complaint(probe, prefixes) is None
    except UnicodeError:  # an escape for half a character
        return False


def _weave(between: list[str], clauses: list[str]) -> str:
    return "".join(part + clause for part, clause in zip(between, [*clauses, ""], strict=True))
