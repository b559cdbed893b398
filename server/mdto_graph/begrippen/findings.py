"""Warnings about a begrip or an actor in metadata: unknown, misspelt, deprecated, or from the wrong list."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.matcher import names_broader
from mdto_graph.begrippen.registers import Register
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry, Resolution
from mdto_graph.i18n import OR, Text, join, listing
from mdto_graph.model.findings import Finding
from mdto_graph.model.schema import Attribute
from mdto_graph.model.terms import Term

# Looking for near misses costs about a millisecond, and nobody reads more hints than this.
_MOST_SUGGESTIONS = 2_000

_SPELLING = Text("‘{label}’ heet in {title} ‘{right}’.", "‘{label}’ is written ‘{right}’ in {title}.")
_OTHER_CODE = Text(
    "‘{label}’ heeft in {title} de code {right}, niet {code}.", "‘{label}’ has the code {right} in {title}, not {code}."
)
_WRITE = Text("Schrijf ‘{right}’.", "Write ‘{right}’.")
_UNKNOWN = Text("‘{label}’ staat niet in {title}.", "‘{label}’ is not in {title}.")
_DID_YOU_MEAN = Text("Bedoelt u {options}?", "Did you mean {options}?")
_ELSEWHERE = Text(
    "Het staat wel in {title}: verwijs naar die begrippenlijst.", "It is in {title}: refer to that list instead."
)
_CHOOSE = Text(
    "Kies een begrip uit die lijst, of verwijs naar de eigen begrippenlijst waarin dit begrip staat.",
    "Choose a begrip from that list, or refer to the list of your own that has this one.",
)
_CONFLICT = Text(
    "De code {code} hoort in {title} bij ‘{other}’, niet bij ‘{label}’.",
    "In {title} the code {code} belongs to ‘{other}’, not to ‘{label}’.",
)
_MEND_ONE = Text("Verbeter de code of het label.", "Correct either the code or the label.")
_AMBIGUOUS = Text(
    "‘{label}’ kan meer dan één begrip zijn: {options}.", "‘{label}’ may be more than one begrip: {options}."
)
_BE_EXACT = Text(
    "Noem de begrippenlijst bij haar IRI, en schrijf het label en de code zoals ze daar staan.",
    "Name the list by its IRI, and write the label and the code as they are there.",
)
_DEPRECATED = Text("‘{label}’ is vervallen in {title}.", "‘{label}’ is deprecated in {title}.")
_REPLACED = Text(
    "‘{label}’ is vervallen in {title}, en vervangen door {options}.",
    "‘{label}’ is deprecated in {title}, and replaced by {options}.",
)
_USE = Text("Gebruik {options}.", "Use {options}.")
_NO_SUCCESSOR = Text("De lijst noemt geen opvolger.", "The list names no successor.")
_WRONG_FORM = Text(
    "‘{code}’ heeft niet de vorm van een code in {title}.", "‘{code}’ does not have the form of a code in {title}."
)
_FOR_EXAMPLE = Text("Zo’n code ziet eruit als {examples}.", "Such a code looks like {examples}.")
_NO_SUCH_CODE = Text(
    "De code {code} staat niet in {title}, versie {version}.", "The code {code} is not in {title}, version {version}."
)
_CHECK_CODE = Text(
    "Controleer de code. Is zij nieuwer, voeg dan een nieuwere versie van het register toe.",
    "Check the code. If it is newer, add a newer version of the register.",
)
_CLOSED_LIST = Text(
    "De lijst {home} van MDTO is gesloten, maar dit begrip verwijst naar ‘{named}’.",
    "MDTO’s list {home} is closed, but this begrip refers to ‘{named}’.",
)
_OTHER_LIST = Text(
    "{named} is de lijst van MDTO voor een ander attribuut, en geen aanvulling op {home}.",
    "{named} is MDTO’s list for another attribute, and no extension of {home}.",
)
_REFER_TO = Text("Verwijs naar de begrippenlijst {home}.", "Refer to the list {home}.")
_CHOOSE_FROM = Text(
    "Kies een begrip uit {home}, of uit een eigen lijst die haar aanvult.",
    "Choose a begrip from {home}, or from a list of your own that extends it.",
)
# A list's name is free text, so any name that mentions the standard or its publisher passes for the standard's list.
_OF_THE_STANDARD = re.compile("mdto|nationaalarchief")


class BegripFinding(NamedTuple):
    rule: str
    value: str
    message: Text
    hint: Text

    def finding(self, node: Term, attribute: Attribute) -> Finding:
        return Finding(
            rule=self.rule,
            severity="warning",
            message=self.message,
            hint=self.hint,
            attribute=attribute.name,
            label=attribute.label,
            value=self.value,
            node=node,
        )


class BegripChecker:
    """Finds the warnings about the begrippen of one delivery."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._suggested = 0

    def check(
        self, resolution: Resolution, label: str, code: str, references: Sequence[str], attribute: Attribute
    ) -> list[BegripFinding]:
        """`references` are the names and IRIs by which the metadata refers to the list."""
        if not label.strip():
            return []  # the shapes report that
        registry, begrip, code = self._registry, resolution.begrip, code.strip()
        home = registry.lists.get(attribute.list_name or "")
        checked_by_shapes = home is not None and home.closed
        if begrip is not None:
            checked_code = code if resolution.match != "iri" and not checked_by_shapes else ""
            wrong_list = self._wrong_list(resolution, begrip, references, attribute, home) if home else ()
            return [*self._on_resolved(resolution, begrip, label, checked_code), *wrong_list]
        if code and (registers := [register for register in resolution.registers if not register.of_actors]):
            return [_wrong_form(code, registers)]
        return [self._on_unresolved(resolution, label, code)] if resolution.named and not checked_by_shapes else []

    def _wrong_list(
        self,
        resolution: Resolution,
        begrip: Begrip,
        references: Sequence[str],
        attribute: Attribute,
        home: Begrippenlijst,
    ) -> Iterator[BegripFinding]:
        registry = self._registry
        if home.closed and home not in resolution.named and resolution.match != "iri" and any(references):
            names = [fold(reference) for reference in references]
            is_standard = any(_OF_THE_STANDARD.search(name) or name == fold(attribute.name) for name in names)
            if resolution.named or not is_standard:
                message = _CLOSED_LIST.format(home=home.title, named=references[-1])
                yield BegripFinding("begrip-list", references[-1], message, _REFER_TO.format(home=home.title))
        elif home not in resolution.named:
            bases = [registry.with_bases(one)[-1] for one in (registry.list_of(begrip), *resolution.named)]
            if other := next((one for one in bases if one.is_shipped and not one.is_tmlo and one is not home), None):
                hint = _REFER_TO if bases[0] is home else _CHOOSE_FROM
                message = _OTHER_LIST.format(named=other.title, home=home.title)
                yield BegripFinding("begrip-list", begrip.label, message, hint.format(home=home.title))

    def _on_resolved(self, resolution: Resolution, begrip: Begrip, label: str, code: str) -> Iterator[BegripFinding]:
        source = self._registry.list_of(begrip)
        if source.is_register or not begrip.is_listed:
            yield from _about_entry(self._registry, begrip, label, code)
        if not begrip.is_listed:
            return
        if not _is_spelt_right(begrip, source, label, code) and not _names_other(source, begrip, label):
            message = _SPELLING.format(label=label, title=source.title, right=begrip.label)
            yield BegripFinding("begrip-spelling", label, message, _WRITE.format(right=begrip.label))
        if code and begrip.codes and code not in begrip.codes and source in resolution.named and not source.is_register:
            message = _OTHER_CODE.format(label=begrip.label, title=source.title, right=begrip.code, code=code)
            yield BegripFinding("begrip-spelling", code, message, _WRITE.format(right=begrip.code))
        if begrip.deprecated:
            names = [found.label if (found := self._registry.concept(t)) else t[1:-1] for t in begrip.successors]
            values = {"label": begrip.label, "title": source.title, "options": _either(names)}
            message, hint = (_REPLACED, _USE) if names else (_DEPRECATED, _NO_SUCCESSOR)
            yield BegripFinding("begrip-deprecated", label, message.format(**values), hint.format(**values))

    def _on_unresolved(self, resolution: Resolution, label: str, code: str) -> BegripFinding:
        if resolution.conflict:
            other = resolution.conflict[0]
            message = _CONFLICT.format(code=code, title=self._title(other), other=other.label, label=label)
            return BegripFinding("begrip-unknown", label, message, _MEND_ONE)
        if resolution.candidates:
            places = (
                (one, one.code if one.code and not code else self._title(one).nl) for one in resolution.candidates
            )
            options = listing((f"‘{one.label}’ ({place})" for one, place in places), OR, most=5)
            return BegripFinding("begrip-unknown", label, _AMBIGUOUS.format(label=label, options=options), _BE_EXACT)
        title = join(", ", (one.title for one in resolution.named if one in resolution.tried))
        if code and all(one.is_register for one in resolution.named):
            return _no_such_code(code, resolution.named[0])
        return BegripFinding(
            "begrip-unknown", label, _UNKNOWN.format(label=label, title=title), self._hint(resolution, label)
        )

    def _hint(self, resolution: Resolution, label: str) -> Text:
        self._suggested += 1
        if self._suggested > _MOST_SUGGESTIONS:
            return _CHOOSE
        if near := self._registry.suggest(label, resolution.tried, limit=3):
            return _DID_YOU_MEAN.format(options=_either(one.begrip.label for one in near))
        elsewhere = self._registry.resolve(label).begrip
        return _ELSEWHERE.format(title=self._title(elsewhere)) if elsewhere else _CHOOSE

    def _title(self, begrip: Begrip) -> Text:
        return self._registry.list_of(begrip).title


