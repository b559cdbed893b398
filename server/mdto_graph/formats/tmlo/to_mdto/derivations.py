"""The conversion report's names for values that are derived, and not stated in the source."""

from mdto_graph.i18n import Text

CLASSIFICATIE_FROM_VORM = Text("classificatie uit de vorm van een bestand", "classificatie from the vorm of a bestand")
BEPERKING_FROM_BESTAND = Text("beperkingGebruik van een bestand", "beperkingGebruik from a bestand")
UNKNOWN_BEPERKING = Text("beperkingGebruik Nader te bepalen", "beperkingGebruik Nader te bepalen")
UNKNOWN_WAARDERING = Text("waardering Nader te bepalen", "waardering Nader te bepalen")
WAARDERING_FROM_PLAN = Text("waardering uit een plan", "waardering from a plan")
SUPPLIED_ARCHIEFVORMER = Text("archiefvormer zoals opgegeven", "archiefvormer as supplied")
SUPPLIED_BRON = Text(
    "identificatieBron zoals opgegeven of uit de RIP-header", "identificatieBron as supplied or from the RIP header"
)
OMVANG_FROM_LARGER_UNIT = Text("omvang uit een grotere eenheid", "omvang from a larger unit")
CHECKSUM_DATUM_FROM_DAY = Text("checksumDatum uit een dag zonder tijd", "checksumDatum from a day without a time")
