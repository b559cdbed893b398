"""What there is to say about a begrip in metadata, given what it resolved to."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mdto_graph.begrippen.registry import Begrip, Registry, Resolution
from mdto_graph.i18n import Text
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


class Remarks:
    """The remarks for one delivery."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._suggested = 0

    def on(self, resolution: Resolution, label: str, code: str, attribute: Attribute) -> list[BegripFinding]:
        if not label.strip():
            return []  # the shapes report that
        home = self._registry.lists.get(attribute.list_name or "")
        shapes_judge = home is not None and home.closed
        if resolution.begrip is not None:
            judged_code = code.strip() if resolution.match != "iri" and not shapes_judge else ""
            return list(self._on_resolved(resolution, resolution.begrip, label, judged_code))
        return [self._on_unresolved(resolution, label, code)] if resolution.named and not shapes_judge else []

    def _on_resolved(self, resolution: Resolution, begrip: Begrip, label: str, code: str) -> Iterator[BegripFinding]:
        source = self._registry.lists[begrip.list_name]
        # The English labels of the shipped lists are a courtesy of this product, and no part of the standard.
        if label not in ((begrip.label,) if source.is_shipped else begrip.preferred_labels):
            message = _SPELLING.format(label=label, title=source.title, right=begrip.label)
            yield BegripFinding("begrip-spelling", label, message, _WRITE.format(right=begrip.label))
        if code and begrip.codes and code not in begrip.codes and source in resolution.named:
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
            options = ", ".join(f"‘{one.label}’ ({self._title(one).nl})" for one in resolution.candidates[:5])
            return BegripFinding("begrip-unknown", label, _AMBIGUOUS.format(label=label, options=options), _BE_EXACT)
        meant = [one.title for one in resolution.named if one in resolution.tried]
        title = Text(", ".join(title.nl for title in meant), ", ".join(title.en for title in meant))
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
        return self._registry.lists[begrip.list_name].title


def _either(labels: Iterable[str]) -> Text:
    quoted = [f"‘{label}’" for label in labels]
    return Text(" of ".join(quoted), " or ".join(quoted))
