"""Make a list's next version from a draft: complete it, check it and number it."""

from dataclasses import dataclass
from datetime import date
from itertools import count

from mdto_graph.begrippen import selectielijst
from mdto_graph.begrippen.begrip_gegevens import blank
from mdto_graph.begrippen.lists import list_rules
from mdto_graph.begrippen.lists.draft import ListDraft, ListRefusedError, refuse
from mdto_graph.begrippen.lists.history import Changes, check_history, compare, content
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.terms import DCTERMS, FOAF, OWL, RDF, SKOS, VOID, XSD, Term, is_blank, literal

_TRUE = literal("true", XSD.boolean)
_OF_ONE_VERSION = (OWL.versionInfo, DCTERMS.issued)

_NOT_TEXT = Text(
    "--{option} heeft een teken dat geen tekst is: {text!r}.", "--{option} has a character that is not text: {text!r}."
)
_REFUSED = Text("{file} is geweigerd, en er is niets veranderd:", "{file} is refused, and nothing was changed:")
_NO_BEGRIPPEN = Text("er staan geen begrippen in", "it has no begrippen")
_CLOSED = Text(
    "{title} is een gesloten lijst: MDTO staat geen aanvulling toe.",
    "{title} is a closed list: MDTO allows no extension of it.",
)
_EXTENDS_ITSELF = Text(
    "{name} kan zichzelf niet aanvullen: geef de aanvulling een eigen naam.",
    "{name} cannot extend itself: give the extension a name of its own.",
)
_SHIPPED = Text(
    "{name} is een meegeleverde lijst: geef de aanvulling een eigen naam.",
    "{name} is a shipped list: give the extension a name of its own.",
)
_NO_REGISTER = Text("{name} is een meegeleverde lijst, en geen register.", "{name} is a shipped list, and no register.")
_VERSION_TAKEN = Text(
    "{name} heeft al een versie {label}, en een gepubliceerde versie verandert nooit. Geef een andere --version.",
    "{name} has a version {label} already, and a published version never changes. Give another --version.",
)


@dataclass(frozen=True, kw_only=True)
class ListMetadata:
    """What an operator says about a list. What is left out comes from the file, or else from the previous version."""

    title: str | None = None
    version: str | None = None
    publisher: str | None = None
    scope: str | None = None
    extends: str | None = None

    def __post_init__(self) -> None:
        for option, text in vars(self).items():
            if text and not " ".join(text.split()).isprintable():
                raise UsageError(_NOT_TEXT.format(option=option, text=text))


def next_version(
    draft: ListDraft,
    name: str,
    about: ListMetadata,
    registry: Registry,
    *,
    deprecate_missing: bool,
    append: bool = False,
) -> tuple[Begrippenlijst, Changes]:
    """The checked version; or the previous one itself, if the draft says nothing new. Warnings go into the draft."""
    previous = registry.lists.get(name)
    summary = _REFUSED.format(file=draft.file)
    if not draft.places:
        refuse(summary, draft.problems or [_NO_BEGRIPPEN])
    missing = [b for b in previous.begrippen.values() if b.term not in draft.places] if previous else []
    _mark_register(draft, previous, registry)
    if previous is not None and not draft.is_register:
        _find_moved(draft, missing, previous)
    _keep(draft, missing, deprecate=not append)
    _describe(draft, about, name, registry, is_partial=draft.is_table or append)
    _complete(draft, [*draft.places, *(begrip.term for begrip in missing)])
    selectielijst.add_values(draft.graph, draft.places, registry.iris)
    new = Begrippenlijst.of(name, draft.scheme, draft.graph, registry.iris, previous.versions if previous else ())
    refuse(summary, [*draft.problems, *list_rules.problems(new, draft, registry)])
    if previous is not None:
        check_history(previous, new, draft, append=append, deprecate_missing=deprecate_missing)
    changes = Changes(*map(len, compare(previous, new)))
    if previous is not None and changes == Changes() and _same_head(previous, new, about):
        return previous, changes
    _number(new, about, previous)
    draft.warnings += list_rules.warnings(new, draft)
    return new, changes


