import io
import json
import unicodedata

import pyoxigraph as ox
import pytest
import rdflib
from rdflib.compare import isomorphic

from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.formats.rdf.jsonld_context import context
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS, rdf_bytes, read_rdf_file, stream_rdf
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, RDF, XSD, literal
from mdto_graph.settings import Settings
from tests.support.mdto_xml import TURTLE, content, read, save

IRIS = Iris()
Z1 = "<https://duinrode.example/z1>"
CONTEXT_URL = "https://archief.example/mdto/def/mdto/context.jsonld"


def written(syntax, graph=None):
    quads = (ox.Quad(*quad.triple, graph) for quad in ox.parse(TURTLE, ox.RdfFormat.TURTLE))
    return ox.serialize(quads, format=syntax).decode()


@pytest.fixture
def clean(tmp_path):
    return content(read(save(tmp_path / "clean.ttl", TURTLE)))


SYNTAXES = {
    "turtle": TURTLE,
    "sparql style": TURTLE.replace("@prefix", "PREFIX").replace("> .\n", ">\n"),
    "n-triples": written(ox.RdfFormat.N_TRIPLES),
    "n-quads": written(ox.RdfFormat.N_QUADS, ox.NamedNode("urn:g")),
    "trig": written(ox.RdfFormat.TRIG, ox.NamedNode("urn:g")),
    "rdf/xml": written(ox.RdfFormat.RDF_XML),
    "json-ld": written(ox.RdfFormat.JSON_LD, ox.NamedNode("urn:g")),
}
SAVED = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "white space": lambda text: text.replace("Z-1", " Z-1  "),
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("text", SYNTAXES.values(), ids=SYNTAXES)
def test_every_syntax_is_recognised_and_read_however_it_was_saved(tmp_path, clean, text, saved):
    delivery = read(save(tmp_path / "export", saved(text)))
    assert (content(delivery), delivery.findings) == (clean, [])


@pytest.mark.parametrize("syntax", ["turtle", "json-ld", "rdf/xml"])
def test_a_legacy_encoding_is_named_and_the_rest_is_read(tmp_path, clean, syntax):
    delivery = read(save(tmp_path / "export", SYNTAXES[syntax].encode("cp1252")))
    assert content(delivery) == clean
    assert ["Windows-1252" in finding.message.en for finding in delivery.findings] == [True]


def test_a_line_break_in_a_value_is_the_same_from_windows(tmp_path):
    text = TURTLE + 'ex:z1 mdto:omschrijving """een\ntwee""" .'
    assert read(save(tmp_path / "z.ttl", text.replace("\n", "\r\n"))).graph.string(Z1, MDTO.omschrijving) == "een\ntwee"


def test_literals_keep_their_spelling(tmp_path):
    path = save(tmp_path / "z.ttl", f'<id/x> <urn:p> 007, "P18M"^^{XSD.duration}, " a . <<( b "@NL .')
    assert read_rdf_file(path, IRIS, Settings()).values(IRIS.term("id/x"), "<urn:p>") == (
        literal("007", XSD.integer),
        literal("P18M", XSD.duration),
        '" a . <<( b "@nl',
    )


def test_a_json_key_that_no_context_maps_is_not_part_of_the_graph(tmp_path):
    path = save(tmp_path / "z.json", '{"@id": "urn:a", "urn:p": {"@value": "x", "@language": "NL"}, "notitie": 1}')
    assert list(read(path).graph) == [("<urn:a>", "<urn:p>", '"x"@nl')]


def test_blank_nodes_of_two_files_stay_apart(tmp_path):
    for name in "ab":
        save(tmp_path / f"{name}.nt", f'_:x {RDF.type} {MDTO.Bestand} .\n_:x {MDTO.naam} "{name}" .\n')
    assert len(read(tmp_path).origins) == 2


