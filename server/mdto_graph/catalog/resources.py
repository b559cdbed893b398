"""Looking up an IRI: what it names, its description, and the error if it names nothing."""

from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache
from itertools import islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.lists import storage
from mdto_graph.errors import GoneError, NotFoundError
from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import stated_predicate
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, Term, Triple, is_iri
from mdto_graph.store.index.reader import Summary

# A truncated description has at most this many values of one property.
_MOST_VALUES = 200
_FEW_TRIPLES = 500

# The data groups that many objects have in common, for as long as a view lives: most look-ups would be for those.
_shared_groups: WeakKeyDictionary[View, dict[Term, list[Triple]]] = WeakKeyDictionary()
_MOST_SHARED = 5_000


class ImportsGraph(NamedTuple):
    """The named graph with an archive's import records."""

    archive: ArchiveRecord


class UnknownIriError(NotFoundError):
    """An IRI that names nothing here, with the begrippen or lists that may have been meant."""

    def __init__(self, message: Text, term: Term, near: Iterable[Begrip | Begrippenlijst] = ()) -> None:
        super().__init__(message.format(iri=term[1:-1]))
        self.term = term
        self.near = list(near)
        self.members = {"suggestions": [{"uri": one.iri, "label": name_of(one).nl} for one in self.near]}


def name_of(subject: Begrip | Begrippenlijst) -> Text:
    return subject.labels if isinstance(subject, Begrip) else subject.title


def is_described(view: View, term: Term) -> bool:
    """Whether the stored graphs say anything about it: an object, a data group, a publisher."""
    return any(islice(view.snapshot.match(term, None, None), 1))


def find_by_iri(view: View, term: Term) -> Begrip | Begrippenlijst | ArchiveRecord | ImportsGraph | None:
    """The begrip, list or archive with this IRI. It does not read the graphs."""
    match (view.iris.path(term) or "").split("/"):
        case ["id", "archief", name] if name in view.archives:
            return view.archives[name]
        case ["id", "archief", name, "imports"] if name in view.archives:
            return ImportsGraph(view.archives[name])
    return view.registry.concept(term) or view.registry.scheme(term)


def not_found_error(view: View, term: Term) -> NotFoundError:
    """The error for an IRI that names nothing here."""
    registry = view.registry
    match (view.iris.path(term) or "").split("/"):
        case ["id", "archief", name] | ["id", "archief", name, "imports"]:
            if name in view.damaged:
                raise view.damaged[name]
            return records.not_found_error(view.snapshot, name, list(view.archives))
        case ["id", "begrip", name, _] | ["id", "begrippenlijst", name] if _was_removed(view, name):
            return _gone(term)
        case ["id", "begrip", *lists, name]:
            label, own = name.replace("-", " "), registry.lists_named(lists[0]) if lists else ()
            near = registry.suggest(label, own) or registry.suggest(label)
            message = Text("Er is geen begrip {iri}.", "There is no begrip {iri}.")
            return UnknownIriError(message, term, [*(suggestion.begrip for suggestion in near), *own])
        case ["id", "begrippenlijst", name]:
            message = Text("Er is geen begrippenlijst {iri}.", "There is no list {iri}.")
            return UnknownIriError(message, term, _lists_like(view, name))
        case ["id", "informatieobject" | "bestand", name, _] if name in view.damaged:
            raise view.damaged[name]
    if records.is_gone(view.snapshot, term):
        return _gone(term)
    return UnknownIriError(Text("Over {iri} is hier niets bekend.", "Nothing is known here about {iri}."), term)


def _was_removed(view: View, list_name: str) -> bool:
    return list_name not in view.registry.lists and storage.was_removed(view.snapshot, list_name)


def _gone(term: Term) -> GoneError:
    return GoneError(Text("{iri} is verwijderd.", "{iri} has been removed.").format(iri=term[1:-1]))


def _lists_like(view: View, name: str) -> list[Begrippenlijst]:
    lists = view.registry.lists
    return list(view.registry.lists_named(name)) or [lists[near] for near in get_close_matches(name.lower(), lists)]


def description(view: View, term: Term) -> list[Triple]:
    """All that is said about a resource, with its data groups. Empty if that is nothing."""
    return _with_groups(view, term, view.snapshot.about([term]))


