"""Convert a planned destruction or transfer (element 13) to a waardering and a bewaartermijn."""

import re
from difflib import get_close_matches
from functools import lru_cache

from mdto_graph.formats.tmlo.elements import fold
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair
from mdto_graph.formats.tmlo.value_lists import concept, look_up
from mdto_graph.model.terms import MDTO, Term, value_of

# For a type that is in no list: words that can only mean keeping, and words that may be about keeping or destroying.
_KEEPS = re.compile(r"overbreng(?:en|ing)naar\w+|(?:blijvend|permanent)(?:te)?bewaren")
_APPRAISING = ("vernietigen", "vernietiging", "vernietigd", "overbrengen", "overbrenging", "overgebracht", "bewaren")


class WaarderingBuilder:
    def __init__(self, nodes: GroupBuilder) -> None:
        self._nodes, self._tmlo = nodes, nodes.iris.tmlo
        self._undecided = nodes.iris.begrip("waarderingen", "nader-te-bepalen")
        self._verdicts: dict[Term, Term | None] = {}
        self._done: dict[tuple[Term, ...], list[Pair]] = {}

    def verdict(self, plan: Term) -> Term | None:
        """The waardering that a plan implies, if any."""
        if plan not in self._verdicts:
            text = self._nodes.remaining(plan).peek(self._tmlo.planType)
            self._verdicts[plan] = text and self._verdict_of(value_of(text))
        return self._verdicts[plan]

    def _verdict_of(self, text: str) -> Term | None:
        if value := look_up("tmlo-eventtypen-plan", text, self._nodes.iris):
            return value.maps_to[0] if value.maps_to else None
        if _KEEPS.fullmatch(fold(text)) and "?" not in text:
            return self._nodes.iris.begrip("waarderingen", "blijvend-te-bewaren")
        return self._undecided if _may_appraise(text) else None

    def is_unclear(self, plan: Term) -> bool:
        """Whether its type is about keeping or destroying without saying which, as "Niet vernietigen" is."""
        return self.verdict(plan) == self._undecided

    def is_decided(self, plans: tuple[Term, ...]) -> bool:
        """Plans both to destroy and to transfer decide nothing."""
        return len(set(map(self.verdict, plans))) == 1 and not self.is_unclear(plans[0])

    def convert(self, plans: tuple[Term, ...]) -> list[Pair]:
        """The statements for all of a record's plans that have a verdict. The waardering comes first."""
        if plans not in self._done:
            self._done[plans] = self._convert(plans)
        return self._done[plans]

    def _convert(self, plans: tuple[Term, ...]) -> list[Pair]:
        nodes, iris = self._nodes, self._nodes.iris
        verdict = self.verdict(plans[0]) if self.is_decided(plans) else None
        waardering = concept(verdict or self._undecided, iris)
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


@lru_cache(maxsize=1024)
def _may_appraise(text: str) -> bool:
    words = re.findall(r"\w{6,16}", text.lower()[:200])
    return any(get_close_matches(word, _APPRAISING, n=1, cutoff=0.85) for word in words)
