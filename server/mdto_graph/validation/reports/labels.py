"""What the reports for people say around the findings."""

from mdto_graph import i18n
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding, Severity
from mdto_graph.validation.report import Report
from mdto_graph.validation.reports.groups import MessageGroup

TITLE = Text("Validatierapport", "Validation report")
VALUE = Text("Waarde", "Value")
HINT = Text("Tip", "Hint")
AFFECTS = Text("Betreft", "Affects")
RULE = Text("Regel", "Rule")
SEVERITY = Text("Ernst", "Severity")
NUMBER = Text("Aantal", "Number")
MORE = Text("en nog {count}", "and {count} more")
OTHERS = Text("en nog {count} met een andere melding", "and {count} more with another message")
ABRIDGED = Text(
    "Dit rapport is ingekort. De formaten csv, xlsx en json geven elke bevinding.",
    "This report is abridged. The formats csv, xlsx and json give every finding.",
)

# One, and several.
SEVERITY_NAMES: dict[Severity, tuple[Text, Text]] = {
    "violation": (Text("fout", "violation"), Text("fouten", "violations")),
    "warning": (Text("waarschuwing", "warning"), Text("waarschuwingen", "warnings")),
    "info": (Text("opmerking", "note"), Text("opmerkingen", "notes")),
}
_OBJECTS = (Text("object", "object"), Text("objecten", "objects"))
_FILES = (Text("bestand", "file"), Text("bestanden", "files"))
_SKIPPED = {
    "content": (Text("inhoudsbestand", "content file"), Text("inhoudsbestanden", "content files")),
    "other-xml": (Text("ander XML-bestand", "other XML file"), Text("andere XML-bestanden", "other XML files")),
    "system": (Text("systeembestand", "system file"), Text("systeembestanden", "system files")),
}


def number(count: int, language: str) -> str:
    return i18n.number(count).say(language)


def counted(count: int, names: tuple[Text, Text], language: str) -> str:
    return f"{number(count, language)} {names[count != 1].say(language)}"


def severity_name(severity: Severity, language: str) -> str:
    return SEVERITY_NAMES[severity][0].say(language).capitalize()


def verdict(report: Report, language: str) -> str:
    """Such as "Does not conform: 2 violations, 1 warning." """
    word = Text("Conform", "Conforms") if report.conforms else Text("Niet conform", "Does not conform")
    counts = [counted(count, SEVERITY_NAMES[kind], language) for kind, count in report.counts.items() if count]
    return f"{word.say(language)}: {', '.join(counts) or Text('geen bevindingen', 'no findings').say(language)}."


def extent(report: Report, language: str) -> str:
    """What was checked, and what was passed over."""
    checked = Text(
        "{objects}{files} gecontroleerd met profiel {profile}.", "Checked {objects}{files} against profile {profile}."
    )
    said = checked.say(language).format(
        objects=counted(report.objects, _OBJECTS, language),
        files=f" in {counted(report.files, _FILES, language)}" if report.files else "",
        profile=report.profile,
    )
    skipped = [counted(count, _SKIPPED.get(kind, _FILES), language) for kind, count in report.skipped.items() if count]
    return f"{said} {Text('Overgeslagen', 'Skipped').say(language)}: {', '.join(skipped)}." if skipped else said


def place(finding: Finding) -> str:
    """`file:line`, which terminals and editors open."""
    return f"{finding.file}:{finding.line}" if finding.file and finding.line else finding.file or ""


def subject(finding: Finding) -> str:
    """The object, as its keeper knows it."""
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
    more = [MORE.say(language).format(count=number(rest, language))] if rest > 0 else []
    return "; ".join([*finding.affects[:most], *more])


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def encoded(text: str) -> bytes:
    """A file name that is not valid Unicode must not stop a report."""
    return text.encode(errors="backslashreplace")