@pytest.mark.parametrize(
    ("wrong", "right", "line", "words"),
    [
        ("https://www.nationaalarchief.nl/mdto#", str(MDTO), 1, f"mdto#. In RDF, MDTO's namespace is {MDTO}"),
        ("https://www.nationaalarchief.nl/mdto", str(MDTO), 1, str(MDTO)),
        ("http://www.nationaalarchief.nl/mdto/", str(MDTO), 1, str(MDTO)),
        ("mdto:waardeering", "mdto:waardering", 8, "Write mdto:waardering."),
        ("mdto:informatieobject", "mdto:Informatieobject", 4, "Write mdto:Informatieobject."),
    ],
)
def test_a_wrong_namespace_or_name_gives_one_violation_and_is_read_as_meant(tmp_path, clean, wrong, right, line, words):
    delivery = read(save(tmp_path / "z.ttl", TURTLE.replace(right, wrong)))
    [finding] = delivery.findings
    assert (finding.severity, finding.line, content(delivery)) == ("violation", line, clean)
    assert words in f"{finding.message} {finding.hint}"


def test_the_xml_spelling_is_read_with_a_warning(tmp_path):
    delivery = read(save(tmp_path / "z.ttl", TURTLE + 'ex:z1 mdto:dekkingInTijd [ mdto:dekkingInTijdEinddatum "x" ] .'))
    assert [(finding.severity, finding.line) for finding in delivery.findings] == [("warning", 15)]
    assert delivery.graph.string(Z1, MDTO.dekkingInTijd, MDTO.dekkingInTijdEindDatum) == "x"


def test_an_unknown_mdto_property_is_a_violation_but_another_vocabulary_is_not(tmp_path):
    [finding] = read(save(tmp_path / "z.ttl", TURTLE + 'ex:z1 mdto:kleur "rood" ; ex:kleur "rood" .')).findings
    assert (finding.message.en, finding.node) == ("MDTO has no attribute kleur.", Z1)


def test_a_finding_in_turtle_has_the_line_of_its_value(tmp_path):
    text = TURTLE + 'ex:z1 mdto:event ex:e .\nex:e a mdto:EventGegevens ;\n    mdto:eventTijd "gisteren" .\n'
    origin = read(save(tmp_path / "z.ttl", text)).origins[Z1]
    label = [(MDTO.beperkingGebruik, "_:a"), (MDTO.beperkingGebruikType, "_:b"), (MDTO.begripLabel, '"Geen beperking"')]
    event = (MDTO.event, "<https://duinrode.example/e>")
    assert origin.locate(label).line == 12
    assert origin.locate([event, (MDTO.eventTijd, '"gisteren"')]) == (17, 'mdto:eventTijd "gisteren" .')
    assert origin.locate([event, (MDTO.eventType, None)]).line == 16
    assert origin.locate([(MDTO.taal, None)]).line == 4


@pytest.mark.parametrize(
    "named", [CONTEXT_URL, [CONTEXT_URL, {"ex": "urn:"}], {"@import": CONTEXT_URL}, context(IRIS)["@context"]]
)
def test_a_document_that_uses_the_served_context_is_read_without_the_network(tmp_path, named):
    document = {"@context": named, "@id": "urn:b", "@type": "Bestand", "naam": "a.pdf", "omvang": 7}
    document |= {"isRepresentatieVan": "urn:i", "URLBestand": "https://duinrode.example/a"}
    assert dict(read(save(tmp_path / "z.json", json.dumps(document))).graph.about("<urn:b>")) == {
        RDF.type: MDTO.Bestand,
        MDTO.naam: '"a.pdf"',
        MDTO.omvang: literal("7", XSD.integer),
        MDTO.isRepresentatieVan: "<urn:i>",
        MDTO.URLBestand: literal("https://duinrode.example/a", XSD.anyURI),
    }


