"""Where the tests find their input."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
_SHARED = ROOT.parent / "shared"


def shared(path):
    """A reference file beside the checkout. The test is skipped where those are absent."""
    if not _SHARED.is_dir():
        pytest.skip("the reference files in ../shared are absent")
    return _SHARED / path
