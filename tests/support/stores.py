"""Real external stores. A test that needs one is skipped where it is not installed."""

from contextlib import contextmanager

import pytest

from benchmarks import stores


def _skipping(start):
    @contextmanager
    def started(*arguments, **options):
        try:
            with start(*arguments, **options) as store:
                yield store
        except stores.NotInstalledError as error:
            pytest.skip(str(error))

    return started


oxigraph, virtuoso = _skipping(stores.oxigraph), _skipping(stores.virtuoso)
