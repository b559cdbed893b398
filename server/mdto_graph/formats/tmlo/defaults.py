"""Values that the user supplies because MDTO requires them and a TMLO delivery may lack them."""

from dataclasses import dataclass

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text

_EMPTY = Text(
    "De opgegeven {name} is leeg: geef een naam, of laat die weg.",
    "The {name} that was supplied is empty: give a name, or leave it out.",
)


@dataclass(frozen=True)
class TmloDefaults:
    archiefvormer: str | None = None  # for records that neither name nor inherit an actor
    bron: str | None = None  # within which the identificatiekenmerken are unique

    def __post_init__(self) -> None:
        for name, value in (("archiefvormer", self.archiefvormer), ("bron", self.bron)):
            if value is not None and not value.strip():
                raise UsageError(_EMPTY.format(name=name))
