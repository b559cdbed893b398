"""Change one begrip: add, reword or deprecate it, or give it another label. Each change is a new version of its list.

An edit is a draft that holds one begrip, appended to the list, so MDTO's rules for lists hold as for any file.
"""

import unicodedata
from collections.abc import Callable
from dataclasses import replace

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.lists.draft import ListDraft, ListRefusedError, Minter
from mdto_graph.begrippen.lists.versions import ListMetadata
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists.publication import Addition, publish
from mdto_graph.errors import NotFoundError, UsageError
from mdto_graph.i18n import Text, verbatim
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import DCTERMS, OWL, RDF, SKOS, XSD, Term, language_of, literal

_NO_LABEL = Text("Geef een label.", "Give a label.")
_NOT_TEXT = Text("{text!r} heeft een teken dat geen tekst is.", "{text!r} has a character that is not text.")
_NO_BEGRIP = Text("Er is geen begrip {text!r} in {name}.", "There is no begrip {text!r} in {name}.")
_NOT_LISTED = Text("{iri} staat in geen enkele begrippenlijst.", "{iri} is in no list.")
_LABEL_TAKEN = Text(
    "{label!r} is in {name} al een label van {other!r}.", "In {name}, {label!r} is a label of {other!r} already."
)
_SHIPPED = Text(
    "{name} is een meegeleverde lijst. Zet eigen begrippen in een eigen lijst die haar aanvult.",
    "{name} is a shipped list. Put begrippen of your own in a list that extends it.",
)
_SUCCESSOR_ENDED = Text("De opvolger {label!r} is zelf vervallen.", "The successor {label!r} is itself deprecated.")


def add_begrip(
    catalog: Catalog,
    list_name: str,
    label: str,
    code: str = "",
    definition: str = "",
    broader: str = "",
    known_as: str = "",
) -> Addition:
    """`broader` is a code, label or IRI. `known_as` is a name by which metadata refers to the list."""
    label, code, definition = _label(label), _line(code), _text(definition)

    def describe(draft: ListDraft, source: Begrippenlijst, registry: Registry) -> None:
        if source.is_shipped:
            raise ListRefusedError(_SHIPPED.format(name=source.name))
        _refuse_taken(label, None, source)
        term = Minter(registry.iris, source.name, source.begrippen).mint(code if source.is_register and code else label)
        draft.places[term] = verbatim(repr(label))
        graph = draft.graph
        graph.extend([(term, RDF.type, SKOS.Concept), (term, SKOS.prefLabel, literal(label, language="nl"))])
        graph.replace(term, SKOS.notation, [literal(code)] if code else [])
        _reword(graph, term, SKOS.definition, definition)
        if broader.strip():
            graph.add(term, SKOS.broader, _find(broader, source, registry).term)

    return _edit(catalog, catalog.registry().require(list_name).name, describe, known_as)


def reword_begrip(catalog: Catalog, iri: str, definition: str, note: str | None = None) -> Addition:
    """Replace the definition, and the scope note if one is given. An empty text removes it."""

    def change(graph: Graph, begrip: Begrip, _: Registry) -> None:
        _reword(graph, begrip.term, SKOS.definition, _text(definition))
        if note is not None:
            _reword(graph, begrip.term, SKOS.scopeNote, _text(note))

    return _edit_begrip(catalog, iri, change)


def deprecate_begrip(catalog: Catalog, iri: str, successor: str = "") -> Addition:
    """`successor` is a code, label or IRI."""

    def change(graph: Graph, begrip: Begrip, registry: Registry) -> None:
        graph.replace(begrip.term, OWL.deprecated, [literal("true", XSD.boolean)])
        if successor.strip():
            found = _find(successor, registry.list_of(begrip), registry)
            if found.deprecated:
                raise ListRefusedError(_SUCCESSOR_ENDED.format(label=found.label))
            graph.add(begrip.term, DCTERMS.isReplacedBy, found.term)

    return _edit_begrip(catalog, iri, change)


def add_alternative_label(catalog: Catalog, iri: str, label: str, known_as: str = "") -> Addition:
    """Metadata that uses this label then links to the begrip. `known_as` is as for `add_begrip`."""
    label = _label(label)

    def change(graph: Graph, begrip: Begrip, registry: Registry) -> None:
        _refuse_taken(label, begrip, registry.list_of(begrip))
        if label not in begrip.all_labels:
            graph.add(begrip.term, SKOS.altLabel, literal(label, language="nl"))

    return _edit_begrip(catalog, iri, change, known_as)


def _edit_begrip(
    catalog: Catalog, iri: str, change: Callable[[Graph, Begrip, Registry], None], known_as: str = ""
) -> Addition:
    def listed(registry: Registry) -> Begrip:
        if (begrip := registry.listed(f"<{iri.strip()}>")) is None:
            raise NotFoundError(_NOT_LISTED.format(iri=iri))
        return begrip

    def describe(draft: ListDraft, _: Begrippenlijst, registry: Registry) -> None:
        begrip = listed(registry)
        draft.graph.extend(begrip.triples)
        draft.places[begrip.term] = verbatim(repr(begrip.label))
        change(draft.graph, begrip, registry)

    return _edit(catalog, listed(catalog.registry()).list_name, describe, known_as)


def _edit(
    catalog: Catalog, name: str, describe: Callable[[ListDraft, Begrippenlijst, Registry], None], known_as: str
) -> Addition:
    edited: list[Term] = []

    def read(registry: Registry) -> ListDraft:
        source = registry.require(name)
        draft = ListDraft(name, source.term)
        describe(draft, source, registry)
        # A name that means another list already goes on meaning only that one.
        if (title := _line(known_as)) and not registry.lists_named(title):
            draft.graph.add(source.term, DCTERMS.alternative, literal(title, language="nl"))
        edited[:] = draft.places
        return draft

    addition = publish(catalog, name, read, ListMetadata(), append=True)
    return replace(addition, begrip=edited[0][1:-1])


def _reword(graph: Graph, term: Term, predicate: Term, text: str) -> None:
    """Translations stay only as long as the Dutch text that they translate."""
    dutch = [value for value in graph.values(term, predicate) if (language_of(value) or "nl")[:2] == "nl"]
    if not (text and any(value in (literal(text), literal(text, language=language_of(value))) for value in dutch)):
        graph.replace(term, predicate, [literal(text, language="nl")] if text else [])


def _find(text: str, source: Begrippenlijst, registry: Registry) -> Begrip:
    text = text.strip()
    found = registry.resolve(None, text, source.name).begrip or registry.resolve(text, None, source.name).begrip
    if found is None or not found.is_listed:
        raise ListRefusedError(_NO_BEGRIP.format(text=text, name=source.name))
    return found


def _refuse_taken(label: str, owner: Begrip | None, source: Begrippenlijst) -> None:
    """A label of two begrippen would make metadata that links today ambiguous."""
    others = [one for one in source.begrippen.named(fold(label)) if owner is None or one.term != owner.term]
    if others and not source.is_register:
        raise ListRefusedError(_LABEL_TAKEN.format(label=label, name=source.name, other=others[0].label))


def _label(text: str) -> str:
    if not fold(label := _line(text)):
        raise UsageError(_NO_LABEL)
    return label


def _line(text: str) -> str:
    return " ".join(_text(text).split())


def _text(text: str) -> str:
    """Typed or pasted text, with the line ends of a form made plain."""
    text = unicodedata.normalize("NFC", "\n".join(text.splitlines())).strip()
    if any(unicodedata.category(character) in ("Cc", "Cs") and not character.isspace() for character in text):
        raise UsageError(_NOT_TEXT.format(text=text[:80]))
    return text