REMOTE = "The remote context https://elders.example/c is not fetched"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("z.ttl", TURTLE.replace("mdto:naam", "naam:x"), "z.ttl, line 7, column 5: This is not valid Turtle"),
        ("z.nq", "<a:a> <a:b> <a:c> <a:g> .\n<a:a> <a:b> .", "line 2, .* N-Quads"),
        ("z.ttl", "<a:a> <a:b> <<( <a:a> <a:b> <a:c> )>> .", "RDF 1.2"),
        ("z.ttl", "<a:a> <a:b> " + "<<( <a:a> <a:b> " * 50_000, "RDF 1.2"),
        ("z.rdf", SYNTAXES["rdf/xml"][:-12], r"line \d+, .* not well-formed"),
        ("z.rdf", SYNTAXES["rdf/xml"].replace("?>", '?><!DOCTYPE x [<!ENTITY a SYSTEM "b">]>'), "DTD"),
        ("z.jsonld", '{"@id": "urn:a",\n}', "line 2, column 1: This is not valid JSON"),
        ("z.jsonld", '{"@id": "urn:a", "urn:p": 1, "urn:p": 2}', 'key "urn:p" occurs twice'),
        ("z.jsonld", json.dumps({"@context": {f"t{n}": f"t{n + 1}:x" for n in range(20_000)}}), "chain of more than"),
        ("z.jsonld", '{"@id": "dossier 7", "urn:p": 1}', '"dossier 7" stands where an IRI'),
        ("z.jsonld", json.dumps({"@context": CONTEXT_URL, "classificatie": "Bouw en wonen"}), '"Bouw en wonen" stands'),
        ("z.jsonld", '{"urn:p": {"@value": "x", "@language": "nl NL"}}', "language tag"),
        ("z.jsonld", '{"@context": "https://elders.example/c"}', REMOTE),
        ("z.jsonld", '{"@context": {"a": {"@id": "urn:a", "@context": ["https://elders.example/c"]}}}', REMOTE),
        ("z.jsonld", '{"@context": {"@import": "https://elders.example/c"}}', REMOTE),
    ],
    ids=lambda value: value[:30],
)
def test_unreadable_rdf_gets_one_line_that_names_the_cause(tmp_path, name, text, message):
    with pytest.raises(UnreadableError, match=message):
        read(save(tmp_path / name, text))


def skolem(name):
    return f"{IRIS.skolem_prefix}{name}>"


def awkward_graph():
    texts = ['a "b" \\ <c> & ]]>', "een\r\ntwee\tdrie", " é😀 ", ""]
    values = [*map(literal, texts), '"x"@nl', literal("007", XSD.integer), literal("7", XSD.integer), "<urn:a?b&c>"]
    values += [literal("true", XSD.boolean), literal("1", XSD.boolean), literal("x", "<urn:type>"), MDTO["a.b."]]
    predicates = (MDTO.naam, MDTO.omvang, MDTO.event, MDTO.taal, MDTO.xsd, RDF.type, "<https://x.example/p-1>")
    triples = [(Z1, predicate, value) for predicate in predicates for value in values]
    triples += [(Z1, "<urn:p>", skolem("shared")), (Z1, "<urn:q>", skolem("shared")), (Z1, "<urn:q>", "_:nothing")]
    triples += [(skolem("shared"), "<urn:p>", "_:c0"), ("_:r1", "<urn:p>", "_:r2"), ("_:r2", "<urn:q>", "_:r1")]
    return Graph(triples + [(f"_:c{n}", f"<urn:p{n}>", f"_:c{n + 1}") for n in range(120)])


def canonical(data, syntax):
    dataset = ox.Dataset(ox.parse(data, syntax))
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def streamed(graph, format, iris):
    out = io.BytesIO()
    stream_rdf(graph, lambda nodes: graph.closure(nodes, lambda _: False), format, out, iris)
    return out.getvalue()


