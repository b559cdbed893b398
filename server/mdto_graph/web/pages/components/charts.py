"""Counts as bars. The templates draw them as tables and SVG, which need no script and no inline style."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

_MOST_COLUMNS = 40
_SPANS = (1, 2, 5, 10, 25, 50, 100, 250)


@dataclass(frozen=True)
class Bar:
    label: str
    count: int
    href: str | None = None


@dataclass(frozen=True)
class Period:
    first: int
    last: int
    count: int

    @property
    def label(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}–{self.last}"


def periods(years: Mapping[int, int]) -> list[Period]:
    """Counts by year as an unbroken row of equal periods: a year each if that fits, else longer."""
    if not years:
        return []
    first, last = min(years), max(years)
    span = next((s for s in _SPANS if last // s - first // s < _MOST_COLUMNS), (last - first) // _MOST_COLUMNS + 1)
    counts: Counter[int] = Counter()
    for year, count in years.items():
        counts[year // span] += count
    return [Period(at * span, at * span + span - 1, counts[at]) for at in range(first // span, last // span + 1)]
