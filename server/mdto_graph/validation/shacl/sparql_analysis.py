"""Static analysis of a SPARQL constraint: which triples it reads, and whether one run serves all focus nodes."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from mdto_graph.i18n import Text
from mdto_graph.model.terms import RDF, Term
from mdto_graph.sparql.syntax import tokens
from mdto_graph.validation.shacl.unsupported import Unsupported

THIS = "?this"
_SIMPLE_LITERAL = re.compile(r"[0-9].*|true|false")
_LITERAL_SUFFIX = re.compile(r"@[A-Za-z0-9-]+|\^\^(?:<[^>]*>|[\w-]*:[\w-]*)|(?<=[0-9])\.[0-9][\w-]*")
# With one of these, a run for all focus nodes together would differ from a run for each.
_PER_NODE = {"MINUS", "VALUES", "SERVICE", "GRAPH", "FROM", "BASE", "LIMIT", "OFFSET"}
# So it would with one of these, unless the query groups by $this.
_AGGREGATES = {"GROUP", "HAVING", "COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT"}
_PRE_BOUND = {"?shapesGraph", "?currentShape", "?PATH", "?failure"}


@dataclass
class Pattern:
    """A triple pattern. The predicate is None for a longer path; the subject is None for a blank node."""

    subject: str | None
    predicate: str | None = None
    value: str | None = None


@dataclass
class _Bracket:
    sign: str
    own_scope: bool = False  # a plain group or a branch of a UNION, which does not see the variables around it
    expects: str = "subject"
    subject: str | None = None


@dataclass
class ConstraintQuery:
    """What `read_select` found out about a query."""

    text: str
    start: int = 0  # of the word SELECT
    body: int = 0  # where the WHERE clause's first pattern may start
    iris: set[Term] = field(default_factory=set)
    patterns: list[Pattern] = field(default_factory=list)
    uses: Counter[str] = field(default_factory=Counter)  # of each variable, but for plain mentions after SELECT
    aggregates: bool = False
    negates: bool = False  # has a negated property set

    @property
    def sees_any_predicate(self) -> bool:
        return self.negates or any((pattern.predicate or "").startswith("?") for pattern in self.patterns)

    @property
    def is_star(self) -> bool:
        """Whether the outcome for a node follows from that node's own values."""
        own = all(p.subject == THIS and (p.predicate or "").startswith("<") for p in self.patterns)
        return own and self.uses[THIS] == self.uses["subject " + THIS]

    @property
    def chosen_predicate(self) -> str | None:
        """The variable of a lone pattern `?s ?p ?o`, if nothing but the predicate decides whether it matches."""
        match self.patterns:
            case [Pattern(str(subject), str(predicate), str(value))] if predicate[0] == "?" and not self.aggregates:
                alone = self.uses[subject] == self.uses[value] == 1 and self.uses[THIS] == (subject == THIS)
                return predicate if alone and not self.uses["EXISTS"] and not self.uses["OPTIONAL"] else None
        return None


def read_select(text: str, prefixes: Mapping[str, str]) -> ConstraintQuery:
    """Raises Unsupported where the query must be run for each focus node, or cannot be followed here."""
    select = ConstraintQuery(text)
    known = dict(prefixes)
    open_brackets: list[_Bracket] = []
    before, by_this = ["", ""], False
    for kind, token, start in _terms(text):
        if kind == "word":
            kind, token = ("iri", RDF.type) if token == "a" else (kind, token.upper())
        elif kind == "variable":
            token = f"?{token[1:]}"
        if before[0] == "PREFIX":
            known[before[1][:-1]] = token[1:-1]
        elif kind == "name" and before[1] != "PREFIX":
            prefix, _, local = token.partition(":")
            kind, token = ("iri", f"<{known[prefix]}{local}>") if prefix in known else (kind, token)
        _refuse(token, kind, before[1], open_brackets)
        if kind == "iri":
            select.iris.add(token)
        elif kind in ("variable", "word") and open_brackets:
            select.uses[token] += 1
        select.aggregates |= token in _AGGREGATES
        by_this |= [*before, token] == ["GROUP", "BY", THIS]
        if token == "SELECT":
            select.start = start
        if token == "{" and not select.body:
            if open_brackets:
                raise Unsupported(
                    Text(
                        "een patroon vóór WHERE in een SPARQL-constraint",
                        "a pattern before WHERE in a SPARQL constraint",
                    )
                )
            select.body = start + 1
        _follow(select, open_brackets, kind, token, before[1])
        before = [before[1], token]
    if not select.body:
        raise Unsupported(Text("een SPARQL-constraint zonder WHERE", "a SPARQL constraint without a WHERE clause"))
    if select.aggregates and not by_this:
        raise Unsupported(
            Text(
                "een aggregatie zonder ‘GROUP BY $this’ in een SPARQL-constraint",
                "an aggregate without GROUP BY $this in a SPARQL constraint",
            )
        )
    return select


