import pytest

from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, RDF, literal
from mdto_graph.store.index.query import TextQuery
from mdto_graph.store.index.reader import ArchiveIndex
from mdto_graph.store.index.vocabulary import Vocabulary
from mdto_graph.store.index.writer import build_index

PLURALS = """boom bomen, vergunning vergunningen, brief brieven, huis huizen, verslag verslagen, advies adviezen,
bijlage bijlagen, haven havens, weg wegen, plan plannen, stad steden, lid leden, museum musea, kind kinderen,
gemeente gemeenten, akte akten, aanvraag aanvragen, werkzaamheid werkzaamheden, subsidie subsidies, foto fotos,
gewijzigd gewijzigde, ongegrond ongegronde"""


@pytest.mark.parametrize(("one", "several"), [pair.split() for pair in PLURALS.split(",")])
def test_a_singular_and_its_plural_find_each_other(one, several):
    vocabulary = Vocabulary([one, several])
    assert (vocabulary.variants(one)[0], vocabulary.variants(several)[0]) == ([several], [one])


@pytest.mark.parametrize(
    ("word", "compound"),
    [
        ("verordening", "huisvestingsverordening"),
        ("verordeningen", "huisvestingsverordening"),
        ("huisvesting", "huisvestingsverordening"),
        ("vergunning", "omgevingsvergunningaanvragen"),
        ("vergunningen", "kapvergunning"),
        ("boom", "kastanjebomen"),
        ("bomen", "boomgaard"),
        ("plan", "bestemmingsplannen"),
        ("wet", "omgevingswet"),
        ("brug", "fietsbrug"),
        ("raad", "gemeenteraadsvergadering"),
        ("kade", "havenkade"),
        ("besluit", "raadsbesluiten"),
    ],
)
def test_a_word_finds_the_compounds_that_it_is_part_of(word, compound):
    assert Vocabulary([compound]).variants(word) == ([], [compound])


@pytest.mark.parametrize(
    ("word", "other"),
    [
        ("ring", "verzekering"),
        ("ring", "riolering"),
        ("ding", "aanbesteding"),
        ("ordening", "verordening"),
        ("gebied", "bieden"),
        ("gemeente", "mening"),
        ("bouw", "gebouw"),
        ("bom", "bomen"),
        ("arm", "alarm"),
        ("eer", "beheer"),
        ("toren", "kantoren"),
        ("lening", "dienstverlening"),
    ],
)
def test_a_word_does_not_find_what_only_has_its_letters(word, other):
    assert Vocabulary([other]).variants(word) == ([], [])


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    objects = {
        "Huisvestingsverordening": [],
        "Verordeningen": [],
        "Verordening op de markt": [],
        "Brief": ["Over een verordening"],
        "Markt op de verordening": [],
        "Nota": ["oude", "haven"],
        "Kaart": ["De Oude Haven van Zuiderwaard, met één café"],
    }
    triples = []
    for number, (naam, trefwoorden) in enumerate(objects.items()):
        node = f"<https://archief.example/{number}>"
        triples += [(node, RDF.type, MDTO.Informatieobject), (node, MDTO.naam, literal(naam))]
        triples += [(node, MDTO.trefwoord, literal(trefwoord)) for trefwoord in trefwoorden]
    build_index(path := tmp_path_factory.mktemp("dutch") / "index", triples, Iris())
    return ArchiveIndex(path)


def found(index, text):
    return [hit.summary.naam for hit in index.search(text).hits]


def test_the_exact_word_comes_before_its_inflections_and_those_before_compounds(index):
    assert found(index, "verordening")[2:] == ["Brief", "Verordeningen", "Huisvestingsverordening"]
    assert found(index, "verordeningen")[0] == "Verordeningen"
    assert sorted(found(index, "verordeningen")) == sorted(found(index, "verordening"))
    assert found(index, "nota's") == ["Nota"]


def test_quotes_ask_for_those_words_in_that_order_in_one_value(index):
    assert found(index, '"verordening op de markt"') == found(index, "markten „op de markt”")
    assert found(index, '"op de markt"') == ["Verordening op de markt"]
    assert found(index, '"oude haven"') == ["Kaart"]
    assert found(index, '"verordeningen"') == ["Verordeningen"]
    assert sorted(found(index, '"oude haven')) == ["Kaart", "Nota"]


def test_what_matched_is_marked_as_it_was_written(index):
    [text] = index.texts(index.search("cafes").hits[0].summary.iri)
    pieces = TextQuery.parse('cafes "oude haven"').marked(f"Oude {text}", index.vocabulary)
    assert [piece for piece, is_marked in pieces if is_marked] == ["Oude", "Haven", "café"]
    assert "".join(piece for piece, _ in pieces) == "Oude De Oude Haven van Zuiderwaard, met één café"


@pytest.mark.parametrize("typo", ["verodening", "verordenign", "ferordening", "verorddening"])
def test_a_typo_is_corrected_to_a_word_that_only_occurs_in_a_compound(typo):
    assert "verordening" in Vocabulary(["huisvestingsverordening"]).part_one_typo_from(typo)
