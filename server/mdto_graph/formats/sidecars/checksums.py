"""Verify each bestand's omvang and checksums against the file beside its sidecar."""

import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from mdto_graph.formats.delivery import Delivery, Progress, Step, first_of
from mdto_graph.formats.errors import MEGABYTE, BrokenFileError
from mdto_graph.formats.sidecars import file_names
from mdto_graph.formats.sources import Files, SourceFile, readable_name
from mdto_graph.i18n import Text, number
from mdto_graph.model.findings import Finding
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, Term

RULE = "file-integrity"

_ALGORITHMS = {name.replace("_", ""): name for name in hashlib.algorithms_guaranteed if "shake" not in name}
_SIZE = Text(
    "De omvang is niet die van het bestand naast de sidecar.", "The omvang is not that of the file beside the sidecar."
)
_SIZE_HINT = Text("{file} is {size} bytes groot.", "{file} is {size} bytes long.")
_CHECKSUM = Text(
    "De checksum is niet die van het bestand naast de sidecar: het is beschadigd of gewijzigd.",
    "The checksum is not that of the file beside the sidecar: it is damaged or was changed.",
)
_CHECKSUM_HINT = Text("De {algorithm} van {file} is {digest}.", "The {algorithm} of {file} is {digest}.")
_CHECKED = Text(
    "Omvang en checksum gecontroleerd van {count} van de {total} bestanden.",
    "Checked omvang and checksum of {count} of {total} bestanden.",
)
_ABSENT = Text("Er ligt geen bestand naast {sidecars}.", "No file lies beside {sidecars}.")
_UNKNOWN = Text(
    "Niet gecontroleerd, want het algoritme is onbekend: {names}.", "Not checked, as the algorithm is unknown: {names}."
)


def verify(delivery: Delivery, files: Files, sources: Sequence[SourceFile], progress: Progress) -> None:
    """Add a finding for each difference, and a notice that says how much was checked."""
    bestanden = [node for node in delivery.graph.instances(MDTO.Bestand) if node in delivery.origins]
    neighbours, checker = _Neighbours(sources), _Checker(delivery, files)
    absent = []
    for done, node in enumerate(bestanden, 1):
        sidecar = delivery.origins[node].file
        if content := neighbours.content(sidecar, delivery.graph.string(node, MDTO.naam)):
            delivery.findings += checker.check(node, content)
        else:
            absent.append(sidecar)
        progress(Text("Bestanden controleren", "Verifying files"), done, len(bestanden))
    checked = number(len(bestanden) - len(absent))
    delivery.notices.append(_CHECKED.format(count=checked, total=number(len(bestanden))))
    if absent:
        delivery.notices.append(_ABSENT.format(sidecars=first_of(absent)))
    if checker.unknown:
        delivery.notices.append(_UNKNOWN.format(names=", ".join(sorted(checker.unknown))))


class _Neighbours:
    def __init__(self, sources: Sequence[SourceFile]) -> None:
        content = [source for source in (*sources, *_beside_given(sources)) if not file_names.is_sidecar(source.name)]
        self._exact = {source.name: source for source in content}
        self._by_name = {name.lower(): source for name, source in self._exact.items()}
        self._by_stem: dict[str, list[SourceFile]] = {}
        for name, source in self._by_name.items():
            self._by_stem.setdefault(name.rpartition(".")[0], []).append(source)

    def content(self, sidecar: str, naam: str | None) -> SourceFile | None:
        """By the sidecar's name, by the bestand's naam, or as the older naming has it: without the extension."""
        subject = file_names.described(sidecar) or ""
        folder = sidecar[: sidecar.rfind("/") + 1]
        for name in (sidecar[: len(subject)], folder + (naam or "")):
            if found := self._exact.get(name) or self._by_name.get(name.lower()):
                return found
        namesakes = self._by_stem.get(subject, []) if subject else []
        return namesakes[0] if len(namesakes) == 1 else None


def _beside_given(sources: Sequence[SourceFile]) -> Iterator[SourceFile]:
    """A sidecar that was named by itself has its content file on disk beside it."""
    sidecars = (source for source in sources if source.given and file_names.is_sidecar(source.name))
    for prefix, folder in {
        (source.name[: source.name.rfind("/") + 1], Path(source.path).parent) for source in sidecars
    }:
        with os.scandir(folder) as entries:
            files = [entry for entry in entries if entry.is_file(follow_symlinks=False)]
        yield from (SourceFile(prefix + readable_name(entry.name), entry.path) for entry in files)


class _Checker:
    def __init__(self, delivery: Delivery, files: Files) -> None:
        self.unknown: set[str] = set()
        self._delivery, self._graph, self._files = delivery, delivery.graph, files

    def check(self, node: Term, content: SourceFile) -> list[Finding]:
        graph, name = self._graph, content.name.rpartition("/")[2]
        checksums = {c: a for c in graph.values(node, MDTO.checksum) if (a := self._algorithm(c))}
        try:
            size, digests = self._measure(content, set(checksums.values()))
        except BrokenFileError as error:
            return [Finding(rule=RULE, severity="violation", message=error.reason, file=content.name, node=node)]
        findings = []
        omvang = graph.string(node, MDTO.omvang) or ""
        if re.fullmatch("[0-9]{1,30}", omvang) and int(omvang) != size:  # any other form is the shapes' to report
            steps: list[Step] = [(MDTO.omvang, graph.value(node, MDTO.omvang))]
            findings.append(self._finding(node, steps, omvang, _SIZE, _SIZE_HINT.format(file=name, size=size)))
        for checksum, algorithm in checksums.items():
            stated = graph.string(checksum, MDTO.checksumWaarde)
            if stated and stated.lower() != digests[algorithm]:
                steps = [(MDTO.checksum, checksum), (MDTO.checksumWaarde, graph.value(checksum, MDTO.checksumWaarde))]
                hint = _CHECKSUM_HINT.format(algorithm=algorithm.upper(), file=name, digest=digests[algorithm])
                findings.append(self._finding(node, steps, stated, _CHECKSUM, hint))
        return findings

    def _algorithm(self, checksum: Term) -> str | None:
        begrip = self._graph.value(checksum, MDTO.checksumAlgoritme)
        if begrip is None:
            return None
        # Before linking, a begrip from RDF may still be a concept's IRI, which ends in its label.
        label = self._graph.string(begrip, MDTO.begripLabel) or begrip.rpartition("/")[2].strip('<>"')
        algorithm = _ALGORITHMS.get(re.sub("[^a-z0-9]", "", label.lower()))
        if algorithm is None and not label.startswith("_:"):
            self.unknown.add(label)
        return algorithm

    def _measure(self, content: SourceFile, algorithms: set[str]) -> tuple[int, dict[str, str]]:
        hashes = {name: hashlib.new(name, usedforsecurity=False) for name in algorithms}
        size = 0
        with self._files.open(content) as stream:
            self._files.count_unpacked(content.member.file_size if content.member else 0, content.name)
            while block := stream.read(MEGABYTE):
                size += len(block)
                for running in hashes.values():
                    running.update(block)
        return size, {name: running.hexdigest() for name, running in hashes.items()}

    def _finding(self, node: Term, steps: list[Step], value: str, message: Text, hint: Text) -> Finding:
        origin, attribute = self._delivery.origins[node], schema().attributes[steps[-1][0]]
        line, excerpt = origin.locate(steps)
        return Finding(
            rule=RULE,
            severity="violation",
            message=message,
            hint=hint,
            attribute=attribute.name,
            label=attribute.label,
            value=value,
            file=origin.file,
            line=line,
            excerpt=excerpt,
            node=node,
        )
