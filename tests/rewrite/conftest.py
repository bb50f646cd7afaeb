import pytest

from hydrosheet.formulas.recalculation import compute
from hydrosheet.rewrite import proving


@pytest.fixture
def in_process(monkeypatch):
    """Starting an engine of its own for each small book would take most of a test's time."""
    monkeypatch.setattr(proving, "compute_apart", lambda book, saved: compute(book, fallback=saved))
