"""The JSON Schemas of what /api/v1 takes and gives."""

from typing import Any, TypeAlias, get_args

from mdto_graph.begrippen.matcher import Match
from mdto_graph.model.findings import SEVERITIES

Json: TypeAlias = dict[str, Any]


def ref(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}


def text(description: str = "", *, optional: bool = False) -> Json:
    return {"type": ["string", "null"] if optional else "string"} | (
        {"description": description} if description else {}
    )


def array(items: Json) -> Json:
    return {"type": "array", "items": items}


def record(required: Json, optional: Json | None = None) -> Json:
    """Later releases may add members, so none is forbidden."""
    return {"type": "object", "required": list(required), "properties": required | (optional or {})}


_COUNT = {"type": "integer", "minimum": 0}
_FLAG = {"type": "boolean"}
_MAYBE = text(optional=True)
_MOMENT = {"type": "string", "format": "date-time"}
_YEAR = {"type": ["integer", "null"]}
_COUNTS = record(dict.fromkeys(SEVERITIES, _COUNT))
_BEGRIP = {"uri": text(), "label": text(), "code": _MAYBE, "list": text("The name of its list.")}
_RESOLVED = _BEGRIP | {
    "match": {"enum": list(get_args(Match)), "description": "What the question had in common with the begrip."},
    "listed": _FLAG | {"description": "False for an entry of a register that is known by its code alone."},
    "deprecated": _FLAG,
    "successors": array(text()),
    "xml": text("The MDTO-XML to put in metadata."),
    "turtle": text("The same in Turtle."),
}
_NEAR = {"suggestions": array(ref("Begrip")), "candidates": array(ref("Begrip"))}
_USED = {"oneOf": [{"type": "null"}, record({"label": _MAYBE, "uri": _MAYBE})]}

