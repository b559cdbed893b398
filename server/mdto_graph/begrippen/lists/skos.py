"""Read a list from SKOS. It keeps its IRIs, and all that the file says about it."""

from collections.abc import Iterator

from mdto_graph.begrippen.begrip_gegevens import blank
from mdto_graph.begrippen.lists.draft import ListDraft, Minter, abridged, under_own_name
from mdto_graph.begrippen.registry import Registry
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.i18n import Text, number, verbatim
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import RECORD_CLASSES
from mdto_graph.model.terms import DCTERMS, RDF, RDFS, SKOS, Namespace, Term, is_blank, is_literal

_SKOS_XL = Namespace("http://www.w3.org/2008/05/skos-xl#")
_NO_CONCEPTS = (SKOS.ConceptScheme, SKOS.Collection, SKOS.OrderedCollection, _SKOS_XL.Label)
# What lists use where MDTO's rules look for the predicate before the colon.
_STAND_INS = {
    DCTERMS.title: (SKOS.prefLabel, RDFS.label, "<http://purl.org/dc/elements/1.1/title>"),
    DCTERMS.description: (SKOS.definition, SKOS.scopeNote, RDFS.comment, SKOS.description),
    DCTERMS.publisher: (DCTERMS.creator,),
}

_NO_CONCEPT = Text(
    "{file} heeft geen skos:Concept, en is dus geen begrippenlijst.",
    "{file} has no skos:Concept, so it is not a begrippenlijst.",
)
_KEEPS_IRI = Text(
    "De lijst houdt haar IRI {kept}, waar het bestand {given} heeft.",
    "The list keeps its IRI {kept}, where the file has {given}.",
)
_NO_SUCH_SCHEME = Text(
    "{file} heeft geen concept scheme {chosen}. Het heeft: {known}.",
    "{file} has no concept scheme {chosen}. It has: {known}.",
)
_SEVERAL_SCHEMES = Text(
    "{file} heeft {count} concept schemes. Kies er een met --scheme: {known}.",
    "{file} has {count} concept schemes. Choose one with --scheme: {known}.",
)
_LEFT_OUT = Text(
    "Weggelaten, want geen deel van de lijst: {count} van de uitspraken in het bestand, over {named}.",
    "Left out, as no part of the list: {count} of the file's statements, about {named}.",
)


def read_skos(graph: Graph, file: str, name: str, registry: Registry, chosen: str | None) -> ListDraft:
    """`chosen` is the IRI of a concept scheme, for a file that has several. The graph is used up."""
    members = _members(graph)
    concepts = dict.fromkeys(graph.instances(SKOS.Concept))
    others = set(graph.instances(*_NO_CONCEPTS))
    labelled = graph.column(SKOS.prefLabel).first
    concepts.update(dict.fromkeys(c for group in members.values() for c in group if c in labelled and c not in others))
    if not concepts:
        raise UnreadableError(_NO_CONCEPT.format(file=file))
    scheme = _scheme(graph, members, chosen, file)
    if chosen and scheme in members:
        graph.forget((concepts.keys() - members[scheme].keys()) | (members.keys() - {scheme}))
        concepts = {concept: None for concept in concepts if concept in members[scheme]}
    concepts.update(dict.fromkeys(_grouping_parents(graph, concepts, others, registry, name)))
    _plain_labels(graph, list(concepts))

    previous, iris = registry.lists.get(name), registry.iris
    is_copy = scheme is not None and (iris.path(scheme) or "").startswith("id/begrippenlijst/")
    kept = scheme if scheme is not None and not is_blank(scheme) and not is_copy else iris.begrippenlijst(name)
    draft = ListDraft(file, previous.term if previous else kept, graph)
    if previous is not None and kept not in (previous.term, previous.address):
        draft.warnings.append(_KEEPS_IRI.format(kept=previous.iri, given=kept[1:-1]))
    _leave_out_the_rest(draft, {*concepts, scheme or kept}, name, registry)
    names = {concept: under_own_name(concept, name, iris) for concept in concepts if is_copy}
    names |= _names_for_blank_nodes(draft, list(concepts), name, registry)
    graph.rename({old: new for old, new in {**names, scheme or kept: draft.scheme}.items() if old != new})
    draft.places = {names.get(c, c): verbatim(repr(draft.label(names[c])) if is_blank(c) else c) for c in concepts}
    graph.extend((concept, RDF.type, SKOS.Concept) for concept in draft.places)
    for predicate, stand_ins in _STAND_INS.items():
        found = (graph.values(draft.scheme, other) for other in (predicate, *stand_ins))
        graph.replace(draft.scheme, predicate, next(filter(None, found), ()))
    return draft


