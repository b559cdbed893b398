"""The registry of all known lists and registers, which resolves a label, a code and a list's name to a begrip."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import islice

from mdto_graph.begrippen import begrip_gegevens, matcher
from mdto_graph.begrippen.begrip import Begrip, fold, words
from mdto_graph.begrippen.begrippenlijst import Begrippenlijst, shipped_list, shipped_names
from mdto_graph.begrippen.matcher import Resolution, Suggestion
from mdto_graph.begrippen.registers import Entry, Register, Registers, actor_attributes
from mdto_graph.errors import NotFoundError, UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO, SKOS, Term

__all__ = ["Begrip", "Begrippenlijst", "Registry", "Resolution", "Suggestion"]

Lists = tuple[Begrippenlijst, ...]

_VERSION = re.compile(r"\b(versie|version|v)\.?\s*\d[\w.-]*", re.IGNORECASE)
_NO_SUCH_LIST = Text(
    "Er is geen begrippenlijst {name!r}. Er zijn: {known}.", "There is no list {name!r}. There are: {known}."
)


class Registry:
    """Immutable, so threads may share it. A list's begrippen are read when they are first needed."""

    def __init__(self, iris: Iris, own: Iterable[Begrippenlijst] = ()) -> None:
        """The shipped lists and these. One with the name of a shipped list takes its place."""
        self.iris = iris
        self._own = {one.name: one for one in own}
        self._sources: dict[str, tuple[Lists, tuple[Register, ...]]] = {}

    @staticmethod
    @cache
    def shipped(iris: Iris) -> "Registry":
        return Registry(iris)

    @cached_property
    def lists(self) -> Mapping[str, Begrippenlijst]:
        """By name: MDTO's lists, then the organisation's own, then TMLO's."""
        lists = {name: shipped_list(name, self.iris) for name in shipped_names()} | self._own
        return dict(sorted(lists.items(), key=lambda item: (item[1].is_tmlo, not item[1].is_shipped, item[0])))

    @property
    def registers(self) -> Registers:
        return Registers.declared(self.iris)

    def including(self, added: Begrippenlijst) -> "Registry":
        return Registry(self.iris, [*self._own.values(), added])

    def without(self, name: str) -> "Registry":
        return Registry(self.iris, (one for one in self._own.values() if one.name != name))

    def require(self, name: str) -> Begrippenlijst:
        """The list with this name, or the only one with this title or IRI."""
        found = self.lists_named(name)
        if len(found) != 1:
            raise NotFoundError(_NO_SUCH_LIST.format(name=name, known=", ".join(self.lists)))
        return found[0]

    def scheme(self, term: Term) -> Begrippenlijst | None:
        """The list with this IRI: its own, or its address on this server."""
        return self._by_term.get(term)

    def with_hash_iris(self, document: Term) -> Begrippenlijst | None:
        """The list whose IRI, or whose begrippen's IRIs, are this address followed by `#` and a name."""
        start = f"{document[:-1]}#"
        return next((one for one in self._own.values() if start in one.hash_prefixes), None)

    def extensions(self, base: Begrippenlijst) -> Lists:
        return self._extensions.get(base.term, ())

    def attributes_using(self, one: Begrippenlijst) -> tuple[Attribute, ...]:
        return tuple(attribute for attribute in schema().begrip_attributes if attribute.list_name == one.name)

    def list_of(self, begrip: Begrip) -> Begrippenlijst:
        """The begrip's list; for an entry that is known by its code alone, its register."""
        register = None if begrip.is_listed else self.registers.get(begrip.list_name)
        return register.as_list if register else self.lists[begrip.list_name]

    def loaded(self, register: Register | Entry) -> Lists:
        """The added lists that enumerate a register, or the part of it where an entry belongs."""
        spaces = {register.uri_space} if isinstance(register, Entry) else register.patterns.keys()
        return tuple(one for one in self._own.values() if not spaces.isdisjoint(one.uri_spaces))

    def equivalent(self, organisation: Begrip) -> Begrip | None:
        """The entry of a loaded register that is said to be this one, as TOOI says of an IRI of OWMS."""
        found = self._equivalents.get(organisation.term, ()) if not organisation.is_listed else ()
        return found[0] if len(found) == 1 else None

    def concept(self, term: Term) -> Begrip | None:
        """The begrip with this IRI, in a list or in a register."""
        if begrip := self.listed(term):
            return begrip
        entry = self.registers.entry(term)
        return entry.as_begrip() if entry else None

    def listed(self, term: Term) -> Begrip | None:
        """The begrip with this IRI, if a list has it."""
        path = (self.iris.path(term) or "").split("/")
        likely = self.lists.get(path[2]) if path[:2] == ["id", "begrip"] and len(path) > 3 else None
        if likely is not None and term in likely.begrippen:
            return likely.begrippen[term]
        return next((one.begrippen[term] for one in self._own.values() if term in one.begrippen), None)

    def concepts(self, terms: Iterable[Term]) -> list[Begrip]:
        """Those of the terms that are known, such as a begrip's broader ones or its successors."""
        return [begrip for begrip in map(self.concept, terms) if begrip is not None]

    def lists_named(self, reference: str) -> Lists:
        """The lists that an IRI, a name or a title stands for. One title may stand for all of MDTO's."""
        reference = reference.strip()
        if one := self.lists.get(reference) or self.scheme(f"<{reference}>") or self._at_address(reference):
            return (one,)
        return self._by_title.get(fold(reference)) or self._by_title.get(_essence(reference), ())

    def resolve(
        self,
        label: str | None,
        code: str | None = None,
        list_: str | Sequence[str] | None = None,
        attribute: str | None = None,
    ) -> Resolution:
        """The begrip that a label and a code name.

        `list_` is the list's IRI, name or title, or several of those of which the first known one counts. Only
        without it, and without an attribute that has a list of its own, are all lists tried. The registers come
        after the lists.
        """
        label, code = (label or "").strip(), (code or "").strip()
        references = [list_] if isinstance(list_, str) else list_ or ()
        home = self._home(attribute) if attribute else None
        found = self._in_lists(label, code, references, attribute, unnamed=list_ is None)
        begrip = found.begrip
        has_other_code = begrip is not None and found.match != "iri" and code and code not in (begrip.codes or [code])
        if home is not None or (begrip is not None and not has_other_code):
            return found
        return self._in_registers(label, code, references, found, unnamed=list_ is None)

    def resolve_actor(self, kenmerk: str, bron: str) -> Resolution:
        """The organisation that an identificatie names: by its IRI, or by its code in the register that is the bron."""
        kenmerk = kenmerk.strip()
        named, registers = self._sources_named(bron)
        entry = self.registers.at_address(kenmerk)
        if "://" in kenmerk and (begrip := self.listed(f"<{kenmerk}>")):
            return Resolution(begrip, "iri")
        if entry and entry.register.of_actors:
            return Resolution(self.concept(entry.term), "iri")
        if found := matcher.match(named, "", kenmerk, trust_code=True):
            return found._replace(named=named, tried=named)
        entry = next(filter(None, (register.with_code(kenmerk) for register in registers)), None)
        begrip = self.concept(entry.term) if entry else None
        return Resolution(begrip, "code" if begrip else None, named=named, tried=named, registers=registers)

    def _in_lists(
        self, label: str, code: str, references: Sequence[str], attribute: str | None, *, unnamed: bool
    ) -> Resolution:
        named = next(filter(None, map(self.lists_named, references)), ())
        home = self._home(attribute) if attribute else None
        for text in (code, label):
            if ":" in text and (begrip := self.listed(f"<{text}>")):
                return Resolution(self.preferred(begrip, attribute), "iri", named=named)
        anywhere = unnamed and home is None
        tried: Lists = ()
        for rank in self._everything if anywhere else self._ranks(named, home, unnamed=unnamed):
            tried += rank
            if found := matcher.match(rank, label, code, trust_code=not anywhere):
                return Resolution(found.begrip, found.match, found.candidates, found.conflict, named, tried)
        return Resolution(named=named, tried=tried)

    def _in_registers(
        self, label: str, code: str, references: Sequence[str], in_lists: Resolution, *, unnamed: bool
    ) -> Resolution:
        """What the registers make of a begrip that the lists lack, or only have under another code."""
        if entry := self.registers.at_address(code or label):
            return Resolution(self.concept(entry.term), "iri", named=in_lists.named)
        named = tuple(dict.fromkeys(one for reference in references for one in self.registers.named(reference)))
        named = named or tuple(one for one in self.registers if any(map(in_lists.named.count, self.loaded(one))))
        asked = [one for one in self.registers if one.has_codes] if unnamed else named
        if entry := next(filter(None, (register.with_code(code or label) for register in asked)), None):
            return Resolution(self.concept(entry.term), "code", named=in_lists.named, registers=named)
        loaded = tuple(one for register in named for one in self.loaded(register))
        if in_lists.named or not named:
            return in_lists._replace(registers=named)
        found = matcher.match(loaded, label, code, trust_code=True) or Resolution()
        return found._replace(named=loaded, tried=loaded, registers=named)

    def preferred(self, begrip: Begrip, attribute: str | None) -> Begrip:
        """MDTO's own begrip of this label where the attribute has a closed list, so that archives stay comparable."""
        home = self._home(attribute) if attribute else None
        if home is None or not home.closed:
            return begrip
        found = matcher.match([home], begrip.label, "", trust_code=False)
        return found.begrip if found and found.begrip else begrip

    def search(self, text: str, lists: Iterable[Begrippenlijst] = (), limit: int = 20, offset: int = 0) -> list[Begrip]:
        """Begrippen by their code or the start of a label or its words, best first. Without lists, in all."""
        return list(islice(matcher.search(self._or_all(lists), text), offset, offset + limit))

    def suggest(self, label: str, lists: Iterable[Begrippenlijst] = (), limit: int = 5) -> list[Suggestion]:
        """Near misses, best first. Without lists, from all; a label that TMLO repeats is given once."""
        found = matcher.suggest(self._or_all(lists), label, limit)
        from_tmlo = [one for one in found if self.lists[one.begrip.list_name].is_tmlo]
        repeated = {one.begrip.label for one in found if one not in from_tmlo}
        return [one for one in found if one not in from_tmlo or one.begrip.label not in repeated]

    def xml_fragment(self, begrip: Begrip, attribute: str | None = None) -> str:
        """What to put in MDTO-XML. The attribute defaults to the one that uses the begrip's list."""
        return begrip_gegevens.as_xml(begrip, self.list_of(begrip), self._attribute_for(begrip, attribute))

    def turtle_fragment(self, begrip: Begrip, attribute: str | None = None) -> str:
        return begrip_gegevens.as_turtle(begrip, self.list_of(begrip), self._attribute_for(begrip, attribute))

    def _or_all(self, lists: Iterable[Begrippenlijst]) -> Lists:
        return tuple(lists) or tuple(self.lists.values())

    def _attribute_for(self, begrip: Begrip, attribute: str | None) -> Attribute | None:
        if attribute:
            return begrip_attribute(attribute)
        if not self.list_of(begrip).is_shipped and (entry := self.registers.entry(begrip.term)):
            return begrip_attribute("archiefvormer" if entry.register.of_actors else "bestandsformaat")
        users = (a for one in self.with_bases(self.list_of(begrip)) for a in self.attributes_using(one))
        return next(users, None)

    def _home(self, attribute: str) -> Begrippenlijst | None:
        return self.lists.get(begrip_attribute(attribute).list_name or "")

    def _ranks(self, named: Lists, home: Begrippenlijst | None, *, unnamed: bool) -> Iterator[Lists]:
        """The lists to try, in groups of equal standing."""
        if home is not None and home.closed:
            yield (home,)
        # A title that all of MDTO's lists share means the attribute's own list, and not the six others.
        standard = (home,) if home is not None and home in named else tuple(one for one in named if one.is_shipped)
        own = tuple(one for one in named if not one.is_shipped)
        yield tuple(one for one in standard if not one.is_tmlo)
        yield own
        yield tuple(one for one in standard if one.is_tmlo)
        yield from ((base,) for one in own for base in self.with_bases(one)[1:])
        if home is not None:
            yield (home,)
        # Metadata that names some unknown list of its own does not mean another organisation's extension.
        opened = (*standard, *own, *([home] if home is not None and unnamed else []))
        yield tuple(extension for one in opened for extension in self.extensions(one))

    def with_bases(self, one: Begrippenlijst) -> list[Begrippenlijst]:
        """The list, the one that it extends, and so on."""
        chain = [one]
        while (base := self.scheme(chain[-1].extends or "")) and base not in chain:
            chain.append(base)
        return chain

    def _sources_named(self, bron: str) -> tuple[Lists, tuple[Register, ...]]:
        """The added and the declared registers in which an actor with this bron may be found."""
        if bron not in self._sources:
            added = tuple(one for one in self.lists_named(bron) if one.is_register)
            loaded = (one for one in self.registers if any(map(added.count, self.loaded(one))))
            declared = dict.fromkeys((*self.registers.named(bron), *loaded))
            self._sources[bron] = added, tuple(one for one in declared if one.of_actors)
        return self._sources[bron]

    @cached_property
    def _equivalents(self) -> dict[Term, tuple[Begrip, ...]]:
        found: dict[Term, tuple[Begrip, ...]] = {}
        lists = {one for register in self.registers if register.of_actors for one in self.loaded(register)}
        for begrip in (begrip for one in lists for begrip in one.begrippen.values()):
            for other in begrip.links(SKOS.exactMatch):
                found[other] = (*found.get(other, ()), begrip)
        return found

    def _at_address(self, url: str) -> Begrippenlijst | None:
        """People also cite a list's page, a download or one version."""
        path = re.match(r"(?:id|doc)/begrippenlijst/([\w-]+)", self.iris.path(f"<{url}>") or "")
        return self.lists.get(path[1]) if path else None

    @cached_property
    def _everything(self) -> tuple[Lists, Lists]:
        """TMLO's lists come last: they repeat many of MDTO's labels, and would make those ambiguous."""
        lists = self.lists.values()
        return tuple(one for one in lists if not one.is_tmlo), tuple(one for one in lists if one.is_tmlo)

    @cached_property
    def _by_term(self) -> dict[Term, Begrippenlijst]:
        return {term: one for one in self.lists.values() for term in (one.term, one.address)}

    @cached_property
    def _extensions(self) -> dict[Term, Lists]:
        found: dict[Term, Lists] = {}
        for one in self.lists.values():
            for base in self.with_bases(one)[1:]:
                found[base.term] = (*found.get(base.term, ()), one)
        return found

    @cached_property
    def _by_title(self) -> dict[str, Lists]:
        found: dict[str, Lists] = {}
        for one in self.lists.values():
            titles = (one.name, *one.titles)
            # An own list's title keeps its version: "Selectielijst versie 2020" is not the one of 2017.
            for key in {*map(fold, titles), *map(_essence, titles if one.is_shipped else ())} - {""}:
                found[key] = (*found.get(key, ()), one)
        return found


def _essence(title: str) -> str:
    """A title without its version and the words that any title may have."""
    kept = [word for word in words(_VERSION.sub("", title)) if word != "begrippenlijst"]
    return "".join(kept)


@cache
def _begrip_attributes() -> dict[str, Attribute]:
    attributes = (*schema().begrip_attributes, *actor_attributes())
    return {name.lower(): a for a in attributes for name in (a.name, f"mdto:{a.name}", f"{MDTO}{a.name}")}


def begrip_attribute(name: str) -> Attribute:
    """The attribute with this name or IRI, which must take a begrip or an actor."""
    attribute = _begrip_attributes().get(name.strip().lower())
    if attribute is None:
        message = Text(
            "{name!r} is geen attribuut dat een begrip als waarde heeft. Dat zijn: {known}.",
            "{name!r} is not an attribute that takes a begrip. Those are: {known}.",
        )
        raise UsageError(
            message.format(name=name, known=", ".join(dict.fromkeys(a.name for a in _begrip_attributes().values())))
        )
    return attribute
