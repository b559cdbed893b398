"""Rewriting a query where Oxigraph would not give the standard's answer.

- The standard matches `GRAPH ?g { … }` in each graph by itself. Oxigraph gives every triple pattern in it the variable
  instead. A subquery then merges all graphs into one result, a MINUS has a variable in common with what precedes it,
  and `?g` is bound too early. For a graph that is named by its IRI it is right, so such a clause becomes a union with
  a branch for each graph.
- Its optimiser sorts the operands of `+` by their hash, and a duration plus a date is an error. So a date plus a
  duration is unbound for about half of all variable names. `a - -b` is left as it is.
- COUNT of an expression should pass over errors, and is unbound in Oxigraph if there is one.
- GROUP_CONCAT should give a plain string, and keeps a language tag in Oxigraph.
"""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.terms import Term
from mdto_graph.sparql import syntax

_LONGEST_RESULT = 2_000_000  # characters
_SUSPECT = re.compile(r"graph\s*[?$#]|[+]|group_concat|count\b(?!\s*\(\s*(distinct\s*)?(\*|\?\w+)\s*\))", re.IGNORECASE)
_REWRITE = Text(
    "Een subquery of MINUS binnen GRAPH {variable} kan hier niet juist worden beantwoord. Zet GRAPH erbinnen, zoals in "
    "SELECT {variable} (COUNT(*) AS ?aantal) {{ GRAPH {variable} {{ … }} }} GROUP BY {variable}.",
    "A subquery or MINUS inside GRAPH {variable} cannot be answered correctly here. Put GRAPH inside it, as in "
    "SELECT {variable} (COUNT(*) AS ?count) {{ GRAPH {variable} {{ … }} }} GROUP BY {variable}.",
)


def may_apply(text: str) -> bool:
    """A quick test, to spare most queries the reading of their tokens."""
    return bool(_SUSPECT.search(text))


def corrected(text: str, graphs: Collection[Term]) -> str:
    """A valid query, rewritten for an Oxigraph store with these named graphs."""
    marks = [token[0] for token in _local_tokens(text)]
    if marks.count("(") == marks.count(")"):  # Else the tokeniser has taken `<?b)&&?c>` for an IRI.
        text = _with_standard_aggregates(_without_sums(text))
    return _for_each_graph(text, graphs)


def check_for_external_store(text: str) -> None:
    """Refuse a valid query that some stores answer wrongly. Its rewriting would be more than others can take."""
    if clause := _last_affected(_local_tokens(text), by_own_variable=False):
        raise UsageError(_REWRITE.format(variable=clause[1][0]))


def _local_tokens(text: str) -> list[re.Match[str]]:
    """The tokens, but for what SERVICE sends to another store."""
    tokens = list(syntax.tokens(text))
    for at in reversed([at for at, token in enumerate(tokens) if token[0].upper() == "SERVICE"]):
        start = next((place for place in range(at, len(tokens)) if tokens[place][0] == "{"), len(tokens))
        del tokens[start : start + len(syntax.enclosed(tokens, start))]
    return tokens


def _without_sums(text: str) -> str:
    tokens, end = _local_tokens(text), 0
    pieces: list[str] = []
    brackets = [""]
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if before[0] in ("(", "{", "["):
            brackets.append(before[0])
        elif before[0] in (")", "}", "]") and brackets[-1]:
            brackets.pop()
        # In a path, `+` stands outside brackets or before an operator.
        has_left = before[0] == ")" or before.lastgroup in ("variable", "name", "iri")
        has_right = after[0] == "(" or after.lastgroup in ("variable", "name", "iri", "string", "word")
        if token[0] == "+" and brackets[-1] == "(" and has_left and has_right:
            pieces += text[end : token.start()], " - -"
            end = token.end()
    return "".join(pieces) + text[end:]


def _with_standard_aggregates(text: str) -> str:
    tokens, end = _local_tokens(text), 0
    pieces: list[str] = []
    for at, token in enumerate(tokens):
        if token[0].upper() not in ("COUNT", "GROUP_CONCAT") or token.start() < end:
            continue
        call = syntax.enclosed(tokens, at + 1)
        is_distinct = call[1][0].upper() == "DISTINCT"
        argument = text[call[is_distinct].end() : call[-1].start()]
        if token[0].upper() == "GROUP_CONCAT":
            new = f"STR({text[token.start() : call[-1].end()]})"
        elif len(call) == 3 + is_distinct:  # a variable or *
            continue
        elif is_distinct:  # All errors together count as one value, which is then taken off.
            errors = f"SUM(COALESCE(IF(isIRI({argument}), 0, 0), 1))"
            new = f"(COUNT(DISTINCT COALESCE({argument}, <urn:mdto-graph:error>)) - IF({errors} > 0, 1, 0))"
        else:
            new = f"SUM(COALESCE(IF(isIRI({argument}), 1, 1), 0))"
        pieces += text[end : token.start()], f" {new}"
        end = call[-1].end()
    return "".join(pieces) + text[end:]


def _for_each_graph(text: str, graphs: Collection[Term]) -> str:
    while clause := _last_affected(_local_tokens(text)):
        keyword, variable, *body = clause
        if len(text) + len(graphs) * (body[-1].end() - keyword.start()) > _LONGEST_RESULT:
            raise UsageError(_REWRITE.format(variable=variable[0]))
        branches = (
            # The query's dataset may leave a graph out, and an aggregate gives a row even then.
            f"{{ GRAPH {graph} {_copy(text, body, number)} VALUES {variable[0]} {{ {graph} }} "
            f"FILTER EXISTS {{ GRAPH {graph} {{}} }} }}"
            for number, graph in enumerate(graphs or ["<urn:mdto-graph:empty>"])
        )
        text = f"{text[: keyword.start()]} {{ {_union(list(branches))} }}{text[body[-1].end() :]}"
    return text


def _last_affected(tokens: list[re.Match[str]], *, by_own_variable: bool = True) -> list[re.Match[str]] | None:
    """The tokens of a clause to rewrite. The last one has no other inside it."""
    for at in reversed(range(len(tokens) - 2)):
        if tokens[at][0].upper() == "GRAPH" and tokens[at + 1].lastgroup == "variable":
            body = syntax.enclosed(tokens, at + 2)
            is_used_inside = by_own_variable and tokens[at + 1][0][1:] in _variables(body)
            if is_used_inside or any(_is_affected(body, place) for place in range(len(body))):
                return [*tokens[at : at + 2], *body]
    return None


def _is_affected(body: list[re.Match[str]], at: int) -> bool:
    keyword = body[at][0].upper() if body[at].lastgroup == "word" else ""
    if keyword == "MINUS":
        return _variables(body[:at]).isdisjoint(_variables(syntax.enclosed(body, at + 1)))
    return keyword.startswith("SELECT")


def _variables(tokens: Sequence[re.Match[str]]) -> set[str]:
    return {token[0][1:] for token in tokens if token.lastgroup == "variable"}


def _copy(text: str, body: list[re.Match[str]], number: int) -> str:
    """The group's text, with blank node labels of its own: a label may be used in one place only."""
    cuts = [body[0].start(), *(token.end() for token in body if token[0].startswith("_:")), body[-1].end()]
    return f"-{number}".join(text[start:end] for start, end in pairwise(cuts))


def _union(branches: list[str]) -> str:
    """As a balanced tree, because Oxigraph's depth of recursion is limited."""
    if len(branches) == 1:
        return branches[0]
    half = len(branches) // 2
    return f"{{ {_union(branches[:half])} UNION {_union(branches[half:])} }}"