def about_actor(registry: Registry, resolution: Resolution, name: str, kenmerk: str) -> Iterator[BegripFinding]:
    """An organisation may well be named in other words, or have ceased to exist: neither is a warning."""
    if resolution.begrip is not None:
        yield from _about_entry(registry, resolution.begrip, name, kenmerk * (resolution.match != "iri"))
    elif resolution.registers:
        yield _wrong_form(kenmerk, resolution.registers)
    elif resolution.named:
        yield _no_such_code(kenmerk, resolution.named[0])


def _about_entry(registry: Registry, begrip: Begrip, label: str, code: str) -> Iterator[BegripFinding]:
    """The warnings about an entry of a register that was linked by its code."""
    source = registry.list_of(begrip)
    if entry := registry.registers.entry(begrip.term):
        if code and code != entry.code and not entry.register.ignores_case:
            yield _wrong_form(code, [entry.register])._replace(hint=_WRITE.format(right=entry.code))
        if not begrip.is_listed and (loaded := registry.loaded(entry)):
            yield _no_such_code(entry.code, loaded[0])
    if _names_other(source, begrip, label):
        message = _CONFLICT.format(code=begrip.code, title=source.title, other=begrip.label, label=label)
        yield BegripFinding("register-code", code or label, message, _MEND_ONE)


