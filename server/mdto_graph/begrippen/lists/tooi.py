"""Add to TOOI's own files the SKOS that makes them a list: its registers of organisations, and its value lists."""

from mdto_graph.begrippen.registers import Registers
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import (
    DCTERMS,
    OWL,
    PROV,
    RDF,
    RDFS,
    SKOS,
    XSD,
    Namespace,
    Term,
    is_iri,
    literal,
    local_name,
    value_of,
)

_TOOI = Namespace("https://identifier.overheid.nl/tooi/")
_ONT = Namespace(f"{_TOOI}def/ont/")
_VALUE_LIST = Namespace(f"{_TOOI}def/wl/")
_NAMES = (
    RDFS.label,
    *(_ONT[f"{kind}{form}Soort"] for form in ("Incl", "Excl") for kind in ("voorkeursnaam", "officieleNaam")),
)
# What the file says about itself, and the same said about the list.
_ABOUT_THE_FILE = {
    _ONT.titel: DCTERMS.title,
    DCTERMS.description: DCTERMS.description,
    _ONT.verantwoordelijke: DCTERMS.publisher,
    _VALUE_LIST.volgnummer: OWL.versionInfo,
    _ONT.publicatiedatum: DCTERMS.issued,
}


def add_skos(graph: Graph, iris: Iris) -> bool:
    """Complete the graph in place if it is one of TOOI's files. Returns whether it is."""
    historical = set(graph.instances(_ONT.HistorischeVersie))
    organisations = [node for node in graph.column(_ONT.organisatiecode).first if node not in historical]
    concepts = graph.instances(SKOS.Concept, _ONT.Groeperingsconcept)
    if not organisations and not (concepts and all(concept in _TOOI for concept in concepts)):
        return False
    for concept in concepts:
        graph.add(concept, RDF.type, SKOS.Concept)
        if not graph.values(concept, SKOS.notation):
            graph.add(concept, SKOS.notation, literal(local_name(concept)))
        _add_alternatives(graph, concept, graph.values(concept, _ONT.prefLabelVoorGroepen))
    for version, organisation in graph.column(PROV.specializationOf):
        graph.add(organisation, DCTERMS.hasVersion, version)
    for organisation in organisations:
        _describe_organisation(graph, organisation, Registers.declared(iris))
    _add_successors(graph, set(organisations))
    _describe_list(graph)
    return True


def _describe_organisation(graph: Graph, organisation: Term, registers: Registers) -> None:
    graph.add(organisation, RDF.type, SKOS.Concept)
    graph.replace(organisation, SKOS.notation, graph.values(organisation, _ONT.organisatiecode))
    versions = (organisation, *graph.values(organisation, DCTERMS.hasVersion))
    names = [name for one in versions for p in (*_NAMES, _ONT.afkorting) for name in graph.values(one, p)]
    graph.replace(organisation, SKOS.prefLabel, [_dutch(name) for name in names[:1]])
    _add_alternatives(graph, organisation, tuple(names))
    for version in versions:
        for address in graph.values(version, _ONT.owmsId):
            if entry := registers.at_address(value_of(address)):
                graph.add(organisation, SKOS.exactMatch, entry.term)
        if (end := graph.string(version, _ONT.einddatumHV)) and (name := graph.string(version, RDFS.label)):
            graph.add(organisation, SKOS.historyNote, literal(f"Tot en met {end}: {name}.", language="nl"))
    if graph.values(organisation, _ONT.einddatum):
        graph.add(organisation, OWL.deprecated, literal("true", XSD.boolean))


def _add_successors(graph: Graph, organisations: set[Term]) -> None:
    """A merger generates the successor; an enlargement uses one that existed already."""
    for event, ended in list(graph.column(PROV.invalidated)):
        if graph.values(ended, RDF.type):
            graph.add(ended, PROV.wasInvalidatedBy, event)
        successors = {*graph.values(event, PROV.generated), *graph.values(event, PROV.used)} & organisations
        if ended in organisations:
            going_on = sorted(successors.difference(graph.values(event, PROV.invalidated)))
            graph.extend((ended, DCTERMS.isReplacedBy, successor) for successor in going_on)
    graph.extend([(begun, PROV.wasGeneratedBy, event) for event, begun in graph.column(PROV.generated)])
    graph.extend([(changed, PROV.wasInfluencedBy, event) for event, changed in graph.column(PROV.used)])


def _describe_list(graph: Graph) -> None:
    """The file describes itself as one numbered version of a set, such as `set/rwc_gemeenten_compleet/4`."""
    for file in filter(is_iri, list(graph.column(_VALUE_LIST.volgnummer).first)[:1]):
        declared = graph.instances(SKOS.ConceptScheme)
        for scheme in declared or [f"{file.rpartition('/')[0]}>"]:
            graph.extend([(scheme, RDF.type, SKOS.ConceptScheme), (scheme, PROV.wasDerivedFrom, file)])
            if title := graph.string(file, _ONT.titel):
                graph.extend((scheme, DCTERMS.alternative, _dutch(literal(t))) for t in (title, f"TOOI {title}"))
            if declared:
                graph.replace(
                    scheme, DCTERMS.title, graph.values(scheme, DCTERMS.title) or graph.values(scheme, SKOS.prefLabel)
                )
            for said, predicate in _ABOUT_THE_FILE.items():
                if (value := graph.value(file, said)) and not graph.values(scheme, predicate):
                    graph.add(scheme, predicate, _retyped(value, predicate))


def _retyped(value: Term, predicate: Term) -> Term:
    if predicate == DCTERMS.issued:
        return literal(value_of(value)[:10], XSD.date)
    return literal(value_of(value)) if predicate == OWL.versionInfo else value if is_iri(value) else _dutch(value)


def _add_alternatives(graph: Graph, concept: Term, names: tuple[Term, ...]) -> None:
    preferred = graph.values(concept, SKOS.prefLabel)
    graph.extend((concept, SKOS.altLabel, name) for name in map(_dutch, names) if name not in preferred)


def _dutch(text: Term) -> Term:
    return literal(value_of(text).strip(), language="nl")
