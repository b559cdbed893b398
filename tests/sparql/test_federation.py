"""Every SERVICE here, allowed or not, names a listener that the test has started on loopback."""

from contextlib import suppress

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdto_graph.errors import MdtoGraphError, UsageError
from mdto_graph.sparql.federation import ServiceRefusedError, check_endpoints, permitted
from tests.support.server import listening

# In these, URL stands for the listener. Each is a way to call URL/x that Oxigraph accepts.
PLAIN = [
    "SELECT * { SERVICE <URL/x> { ?x ?y ?z } }",
    "select*{sErViCe<URL/x>{?x ?y ?z}}",
    "SELECT * { SERVICE SILENT <URL/x> { ?x ?y ?z } }",
    "SELECT * { SERVICE # <URL/listed> {\n <URL/x> { ?x ?y ?z } }",
    "SELECT * { SERVICE # <URL/listed>\r<URL/x> { ?x ?y ?z } }",
    "SELECT * { ?s ?p ?o.service<URL/x>{ ?x ?y ?z } }",
    "PREFIX there: <URL/> SELECT * { SERVICE there:x { ?x ?y ?z } }",
    "PREFIX t: <URL/listed> PREFIX t: <URL/x> SELECT * { SERVICE t: { ?x ?y ?z } }",
    "BASE <URL/listed> SELECT * { SERVICE <x> { ?x ?y ?z } }",
    "SELECT * { SERVICE <URL/\\u0078> { ?x ?y ?z } }",
    "SELECT * { FILTER EXISTS { SERVICE <URL/x> { ?x ?y ?z } } }",
    "ASK { { SELECT ?service { OPTIONAL { SERVICE <URL/x> { ?x ?y ?service } } } } }",
    "SELECT * { BIND('SERVICE <URL/listed> {' AS ?a) SERVICE <URL/x> { ?x ?y ?z } }",
]
CONTRIVED = [
    "SELECT * { SERVICESILENT<URL/x>{ ?x ?y ?z } }",
    "PREFIX : <URL/> SELECT * { SERVICE:x { ?x ?y ?z } }",
    "PREFIX : <URL/> SELECT * { ?s ?p trueSERVICE:x { ?x ?y ?z } }",
    "PREFIX : <URL/> PREFIX trueSAAAAAE: <URL/> SELECT * { ?s ?p trueSERVICE:x { ?x ?y ?z } }",
    "SELECT * { ?s ?p 1SERVICE<URL/x>{ ?x ?y ?z } }",
    "SELECT * { VALUES ?where { <URL/x> } LATERAL { SERVICE ?where { ?x ?y ?z } } }",
    "SELECT * { FILTER(1<2)SERVICE#>\n<URL/x>{ ?x ?y ?z } }",
    "SELECT * { FILTER(''<'>')SERVICE<URL/x>{ ?x ?y ?z } FILTER(''<'>') }",
]


@pytest.fixture(scope="module")
def listener():
    with listening() as listener:
        yield listener


def calls(listener, query):
    """The paths that Oxigraph calls for a query."""
    store = ox.Store()
    store.update("INSERT DATA { <urn:s> <urn:p> true, 1 }")
    listener.hits.clear()
    with suppress(SyntaxError, OSError, RuntimeError):
        store.query(query).serialize(format=ox.QueryResultsFormat.JSON)
    return set(listener.hits)


@pytest.mark.parametrize("listed", [[], ["/listed"], ["/", "/x/", "/xx", "/X", "/x?a=b"]])
@pytest.mark.parametrize("query", PLAIN + CONTRIVED)
def test_an_endpoint_that_is_not_listed_is_refused_however_it_is_written(listener, query, listed):
    query = query.replace("URL", listener.url)
    assert calls(listener, query) == {"/x"}
    listener.hits.clear()
    with pytest.raises(ServiceRefusedError, match="--federate"):
        permitted(query, [listener.url + path for path in listed], {})
    assert not listener.hits