def _names_other(source: Begrippenlijst, begrip: Begrip, label: str) -> bool:
    """Whether, in a register, the label belongs to other entries than the one that the code identifies."""
    named = source.begrippen.named(fold(label)) if source.is_register and begrip.code else []
    return bool(named) and all(other.term != begrip.term for other in named)


def _is_spelt_right(begrip: Begrip, source: Begrippenlijst, label: str, code: str) -> bool:
    if source.is_shipped:  # Their English labels are a courtesy of this product, and no part of the standard.
        return label == begrip.label
    if label in begrip.preferred_labels or (source.is_register and label in (*begrip.all_labels, *begrip.codes)):
        return True
    return code in begrip.codes and (begrip.has_label_part(label) or names_broader(source, begrip, label))


def _wrong_form(code: str, registers: Sequence[Register]) -> BegripFinding:
    message = _WRONG_FORM.format(code=code, title=listing((one.as_list.title for one in registers), OR))
    examples = listing((example for one in registers for example in one.examples), OR)
    return BegripFinding("register-code", code, message, _FOR_EXAMPLE.format(examples=examples))


def _no_such_code(code: str, source: Begrippenlijst) -> BegripFinding:
    message = _NO_SUCH_CODE.format(code=code, title=source.title, version=source.version.label)
    return BegripFinding("begrip-unknown", code, message, _CHECK_CODE)


def _either(labels: Iterable[str]) -> Text:
    return listing((f"‘{label}’" for label in labels), OR)
