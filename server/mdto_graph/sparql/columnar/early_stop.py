"""Recognising a query that Oxigraph finishes at once, because the first solutions that it meets will do.

DuckDB works out all solutions even for `LIMIT 10`. Whether Oxigraph needs few depends on how much the filters let
through, so it gets a short trial. It cannot be stopped from outside; but each filter can call a function, which lets
everything through once the trial is over. The offset plays no part, so that all pages come from one engine.
"""

import re
from collections.abc import Mapping
from itertools import count, islice
from typing import Any

import pyoxigraph as ox

from mdto_graph.sparql import syntax
from mdto_graph.sparql.algebra import Filter, Group, Minus, ParsedQuery, Select, walk

_FEW_ROWS = 1_000
_TRIAL = 400  # solutions, or evaluations of a filter
_MOST_TRIALS = 15  # Oxigraph may need this many times as long as the trial
_IS_OVER = ox.NamedNode("urn:mdto-graph:trial-is-over")


def stops_early(query: ParsedQuery, text: str, store: ox.Store, prefixes: Mapping[str, str]) -> bool:
    select = query.select
    wanted = 1 if query.is_ask else select.limit
    nodes = list(walk(select.pattern))
    if (
        wanted is None
        or wanted > _FEW_ROWS
        or select.order
        or any(isinstance(n, Minus | Group | Select) for n in nodes)
    ):
        return False
    if not select.distinct and not any(isinstance(node, Filter) for node in nodes):
        return True
    evaluations, is_over = count(), False

    def check() -> ox.Literal:
        nonlocal is_over
        is_over = next(evaluations) > _TRIAL
        return ox.Literal(is_over)

    results: Any = store.query(_for_trial(text), prefixes=dict(prefixes), custom_functions={_IS_OVER: check})
    if query.is_ask:
        return bool(results) and not is_over
    found: set[tuple[object, ...]] = set()
    for number, solution in enumerate(islice(results, _TRIAL)):
        if is_over or len(found) == wanted:
            break
        found.add(tuple(solution) if select.distinct else (number,))
    if select.distinct:  # More of them need not follow at the rate of the first.
        return len(found) in (wanted, _TRIAL)
    return len(found) * _MOST_TRIALS >= wanted


def _for_trial(text: str) -> str:
    """The query without DISTINCT, LIMIT and OFFSET, and with filters that pass everything when the trial is over."""
    tokens = list(syntax.tokens(text))
    changes: list[tuple[int, int, str]] = []
    for at, token in enumerate(tokens):
        match token[0].upper():
            case "DISTINCT":
                changes.append((*token.span(), ""))
            case "LIMIT" | "OFFSET":
                changes.append((token.start(), tokens[at + 1].end(), ""))
            case "FILTER":
                end = _constraint(tokens, at).end()
                changes += (*token.span(), f"FILTER ({_IS_OVER}() || "), (end, end, ")")
    for start, end, new in sorted(changes, reverse=True):
        text = f"{text[:start]}{new}{text[end:]}"
    return text


def _constraint(tokens: list[re.Match[str]], at: int) -> re.Match[str]:
    """The last token of the filter that starts here."""
    opening = next(place for place in range(at, len(tokens)) if tokens[place][0] in ("(", "{"))
    return syntax.enclosed(tokens, opening)[-1]