def base_list(reference: str | None, name: str, registry: Registry) -> Begrippenlijst | None:
    """The list that a list extends: the one that is asked for, else the one that its previous version extends."""
    if not reference:
        previous = registry.lists.get(name)
        return registry.scheme(previous.extends or "") if previous else None
    base = registry.require(reference)
    for one in registry.with_bases(base):
        if one.closed:
            raise ListRefusedError(_CLOSED.format(title=one.title.nl))
        if one.name == name:
            raise ListRefusedError(_EXTENDS_ITSELF.format(name=name))
    if name in registry.lists and registry.lists[name].is_shipped:
        raise ListRefusedError(_SHIPPED.format(name=name))
    return base


def _mark_register(draft: ListDraft, previous: Begrippenlijst | None, registry: Registry) -> None:
    """A register stays one. Say which declared register it enumerates, and keep the labels that it changes."""
    graph, scheme, by_code = draft.graph, draft.scheme, registry.iris.mg.identifiedByCode
    draft.is_register |= graph.string(scheme, by_code) in ("true", "1") or (
        previous is not None and previous.is_register
    )
    if not draft.is_register:
        return
    if previous is not None and previous.is_shipped:
        raise ListRefusedError(_NO_REGISTER.format(name=previous.name))
    graph.replace(scheme, by_code, [_TRUE])
    entries = filter(None, map(registry.registers.entry, draft.places))
    spaces = {entry.uri_space for entry in entries}.union(previous.uri_spaces if previous else ())
    graph.extend((scheme, VOID.uriSpace, literal(space)) for space in sorted(spaces))
    for before in previous.begrippen.values() if previous else ():
        if before.term in draft.places:
            # Earlier labels that the file lacks were kept in the same way, and have to stay.
            labels = before.literals(SKOS.prefLabel, SKOS.hiddenLabel)
            now = {*graph.values(before.term, SKOS.prefLabel), *graph.values(before.term, SKOS.altLabel)}
            graph.extend((before.term, SKOS.hiddenLabel, label) for label in labels if label not in now)


def _find_moved(draft: ListDraft, missing: list[Begrip], previous: Begrippenlijst) -> None:
    """A begrip that returns with the same label and code under another IRI succeeds the one that is missing."""
    arrivals = {draft.label(term): term for term in draft.places if term not in previous.begrippen} if missing else {}
    for begrip in missing:
        term = arrivals.get(begrip.label)
        if (
            term
            and not begrip.successors
            and set(begrip.values(SKOS.notation)) <= set(draft.graph.values(term, SKOS.notation))
        ):
            draft.successors.setdefault(begrip.term, term)


def _keep(draft: ListDraft, missing: list[Begrip], *, deprecate: bool) -> None:
    """Begrippen that the file lacks stay, and so do the links from their narrower ones."""
    graph = draft.graph
    for begrip in missing:
        graph.extend(begrip.triples)
        if deprecate:
            graph.replace(begrip.term, OWL.deprecated, [_TRUE])
    graph.extend((old, DCTERMS.isReplacedBy, new) for old, new in draft.successors.items())


def _complete(draft: ListDraft, concepts: list[Term]) -> None:
    """State every link both ways, so that no reader of the list needs inference."""
    graph, inside = draft.graph, set(concepts)
    inverses = (
        (SKOS.narrower, SKOS.broader),
        (SKOS.broader, SKOS.narrower),
        (SKOS.related, SKOS.related),
        (DCTERMS.replaces, DCTERMS.isReplacedBy),
    )
    for predicate, inverse in inverses:
        graph.extend([(o, inverse, s) for s, o in graph.column(predicate) if o in inside])
    for concept in concepts:
        graph.add(concept, SKOS.inScheme, draft.scheme)
        is_top = inside.isdisjoint(graph.values(concept, SKOS.broader))
        graph.replace(concept, SKOS.topConceptOf, [draft.scheme] if is_top else [])
        if graph.values(concept, DCTERMS.isReplacedBy):
            graph.replace(concept, OWL.deprecated, [_TRUE])


