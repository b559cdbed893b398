import gzip
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import literal
from mdto_graph.store import ntriples
from mdto_graph.store.copy import Move

OLD, NEW = "https://één.example", "https://één.example/mdto"
MOVE = Move(Iris(OLD), Iris(NEW))

_PATHS = ["/id/a", "/def/graph#b", "/.well-known/genid/c"]
iris = st.sampled_from(
    [(f"<{OLD}{path}>", f"<{NEW}{path}>") for path in _PATHS]
    + [(term, term) for term in (f"<{OLD}/stukken/1>", f"<{OLD}.org/id/a>", f"<https://x.example/?u={OLD}/id/a>")]
)
texts = st.lists(st.sampled_from([f"<{OLD}/id/a>", f"{OLD}/id/a", " ", '"', "\\", "\n", " ."])).map("".join)
literals = texts.map(lambda text: (literal(text),) * 2) | st.builds(
    lambda text, datatype: tuple(literal(text, term) for term in datatype), texts, iris
)


@given(st.lists(st.tuples(iris, iris, iris | literals), min_size=1, max_size=4))
def test_minted_iris_move_and_other_iris_and_text_stay(triples):
    (before,), (after,) = (ntriples.pieces([term[side] for term in triple] for triple in triples) for side in (0, 1))
    assert MOVE.lines(before) == after


@pytest.mark.parametrize("ensure_ascii", [True, False])
def test_documents_move_like_graphs_also_when_compressed(ensure_ascii):
    def document(base):
        return [f"<{base}/id/a>", f"{base}/id/a", literal(f"{OLD}/id/a"), f"<{OLD}/stukken/1>"]

    content = json.dumps(document(OLD), ensure_ascii=ensure_ascii).encode()
    assert json.loads(MOVE.document(content)) == document(NEW)
    assert json.loads(gzip.decompress(MOVE.document(gzip.compress(content)))) == document(NEW)
