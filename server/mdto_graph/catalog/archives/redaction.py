"""Taking the names, kenmerken and IRIs of withdrawn objects out of reports and import records."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cache

from mdto_graph.catalog.archives.records import BLANK
from mdto_graph.catalog.archives.withdrawn import Identity
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.iris import without_accents
from mdto_graph.model.terms import value_of
from mdto_graph.validation.report import Report

_WORD = re.compile(r"[^\W_]+")
_SHORTEST = 3  # A shorter name or word identifies nobody, and occurs everywhere.
_OF_WITHDRAWN = Text("Dit betrof een object dat is ingetrokken.", "This concerned an object that has been withdrawn.")


class Redaction:
    """Names are matched word by word, without case and accents, so `Café Jansen` is found in `cafe_jansen.xml`."""

    def __init__(self, objects: Collection[Identity], public: Collection[str] = ()) -> None:
        """`public` has the names and kenmerken that objects which stay have too."""
        names = {one.naam for one in objects}.difference(public)
        keys = [(value_of(kenmerk), value_of(bron)) for one in objects for kenmerk, bron in one.keys]
        kenmerken = {kenmerk for kenmerk, _ in keys}.difference(public)
        iris = {one.iri[1:-1] for one in objects if one.iri}
        self._names = names
        self._objects = iris | {f"{kenmerk} ({bron})" for kenmerk, bron in keys}
        self._values = names | kenmerken | iris
        self._phrases = {_words(value) for value in self._values if len(value) >= _SHORTEST} - {()}
        self._lengths: dict[str, set[int]] = {}
        for phrase in self._phrases:
            self._lengths.setdefault(phrase[0], set()).add(len(phrase))
        self._words = {word for value in names | kenmerken for word in _words(value) if _is_telling(word)}
        self.text = cache(self._text)

    def source(self, source: str) -> str:
        """The name of a delivery goes whole if it has any word of theirs: a file is often named after its subject."""
        stems = "".join(_words(re.sub(r"\.\w+(?=,|$)", "", source)))
        return BLANK if self.text(source) != source or any(word in stems for word in self._words) else source

    def report(self, report: Report) -> Report:
        """A finding stays, without its object, so that the counts and the verdict remain true."""
        cleaned = replace(report, findings=[self._finding(finding) for finding in report.findings])
        cleaned.notices = [self._both(notice) for notice in report.notices]
        cleaned.skipped_names = {kind: list(map(self.source, names)) for kind, names in report.skipped_names.items()}
        return cleaned

    def _finding(self, finding: Finding) -> Finding:
        affects = tuple(one for one in finding.affects if self.text(one) == one)
        is_theirs = bool(self._objects.intersection((finding.object, finding.identificatie))) or (
            finding.name in self._names and not finding.identificatie
        )
        if not affects and (is_theirs or (finding.affects and not finding.object)):
            return Finding(rule=finding.rule, severity=finding.severity, message=_OF_WITHDRAWN)
        cleaned = replace(
            finding,
            message=self._both(finding.message),
            hint=finding.hint and self._both(finding.hint),
            value=finding.value and self.text(finding.value),
            file=finding.file and self.text(finding.file),
            excerpt=finding.excerpt and self.text(finding.excerpt),
            affects=affects,
        )
        if is_theirs:
            cleaned = replace(cleaned, object=None, name=None, identificatie=None, file=None, line=None)
        names_them = finding.result and any(term and term[1:-1] in self._values for term in finding.result[:3])
        return replace(cleaned, excerpt=None, node=None, result=None) if names_them or cleaned != finding else finding

    def _both(self, text: Text) -> Text:
        return Text(self.text(text.nl), self.text(text.en))

    def _text(self, text: str) -> str:
        if text in self._values:
            return BLANK
        words = _words(text)
        if self._lengths.keys().isdisjoint(words):
            return text
        places, kept, done = list(_WORD.finditer(text)), [], 0
        if len(places) != len(words):  # Folding split or joined words, so their places are not known.
            return BLANK if any(self._phrase_at(words, start) for start in range(len(words))) else text
        for start, place in enumerate(places):
            if place.start() >= done and (length := self._phrase_at(words, start)):
                kept += [text[done : place.start()], BLANK]
                done = places[start + length - 1].end()
        return "".join([*kept, text[done:]])

    def _phrase_at(self, words: tuple[str, ...], start: int) -> int:
        """The number of words in the longest name that starts here."""
        lengths = (length for length in self._lengths.get(words[start], ()) if start + length <= len(words))
        return max((length for length in lengths if words[start : start + length] in self._phrases), default=0)


def _words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(without_accents(text).casefold()))


def _is_telling(word: str) -> bool:
    """Years and short words such as `van` are in the names of all sorts of files."""
    return len(word) > _SHORTEST + word.isdigit()