def _describe(draft: ListDraft, about: ListMetadata, name: str, registry: Registry, *, is_partial: bool) -> None:
    graph, scheme, mg = draft.graph, draft.scheme, registry.iris.mg
    previous = registry.lists.get(name)
    graph.add(scheme, RDF.type, SKOS.ConceptScheme)
    for predicate, text in ((DCTERMS.title, about.title), (DCTERMS.description, about.scope)):
        if text and text.strip():
            graph.replace(scheme, predicate, [literal(text.strip(), language="nl")])
    if about.publisher and (publisher := about.publisher.strip()):
        node = blank(name, publisher)
        graph.forget(filter(is_blank, graph.values(scheme, DCTERMS.publisher)))
        graph.replace(scheme, DCTERMS.publisher, [node])
        graph.extend([(node, RDF.type, FOAF.Agent), (node, FOAF.name, literal(publisher))])
    in_file = graph.value(scheme, mg.extends)
    if base := base_list(about.extends or (in_file and in_file[1:-1]), name, registry):
        graph.replace(scheme, mg.extends, [base.term])
    if previous is not None:
        _inherit(draft, previous, is_partial)
    if not graph.values(scheme, DCTERMS.title):
        graph.add(scheme, DCTERMS.title, literal(name, language="nl"))
    titles = graph.values(scheme, DCTERMS.title)
    graph.replace(
        scheme, DCTERMS.alternative, [t for t in graph.values(scheme, DCTERMS.alternative) if t not in titles]
    )


def _inherit(draft: ListDraft, previous: Begrippenlijst, is_partial: bool) -> None:
    """Keep what the previous version said about the list, unless the draft restates it."""
    graph, scheme, head = draft.graph, draft.scheme, previous.head
    if previous.is_shipped:  # whether it is closed is the standard's to say
        graph.replace(scheme, previous.iris.mg.closed)
    restated = {predicate for predicate, _ in graph.about(scheme)} | set(_OF_ONE_VERSION)
    kept = [(scheme, predicate, value) for predicate, value in head.about(scheme) if predicate not in restated]
    starts = [value for _, _, value in kept]
    if is_partial:  # a table, or a file that is appended, does not restate such things as collections
        attached = {s for s, _, _ in head.closure([scheme], lambda _: True)}
        starts += sorted(head.described() - attached)
    described = graph.described()
    graph.extend(kept)
    graph.extend(head.closure((node for node in starts if node not in described), lambda node: node not in described))
    # Metadata goes on naming the list by its earlier titles.
    earlier = (*head.values(scheme, DCTERMS.title), *head.values(scheme, DCTERMS.alternative))
    graph.extend((scheme, DCTERMS.alternative, title) for title in earlier)


def _number(new: Begrippenlijst, about: ListMetadata, previous: Begrippenlijst | None) -> None:
    head, scheme = new.head, new.term
    used = [version.label for version in new.earlier]
    label = (about.version or "").strip()
    if label in used:
        raise ListRefusedError(_VERSION_TAKEN.format(name=new.name, label=label))
    if not label:
        # A file that was exported and edited still carries the number and the date of the version that it was.
        label = (head.string(scheme, OWL.versionInfo) or "").strip()
        if not label or label in used:
            label = next(str(number) for number in count(len(used) + 1) if str(number) not in used)
    head.replace(scheme, OWL.versionInfo, [literal(label)])
    issued = head.string(scheme, DCTERMS.issued)
    if issued is None or (previous is not None and issued <= previous.version.issued):
        head.replace(scheme, DCTERMS.issued, [literal(date.today().isoformat(), XSD.date)])


def _same_head(previous: Begrippenlijst, new: Begrippenlijst, about: ListMetadata) -> bool:
    label = about.version or new.head.string(new.term, OWL.versionInfo)
    before, now = ([t for t in one.head if t[1] not in _OF_ONE_VERSION] for one in (previous, new))
    return label in (None, previous.version.label) and content(before) == content(now)
