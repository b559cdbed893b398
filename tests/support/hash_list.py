"""A list whose IRIs and language tags trouble clients."""

WIJKEN = """
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
<https://stad.example/wijken> a skos:ConceptScheme .
<https://stad.example/wijken#noord> a skos:Concept ; skos:prefLabel "Coöperatiebuurt"@mul .
<https://stad.example/wijken#zuid> a skos:Concept ; skos:prefLabel "Kadewijk"@nl .
<https://stad.example/wijk?a=1+1&b=%C3%A9> a skos:Concept ; skos:prefLabel "Sluiswijk"@nl .
"""