SCHEMAS = {
    "Problem": record(
        {"type": text(), "title": text(), "status": {"type": "integer"}, "detail": text("The cause.")},
        _NEAR | {"report": ref("Report"), "problems": array(text())},
    ),
    "Finding": record(
        {
            "rule": text(),
            "severity": {"enum": list(SEVERITIES)},
            "message": text(),
            "hint": text("How to mend it.", optional=True),
            "object": text("The object's IRI, or its identificatie.", optional=True),
            **dict.fromkeys(("name", "identificatie", "attribute", "label", "value", "file", "excerpt"), _MAYBE),
            "line": {"type": ["integer", "null"]},
            "affects": array(text()),
        }
    ),
    "Report": record(
        {
            "conforms": _FLAG | {"description": "Only a violation makes this false."},
            "profile": text(),
            "objects": _COUNT,
            "counts": _COUNTS,
            "files": _COUNT,
            "skipped": {"type": "object", "additionalProperties": _COUNT},
            "skipped_names": {"type": "object", "additionalProperties": {"type": "array", "items": {"type": "string"}}},
            "notices": array(text()),
            "rules": {"type": "object", "additionalProperties": text()},
            "findings": array(ref("Finding")),
        }
    ),
    "Question": {
        "oneOf": [text("A label."), record({}, dict.fromkeys(("label", "code", "list", "attribute"), _MAYBE))]
    },
    "Begrip": record(_BEGRIP),
    "Resolved": record(_RESOLVED),
    "Answer": record(
        {"status": {"type": "integer", "description": "The HTTP status that the question would have had alone."}},
        _RESOLVED | _NEAR | {"detail": text()},
    ),
    "Found": record(
        {
            "type": {"enum": ["begrippenlijst", "begrip", "term", "informatieobject", "bestand"]},
            "uri": text(),
            "label": _MAYBE,
        },
        {"code": _MAYBE, "list": text(), "archive": text(), "from": _YEAR, "to": _YEAR}
        | dict.fromkeys(("aggregatieniveau", "waardering", "bestandsformaat"), _USED),
    ),
    "SearchResults": record(
        {
            **dict.fromkeys(("total", "offset", "limit"), _COUNT),
            "more": _FLAG | {"description": "Always false: `total` is exact."},
            "results": array(ref("Found")),
            "facets": {
                "type": "object",
                "description": "For each filter its values among the results; `value` is what the filter takes.",
                "additionalProperties": array(record({"value": text(), "label": text(), "count": _COUNT})),
            },
            "unavailable": array(text("An archive that is too damaged to search.")),
            "suggestion": text("`q` with its typos corrected.", optional=True),
        }
    ),
    "Vernietigingslijst": record(
        {
            **dict.fromkeys(("archive", "date", "drawn_up", "archive_modified", "fingerprint"), text()),
            "basis": array(text()),
            "totals": {
                "type": "object",
                "additionalProperties": record(
                    {"rows": _COUNT}, dict.fromkeys(("stukken", "bestanden", "bytes"), _COUNT)
                ),
            },
            "already_destroyed": _COUNT,
            **dict.fromkeys(("due", "set_apart", "undecided"), array(ref("VernietigingslijstRow"))),
        }
    ),
    "VernietigingslijstRow": record(
        {
            **dict.fromkeys(("uri", "naam"), text()),
            **dict.fromkeys(("kenmerk", "aggregatieniveau", "part_of", "from", "to", "archiefvormer"), _MAYBE),
            **dict.fromkeys(("informatiecategorie", "selectielijst", "termijn", "einddatum"), _MAYBE),
            "checked": _FLAG | {"description": "Whether its category is in a loaded selectielijst."},
            "reasons": array(record({"code": text(), "message": text(), "objects": array(text())})),
        },
        dict.fromkeys(("stukken", "bestanden", "bytes"), _COUNT),
    ),
    "Import": record(
        {
            **dict.fromkeys(("number", "added", "updated", "unchanged", "removed", "withheld", "left_out"), _COUNT),
            **dict.fromkeys(("started", "ended"), _MOMENT),
            **dict.fromkeys(("replace", "conforms"), _FLAG),
            "source": text(),
            "counts": _COUNTS,
        }
    ),
    "Archive": record(
        {
            "name": text(),
            "uri": text("Also the name of its graph."),
            **dict.fromkeys(("objects", "informatieobjecten", "bestanden", "triples", "withdrawn"), _COUNT),
            **dict.fromkeys(("title", "description"), text()),
            **dict.fromkeys(("created", "modified"), _MOMENT),
            "conforms": _FLAG | {"description": "The verdict on the latest delivery."},
            "imports": array(ref("Import")) | {"description": "The oldest first."},
        },
        {
            "notices": array(text()) | {"description": "After an import: what was left out, or stays public."},
            "dry_run": _FLAG | {"description": "True if this is what the archive would be."},
            "changes": record(
                dict.fromkeys(("added", "updated", "removed"), array(record({"uri": text(), "naam": text()})))
            )
            | {"description": "After a dry run: up to 100 objects of each kind."},
            "report": ref("Report"),
        },
    ),
    "Withdrawal": record(
        {
            **dict.fromkeys(("archive", "naam"), text()),
            "iri": text("Null for an object that was only referred to.", optional=True),
            **dict.fromkeys(("objects", "informatieobjecten", "bestanden", "references"), _COUNT),
            "also_in": array(text()) | {"description": "Other archives with a copy, which stays."},
            "dry_run": _FLAG,
        }
    ),
    "Usage": record(
        {
            "attribute": text(),
            **dict.fromkeys(("label", "code", "list"), _MAYBE),
            "uri": text("The begrip that it resolves to, if any.", optional=True),
            "objects": _COUNT,
            "kind": {"enum": ["begrip", "actor"], "description": "An actor has its naam, kenmerk and bron here."},
        }
    ),
    "List": record(
        {
            **dict.fromkeys(("name", "uri", "title", "version"), text()),
            **dict.fromkeys(("publisher", "scope", "extends"), _MAYBE),
            **dict.fromkeys(("closed", "shipped", "register"), _FLAG),
            "begrippen": _COUNT,
            "versions": array(record({"version": text(), "issued": text(), "begrippen": _COUNT})),
        }
    ),
    "ListVersion": record(
        {
            **dict.fromkeys(("name", "uri", "version"), text()),
            **dict.fromkeys(("begrippen", "added", "changed", "deprecated"), _COUNT),
            "new_version": _FLAG | {"description": "False if the file says what the newest version says."},
            "warnings": array(text()),
            "dry_run": _FLAG,
        }
    ),
}
