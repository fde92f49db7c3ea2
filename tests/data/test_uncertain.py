import numpy as np
import pytest
from scipy.stats import trapezoid

from scxl.data.problems import column_letters, column_number
from scxl.data.uncertain import RANK, blend, corners_of, quantile, widen


def test_rank():
    numbers = np.array([corners_of(points) for points in ([0.1], [3, 7], [25, 30, 39], [2, 4, 6, 7], [np.inf])])
    assert blend(numbers, RANK).tolist() == [0.1, 5, 31, 4.75, np.inf]


@pytest.mark.parametrize("points", [[3, 7], [25, 30, 39], [2, 4, 6, 7], [1, 1, 5], [1, 5, 5]])
def test_quantiles_against_scipy(points):
    (a, b, c, d), shares = corners_of(points), np.linspace(0, 1, 41)
    truth = trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a).ppf(shares)
    assert quantile(np.tile([a, b, c, d], (41, 1)).astype(float), shares) == pytest.approx(truth)


def test_widening_stops_at_zero_and_leaves_exact_numbers():
    assert widen(np.array([[1.0, 1, 7, 7], [np.inf] * 4]), 2).tolist() == [[0, 0, 10, 10], [np.inf] * 4]


def test_column_names():
    assert [column_letters(n) for n in (1, 26, 27, 16_384)] == ["A", "Z", "AA", "XFD"]
    assert all(column_number(column_letters(n)) == n for n in range(1, 800))
