"""Hints that are computed from the data, such as the corrected value. Fixed hints are `mg:hint` in the shapes."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache

from mdto_graph.begrippen.registry import Registry
from mdto_graph.formats.delivery import Delivery
from mdto_graph.i18n import OR, Text, counted, join, listing, number
from mdto_graph.model.dates import add_duration, duration_in_words
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, compact, is_iri, value_of
from mdto_graph.validation.findings.corrections import corrected_checksum, corrected_url
from mdto_graph.validation.findings.display_names import ObjectNames
from mdto_graph.validation.findings.faults import Fault
from mdto_graph.validation.findings.structure_hints import FILL_IN, LEAVE_OUT, WRITE, explain_structure

# What selectielijsten and older standards call the three waarderingen.
_OTHER_WORDS = {"vernietig": "V", "tijdelijk": "V", "blijvend": "B", "permanent": "B", "bewaren": "B", "nader": "N"}
_SUM = Text("{start} plus {span} is {end}.", "{start} plus {span} is {end}.")
_UNTYPED = Text("triple zonder klasse|triples zonder klasse", "triple without a class|triples without a class")
_NOT_MDTO = Text(
    "bestand dat geen MDTO is|bestanden die geen MDTO zijn", "file that is not MDTO|files that are not MDTO"
)
_FOUND_INSTEAD = Text(
    "Wel gevonden: {found}. De klassen van MDTO staan in {namespace}.",
    "Found instead: {found}. MDTO's classes are in {namespace}.",
)
_DIGEST_LENGTHS = {32: "MD5", 40: "SHA-1", 56: "SHA-224", 64: "SHA-256", 96: "SHA-384", 128: "SHA-512"}


class HintWriter:
    """Adds a hint to the faults of the profile `mdto`."""

    def __init__(self, delivery: Delivery, registry: Registry) -> None:
        self._graph, self._registry = delivery.graph, registry
        self._names = ObjectNames(delivery.graph, registry.iris)
        self._waardering_for = cache(self._right_waardering)
        self._hints: dict[str, Callable[[Fault], Text | None]] = {
            "checksum-form": self._checksum,
            "dekking-order": self._dekking,
            "empty-value": self._empty,
            "integer-form": self._integer,
            "inverse-mismatch": self._inverse,
            "nothing-checked": lambda _: found_instead(delivery),
            "reference-class": self._other_class,
            "termijn-complete": self._derived_end,
            "termijn-einddatum": self._derived_end,
            "termijn-sum": self._sum,
            "url": self._url,
            "waardering-list": self._waardering,
        }

    def add_hint(self, fault: Fault, is_xml: bool) -> None:
        if fault.rule == "structure" and fault.hint is None:
            explain_structure(fault, self._graph, is_xml)
        elif fault.hint is None or fault.rule in ("url", "termijn-complete"):
            hint = self._hints.get(fault.rule)
            fault.hint = (hint and hint(fault)) or fault.hint

    def _empty(self, fault: Fault) -> Text:
        attribute = schema().attributes[fault.predicate or ""]
        return (FILL_IN if attribute.required else LEAVE_OUT).format(name=attribute.name)

    def _integer(self, fault: Fault) -> Text:
        text = value_of(fault.value or '""')
        if text.startswith("-"):
            return Text("Geef het aantal bytes van het bestand.", "Give the number of bytes in the bestand.")
        return WRITE.format(value=text.lstrip("+0") or "0")

    def _url(self, fault: Fault) -> Text | None:
        url = corrected_url(value_of(fault.value or '""'))
        return WRITE.format(value=url) if url else None

    def _sum(self, fault: Fault) -> Text | None:
        start, span = (
            self._graph.string(fault.node, p) for p in (MDTO.termijnStartdatumLooptijd, MDTO.termijnLooptijd)
        )
        end = add_duration(start or "", span or "")
        return _SUM.format(start=start, span=duration_in_words(span or ""), end=end) if end else None

    def _derived_end(self, fault: Fault) -> Text | None:
        total = self._sum(fault)
        return total and join(
            " ", (total, Text("Geef die datum als termijnEinddatum.", "Give that as termijnEinddatum."))
        )

    def _dekking(self, fault: Fault) -> Text:
        begin = self._graph.string(fault.node, MDTO.dekkingInTijdBeginDatum)
        return Text(
            f"De begindatum is {begin}. Zijn de twee verwisseld?", f"The begin is {begin}. Are the two swapped?"
        )

    def _checksum(self, fault: Fault) -> Text:
        text = value_of(fault.value or '""')
        bits = re.sub(r"\D", "", self._graph.string(fault.node, MDTO.checksumAlgoritme, MDTO.begripLabel) or "")
        if right := corrected_checksum(text, int(bits or 0) // 4):
            return WRITE.format(value=right)
        if re.fullmatch(r"[0-9A-Fa-f]+", text) and (other := _DIGEST_LENGTHS.get(len(text))):
            return Text(f"De waarde heeft de lengte van {other}.", f"The value has the length of {other}.")
        return Text("Bereken de checksum opnieuw.", "Compute the checksum again.")

    def _waardering(self, fault: Fault) -> Text:
        return self._waardering_for(
            *(self._graph.string(fault.node, p) or "" for p in (MDTO.begripLabel, MDTO.begripCode))
        )

    def _right_waardering(self, label: str, code: str) -> Text:
        waarderingen = self._registry.lists["waarderingen"]
        labels = {begrip.code: begrip.label for begrip in waarderingen.begrippen.values()}
        by_label = self._registry.resolve(label, attribute="waardering").begrip
        near = [suggestion.begrip.code for suggestion in self._registry.suggest(label, [waarderingen], 1)]
        by_word = [other for word, other in _OTHER_WORDS.items() if word in label.lower()]
        likely = [by_label.code, code.upper()] if by_label else [code.upper(), label.upper(), *by_word, *near][:4]
        # Where the label and the code may disagree, as "Bewaren" and V do, both readings are offered.
        most = 2 if by_label or (by_word and code.upper() in labels and code.upper() != by_word[0]) else 1
        known = [one for one in dict.fromkeys(likely) if one in labels][:most] or list(labels)
        options = [Text(f"{labels[one]} met code {one}", f"{labels[one]} with the code {one}") for one in known]
        return WRITE.format(value=listing(options, OR))

    def _other_class(self, fault: Fault) -> Text | None:
        kind = self._graph.value(fault.value, RDF.type)
        return Text(f"Het doel is een {compact(kind)}.", f"The target is a {compact(kind)}.") if kind else None

    def _inverse(self, fault: Fault) -> Text:
        assert fault.result and fault.result.value
        name, other = schema().attributes[fault.predicate or ""].name, self._names.introduce(fault.result.value)
        return Text(
            f"Noem {other} in {name}, of verbeter de verwijzing daar.",
            f"List {other} in {name}, or mend the reference there.",
        )


def found_instead(delivery: Delivery) -> Text:
    """What a delivery holds in which nothing was checked."""
    kinds = Counter(kind for _, kind in delivery.graph.column(RDF.type) if is_iri(kind))
    found = [join(" × ", (number(count), compact(kind))) for kind, count in kinds.most_common(5)]
    if not kinds and (triples := len(delivery.graph)):
        found.append(counted(triples, _UNTYPED))
    if skipped := delivery.skipped.total():
        found.append(counted(skipped, _NOT_MDTO))
    if not found:
        return Text("Er was niets om te lezen.", "There was nothing to read.")
    return _FOUND_INSTEAD.format(found=join(", ", found), namespace=MDTO)
