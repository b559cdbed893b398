"""Convert a record to an Informatieobject, with the elements that it inherits written out."""

from collections.abc import Sequence
from dataclasses import dataclass

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.to_mdto import derivations
from mdto_graph.formats.tmlo.to_mdto.beperking import Restrictions
from mdto_graph.formats.tmlo.to_mdto.nodes import Facts, GroupBuilder, Pair, Remaining
from mdto_graph.formats.tmlo.to_mdto.references import References
from mdto_graph.formats.tmlo.to_mdto.report import ConversionReport
from mdto_graph.formats.tmlo.to_mdto.simple_elements import ElementConverter
from mdto_graph.formats.tmlo.to_mdto.waardering import WaarderingBuilder
from mdto_graph.model.terms import MDTO, Term, literal, value_of


@dataclass(slots=True)
class _Inherited:
    """What a record passes on to the records under it."""

    elements: Facts
    related: Facts  # the archiefvormer and activiteit that it has from relations, by MDTO attribute


class RecordConverter:
    """Convert each record after those that it falls under."""

    def __init__(
        self, nodes: GroupBuilder, references: References, archiefvormer: str | None, report: ConversionReport
    ) -> None:
        self._nodes, self._references, self._report, self._tmlo = nodes, references, report, nodes.iris.tmlo
        self._archiefvormer = literal(archiefvormer.strip()) if archiefvormer else None
        self._restrictions, self._appraisal = Restrictions(nodes), WaarderingBuilder(nodes)
        self._converters: dict[Term | None, ElementConverter] = {}
        self._inherited: dict[Term, _Inherited] = {}
        self._inheritable = {element.term for element in elements(nodes.iris).all if element.inherited}
        tmlo = self._tmlo
        # A record has these of its wholes beside its own. Any other element of its own replaces theirs.
        self._adding_up = {tmlo.eventGeschiedenis, tmlo.actor, MDTO.archiefvormer}
        self.sources: dict[Pair, Pair] = {}  # for a statement about an object: the element that it was made from

    def convert(self, entity: Term, source: Remaining, parents: Sequence[Term], files: Sequence[Term]) -> list[Pair]:
        tmlo, references, report = self._tmlo, self._references, self._report
        pairs = [(MDTO.isOnderdeelVan, references.to(parent)) for parent in parents]
        if level := self._nodes.take_begrip(source, tmlo.aggregatieniveau, MDTO.aggregatieniveau):
            pairs.append((MDTO.aggregatieniveau, level))
        for group in source.take_all(tmlo.relatie):
            pairs += self._made_from(tmlo.relatie, group, references.relation(entity, group))
        report.own(pairs)
        converter = self._converter(entity)
        own = self._take_elements(converter, source)
        above = self._inherit(entity, own, pairs, parents)
        held = self._merged(above.elements, own)
        pairs = self._convert_elements(converter, held, own) + pairs
        pairs += report.inherit([(attribute, value) for attribute, values in above.related.items() for value in values])
        pairs += self._restrict(held, own, files) + self._appraise(held, own)
        if tmlo.vorm not in own and references.is_stuk(entity):
            pairs += self._genres(files)
        return self._with_archiefvormer(_with_one_activiteit(pairs))

    def _made_from(self, element: Term, value: Term, pairs: list[Pair]) -> list[Pair]:
        for pair in pairs:
            self.sources[pair] = element, value
        return pairs

    def _counted(self, pairs: list[Pair], is_own: bool) -> list[Pair]:
        return self._report.own(pairs) if is_own else self._report.inherit(pairs)

    def _converter(self, entity: Term) -> ElementConverter:
        bron = self._references.bron(entity)
        if bron not in self._converters:
            self._converters[bron] = ElementConverter(self._nodes, bron)
        return self._converters[bron]

    def _take_elements(self, converter: ElementConverter, source: Remaining) -> Facts:
        """The record's own values for the elements that convert alike whether they are inherited or not."""
        tmlo, remaining = self._tmlo, self._nodes.remaining
        own = {element: source.take_all(element) for element in self._restrictions.parts}
        own |= {element: converter.take(element, source) for element in converter.converters}
        for group in own[tmlo.dekking]:
            own[tmlo.geografischGebied] += remaining(group).all(tmlo.geografischGebied)
        # A plan to publish a stuk does not undo the plan to destroy its dossier.
        own[tmlo.eventPlan] = source.take_where(tmlo.eventPlan, self._appraisal.verdict)
        return {element: values for element, values in own.items() if values}

    def _inherit(self, entity: Term, own: Facts, pairs: list[Pair], parents: Sequence[Term]) -> _Inherited:
        """What the record gets from above. Its first whole goes first, but it has the restrictions of all."""
        above = _Inherited({}, {})
        for parent in reversed(parents):
            if inherited := self._inherited.get(parent):
                above.elements = self._merged(above.elements, inherited.elements, *self._restrictions.parts)
                above.related = self._merged(above.related, inherited.related)
        related: Facts = {}
        for attribute in (MDTO.archiefvormer, MDTO.activiteit):
            if values := tuple(value for predicate, value in pairs if predicate == attribute):
                related[attribute] = values
        if MDTO.activiteit in related or self._tmlo.activiteit in own:
            above.related.pop(MDTO.activiteit, None)
            above.elements.pop(self._tmlo.activiteit, None)
        passed = {element: values for element, values in own.items() if element in self._inheritable}
        self._inherited[entity] = _Inherited(self._merged(above.elements, passed), self._merged(above.related, related))
        return above

    def _merged(self, lesser: Facts, nearer: Facts, *also_adding_up: Term) -> Facts:
        merged = lesser | nearer
        if lesser:
            for key in (key for key in (*self._adding_up, *also_adding_up) if key in lesser and key in nearer):
                merged[key] = tuple(dict.fromkeys(nearer[key] + lesser[key]))
        return merged

    def _convert_elements(self, converter: ElementConverter, held: Facts, own: Facts) -> list[Pair]:
        pairs: list[Pair] = []
        for element in converter.converters:
            for number, value in enumerate(held.get(element, ())):
                has_room = number == 0 or element != self._tmlo.activiteit
                made = converter.convert(element, value) if has_room else [(element, value)]
                pairs += self._counted(self._made_from(element, value, made), value in own.get(element, ()))
        return pairs

    def is_restricted(self, file: Term) -> bool:
        groups = ((element, group) for element in self._restrictions.parts for group in self._of_files([file], element))
        return self._restrictions.access(*groups) == "restricted"

    def unclear_plans(self, source: Remaining) -> list[str]:
        """The types (13.2) that leave the waardering of a record open. Call it before `convert`."""
        plans = filter(self._appraisal.is_unclear, source.all(self._tmlo.eventPlan))
        return [value_of(self._nodes.remaining(plan).all(self._tmlo.planType)[0]) for plan in plans]

    def _of_files(self, files: Sequence[Term], element: Term) -> list[Term]:
        return list(dict.fromkeys(group for file in files for group in self._nodes.remaining(file).all(element)))

    def _genres(self, files: Sequence[Term]) -> list[Pair]:
        """ToPX has the kind of document on the bestand, where MDTO has no place for it."""
        tmlo, nodes = self._tmlo, self._nodes
        genres = (nodes.remaining(group).peek(tmlo.redactieGenre) for group in self._of_files(files, tmlo.vorm))
        pairs = [(MDTO.classificatie, nodes.unlisted(g, tmlo.redactieGenre)) for g in dict.fromkeys(genres) if g]
        return self._report.derive(derivations.CLASSIFICATIE_FROM_VORM, pairs)

    def _restrict(self, held: Facts, own: Facts, files: Sequence[Term]) -> list[Pair]:
        restrictions = self._restrictions
        groups = [(element, group) for element in restrictions.parts for group in held.get(element, ())]
        # MDTO has restrictions on informatieobjecten only, and one on a bestand must not go unseen. That one
        # bestand is open says nothing of the others.
        lifted = [
            (element, group)
            for element in (restrictions.parts if files else ())
            for group in self._of_files(files, element)
            if restrictions.access((element, group)) == "restricted"
            or (element not in held and all(self._of_files([file], element) for file in files))
        ]
        access = restrictions.access(*groups, *lifted)
        pairs: list[Pair] = []
        for element, group in groups:
            made = restrictions.convert(element, group, access)
            pairs += self._counted(self._made_from(element, group, made), element in own)
        more = [pair for found in lifted for pair in restrictions.convert(*found, access) if pair not in pairs]
        pairs += self._report.derive(derivations.BEPERKING_FROM_BESTAND, more)
        return pairs or self._report.derive(derivations.UNKNOWN_BEPERKING, [restrictions.unknown()])

    def _appraise(self, held: Facts, own: Facts) -> list[Pair]:
        element = self._tmlo.eventPlan
        plans = held.get(element, ())
        pairs = self._appraisal.convert(plans)
        if not self._appraisal.is_decided(plans):
            self._report.derive(derivations.UNKNOWN_WAARDERING, pairs[:1])
            return pairs[:1] + self._counted(pairs[1:], element in own)
        if element in own:
            self._report.derive(derivations.WAARDERING_FROM_PLAN, pairs[:1])
        return self._counted(self._made_from(element, plans[0], pairs), element in own)

    def _with_archiefvormer(self, pairs: list[Pair]) -> list[Pair]:
        if any(predicate == MDTO.archiefvormer for predicate, _ in pairs):
            return pairs
        if self._archiefvormer is None:
            self._report.lacking[MDTO.archiefvormer] += 1
            return pairs
        supplied = [(MDTO.archiefvormer, self._nodes.verwijzing(self._archiefvormer))]
        return pairs + self._report.derive(derivations.SUPPLIED_ARCHIEFVORMER, supplied)


def _with_one_activiteit(pairs: list[Pair]) -> list[Pair]:
    """Any further one came from a relation, and that is kept aside as it is."""
    found = list(dict.fromkeys(pair for pair in pairs if pair[0] == MDTO.activiteit))
    return [pair for pair in pairs if pair not in found[1:]] if len(found) > 1 else pairs
