"""Every MDTO object of an endpoint, with its data groups, in pages that are known to be whole.

Many endpoints cut a long answer short and still say 200. So the endpoint also counts the rows of each query, and a
page that falls short is asked for again in halves.

A blank node's label only holds within one answer, so an object's blank nodes must come in the same answer as the
object. A data group that has an IRI is asked for by that IRI, once.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from hashlib import blake2b
from typing import cast

from mdto_graph.catalog.harvest import messages
from mdto_graph.catalog.harvest.endpoint import HarvestEndpoint, IncompleteAnswerError
from mdto_graph.errors import NotFoundError, UnreadableError
from mdto_graph.formats.delivery import Progress
from mdto_graph.i18n import Text, number
from mdto_graph.model.schema import RECORD_CLASSES, schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term, Triple, is_blank, is_iri, literal, value_of

SKOLEM_PATH = "/.well-known/genid/"
_NAMES_IN_PAGE = 20  # times as many as objects, which are that much larger
_SORTED_ROWS = 10_000  # the most that Virtuoso sorts, offset included
_HASH_DIGITS = 3  # one object is split in at most 16³ shares
_DEEPEST = 16  # blank nodes within blank nodes; MDTO needs five

_Statements = dict[Term, list[tuple[Term, Term]]]


class _CutShortError(IncompleteAnswerError):
    """The answer has fewer rows than the endpoint counts."""


class Crawler:
    """Lists an endpoint's objects and fetches them, adapting the page size to what the endpoint can give."""

    def __init__(self, source: HarvestEndpoint, page_size: int, progress: Progress) -> None:
        self._source = source
        self._page_size = page_size
        self._progress = progress
        self._depth = 0  # of the blank nodes that are asked for; it grows to what this endpoint needs

    def pages(self) -> Iterator[list[Triple]]:
        source = self._source
        self._progress(Text("Objecten opsommen", "Listing objects"), 0, None)
        hierarchy = self._subclasses(schema().object_classes)
        record_classes, object_classes = (
            _with_subclasses(c, hierarchy) for c in (RECORD_CLASSES, schema().object_classes)
        )
        if not (records := source.count(_instances(record_classes))):
            raise NotFoundError(source.tell(messages.EMPTY_GRAPH if source.graphs else messages.EMPTY_DEFAULT_GRAPH))
        if source.count(_instances(record_classes, "isBlank(?o)")):
            yield self._all_at_once()
        else:
            yield from self._in_pages(self._objects(object_classes))
        if source.count(_instances(record_classes)) != records:
            raise self._changed()
        yield hierarchy

    def _subclasses(self, classes: Sequence[Term]) -> list[Triple]:
        """The statements that make other classes subclasses of these, level by level: not every store has paths."""
        found: list[Triple] = []
        seen, level = set(classes), list(classes)
        while level:
            branches = " UNION ".join(f"{{ ?s {RDFS.subClassOf} {kind} BIND({kind} AS ?v) }}" for kind in level)
            rows = self._whole(f"SELECT DISTINCT ?s ?p ?v WHERE {{ {branches} BIND({RDFS.subClassOf} AS ?p) }}")
            rows = [row for row in rows if is_iri(row[0]) and row[0] not in MDTO]
            found += rows
            level = list(dict.fromkeys(subclass for subclass, _, _ in rows if subclass not in seen))
            seen.update(level)
        return found

    def _objects(self, classes: Sequence[Term]) -> list[Term]:
        """Each page starts after the last IRI of the one before, so it does not matter where a page was cut."""
        size = min(self._page_size * _NAMES_IN_PAGE, _SORTED_ROWS)
        total = self._source.count(_instances(classes, "isIRI(?o)"))
        found: dict[Term, None] = {}
        while (before := len(found)) < total:
            after = f" && STR(?o) > {literal(value_of(next(reversed(found))))}" if found else ""
            try:
                rows = self._source.select(
                    f"{_instances(classes, f'isIRI(?o){after}')} ORDER BY STR(?o) LIMIT {size}", "o"
                )
            except IncompleteAnswerError:
                if size <= _NAMES_IN_PAGE:
                    raise
                size //= 4
                continue
            found.update((row[0], None) for row in rows if is_iri(row[0]))
            self._progress(Text("Objecten opsommen", "Listing objects"), len(found), total)
            if len(found) == before:
                break
        if len(found) != total:
            raise UnreadableError(
                self._source.tell(messages.OBJECTS_MISSING, total=number(total), found=number(len(found)))
            )
        return list(found)

    def _in_pages(self, objects: list[Term]) -> Iterator[list[Triple]]:
        listed, seen, waiting, done = set(objects), set(objects), deque(objects), 0
        while waiting:
            batch = [waiting.popleft() for _ in range(min(self._page_size, len(waiting)))]
            try:
                said = self._about(batch)
            except IncompleteAnswerError:
                if len(batch) == 1:
                    raise
                self._page_size = len(batch) // 2
                waiting.extendleft(reversed(batch))
                continue
            if any(node in listed and node not in said for node in batch):
                raise self._changed()
            page = _with_blank_nodes([node for node in batch if _belongs(node, said)], said)
            leads = dict.fromkeys(
                v for _, p, v in page if v not in seen and is_iri(v) and (p in MDTO or SKOLEM_PATH in v)
            )
            seen.update(leads)
            waiting.extendleft(leads)
            done += sum(node in listed for node in batch)
            self._progress(Text("Ophalen", "Harvesting"), done, len(objects))
            yield page

    def _about(self, nodes: Sequence[Term]) -> _Statements:
        """What is said about these nodes and the blank nodes under them."""
        while True:
            triples = self._one(nodes[0]) if len(nodes) == 1 else self._whole(_describing(nodes, self._depth))
            said = _by_subject(triples)
            if _nesting(nodes, said) <= self._depth:
                return said
            if self._depth >= _DEEPEST:
                raise UnreadableError(self._source.tell(messages.TOO_DEEP, depth=_DEEPEST))
            self._depth += 1

    def _whole(self, query: str, what: Text | Term = messages.THE_OBJECTS) -> list[Triple]:
        total = self._source.count(query)
        rows = self._triples(query) if total else []
        if len(rows) != total:
            raise self._cut_short(what, total, len(rows))
        return rows

    def _one(self, node: Term) -> list[Triple]:
        """One object. If that is too much for one answer, as a serie with very many parts is, it comes in shares."""
        try:
            return self._whole(_describing([node], self._depth), node)
        except _CutShortError:
            rows = self._shares(node, "")
        total, found = self._source.count(_describing([node], 0)), sum(subject == node for subject, _, _ in rows)
        if found != total:
            raise self._cut_short(node, total, found)
        return rows

    def _shares(self, node: Term, prefix: str) -> list[Triple]:
        """The node's statements whose value has a hash that starts with the prefix, in sixteen answers or more."""
        rows: list[Triple] = []
        for share in (f"{prefix}{digit:x}" for digit in range(16)):
            try:
                part = self._whole(_describing([node], self._depth, share), node)
            except _CutShortError:
                if len(share) == _HASH_DIGITS:
                    raise
                rows += self._shares(node, share)
            else:
                rows += [(_within(share, s), p, _within(share, v)) for s, p, v in part]
        return rows

    def _cut_short(self, what: Text | Term, total: int, found: int) -> IncompleteAnswerError:
        return _CutShortError(
            self._source.tell(messages.CUT_SHORT, what=what, total=number(total), found=number(found))
        )

    def _all_at_once(self) -> list[Triple]:
        """Records without an IRI cannot be asked for by name, and links between them only hold within one answer."""
        query = (
            "SELECT DISTINCT ?s ?p ?v WHERE { { SELECT DISTINCT ?s WHERE { ?s ?any ?thing "
            f"FILTER (isBlank(?s) || STRSTARTS(STR(?any), {literal(str(MDTO))})) }} }} ?s ?p ?v }}"
        )
        try:
            said = _by_subject(self._whole(query))
        except IncompleteAnswerError as error:
            raise IncompleteAnswerError(messages.NO_IRIS.format(cause=error.text)) from None
        nodes = [node for node in said if _belongs(node, said)]
        return [(node, predicate, value) for node in _reached(nodes, said) for predicate, value in said.get(node, ())]

    def _triples(self, query: str) -> list[Triple]:
        return cast(list[Triple], self._source.select(query, "s", "p", "v"))

    def _changed(self) -> UnreadableError:
        return UnreadableError(self._source.tell(messages.CHANGED))


