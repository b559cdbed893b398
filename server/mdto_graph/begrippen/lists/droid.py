"""Read PRONOM from DROID's signature file, as SKOS."""

from mdto_graph.begrippen.registers import Registers
from mdto_graph.errors import UnreadableError
from mdto_graph.formats.encoding import to_utf8
from mdto_graph.formats.xml.parser import Element, parse_xml
from mdto_graph.i18n import Text
from mdto_graph.model.dates import well_formed
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import DCAT, DCTERMS, OWL, RDF, SKOS, XSD, Term, literal
from mdto_graph.settings import Settings

ROOT_ELEMENT = "FFSignatureFile"

_NO_FORMATS = Text("{file} beschrijft geen enkel bestandsformaat.", "{file} describes no file format.")
_BAD_PUID = Text(
    "{file}, regel {line}: {puid!r} is geen PUID van PRONOM, zoals fmt/17, of staat er tweemaal in.",
    "{file}, line {line}: {puid!r} is not a PUID of PRONOM, such as fmt/17, or is there twice.",
)
_NOTE = Text("Extensies: {extensions}.", "Extensions: {extensions}.")


def read_droid(data: bytes, file: str, scheme: Term, iris: Iris, settings: Settings) -> Graph:
    """The formats with their names, versions, media types and extensions. The byte signatures are not kept."""
    root = parse_xml(to_utf8(data, file).data, file, settings)
    registers = Registers.declared(iris)
    [pronom] = registers.named("PRONOM")
    described = (DCTERMS.title, DCTERMS.description, DCTERMS.publisher)
    graph = Graph((scheme, p, value) for p in described for value in pronom.as_list.head.values(pronom.term, p))
    graph.add(scheme, RDF.type, SKOS.ConceptScheme)
    if version := root.get("Version"):
        graph.add(scheme, OWL.versionInfo, literal(version))
    if well_formed(day := root.get("DateCreated", "")[:10], XSD.date):
        graph.add(scheme, DCTERMS.issued, literal(day, XSD.date))
    for element in root.iter("{*}FileFormat"):
        entry = pronom.with_code(puid := element.get("PUID", ""))
        if entry is None or graph.value(entry.term, RDF.type):
            raise UnreadableError(_BAD_PUID.format(file=file, line=element.sourceline, puid=puid))
        graph.extend([(entry.term, RDF.type, SKOS.Concept), (entry.term, SKOS.notation, literal(entry.code))])
        graph.extend((entry.term, *fact) for fact in _facts(element, registers))
    if not graph.column(SKOS.notation):
        raise UnreadableError(_NO_FORMATS.format(file=file))
    return graph


def _facts(element: Element, registers: Registers) -> list[tuple[Term, Term]]:
    name, version = (" ".join(element.get(key, "").split()) for key in ("Name", "Version"))
    facts = [(SKOS.prefLabel, literal(name))]
    if version:
        facts += [(OWL.versionInfo, literal(version)), (SKOS.altLabel, literal(f"{name} {version}"))]
    [iana] = registers.named("IANA")
    media_types = filter(None, map(iana.with_code, element.get("MIMEType", "").split(",")))
    facts += ((DCAT.mediaType, media_type.term) for media_type in media_types)
    if extensions := [text for one in element.iter("{*}Extension") if (text := (one.text or "").strip())]:
        note = _NOTE.format(extensions=", ".join(extensions))
        facts += [(SKOS.note, literal(note.nl, language="nl")), (SKOS.note, literal(note.en, language="en"))]
    return facts
