"""The SPARQL tokeniser, and syntax errors in plain words. Oxigraph's parser decides whether a query is valid."""

import re
import secrets
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from itertools import islice

import pyoxigraph as ox

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.settings import DEFAULT_BASE_URL

# Good enough to find keywords and to explain an error. Nothing is allowed on its word alone.
_TOKEN = re.compile(
    r"""(?P<comment>(?:\#[^\r\n]*\s*)++)
      | (?P<string>\"\"\"(?:[^"\\]|\\.|"(?!""))*+(?:\"\"\")? | '''(?:[^'\\]|\\.|'(?!''))*+(?:''')?
                 | "(?:[^"\\\r\n]|\\.)*+"? | '(?:[^'\\\r\n]|\\.)*+'?)
      | (?P<iri><[^<>"{}|^`\x00-\x20]*+>)
      | (?P<variable>[?$]\w+)
      | (?P<name>(?:[^\W\d][\w-]*+)?:(?:[\w:%-]|\\\S|\.+(?=[\w:%-]))*+)
      | (?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)[eE][+-]?[0-9]+ | [0-9]*\.[0-9]+ | [0-9]+)
      | (?P<word>\w[\w-]*+)
      | (?P<mark>\S)""",
    re.VERBOSE | re.DOTALL,
)
_FORMS = ("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")
_UPDATES = ("INSERT", "DELETE", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD", "WITH")
_POSITION = re.compile(r"error at (\d+):(\d+)")
_SENTENCE = re.compile(r"\b[A-Z]\w*(?: [A-Za-z*()-]+){3,}")
_LONGEST_PROLOGUE = 20_000  # tokens: the server's own process reads this far
_PADDING = " " * 24  # longer than any keyword

READ_ONLY = Text(
    "Dit endpoint is alleen-lezen: SPARQL Update wordt niet uitgevoerd.",
    "This endpoint is read-only: SPARQL Update is not accepted.",
)
_AT = Text(
    "Syntaxfout op regel {line}, kolom {column}: {cause}.", "Syntax error at line {line}, column {column}: {cause}."
)
_NOT_ACCEPTED = Text("De query is geweigerd. De parser meldt: {complaint}", "The query was not accepted: {complaint}")
_NOT_GROUPED = Text(
    "SELECT noemt een variabele die niet in GROUP BY of in een aggregaat staat",
    "SELECT names a variable that is neither in GROUP BY nor in an aggregate",
)
_NO_FUNCTION = Text(
    "De query roept een onbekende functie aan: {function}.", "The query calls an unknown function: {function}."
)
_OTHER_RULE = Text('de parser meldt "{sentence}"', "{sentence}")
_ENDS = Text("de query is nog niet af", "the query ends too soon")
_UNEXPECTED = Text("{token} kan hier niet staan", "{token} cannot stand here")
_NO_PREFIX = Text("het prefix {token} is niet gedeclareerd", "the prefix {token} is not declared")


class QuerySyntaxError(UsageError):
    def __init__(self, line: int, column: int, cause: Text) -> None:
        super().__init__(_AT.format(line=line, column=column, cause=cause))
        self.members = {"line": line, "column": column}


def tokens(text: str) -> Iterator[re.Match[str]]:
    return (token for token in _TOKEN.finditer(text) if token.lastgroup != "comment")


def enclosed(found: list[re.Match[str]], start: int) -> list[re.Match[str]]:
    """The tokens from the bracket at `start` up to and including its partner."""
    depth = 0
    for end in range(start, len(found)):
        depth += {"{": 1, "(": 1, "}": -1, ")": -1}.get(found[end][0], 0)
        if depth == 0:
            return found[start : end + 1]
    return found[start:]


def opening(text: str) -> tuple[str, int]:
    """The first keyword after the prologue, such as SELECT or INSERT, and where it starts."""
    for token in islice(tokens(text), _LONGEST_PROLOGUE):
        if token.lastgroup == "word" and token[0].upper().startswith(_FORMS + _UPDATES):
            return next(word for word in _FORMS + _UPDATES if token[0].upper().startswith(word)), token.start()
    return "", 0


def with_base(text: str, base: str) -> str:
    """The protocol leaves it to the service what a relative IRI means in a query without BASE."""
    prologue = tokens(text[: opening(text)[1]])
    return text if any(token[0].upper() == "BASE" for token in prologue) else f"BASE <{base}> {text}"


def parser_complaint(text: str, prefixes: Mapping[str, str]) -> str | None:
    """Why Oxigraph cannot parse the text, or None if it can.

    It has no call that only parses. But it refuses to bind a variable that the query lacks, before it evaluates.
    """
    absent: dict[ox.Variable, ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple] = {
        ox.Variable(f"absent{secrets.token_hex(8)}"): ox.Literal("")
    }
    try:
        ox.Store().query(text, base_iri=DEFAULT_BASE_URL, prefixes=dict(prefixes), substitutions=absent)
    except SyntaxError as error:
        return str(error)
    except RuntimeError as error:
        if "custom function" in str(error):
            function = re.search("<[^>]*>", str(error))
            raise UsageError(_NO_FUNCTION.format(function=function[0] if function else "?")) from None
    return None


def explain(text: str, prefixes: Mapping[str, str], complaint: str) -> UsageError:
    """The error for a query that does not parse, at the token that is wrong."""
    if opening(text)[0] in _UPDATES:
        return UsageError(READ_ONLY)
    found = list(tokens(text))
    padded, starts = _spread(text, found)
    position = _POSITION.search(own := parser_complaint(padded, prefixes) or "")
    if not position:
        return UsageError(_NOT_ACCEPTED.format(complaint=complaint[:500]))
    offset = sum(len(line) + 1 for line in padded.split("\n")[: int(position[1]) - 1]) + int(position[2]) - 1
    index = bisect_right(starts, offset) - 1
    wrong = found[index] if index >= 0 and offset < len(padded) else None
    cause: Text = _ENDS if wrong is None else _UNEXPECTED.format(token=repr(wrong[0][:40]))
    if unknown := _undeclared(found[: index + 1], prefixes):
        wrong, cause = unknown, _NO_PREFIX.format(token=unknown[0].partition(":")[0] + ":")
    elif sentence := _SENTENCE.search(own):
        is_about_grouping = "variable that is unbound" in own
        cause = (_NOT_GROUPED if is_about_grouping else _OTHER_RULE).format(sentence=sentence[0])
    start = wrong.start() if wrong else len(text.rstrip())
    return QuerySyntaxError(text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start), cause)


def _spread(text: str, found: list[re.Match[str]]) -> tuple[str, list[int]]:
    """The text with wide gaps, and where each token starts in it.

    Oxigraph reports the furthest place it looked at, which is a keyword's length past the mistake.
    """
    parts, starts, end, length = [], [], 0, 0
    for token in found:
        gap = text[end : token.start()]
        if gap or token[0] in "{}(),;" or text[end - 1 : end] in "{}(),;":
            gap += _PADDING
        starts.append(length + len(gap))
        parts.append(gap + token[0])
        length += len(parts[-1])
        end = token.end()
    return "".join(parts) + _PADDING, starts


def _undeclared(found: list[re.Match[str]], prefixes: Mapping[str, str]) -> re.Match[str] | None:
    declared = {"_", *prefixes}
    for before, token in zip([None, *found], found, strict=False):
        if token.lastgroup == "name":
            prefix = token[0].partition(":")[0]
            if before and before[0].upper() == "PREFIX":
                declared.add(prefix)
            elif prefix not in declared:
                return token
    return None
