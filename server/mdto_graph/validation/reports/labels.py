"""Headings, the verdict and other wording that the report formats share."""

import re

from mdto_graph.i18n import Text, counted, join, number, plural
from mdto_graph.model.findings import Finding, Severity
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports.groups import MessageGroup

TITLE = Text("Validatierapport", "Validation report")
VALUE = Text("Waarde", "Value")
HINT = Text("Tip", "Hint")
AFFECTS = Text("Betreft", "Affects")
RULE = Text("Controle", "Rule")
SEVERITY = Text("Ernst", "Severity")
NUMBER = Text("Aantal", "Number")
MORE = Text("en nog {count}", "and {count} more")
OTHERS = Text("en nog {count} met een andere melding", "and {count} more with another message")
ABRIDGED = Text(
    "Dit rapport is ingekort. De formaten csv, xlsx en json geven elke bevinding.",
    "This report is abridged. The formats csv, xlsx and json give every finding.",
)

_SEVERITIES: dict[Severity, Text] = {
    "violation": Text("fout|fouten", "violation|violations"),
    "warning": Text("waarschuwing|waarschuwingen", "warning|warnings"),
    "info": Text("opmerking|opmerkingen", "note|notes"),
}
_OBJECTS = Text("object|objecten", "object|objects")
_FILES = Text("bestand|bestanden", "file|files")
_SKIPPED = {
    "content": Text("inhoudsbestand|inhoudsbestanden", "content file|content files"),
    "other-xml": Text("ander XML-bestand|andere XML-bestanden", "other XML file|other XML files"),
    "system": Text("systeembestand|systeembestanden", "system file|system files"),
    "unread": Text(
        "bestand dat metagegevens kan bevatten|bestanden die metagegevens kunnen bevatten",
        "file that may hold metadata|files that may hold metadata",
    ),
}
_CHECKED = Text("{objects} gecontroleerd met profiel {profile}.", "Checked {objects} against profile {profile}.")
# What a terminal would obey, or what would turn the text around. Tabs and line ends are text.
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]|\r(?!\n)")


def severity_name(severity: Severity, language: str) -> str:
    return plural(1, _SEVERITIES[severity]).say(language).capitalize()


def severity_count(severity: Severity, count: int) -> Text:
    return counted(count, _SEVERITIES[severity])


def verdict(report: Report, language: str) -> str:
    """Such as "Does not conform: 2 violations, 1 warning." """
    word = Text("Conform", "Conforms") if report.conforms else Text("Niet conform", "Does not conform")
    counts = [severity_count(severity, count) for severity, count in report.counts.items() if count]
    return f"{word.say(language)}: {join(', ', counts or [Text('geen bevindingen', 'no findings')]).say(language)}."


def extent(report: Report, language: str) -> str:
    """How many objects were checked, and how many files were skipped."""
    objects = counted(report.objects, _OBJECTS)
    objects = join(" in ", (objects, counted(report.files, _FILES))) if report.files else objects
    text = _CHECKED.format(objects=objects, profile=report.profile)
    if skipped := [counted(count, _SKIPPED.get(kind, _FILES)) for kind, count in report.skipped.items() if count]:
        text = join(" ", (text, Text("Overgeslagen: {files}.", "Skipped: {files}.").format(files=join(", ", skipped))))
    return text.say(language)


def place(finding: Finding) -> str:
    """`file:line`, which terminals and editors open."""
    return f"{finding.file}:{finding.line}" if finding.file and finding.line else finding.file or ""


def subject(finding: Finding) -> str:
    """The object's naam and identificatie."""
    key = finding.identificatie or finding.object
    return f"{finding.name} [{key}]" if finding.name and key else finding.name or key or ""


def attribute(group: MessageGroup, language: str) -> str:
    """The label, and the name in the standard where neither the label nor the message gives that away."""
    name = group.attribute or ""
    label = group.label.say(language) if group.label else name
    evident = name.casefold() == label.replace(" ", "").casefold() or name in group.message.say(language)
    return label if evident else f"{label} ({name})"


def affected(finding: Finding, most: int, language: str) -> str:
    rest = len(finding.affects) - most
    more = [MORE.format(count=number(rest)).say(language)] if rest > 0 else []
    return "; ".join([*finding.affects[:most], *more])


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def visible(text: str) -> str:
    """The text with each control character spelt out, as `\\x1b`."""
    return text if text.isprintable() else _CONTROL.sub(lambda control: repr(control[0])[1:-1], text)


def escaped(text: str) -> str:
    """JSON or Turtle with each control character that is left in its strings as an escape of the same meaning."""
    return text if text.isascii() and "\x7f" not in text else _CONTROL.sub(lambda c: f"\\u{ord(c[0]):04x}", text)


def encoded(text: str) -> bytes:
    """A file name that is not valid Unicode must not stop a report."""
    return text.encode(errors="backslashreplace")
