"""From a draft to a list's next version. A version keeps every earlier begrip with its code, label and links."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import count

from mdto_graph.begrippen.begrip_gegevens import blank
from mdto_graph.begrippen.lists import list_rules
from mdto_graph.begrippen.lists.draft import ListDraft, ListRefusedError, abridged_list, refuse
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.errors import UsageError
from mdto_graph.model.terms import DCTERMS, FOAF, OWL, RDF, SKOS, XSD, Term, Triple, is_blank, literal

_TRUE = literal("true", XSD.boolean)
_OF_ONE_VERSION = (OWL.versionInfo, DCTERMS.issued)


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
                raise UsageError(f"--{option} has a character that is not text: {text!r}.")


@dataclass(frozen=True)
class Changes:
    added: int = 0
    changed: int = 0
    deprecated: int = 0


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
    summary = f"{draft.file} is refused, and nothing was changed:"
    if not draft.places:
        refuse(summary, draft.problems or ["it has no begrippen"])
    missing = [b for b in previous.begrippen.values() if b.term not in draft.places] if previous else []
    _keep(draft, missing, deprecate=not append)
    _describe(draft, about, name, registry)
    _complete(draft, [*draft.places, *(begrip.term for begrip in missing)])
    new = Begrippenlijst.of(name, draft.scheme, draft.graph, registry.iris, previous.versions if previous else ())
    refuse(summary, [*draft.problems, *list_rules.problems(new, draft, registry)])
    if previous is not None:
        _check_history(previous, new, draft, [] if append else missing, deprecate_missing)
    changes = _changes(previous, new)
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
            raise ListRefusedError(f"{one.title.nl} is a closed list: MDTO allows no extension of it.")
        if one.name == name:
            raise ListRefusedError(f"{name} cannot extend itself: give the extension a name of its own.")
    if name in registry.lists and registry.lists[name].is_shipped:
        raise ListRefusedError(f"{name} is a shipped list: give the extension a name of its own.")
    return base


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


def _describe(draft: ListDraft, about: ListMetadata, name: str, registry: Registry) -> None:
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
        _inherit(draft, previous)
    if not graph.values(scheme, DCTERMS.title):
        graph.add(scheme, DCTERMS.title, literal(name, language="nl"))
    titles = graph.values(scheme, DCTERMS.title)
    graph.replace(
        scheme, DCTERMS.alternative, [t for t in graph.values(scheme, DCTERMS.alternative) if t not in titles]
    )


def _inherit(draft: ListDraft, previous: Begrippenlijst) -> None:
    graph, scheme, head = draft.graph, draft.scheme, previous.head
    if previous.is_shipped:  # whether it is closed is the standard's to say
        graph.replace(scheme, previous.iris.mg.closed)
    restated = {predicate for predicate, _ in graph.about(scheme)} | set(_OF_ONE_VERSION)
    kept = [(scheme, predicate, value) for predicate, value in head.about(scheme) if predicate not in restated]
    starts = [value for _, _, value in kept]
    if draft.is_table:  # which cannot restate such things as collections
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
        raise ListRefusedError(
            f"{new.name} has a version {label} already, and a published version never changes. Give another --version."
        )
    if not label:
        # A file that was exported and edited still carries the number and the date of the version that it was.
        label = (head.string(scheme, OWL.versionInfo) or "").strip()
        if not label or label in used:
            label = next(str(number) for number in count(len(used) + 1) if str(number) not in used)
    head.replace(scheme, OWL.versionInfo, [literal(label)])
    issued = head.string(scheme, DCTERMS.issued)
    if issued is None or (previous is not None and issued <= previous.version.issued):
        head.replace(scheme, DCTERMS.issued, [literal(date.today().isoformat(), XSD.date)])


def _check_history(
    previous: Begrippenlijst, new: Begrippenlijst, draft: ListDraft, missing: list[Begrip], deprecate_missing: bool
) -> None:
    earlier = previous.begrippen.values()
    dropped = [begrip for begrip in missing if not begrip.deprecated]
    differences = [text for begrip in earlier for text in _differences(begrip, new, draft)]
    standard = previous.is_shipped and previous.closed
    if standard:
        added = (term for term in draft.places if term not in previous.begrippen)
        differences += [f"{draft.place(term)}: {draft.label(term)!r} is added to a closed list" for term in added]
        ended = (new.begrippen[term] for term in draft.places)
        differences += [f"{draft.place(b.term)}: {b.label!r} is deprecated" for b in ended if b.deprecated]
    if previous.is_shipped or not deprecate_missing:
        differences += [f"{_named(begrip)} is dropped" for begrip in dropped]
    advice = "A new version keeps every begrip with its code, its label and its broader begrippen."
    if dropped and not previous.is_shipped:
        advice += " --append keeps those that the file lacks as they are."
    if not (previous.is_shipped or deprecate_missing):
        advice += " --deprecate-missing keeps those that are dropped or relabelled, marked as deprecated."
    if previous.is_shipped and not standard:
        advice += f" To add begrippen of your own, choose another name and use --extends {previous.name}."
    summary = f"{draft.file} cannot follow version {previous.version.label} of {new.name}, and nothing was changed:"
    refuse(summary, differences, advice)
    if dropped:
        draft.warnings.append(f"Marked as deprecated: {abridged_list([_named(begrip) for begrip in dropped])}.")
    if revived := [_named(b) for b in earlier if b.deprecated and not new.begrippen[b.term].deprecated]:
        draft.warnings.append(f"No longer deprecated: {abridged_list(revived)}.")


def _differences(before: Begrip, new: Begrippenlijst, draft: ListDraft) -> Iterator[str]:
    now, place = new.begrippen[before.term], draft.place(before.term)
    if now.label != before.label:
        yield f"{place}: {_named(before)} is relabelled {now.label!r}"
    if not set(before.codes) <= set(now.codes):
        yield f"{place}: {_named(before)} " + (f"gets the code {now.code!r}" if now.code else "loses its code")
    for parent in before.broader:
        if parent not in now.broader:
            yield f"{place}: {_named(before)} is no longer under {draft.label(parent) or parent[1:-1]!r}"


def _named(begrip: Begrip) -> str:
    return f"{begrip.label!r} (code {begrip.code})" if begrip.code else repr(begrip.label)


def _changes(previous: Begrippenlijst | None, new: Begrippenlijst) -> Changes:
    if previous is None:
        return Changes(added=new.size)
    pairs = [(begrip, new.begrippen[begrip.term]) for begrip in previous.begrippen.values()]
    differing = ((before, now) for before, now in pairs if set(before.triples) != set(now.triples))
    changed = [(before, now) for before, now in differing if _content(before.triples) != _content(now.triples)]
    deprecated = sum(now.deprecated and not before.deprecated for before, now in changed)
    return Changes(new.size - previous.size, len(changed) - deprecated, deprecated)


def _same_head(previous: Begrippenlijst, new: Begrippenlijst, about: ListMetadata) -> bool:
    label = about.version or new.head.string(new.term, OWL.versionInfo)
    before, now = ([t for t in one.head if t[1] not in _OF_ONE_VERSION] for one in (previous, new))
    return label in (None, previous.version.label) and _content(before) == _content(now)


def _content(triples: Iterable[Triple]) -> Counter[Triple]:
    """For comparing: blank nodes get new labels in every reading."""
    return Counter(("_" if s[0] == "_" else s, p, "_" if o[0] == "_" else o) for s, p, o in triples)
