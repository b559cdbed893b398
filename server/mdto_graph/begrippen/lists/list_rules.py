"""Check one version of a list against MDTO's rules, and name the row of each breach.

`shapes/begrippenlijst.ttl` states the same for any SHACL engine, and the tests hold the two equal.
"""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.lists.draft import ListDraft, abridged, at
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.begrippen.selectielijst import retention
from mdto_graph.i18n import Text, join, listing, number, verbatim
from mdto_graph.model.terms import SKOS, Term, language_of, value_of

_MOST_CYCLES = 100

_UNDEFINED = Text(
    "Geen definitie voor {count} van de {total} begrippen: {which}.",
    "No definition for {count} of {total} begrippen: {which}.",
)
_ALIKE = Text(
    "Labels die alleen verschillen in hoofdletters, accenten, spaties of streepjes worden alleen letterlijk herkend: "
    "{which}.",
    "Labels that differ only in case, accents, spaces or hyphens resolve only when exact: {which}.",
)
_NO_PUBLISHER = Text(
    "MDTO vraagt wie een lijst beheert: geef dat op met --publisher.",
    "MDTO asks who maintains a list: say so with --publisher.",
)
_NO_SCOPE = Text(
    "MDTO vraagt om het toepassingsgebied van een lijst: geef dat op met --scope.",
    "MDTO asks for a list's field of use: give it with --scope.",
)
_NO_TITLE = Text(
    "Alleen metagegevens die deze selectielijst {name!r} noemen, worden eraan getoetst. Geef de titel op met --title.",
    "Only metadata that calls this selectielijst {name!r} is checked against it. Give its title with --title.",
)
_UNREAD = Text(
    "Metagegevens worden niet getoetst aan een {column} die niet eenduidig te lezen is: {which}.",
    "Metadata is not checked against a {column} that cannot be read with certainty: {which}.",
)
_NO_LABEL = Text("het label (skos:prefLabel) ontbreekt", "it has no label (skos:prefLabel)")
_SEVERAL_LABELS = Text(
    "er zijn meerdere labels in één taal; maak van de andere alternatieve labels",
    "it has several labels in one language; make the others alternative labels",
)
_LABEL_TWICE = Text("het label {label!r} is ook dat van {other}", "the label {label!r} is also that of {other}")
_USE_REGISTER = Text(
    "{problem}; is de code bepalend, gebruik dan --register",
    "{problem}; if the code is what identifies, use --register",
)
_NO_CODE = Text(
    "de code ontbreekt, en in een register is die bepalend", "it has no code, which identifies in a register"
)
_CODE_TWICE = Text("de code {code!r} is ook die van {other}", "the code {code!r} is also that of {other}")
_NO_PARENT = Text(
    "het bovenliggende begrip {parent} staat niet in de lijst. Voeg eerst de lijst toe waarin het staat, of verwijs "
    "ernaar met skos:broadMatch",
    "its broader begrip {parent} is not in the list. Add the list that has it first, or link to it with "
    "skos:broadMatch",
)
_BROADER_CYCLE = Text("de bovenliggende begrippen vormen een kring: {path}", "broader leads round in a cycle: {path}")
_SUCCESSOR_CYCLE = Text("de opvolgers vormen een kring: {path}", "replaced-by leads round in a cycle: {path}")
_SAME_LIST = Text(
    "{iri} is al de lijst {name}: voeg het bestand onder die naam toe, als haar volgende versie",
    "{iri} is the list {name} already: add the file under that name, as its next version",
)
_OF_OTHER_LIST = Text("{iri} is een begrip van de lijst {name}", "{iri} is a begrip of the list {name}")
_BEFORE_REGISTER = Text(
    "{iri} is een begrip van de lijst {name}. Verwijder die eerst met `lists remove {name}`",
    "{iri} is a begrip of the list {name}. Remove that first, with `lists remove {name}`",
)
_LABEL_IN_BASE = Text("het label {label!r} staat al in {name}", "the label {label!r} is in {name} already")
_CODE_IN_BASE = Text("de code {code!r} staat al in {name}", "the code {code!r} is in {name} already")


def problems(new: Begrippenlijst, draft: ListDraft, registry: Registry) -> Iterator[Text]:
    begrippen = new.begrippen.values()
    # Those from the previous version come first, so that a clash is reported at the row in the file.
    begrippen.sort(key=lambda begrip: begrip.term in draft.places)
    yield from _labels(begrippen, draft)
    yield from _codes(begrippen, draft)
    yield from _hierarchy(new, draft, registry)
    yield from _cycles(_SUCCESSOR_CYCLE, {one.term: one.successors for one in begrippen if one.successors}, new, draft)
    yield from _other_lists(new, draft, registry)


def warnings(new: Begrippenlijst, draft: ListDraft) -> Iterator[Text]:
    begrippen = [begrip for begrip in new.begrippen.values() if begrip.term in draft.places]
    if not new.is_register:
        if undefined := [_short(begrip, draft) for begrip in begrippen if not begrip.literals(SKOS.definition)]:
            yield _UNDEFINED.format(
                count=number(len(undefined)), total=number(len(begrippen)), which=abridged(undefined)
            )
        first: dict[str, Begrip] = {}
        pairs = ((first.setdefault(fold(one.label), one), one) for one in begrippen if not one.deprecated)
        if alike := [listing([_short(one, draft), _short(other, draft)]) for one, other in pairs if one is not other]:
            yield _ALIKE.format(which=abridged(alike))
    yield from _about_retention(begrippen, new, draft)
    if new.publisher is None:
        yield _NO_PUBLISHER
    if new.scope is None:
        yield _NO_SCOPE