@pytest.mark.parametrize("query", PLAIN)
def test_a_listed_endpoint_is_called(listener, query):
    assert calls(listener, permitted(query.replace("URL", listener.url), [f"{listener.url}/x"], {})) == {"/x"}


@pytest.mark.parametrize(
    "clauses", ["SERVICE <URL/listed> {} SERVICE <URL/x> {}", "SERVICE <URL/listed> { SERVICE <URL/x> {} }"]
)
def test_a_listed_endpoint_lets_no_other_through(listener, clauses):
    with pytest.raises(ServiceRefusedError, match="/listed"):
        permitted(f"SELECT * {{ {clauses} }}".replace("URL", listener.url), [f"{listener.url}/listed"], {})


def test_a_listed_endpoint_cannot_redirect_the_call(listener):
    moved = f"{listener.url}/moved"
    assert calls(listener, permitted(f"SELECT * {{ SERVICE <{moved}> {{}} }}", [moved], {})) == {"/moved"}


@pytest.mark.parametrize(
    "query",
    [
        "SELECT ?service ?Service { ?service a ?Service } GROUP BY ?service ?Service",
        "PREFIX service: <urn:service:> ASK { service:service service:a 'Service'@service } # service",
        "SELECT * { ?s ?p 'SERVICE <URL/x> { }', '''\nSERVICE <URL/listed> { }''' }",
        "SELECT * { BIND(1 AS ?service) BIND(2 AS ?saaaaae) }",
    ],
)
def test_the_word_service_elsewhere_is_left_alone(listener, query):
    query = query.replace("URL", listener.url)
    assert permitted(query, [f"{listener.url}/listed"], {}) == query


def test_an_external_store_gets_nothing_that_only_its_own_parser_would_take(listener):
    hidden = f'SELECT * {{ ?s ?p "\\u0022 \\u0053ERVICE <{listener.url}/x> {{}} ?s ?p \\u0022" }}'
    assert permitted(hidden, [], {}) == hidden  # to Oxigraph that is one string
    with pytest.raises(ServiceRefusedError):
        permitted(hidden, [], {}, external=True)
    for dialect in ('DEFINE input:inference "x" ASK {}', "ASK { FILTER(<bif:length>('a')) }", "CLEAR ALL"):
        with pytest.raises(UsageError):
            permitted(dialect, [], {}, external=True)
    assert permitted("ASK { ?s ?p 'caf\\u00E9' }", [], {}, external=True)


@settings(max_examples=200)
@given(data=st.data())
def test_no_mix_of_tokens_reaches_an_unlisted_endpoint(listener, data):
    noise = st.lists(
        st.sampled_from([" ", "\n", "#", "#'\n", ".", "'", "'''", "SILENT", "?s ?p true", "FILTER(1<2)", "{}"]),
        max_size=2,
    ).map("".join)
    clause = st.tuples(
        noise,
        st.sampled_from(["SERVICE", "service"]),
        noise,
        st.sampled_from([f"<{listener.url}/listed>", ":listed", f"<{listener.url}/x>", ":x"]),
        st.just("{}"),
    ).map("".join)
    query = (
        f"PREFIX : <{listener.url}/> SELECT * {{ {data.draw(st.lists(clause, min_size=1, max_size=2).map(''.join))}\n}}"
    )
    try:
        allowed = permitted(query, [f"{listener.url}/listed"], {})
    except MdtoGraphError:
        return
    assert calls(listener, allowed) <= {"/listed"}


@pytest.mark.parametrize(
    "endpoint", ["example.org/sparql", "file:///tmp/x", "https://me:secret@example.org/", "http://"]
)
def test_federate_takes_only_web_addresses(endpoint):
    with pytest.raises(UsageError, match="--federate") as raised:
        check_endpoints([endpoint])
    assert "secret" not in str(raised.value)