def _grouping_parents(
    graph: Graph, concepts: dict[Term, None], others: set[Term], registry: Registry, name: str
) -> Iterator[Term]:
    """Broader begrippen that the file gives a label, but neither the type skos:Concept nor a scheme of their own."""
    queue, seen = list(concepts), {*concepts, *others, *graph.column(SKOS.inScheme).first}
    for concept in queue:
        for parent in graph.values(concept, SKOS.broader):
            if parent not in seen and graph.values(parent, SKOS.prefLabel):
                seen.add(parent)
                if (known := registry.listed(parent)) is None or known.list_name == name:
                    queue.append(parent)
                    yield parent


def _members(graph: Graph) -> dict[Term, dict[Term, None]]:
    pairs = [(scheme, concept) for p in (SKOS.inScheme, SKOS.topConceptOf) for concept, scheme in graph.column(p)]
    members: dict[Term, dict[Term, None]] = {}
    for scheme, concept in [*pairs, *graph.column(SKOS.hasTopConcept)]:
        if not is_literal(scheme):
            members.setdefault(scheme, {})[concept] = None
    return members


def _scheme(graph: Graph, members: dict[Term, dict[Term, None]], chosen: str | None, file: str) -> Term | None:
    declared = graph.instances(SKOS.ConceptScheme)
    schemes = [scheme for scheme in declared if scheme in members] or declared or list(members)
    known = abridged([scheme[1:-1] for scheme in schemes], 20) if schemes else Text("geen", "none")
    if chosen is not None:
        if f"<{chosen}>" not in (*schemes, *members):
            raise UsageError(_NO_SUCH_SCHEME.format(file=file, chosen=chosen, known=known))
        return f"<{chosen}>"
    if len(schemes) > 1:
        raise UsageError(_SEVERAL_SCHEMES.format(file=file, count=len(schemes), known=known))
    return schemes[0] if schemes else None


def _leave_out_the_rest(draft: ListDraft, own: set[Term], name: str, registry: Registry) -> None:
    """Drop records, which would escape validation here, and what the file says about other lists."""
    graph = draft.graph
    records = set(graph.instances(*RECORD_CLASSES))
    others = [one for one in registry.lists.values() if one.name != name]

    def belongs(node: Term) -> bool:
        return node not in records and not any(node == one.term or node in one.begrippen for one in others)

    collections = filter(belongs, graph.instances(SKOS.Collection, SKOS.OrderedCollection))
    pointers = [(s, p, o) for p, column in graph.columns.items() if p in SKOS for s, o in column if o in own]
    kept = {subject for subject, _, _ in graph.closure([*own, *collections], belongs)}
    if rest := graph.described() - kept:
        before = len(graph)
        graph.forget(rest)
        graph.extend(triple for triple in pointers if triple[0] not in records)
        if lost := before - len(graph):
            named = sorted(node[1:-1] for node in rest if not is_blank(node))
            about = abridged(named, 3) if named else Text("blank nodes", "blank nodes")
            draft.warnings.append(_LEFT_OUT.format(count=number(lost), named=about))


def _plain_labels(graph: Graph, concepts: list[Term]) -> None:
    for kind in ("prefLabel", "altLabel", "hiddenLabel"):
        for concept, label in graph.column(_SKOS_XL[kind]):
            graph.extend((concept, SKOS[kind], text) for text in graph.values(label, _SKOS_XL.literalForm))
    for concept in concepts:
        if not graph.values(concept, SKOS.prefLabel):
            graph.replace(concept, SKOS.prefLabel, graph.values(concept, RDFS.label))


def _names_for_blank_nodes(draft: ListDraft, concepts: list[Term], name: str, registry: Registry) -> dict[Term, Term]:
    """New names for blank nodes: an IRI for a concept, else a label that no other list or version has."""
    previous = registry.lists.get(name)
    version = str(len(previous.versions) if previous else 0)
    nodes = dict.fromkeys(node for s, _, o in draft.graph for node in (s, o) if is_blank(node))
    names = {node: blank(name, version, str(position)) for position, node in enumerate(nodes)}
    if unnamed := list(filter(is_blank, concepts)):
        earlier = {begrip.label: begrip.term for begrip in previous.begrippen.values()} if previous else {}
        minter = Minter(registry.iris, name, [*concepts, *earlier.values()])
        names |= {node: earlier.pop(draft.label(node), "") or minter.mint(draft.label(node)) for node in unnamed}
    return names
