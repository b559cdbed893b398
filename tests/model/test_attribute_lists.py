import json
import shutil
import subprocess
import sys

from mdto_graph.model import data_files
from tests.support.files import ROOT
from tests.validation.deliveries import PREFIXES, VALID

IN_ONTOLOGY = """
mdto:bijnaam a owl:DatatypeProperty ; rdfs:domain mdto:Informatieobject ; rdfs:range xsd:string ;
    rdfs:label "Bijnaam"@nl, "Nickname"@en ; skos:definition "Een andere naam."@nl, "Another name."@en .
"""
IN_SHAPES = """
:bijnaam a sh:PropertyShape ; mg:rule rule:structure ; sh:path mdto:bijnaam ; sh:order 24 ; sh:datatype xsd:string .
"""
# The model is read once in a process, so another model needs another process.
VALIDATE = """import pathlib, sys
from mdto_graph.model import data_files
data_files.ROOT = pathlib.Path(sys.argv.pop(1))
from mdto_graph.cli import main
main()"""


def test_the_lists_in_the_shapes_file_are_up_to_date():
    on_disk = (ROOT / "shapes/mdto.ttl").read_text(encoding="utf-8")
    assert on_disk == data_files.turtle("shapes", "mdto"), "Run python -m mdto_graph.model.attribute_lists"


def test_a_new_attribute_is_checked_after_one_edit_to_the_ontology_and_one_to_the_shapes(tmp_path):
    for folder, addition in (("ontology", IN_ONTOLOGY), ("shapes", IN_SHAPES), ("vocabularies", "")):
        shutil.copytree(ROOT / folder, tmp_path / folder)
        if addition:
            with (tmp_path / folder / "mdto.ttl").open("a", encoding="utf-8") as file:
                file.write(addition)
    data = ':serie mdto:bijnaam "Bouw" . :dossier mdto:bijnaam " " . :scan mdto:bijnaam "Scan" .'
    (tmp_path / "data.ttl").write_text(PREFIXES + VALID + data, encoding="utf-8")

    command = [sys.executable, "-c", VALIDATE, tmp_path, "validate", "data.ttl", "--format", "json"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=False)
    findings = [(one["rule"], one["name"], one["attribute"]) for one in json.loads(done.stdout)["findings"]]
    assert findings == [("empty-value", "Terras De Linde", "bijnaam"), ("structure", "besluit.pdf", "bijnaam")]
