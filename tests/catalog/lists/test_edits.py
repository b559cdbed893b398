import pytest

from mdto_graph.begrippen.lists.columns import HEADERS
from mdto_graph.begrippen.lists.history import Changes
from mdto_graph.catalog.lists import edits, preview
from mdto_graph.catalog.lists.publication import ListFileOptions, ListMetadata, add_list
from mdto_graph.errors import MdtoGraphError
from tests.support.deliveries import begrip, informatieobject

TABLE = "Onze lijst\n\nSoort;Sleutel;Soort\nBrief;1;Post.\nNota;2;Advies.\n"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "lijst.csv").write_text(TABLE, encoding="utf-8")
    return tmp_path / "lijst.csv"


def test_a_table_is_previewed_added_with_chosen_roles_and_then_edited_a_begrip_at_a_time(archives, file):
    catalog = archives.catalog
    archives.xml(*(informatieobject(label, classificatie=begrip(label, "DMS")) for label in ("Kaart", "Epistel")))
    shown = preview.preview_table(catalog, file)
    assert (shown.header_row, shown.row_count, shown.rows[0]) == (3, 2, ["Brief", "1", "Post."])
    assert shown.columns == [("Soort", None), ("Sleutel", None), ("Soort", None)]
    reading = ListFileOptions(roles=["label", "code", "definition"], header_row=shown.header_row)
    add_list(catalog, file, "soorten", ListMetadata(title="Soorten", publisher="Wij"), reading)
    brief, nota = (one.iri for one in catalog.registry().lists["soorten"].begrippen.values())

    kaart = edits.add_begrip(catalog, "soorten", " Kaart ", "3", "Een plan.", broader="1", known_as="DMS")
    assert (kaart.version, kaart.changes.added, kaart.relinked) == ("2", 1, {"proef": 1})
    assert edits.add_alternative_label(catalog, brief, "Epistel").relinked == {"proef": 1}
    assert edits.reword_begrip(catalog, brief, "Een\r\nbericht.").changes == Changes(changed=1)
    assert not edits.reword_begrip(catalog, brief, "Een\nbericht.").is_new_version
    assert edits.deprecate_begrip(catalog, nota, "Kaart").changes == Changes(deprecated=1)

    source = catalog.registry().lists["soorten"]
    now = {one.label: one for one in source.begrippen.values()}
    assert (source.version.label, source.title.nl, source.publisher) == ("5", "Soorten", "Wij")
    assert (now["Brief"].code, now["Brief"].definition.nl, now["Brief"].deprecated) == ("1", "Een\nbericht.", False)
    assert now["Nota"].successors == now["Brief"].narrower == (f"<{kaart.begrip}>",)

    for refused, words in [
        (lambda: edits.add_begrip(catalog, "soorten", "epistel"), "is a label of 'Brief' already"),
        (lambda: edits.add_begrip(catalog, "soorten", "Memo", "1"), "the code '1' is also"),
        (lambda: edits.add_begrip(catalog, "soorten", "Memo", broader="Niets"), "no begrip 'Niets'"),
        (lambda: edits.add_begrip(catalog, "soorten", " - "), "Give a label"),
        (lambda: edits.add_begrip(catalog, "soorten", "Me\x1bmo"), "not text"),
        (lambda: edits.add_begrip(catalog, "waarderingen", "Misschien"), "shipped list"),
        (lambda: edits.deprecate_begrip(catalog, brief, "Brief"), "cycle"),
        (lambda: edits.deprecate_begrip(catalog, brief, "Nota"), "itself deprecated"),
        (lambda: edits.reword_begrip(catalog, f"{brief}x", "Iets."), "is in no list"),
    ]:
        with pytest.raises(MdtoGraphError, match=words):
            refused()
    assert catalog.registry().lists["soorten"].version.label == "5"


def test_every_role_can_be_chosen_in_a_preview():
    assert preview.ROLES.keys() == HEADERS.keys()


def test_a_dry_run_says_what_the_real_one_does_and_writes_nothing(archives, file):
    def add(**options):
        about, reading = ListMetadata(title="DMS"), ListFileOptions(columns=["label=Soort"])
        return add_list(archives.catalog, file, "soorten", about, reading, **options)

    assert add(dry_run=True).size == 2
    assert not archives.catalog.settings.data.exists()
    archives.xml(informatieobject("a", classificatie=begrip("Nota", "DMS")))
    version, tried = archives.view.snapshot.version, add(dry_run=True)
    assert (archives.view.snapshot.version, tried.relinked) == (version, {"proef": 1})
    assert vars(add()) == vars(tried) | {"dry_run": False}