def truncated_description(view: View, term: Term) -> tuple[Graph, set[Term]]:
    """The resource's triples, with a limit on the values of each property, and the properties that were cut."""
    own = list(islice(view.snapshot.match(term, None, None), _FEW_TRIPLES + 1))
    cut = set()
    if len(own) > _FEW_TRIPLES:
        # The store cannot skip the rest of a property, so each is asked for by itself.
        predicates = dict.fromkeys([*_known_properties(view.iris), *(predicate for _, predicate, _ in own)])
        own = []
        for predicate in predicates:
            if predicate not in _hidden_predicates(view.iris):
                values = list(islice(view.snapshot.match(term, predicate, None), _MOST_VALUES + 1))
                own += values[:_MOST_VALUES]
                if len(values) > _MOST_VALUES:
                    cut.add(predicate)
    return Graph(_with_groups(view, term, own)), cut


def _with_groups(view: View, term: Term, own: Iterable[Triple]) -> list[Triple]:
    """Level by level, so that an external store gets few requests."""
    skolem, holds_group, hidden = view.iris.skolem_prefix, _group_attributes(), _hidden_predicates(view.iris)
    shareable, shared = _shareable_attributes(), _shared_groups.setdefault(view, {})
    found = [triple for triple in own if triple[1] not in hidden]
    seen, done = {term}, 0
    while done < len(found):
        unread: dict[Term, bool] = {}  # each group, and whether to remember it
        for _, predicate, value in islice(found, done, None):  # also visits what the loop adds
            if value[0] == "<" and value not in seen and (predicate in holds_group or value.startswith(skolem)):
                seen.add(value)
                if (known := shared.get(value)) is not None:
                    found += known
                else:
                    unread[value] = predicate in shareable
        done = len(found)
        found += (triple for triple in (view.snapshot.about(unread) if unread else ()) if triple[1] not in hidden)
        if any(unread.values()):
            _remember(shared, (triple for triple in found[done:] if unread[triple[0]]))
    return found


def _remember(shared: dict[Term, list[Triple]], triples: Iterable[Triple]) -> None:
    groups: dict[Term, list[Triple]] = {}
    for triple in triples:
        groups.setdefault(triple[0], []).append(triple)
    if len(shared) > _MOST_SHARED:
        shared.clear()
    shared.update(groups)  # whole groups only, as other threads read along


@cache
def _shareable_attributes() -> frozenset[Term]:
    """Thousands of objects have the same begrip, verwijzing or beperking."""
    groups = (MDTO.BegripGegevens, MDTO.VerwijzingGegevens, MDTO.BeperkingGebruikGegevens)
    return frozenset([MDTO.verwijzingIdentificatie, *(t for t, a in schema().attributes.items() if a.group in groups)])


@cache
def _group_attributes() -> frozenset[Term]:
    """RDF may give a data group an IRI of its own. It is still part of its object."""
    return frozenset(term for term, attribute in schema().attributes.items() if attribute.kind == "group")


@cache
def _hidden_predicates(iris: Iris) -> frozenset[Term]:
    """The predicates that keep references as they were written: export needs those, a reader does not."""
    return frozenset([iris.mg.target, *(stated_predicate(attribute, iris) for attribute in schema().link_attributes)])


@cache
def _known_properties(iris: Iris) -> list[Term]:
    kept_aside = [term for term in data_files.load("ontology", "tmlo", iris).described() if term in iris.tmlo]
    return [RDF.type, *schema().attributes, *sorted(kept_aside)]


class Placement(NamedTuple):
    archive: str
    summary: Summary


def placements(view: View, term: Term) -> list[Placement]:
    """The archives that hold an informatieobject or bestand. RDF can put the same one in several."""
    found = ((name, view.index(name).summary(term)) for name in view.archives)
    return [Placement(name, summary) for name, summary in found if summary]


def referrers(view: View, term: Term, limit: int) -> list[tuple[Term, Term]]:
    """Some of what mentions a resource, with the property that does. A data group stands for its objects."""
    hidden = _hidden_predicates(view.iris)
    found: dict[tuple[Term, Term], None] = {}
    queue: list[tuple[Term, Term | None]] = [(term, None)]
    for node, mention in islice(queue, 4 * limit):
        for subject, predicate, _ in islice(view.snapshot.match(None, None, node), limit):
            if view.iris.is_skolem(subject) and predicate not in hidden:
                queue.append((subject, mention or predicate))
            elif is_iri(subject) and predicate not in hidden:
                found[subject, mention or predicate] = None
        if len(found) >= limit:
            break
    return list(found)[:limit]


def label_triples(view: View, term: Term, predicates: Iterable[Term]) -> Graph:
    """Just enough to make a link to a resource: the first of these properties that it has, or else any one triple."""
    for predicate in (*predicates, None):
        if found := list(islice(view.snapshot.match(term, predicate, None), 10 if predicate else 1)):
            return Graph(found)
    return Graph()
