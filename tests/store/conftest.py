import pytest

from mdto_graph.settings import Settings
from mdto_graph.store.backends import open_backend
from tests.support import stores


@pytest.fixture(scope="session")
def oxigraph_server(tmp_path_factory):
    with stores.oxigraph(tmp_path_factory.mktemp("oxigraph")) as store:
        yield store


@pytest.fixture(scope="session")
def virtuoso_server(tmp_path_factory):
    with stores.virtuoso(tmp_path_factory.mktemp("virtuoso"), max_rows=2_500) as store:
        yield store


@pytest.fixture
def empty_store(request):
    """Gives the named external store, emptied."""

    def get(kind):
        store = request.getfixturevalue(f"{kind}_server")
        store.empty()
        return store

    return get


@pytest.fixture(params=["embedded", "oxigraph", "virtuoso"])
def store_settings(request, tmp_path, empty_store):
    """The settings for an empty store of each kind."""
    if request.param == "embedded":
        return Settings(data=tmp_path / "data")
    return empty_store(request.param).settings(tmp_path / "data")


@pytest.fixture
def backend(store_settings):
    backend = open_backend(store_settings)
    yield backend
    backend.close()
