"""The root finder, against closed forms."""

import math

import numpy as np
import pytest

from hydrosheet.calc.common.roots import find_root
from hydrosheet.core.errors import DomainError

KNOWN = [
    (lambda x: x * x - 2, 0.0, 2.0, math.sqrt(2)),
    (lambda x: np.exp(x) - 10, 50.0, -50.0, math.log(10)),
    (lambda x: 1 / x - 1e7, 0.0, 1e3, 1e-7),
    (lambda x: x**5 - 1e-100, 0.0, 1e10, 1e-20),
    (lambda x: (x - 1) ** 3, -4.0, 3.3, 1.0),
    (lambda x: np.cbrt(x - 0.3), 0.0, 1.0, 0.3),
    (lambda x: x, -1.0, 2.5, 0.0),
    (lambda x: x - 1, 1.0, 2.0, 1.0),
]


@pytest.mark.parametrize(("residual", "low", "high", "root"), KNOWN)
def test_full_precision_for_a_scalar_and_an_array(residual, low, high, root):
    expected = pytest.approx(root, rel=5e-16, abs=1e-300)
    assert find_root(residual, low, high) == expected
    assert find_root(residual, np.full(3, low), high) == expected


def test_a_residual_may_close_over_an_array():
    cubes = 10 ** np.random.default_rng(1).uniform(-20, 20, 5000)
    roots = find_root(lambda x: x**3 - cubes, 0, 1e7)
    np.testing.assert_allclose(roots, np.cbrt(cubes), rtol=7e-16)


def test_a_smooth_residual_takes_few_steps():
    tried = []
    find_root(lambda x: tried.append(x) or math.cos(x) - x, 0.0, 1.0)
    assert len(tried) <= 10


def test_rows_without_a_root_are_named():
    squares = np.array([4.0, -1.0, 9.0])
    with pytest.raises(DomainError, match="no root of -1") as refusal:
        find_root(lambda x: x * x - squares, 0.0, 10.0, "no root of {s:g}", s=squares)
    assert refusal.value.rows.tolist() == [False, True, False]


@pytest.mark.parametrize("low", [0.0, np.zeros(2)])
@pytest.mark.parametrize(
    "residual",
    [
        lambda x: 1 / (x - math.pi / 10),
        lambda x: np.where(x < 0.3, -1.0, 1.0),
        lambda x: (x - 0.5) * (abs(x - 0.5) - 0.1) ** 0.5,
    ],
    ids=["pole", "jump", "gap"],
)
def test_a_change_of_sign_that_is_no_root_is_refused(residual, low):
    with pytest.raises(DomainError):
        find_root(residual, low, 1.0)