def _terms(text: str) -> Iterator[tuple[str | None, str, int]]:
    """The kind, text and offset of each token. A literal is one token, with its fraction, language tag or datatype."""
    end = 0
    for token in tokens(text):
        if token.start() < end:
            continue
        if token.lastgroup == "string" or _SIMPLE_LITERAL.fullmatch(token[0]):
            suffix = _LITERAL_SUFFIX.match(text, token.end())
            end = suffix.end() if suffix else token.end()
            yield "literal", text[token.start() : end], token.start()
        else:
            yield token.lastgroup, token[0], token.start()


def _refuse(token: str, kind: str | None, previous: str, open_brackets: list[_Bracket]) -> None:
    if token == "SELECT" and open_brackets:
        raise Unsupported(Text("een subquery in een SPARQL-constraint", "a subquery in a SPARQL constraint"))
    if token in _PER_NODE or token in _PRE_BOUND or (kind != "literal" and "\\" in token):
        raise Unsupported(Text(f"{token} in een SPARQL-constraint", f"{token} in a SPARQL constraint"))
    if kind == "name" and previous != "PREFIX" and not token.startswith("_:"):
        raise Unsupported(Text(f"de naam {token} in een SPARQL-constraint", f"the name {token} in a SPARQL constraint"))
    if previous == "FILTER" and kind == "iri":
        raise Unsupported(
            Text("FILTER zonder haakjes in een SPARQL-constraint", "FILTER without brackets in a SPARQL constraint")
        )
    if token == THIS and any(bracket.own_scope for bracket in open_brackets[1:-1]):
        raise Unsupported(
            Text(
                "‘$this’ in een geneste groep van een SPARQL-constraint",
                "$this inside a nested group of a SPARQL constraint",
            )
        )


def _follow(
    select: ConstraintQuery, open_brackets: list[_Bracket], kind: str | None, token: str, previous: str
) -> None:
    """Keep track of where in a triple pattern the token stands."""
    here = open_brackets[-1] if open_brackets else _Bracket("")
    if token in ("}", ")", "]"):
        del open_brackets[-1:]
    elif here.sign in ("{", "["):
        _advance(select, here, kind, token)
    elif token == "!" and open_brackets[1:] and any(b.sign != "(" and b.expects == "value" for b in open_brackets):
        select.negates = True
    if token == "{":
        open_brackets.append(_Bracket(token, own_scope=previous not in ("EXISTS", "OPTIONAL")))
    elif token in ("(", "["):
        open_brackets.append(_Bracket(token, expects="predicate"))


def _advance(select: ConstraintQuery, here: _Bracket, kind: str | None, token: str) -> None:
    term = token if kind != "mark" else None
    if kind == "word" or token in (".", "{"):
        here.expects = "subject" if kind != "word" else "arguments"
    elif token == ";":
        here.expects = "predicate"
    elif here.expects == "arguments":
        here.expects = "subject"
    elif here.expects == "subject":
        here.expects, here.subject = "predicate", term
        select.uses[f"subject {term}"] += 1
    elif here.expects == "predicate":
        select.patterns.append(Pattern(here.subject, term))
        here.expects = "value"
    elif token == ",":
        select.patterns.append(Pattern(here.subject, None))
    elif term is None and token != "[":
        select.patterns.append(Pattern(here.subject, None))  # an operator of a longer path
    else:
        select.patterns[-1].value = term
    select.negates |= token == "!"
