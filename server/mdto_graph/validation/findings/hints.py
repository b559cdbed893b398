"""Hints that depend on the data: the corrected value, where one is evident."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cache

from mdto_graph.begrippen.registry import Registry
from mdto_graph.formats.delivery import Delivery
from mdto_graph.i18n import Text
from mdto_graph.model.dates import add_duration
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, compact, is_iri, value_of
from mdto_graph.validation.findings.corrections import corrected_checksum, corrected_url
from mdto_graph.validation.findings.display_names import Names
from mdto_graph.validation.findings.faults import Fault
from mdto_graph.validation.findings.structure_hints import FILL_IN, LEAVE_OUT, WRITE, advise_on_structure, either

# What selectielijsten and older standards call the three waarderingen.
_OTHER_WORDS = {"vernietig": "V", "tijdelijk": "V", "blijvend": "B", "permanent": "B", "bewaren": "B", "nader": "N"}
_DIGEST_LENGTHS = {32: "MD5", 40: "SHA-1", 56: "SHA-224", 64: "SHA-256", 96: "SHA-384", 128: "SHA-512"}


class Adviser:
    def __init__(self, delivery: Delivery, registry: Registry) -> None:
        self._delivery, self._graph, self._registry = delivery, delivery.graph, registry
        self._names = Names(delivery.graph, registry.iris)
        self._waardering_for = cache(self._right_waardering)
        self._hints: dict[str, Callable[[Fault], Text | None]] = {
            "checksum-form": self._checksum,
            "dekking-order": self._dekking,
            "empty-value": self._empty,
            "integer-form": self._integer,
            "inverse-mismatch": self._inverse,
            "nothing-checked": self._found_instead,
            "reference-class": self._other_class,
            "termijn-sum": self._sum,
            "url": self._url,
            "waardering-list": self._waardering,
        }

    def advise(self, fault: Fault, is_xml: bool) -> None:
        if fault.rule == "structure" and fault.hint is None:
            advise_on_structure(fault, self._graph, is_xml)
        elif fault.hint is None or fault.rule == "url":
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
        return Text(f"{start} plus {span} is {end}.", f"{start} plus {span} is {end}.") if end else None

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
        known = [one for one in dict.fromkeys(likely) if one in labels][: 2 if by_label else 1] or list(labels)
        options = [Text(f"{labels[one]} met code {one}", f"{labels[one]} with the code {one}") for one in known]
        return WRITE.format(value=either(options))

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

    def _found_instead(self, fault: Fault) -> Text:
        kinds = Counter(kind for _, kind in self._graph.column(RDF.type) if is_iri(kind))
        found = [Text(*[f"{count} × {compact(kind)}"] * 2) for kind, count in kinds.most_common(5)]
        if not kinds and (triples := len(self._graph)):
            found.append(Text(f"{triples} triples zonder klasse", f"{triples} triples without a class"))
        if skipped := self._delivery.skipped.total():
            found.append(Text(f"{skipped} bestanden die geen MDTO zijn", f"{skipped} files that are not MDTO"))
        if not found:
            return Text("Er was niets om te lezen.", "There was nothing to read.")
        nl, en = (", ".join(words) for words in zip(*found, strict=True))
        return Text(
            f"Wel gevonden: {nl}. De klassen van MDTO staan in {MDTO}.",
            f"Found instead: {en}. MDTO's classes are in {MDTO}.",
        )
