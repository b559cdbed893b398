"""Convert a planned destruction or transfer (element 13) to a waardering and a bewaartermijn."""

from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair
from mdto_graph.formats.tmlo.value_lists import concept, look_up
from mdto_graph.model.terms import MDTO, Term, value_of


class Appraisal:
    def __init__(self, nodes: GroupBuilder) -> None:
        self._nodes, self._tmlo = nodes, nodes.iris.tmlo
        self._verdicts: dict[Term, Term | None] = {}
        self._done: dict[tuple[Term, ...], list[Pair]] = {}

    def verdict(self, plan: Term) -> Term | None:
        """The waardering that a plan implies, if any."""
        if plan not in self._verdicts:
            text = self._nodes.remaining(plan).peek(self._tmlo.planType)
            value = look_up("tmlo-eventtypen-plan", text and value_of(text), self._nodes.iris)
            self._verdicts[plan] = value.maps_to[0] if value and value.maps_to else None
        return self._verdicts[plan]

    def is_decided(self, plans: tuple[Term, ...]) -> bool:
        """Plans both to destroy and to transfer decide nothing."""
        return len(set(map(self.verdict, plans))) == 1

    def convert(self, plans: tuple[Term, ...]) -> list[Pair]:
        """The statements for all of a record's plans that have a verdict. The waardering comes first."""
        if plans not in self._done:
            self._done[plans] = self._convert(plans)
        return self._done[plans]

    def _convert(self, plans: tuple[Term, ...]) -> list[Pair]:
        nodes, iris = self._nodes, self._nodes.iris
        verdict = self.verdict(plans[0]) if self.is_decided(plans) else None
        waardering = concept(verdict or iris.begrip("waarderingen", "nader-te-bepalen"), iris)
        pairs = [(MDTO.waardering, nodes.listed(waardering))]
        last = None
        # MDTO has a bewaartermijn only for what will be destroyed. Of several dates, the last does least harm.
        if waardering.code == "V":
            last = max((plan for plan in plans if self._date(plan)), key=self._date, default=None)
        if last is not None:
            pairs.append((MDTO.bewaartermijn, self._termijn(last)))
        return pairs + [(self._tmlo.eventPlan, plan) for plan in plans if plan != last]

    def _when(self, plan: Term) -> Term:
        tmlo = self._tmlo
        return self._nodes.remaining(plan).first_of(tmlo.planEinddatum, tmlo.planDatum, tmlo.planBegindatum)

    def _date(self, plan: Term) -> str:
        return value_of(self._nodes.remaining(plan).peek(self._when(plan)) or '""')

    def _termijn(self, plan: Term) -> Term:
        tmlo, nodes, source = self._tmlo, self._nodes, self._nodes.remaining(plan)
        source.take(tmlo.planType)
        end = source.take_date(self._when(plan), MDTO.termijnEinddatum)
        source.take_if(tmlo.planBegindatum, end)
        trigger = nodes.take_begrip(source, tmlo.planAanleiding, MDTO.termijnTriggerStartLooptijd)
        pairs = (MDTO.termijnTriggerStartLooptijd, trigger), (MDTO.termijnEinddatum, end)
        return nodes.group(MDTO.TermijnGegevens, *pairs, kept=source.rest())