def _with_subclasses(classes: Sequence[Term], hierarchy: list[Triple]) -> list[Term]:
    found = list(classes)
    for kind in found:
        found += [subclass for subclass, _, parent in hierarchy if parent == kind and subclass not in found]
    return found


def _instances(classes: Sequence[Term], condition: str = "") -> str:
    typed = " UNION ".join(f"{{ ?o a {kind} }}" for kind in classes)
    return f"SELECT DISTINCT ?o WHERE {{ {typed}{condition and f' FILTER ({condition})'} }}"


def _describing(nodes: Sequence[Term], depth: int, share: str = "") -> str:
    """SPARQL has no path through blank nodes only, so there is a branch for each level."""
    branches = []
    for level in range(depth + 1):
        names = [*(f"?n{step}" for step in range(level)), "?s"]
        steps = (f"{names[i]} ?p{i} {names[i + 1]} FILTER isBlank({names[i + 1]})" for i in range(level))
        chosen = _in_share(names[1] if level else "?v", share) if share else ""
        branches.append(f"{{ VALUES {names[0]} {{ {' '.join(nodes)} }} {' '.join(steps)} ?s ?p ?v {chosen} }}")
    return f"SELECT DISTINCT ?s ?p ?v WHERE {{ {' UNION '.join(branches)} }}"


