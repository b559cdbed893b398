import re
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from mdto_graph.formats.sidecars import file_names
from mdto_graph.formats.sidecars.folder_tree import sidecar_paths
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, RDF, literal


def paths(names, links=(), bestanden=()):
    graph = Graph()
    for number, name in enumerate(names):
        graph.add(f"_:{number}", RDF.type, MDTO.Bestand if number in bestanden else MDTO.Informatieobject)
        graph.add(f"_:{number}", MDTO.naam, literal(name))
    for part, whole in links:
        graph.add(f"_:{part}", MDTO.isRepresentatieVan if part in bestanden else MDTO.isOnderdeelVan, f"_:{whole}")
    found = dict(sidecar_paths(graph))
    return [found[f"_:{number}"] for number in range(len(names))]


def test_each_informatieobject_is_a_folder_and_a_bestand_lies_in_it():
    names = ["Raad", "B&W: besluit 3/4", "b w besluit 3 4", "nota café.pdf", "Nota Café.PDF"]
    assert paths(names, [(1, 0), (2, 0), (3, 1), (4, 2)], bestanden={3, 4}) == [
        "Raad/Raad.MDTO.xml",
        "Raad/B_W_besluit_3_4/B_W_besluit_3_4.MDTO.xml",
        "Raad/b_w_besluit_3_4-2/b_w_besluit_3_4-2.MDTO.xml",
        "Raad/B_W_besluit_3_4/nota_café.pdf.bestand.MDTO.xml",
        "Raad/b_w_besluit_3_4-2/Nota_Café-2.PDF.bestand.MDTO.xml",
    ]


AWKWARD = [
    "..",
    "../x",
    "",
    "CON",
    "nul.txt",
    "__MACOSX",
    "._x",
    "Thumbs.db",
    "é" * 300 + ".pdf",
    "x.bestand",
    "a\x00b",
]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(AWKWARD) | st.text(), min_size=2, max_size=8), st.sets(st.integers(0, 7)))
def test_any_naam_gives_a_name_that_the_sip_specification_and_every_system_allow(names, bestanden):
    found = paths(names, [(number, 0) for number in range(1, len(names))], bestanden)
    assert len({path.rpartition("/")[2].casefold() for path in found}) == len(names)
    for number, path in enumerate(found):
        assert path.endswith(".bestand.MDTO.xml") == (number in bestanden)
        assert not file_names.is_system(path)
        for name in path.split("/"):
            assert len(name.encode()) <= 255
            assert not re.search(r'[<>:"\\|?*#&\s\x00]|^\.|\.$|^$|^(con|nul)(\.|$)', name, re.I), path


def test_a_deep_chain_and_a_cycle_still_give_every_object_a_usable_path():
    found = paths(["n" * 60] * 2000, [*pairwise(range(2000)), (1999, 0)])
    assert len(set(found)) == 2000
    assert max(map(len, found)) < 800
