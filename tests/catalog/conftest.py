import pytest

from tests.support.deliveries import Archives


@pytest.fixture
def archives(tmp_path):
    made = Archives(tmp_path)
    yield made
    made.catalog.close()
