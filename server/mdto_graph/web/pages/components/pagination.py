"""Pagination of long listings."""

from dataclasses import dataclass

from mdto_graph.web.search_parameters import whole_number

PAGE_SIZE = 25


@dataclass(frozen=True)
class Paging:
    number: int = 1
    size: int = PAGE_SIZE
    parameter: str = "page"

    @classmethod
    def asked(cls, size: int = PAGE_SIZE, parameter: str = "page") -> "Paging":
        return cls(whole_number(parameter, 1, 10_000_000) or 1, size, parameter)

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    @property
    def end(self) -> int:
        return self.number * self.size

    def last(self, total: int) -> int:
        return max(1, -(-total // self.size))