def _in_share(value: str, share: str) -> str:
    """A filter on the hash of a value. It needs no sorting, and keeps each blank node with all that is under it.

    A blank node has no text to hash, but the only ones that come by the thousand are references, which have a name.
    """
    key = f'IF(isBlank({value}), COALESCE(STR(?name), "-"), STR({value}))'
    return f"OPTIONAL {{ {value} {MDTO.verwijzingNaam} ?name }} FILTER STRSTARTS(MD5({key}), {literal(share)})"


def _within(share: str, term: Term) -> Term:
    """Each answer has labels of its own for blank nodes."""
    return f"{term}-{share}" if is_blank(term) else term


def _by_subject(triples: list[Triple]) -> _Statements:
    said: _Statements = {}
    for subject, predicate, value in triples:
        said.setdefault(subject, []).append((predicate, value))
    return said


def _belongs(node: Term, said: _Statements) -> bool:
    """An object or a data group, and not for instance a SKOS concept that an object points to."""
    return SKOLEM_PATH in node or any(p in MDTO or (p == RDF.type and v in MDTO) for p, v in said.get(node, ()))


def _reached(nodes: Sequence[Term], said: _Statements) -> dict[Term, int]:
    """The nodes and the blank nodes under them, each with the fewest steps to it."""
    levels, queue = dict.fromkeys(nodes, 0), list(nodes)
    for node in queue:
        for _, value in said.get(node, ()):
            if is_blank(value) and value not in levels:
                levels[value] = levels[node] + 1
                queue.append(value)
    return levels


def _nesting(nodes: Sequence[Term], said: _Statements) -> int:
    return max(_reached(nodes, said).values())


def _with_blank_nodes(nodes: Sequence[Term], said: _Statements) -> list[Triple]:
    """Blank nodes are named by their content, so that an actor whom several pages share is still one actor."""
    names: dict[Term, Term] = {}

    def name(node: Term) -> Term:
        if not is_blank(node):
            return node
        if node not in names:
            names[node] = f"{nodes[0]} {node}"  # stands for the node within a cycle, and is unique to this page
            content = sorted((predicate, name(value)) for predicate, value in said.get(node, ()))
            names[node] = f"_:h{blake2b(repr(content or names[node]).encode(), digest_size=12).hexdigest()}"
        return names[node]

    # The deepest first, which keeps the recursion shallow.
    reached = list(_reached(nodes, said))
    for node in reversed(reached):
        name(node)
    return [(name(node), predicate, name(value)) for node in reached for predicate, value in said.get(node, ())]
