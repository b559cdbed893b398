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

from mdto_graph.catalog.harvest.endpoint import HarvestEndpoint, IncompleteAnswerError
from mdto_graph.errors import NotFoundError, UnreadableError
from mdto_graph.formats.delivery import Progress
from mdto_graph.i18n import Text
from mdto_graph.model.schema import RECORD_CLASSES, schema
from mdto_graph.model.terms import MDTO, RDF, Term, Triple, is_blank, is_iri, literal, value_of

SKOLEM_PATH = "/.well-known/genid/"
_NAMES_IN_PAGE = 20  # times as many as objects, which are that much larger
_SORTED_ROWS = 10_000
_DEEPEST = 16  # blank nodes within blank nodes; MDTO needs five

_Statements = dict[Term, list[tuple[Term, Term]]]


class Crawler:
    def __init__(self, source: HarvestEndpoint, page_size: int, progress: Progress) -> None:
        self._source = source
        self._page_size = page_size
        self._progress = progress
        self._depth = 0  # of the blank nodes that are asked for; it grows to what this endpoint needs

    def pages(self) -> Iterator[list[Triple]]:
        source = self._source
        self._progress(Text("Objecten opsommen", "Listing objects"), 0, None)
        if not (records := source.count(_instances(RECORD_CLASSES))):
            where = "in that graph" if source.graphs else "in its default graph; --graph chooses a named one"
            raise NotFoundError(f"{source.label} has no mdto:Informatieobject or mdto:Bestand {where}.")
        if source.count(_instances(RECORD_CLASSES, "isBlank(?o)")):
            yield self._all_at_once()
        else:
            yield from self._in_pages(self._objects())
        if source.count(_instances(RECORD_CLASSES)) != records:
            raise self._changed()

    def _objects(self) -> list[Term]:
        """Each page starts after the last IRI of the one before, so it does not matter where a page was cut."""
        classes, size = schema().object_classes, self._page_size * _NAMES_IN_PAGE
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
                f"{self._source.label} counts {total:,} objects and lists {len(found):,}: "
                "it cuts its results short, or its data changed meanwhile."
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
            query = _describing(nodes, self._depth)
            said = _by_subject(self._whole(query, nodes[0] if len(nodes) == 1 else None))
            if _nesting(nodes, said) <= self._depth:
                return said
            if self._depth >= _DEEPEST:
                raise UnreadableError(f"{self._source.label} nests blank nodes more than {_DEEPEST} deep.")
            self._depth += 1

    def _whole(self, query: str, only: Term | None) -> list[Triple]:
        source = self._source
        total, rows = source.count(query), self._triples(query)
        if only and len(rows) < total:  # such as a serie with very many parts
            rows = self._sorted(query, total) or rows
        if len(rows) != total:
            about = f" about {only}" if only else ""
            raise IncompleteAnswerError(
                f"{source.label} cuts its results short: it counts {total:,} statements{about} and gives "
                f"{len(rows):,}. Ask its keeper for a higher limit, or for an export to import."
            )
        return rows

    def _sorted(self, query: str, total: int) -> list[Triple] | None:
        """One answer in several parts, which only fit together if they have no blank nodes."""
        rows: dict[Triple, None] = {}
        while (before := len(rows)) < total:
            part = self._triples(f"{query} ORDER BY ?s ?p ?v LIMIT {_SORTED_ROWS} OFFSET {before}")
            rows.update(dict.fromkeys(part))
            if len(rows) == before or any(is_blank(value) for _, _, value in part):
                return None
        return list(rows)

    def _all_at_once(self) -> list[Triple]:
        """Records without an IRI cannot be asked for by name, and links between them only hold within one answer."""
        query = (
            "SELECT DISTINCT ?s ?p ?v WHERE { { SELECT DISTINCT ?s WHERE { ?s ?any ?thing "
            f"FILTER (isBlank(?s) || STRSTARTS(STR(?any), {literal(str(MDTO))})) }} }} ?s ?p ?v }}"
        )
        try:
            said = _by_subject(self._whole(query, None))
        except IncompleteAnswerError as error:
            raise IncompleteAnswerError(
                f"{error} Its objects have no IRIs, so they cannot be copied in pages."
            ) from None
        nodes = [node for node in said if _belongs(node, said)]
        return [(node, predicate, value) for node in _reached(nodes, said) for predicate, value in said.get(node, ())]

    def _triples(self, query: str) -> list[Triple]:
        return cast(list[Triple], self._source.select(query, "s", "p", "v"))

    def _changed(self) -> UnreadableError:
        return UnreadableError(f"The data of {self._source.label} changed during the harvest. Try again.")


def _instances(classes: Sequence[Term], condition: str = "") -> str:
    typed = " UNION ".join(f"{{ ?o a {kind} }}" for kind in classes)
    return f"SELECT DISTINCT ?o WHERE {{ {typed}{condition and f' FILTER ({condition})'} }}"


def _describing(nodes: Sequence[Term], depth: int) -> str:
    """SPARQL has no path through blank nodes only, so there is a branch for each level."""
    branches = []
    for level in range(depth + 1):
        names = [*(f"?n{step}" for step in range(level)), "?s"]
        steps = (f"{names[i]} ?p{i} {names[i + 1]} FILTER isBlank({names[i + 1]})" for i in range(level))
        branches.append(f"{{ VALUES {names[0]} {{ {' '.join(nodes)} }} {' '.join(steps)} ?s ?p ?v }}")
    return f"SELECT DISTINCT ?s ?p ?v WHERE {{ {' UNION '.join(branches)} }}"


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
