import pytest

from mdto_graph.sparql import syntax

PREFIXES = {"mdto": "urn:mdto:"}


@pytest.mark.parametrize(
    ("query", "line", "column", "cause"),
    [
        ("SELECT * {\n ?s ?p }", 2, 8, "'}' cannot stand here"),
        ("SELECT * {\r\n ?s ?p 'één' ?x }", 2, 14, "'?x' cannot stand here"),
        ("SELEKT * { ?s ?p ?o }", 1, 1, "'SELEKT' cannot stand here"),
        ("SELECT * { ?s ?p ?o } LIMIT tien", 1, 29, "'tien' cannot stand here"),
        ("SELECT * { ?s mdto:naam ?n ; mtdo:naam ?o }", 1, 30, "the prefix mtdo: is not declared"),
        ("PREFIX x: <urn:x:>\nASK { x:a x:b c:c }", 2, 15, "the prefix c: is not declared"),
        ("SELECT * { ?s ?p ?o # {\n", 1, 24, "ends too soon"),
        ("", 1, 1, "ends too soon"),
        ("SELECT ?a { ?s ?p ?o } GROUP BY ?s", 1, 35, "neither in GROUP BY nor in an aggregate"),
    ],
)
def test_a_syntax_error_names_the_place_and_the_cause(query, line, column, cause):
    error = syntax.explain(query, PREFIXES, syntax.parser_complaint(query, PREFIXES))
    assert cause in str(error)
    assert error.members == {"line": line, "column": column}


@pytest.mark.parametrize("update", ["CLEAR ALL", "# SELECT\nPREFIX select: <urn:select> insert data { <a:a> <a:b> 1 }"])
def test_an_update_is_called_one(update):
    assert "read-only" in str(syntax.explain(update, PREFIXES, syntax.parser_complaint(update, PREFIXES)))


def test_parsing_does_not_evaluate():
    endless = " ".join(f"VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }}" for n in range(15))
    assert syntax.parser_complaint(f"SELECT (COUNT(*) AS ?n) {{ {endless} }} ORDER BY ?n", {}) is None