@pytest.mark.parametrize("write", [rdf_bytes, streamed])
@pytest.mark.parametrize("format", RDF_FORMATS)
def test_what_is_written_is_the_same_graph_with_blank_nodes_for_skolem_iris(tmp_path, format, write):
    graph = awkward_graph()
    data = write(graph, format, IRIS)
    expected = "".join(f"{s} {p} {o} .\n" for s, p, o in graph).replace(skolem("shared"), "_:shared")
    assert canonical(data, RDF_FORMATS[format].syntax) == canonical(expected, ox.RdfFormat.N_TRIPLES)
    assert len(read_rdf_file(save(tmp_path / "z", data), IRIS, Settings())) == len(graph)


@pytest.mark.parametrize("format", RDF_FORMATS)
def test_rdflib_reads_every_format_as_the_same_graph(format):
    graph = data_files.load("vocabularies", "waarderingen", IRIS)
    graph = Graph(
        [*graph, *((str(q.subject), str(q.predicate), str(q.object)) for q in ox.parse(TURTLE, ox.RdfFormat.TURTLE))]
    )
    parsed = rdflib.Graph().parse(data=rdf_bytes(graph, format, IRIS), format=RDF_FORMATS[format].media_type)
    assert isomorphic(parsed, rdflib.Graph().parse(data="".join(f"{s} {p} {o} .\n" for s, p, o in graph), format="nt"))


def test_turtle_is_written_for_people_to_read():
    triples = [(Z1, MDTO.archiefvormer, skolem("a")), (skolem("a"), MDTO.verwijzingNaam, '"Duinrode"')]
    triples += [
        (Z1, "<urn:p>", "_:list"),
        ("_:list", RDF.first, literal("7", XSD.integer)),
        ("_:list", RDF.rest, RDF.nil),
    ]
    assert rdf_bytes([*triples, (Z1, RDF.type, MDTO.Informatieobject)], "turtle", IRIS).decode() == (
        f"@prefix mdto: <{MDTO}> .\n\n{Z1}\n    a mdto:Informatieobject ;\n"
        '    mdto:archiefvormer [ mdto:verwijzingNaam "Duinrode" ] ;\n    <urn:p> ( 7 ) .\n'
    )


def test_a_property_that_rdf_xml_cannot_name_is_refused_by_name():
    with pytest.raises(UsageError, match="<urn:12>"):
        rdf_bytes([(Z1, "<urn:12>", '"x"')], "rdfxml", IRIS)


def test_a_json_ld_key_that_the_context_does_not_map_gives_a_warning(tmp_path):
    text = '{"@context": {"naam": "urn:naam"}, "@id": "urn:a", "naam": "A",\n"omschrijving": ["B", "C"]}'
    [finding] = read(save(tmp_path / "z.jsonld", text)).findings
    assert (finding.severity, finding.line, '"omschrijving"' in finding.message.en) == ("warning", 2, True)


def test_rdf_xml_is_read_with_the_entities_that_an_ontology_editor_writes(tmp_path):
    text = f"""<!DOCTYPE Ontology [ <!ENTITY mdto "{MDTO}" > ]>
        <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:m="&mdto;">
        <rdf:Description rdf:about="urn:a"><rdf:type rdf:resource="&mdto;Bestand"/>
        <m:naam><![CDATA[&mdto;]]>&amp;mdto;</m:naam></rdf:Description></rdf:RDF>"""
    delivery = read(save(tmp_path / "z.owl", text))
    assert delivery.graph.string("<urn:a>", MDTO.naam) == "&mdto;&mdto;"
    assert delivery.origins["<urn:a>"].locate([]).line == 3


@pytest.mark.parametrize(
    "text",
    [
        '{"@id": "urn:a", "urn:p": {"@value": "x", "@language": ""}}',
        '{"@context": {"@language": ""}, "@id": "urn:a", "urn:p": "x"}',
        '<RDF xmlns="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        '<Description r:about="urn:a" xml:lang="nl"><p xmlns="urn:" xml:lang="">x</p></Description></RDF>',
    ],
)
def test_an_empty_language_tag_is_no_language(tmp_path, text):
    assert list(read(save(tmp_path / "z", text)).graph) == [("<urn:a>", "<urn:p>", '"x"')]