def _about_retention(begrippen: list[Begrip], new: Begrippenlijst, draft: ListDraft) -> Iterator[Text]:
    if not any(draft.graph.column(p) for p in (new.iris.mg.waarderingAsWritten, new.iris.mg.bewaartermijnAsWritten)):
        return
    if new.titles == (new.name,):
        yield _NO_TITLE.format(name=new.name)
    ruled = [(begrip, found) for begrip in begrippen if (found := retention(begrip, new.iris))]
    unread = {
        "waardering": [b for b, r in ruled if r.waardering_text and not r.waardering],
        "bewaartermijn": [b for b, r in ruled if r.bewaartermijn_text and not r.bewaartermijn and r.waardering != "B"],
    }
    for column, which in unread.items():
        if which:
            yield _UNREAD.format(column=column, which=abridged([one.code or _short(one, draft) for one in which]))


def _short(begrip: Begrip, draft: ListDraft) -> Text:
    label = verbatim(repr(begrip.label))
    return (
        join("", (label, " (", draft.place(begrip.term), ")"))
        if draft.is_table and begrip.term in draft.places
        else label
    )


def _labels(begrippen: list[Begrip], draft: ListDraft) -> Iterator[Text]:
    """A begrip that moved to another IRI hands its label on to its successor."""
    first: dict[str, Begrip] = {}
    for begrip in begrippen:
        place = draft.place(begrip.term)
        languages = [language_of(label) for label in begrip.literals(SKOS.prefLabel)]
        if not begrip.label.strip():
            yield at(place, _NO_LABEL)
        elif len(set(languages)) < len(languages):
            yield at(place, _SEVERAL_LABELS)
        elif draft.is_register:
            if not begrip.codes and begrip.term in draft.places:
                yield at(place, _NO_CODE)
        elif begrip.label in map(draft.label, begrip.successors):
            continue
        elif (other := first.setdefault(begrip.label, begrip)) is not begrip:
            problem = at(place, _LABEL_TWICE, label=begrip.label, other=draft.place(other.term))
            has_own_code = begrip.code and other.code and begrip.code != other.code
            yield _USE_REGISTER.format(problem=problem) if has_own_code else problem


def _codes(begrippen: list[Begrip], draft: ListDraft) -> Iterator[Text]:
    """A begrip that was relabelled hands its code on to its successor."""
    by_code: dict[str, list[Begrip]] = {}
    for begrip in begrippen:
        for code in set(begrip.codes):
            by_code.setdefault(code, []).append(begrip)
    for code, holders in by_code.items():
        if len(holders) > 1:
            terms = {begrip.term for begrip in holders}
            rivals = [begrip for begrip in holders if terms.isdisjoint(begrip.successors)]
            for begrip in rivals[1:]:
                yield at(draft.place(begrip.term), _CODE_TWICE, code=code, other=draft.place(rivals[0].term))


def _hierarchy(new: Begrippenlijst, draft: ListDraft, registry: Registry) -> Iterator[Text]:
    broader = {begrip.term: begrip.values(SKOS.broader) for begrip in new.begrippen.values()}
    for term, parents in broader.items():
        for parent in parents:
            if parent not in broader and registry.listed(parent) is None:
                yield at(draft.place(term), _NO_PARENT, parent=value_of(parent))
    yield from _cycles(_BROADER_CYCLE, broader, new, draft)


def _cycles(
    problem: Text, links: Mapping[Term, Iterable[Term]], new: Begrippenlijst, draft: ListDraft
) -> Iterator[Text]:
    """The sorter finds one cycle at a time, so each is cut before it looks again."""
    remaining = dict(links)
    for _ in range(_MOST_CYCLES):
        try:
            TopologicalSorter(remaining).prepare()
            return
        except CycleError as error:
            cycle = error.args[1][::-1]
        remaining[cycle[0]] = [term for term in remaining[cycle[0]] if term != cycle[1]]
        steps = [_short(new.begrippen[term], draft) for term in cycle]
        path = join(" > ", steps if len(steps) <= 10 else [*steps[:8], "…", steps[-1]])
        yield at(draft.place(cycle[0]), problem, path=path)


def _other_lists(new: Begrippenlijst, draft: ListDraft, registry: Registry) -> Iterator[Text]:
    for one in (one for one in registry.lists.values() if one.name != new.name):
        if one.term == new.term:
            yield _SAME_LIST.format(iri=new.iri, name=one.name)
            return
        for term in filter(one.begrippen.__contains__, draft.places):
            message = _BEFORE_REGISTER if new.is_register and registry.registers.entry(term) else _OF_OTHER_LIST
            yield at(draft.place(term), message, iri=term[1:-1], name=one.name)
    for base in registry.with_bases(new)[1:]:
        for begrip in (new.begrippen[term] for term in draft.places if term not in base.begrippen):
            key = fold(begrip.label)
            if any(fold(other.label) == key for other in base.begrippen.named(key)):
                yield at(draft.place(begrip.term), _LABEL_IN_BASE, label=begrip.label, name=base.name)
            elif begrip.code and base.begrippen.with_code(begrip.code):
                yield at(draft.place(begrip.term), _CODE_IN_BASE, code=begrip.code, name=base.name)
