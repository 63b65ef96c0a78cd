"""Cutting long bars into lapped stock."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.detailing.lengths import developed_share, lapped_pieces, round_down, round_up


@settings(derandomize=True, deadline=None, max_examples=300, database=None)
@given(st.floats(500, 60_000), st.integers(400, 4000), st.floats(4500, 12_000), st.integers(0, 999))
def test_pieces_cover_the_bar_with_whole_laps_and_fit_the_stock(length, lap, longest, seed):
    stations, stress = np.linspace(-700, length - 700, 25), np.random.default_rng(seed).random(25)
    pieces = lapped_pieces(-700, length - 700, lap, longest, stations, stress)
    assert (pieces[0][0], pieces[-1][1]) == (-700, length - 700)
    assert all(0 < end - start <= longest + 1e-6 for start, end in pieces)
    assert [first[1] - second[0] for first, second in pairwise(pieces)] == pytest.approx([lap] * (len(pieces) - 1))


def test_early_lap_of_a_thick_bar_is_not_cut_short():
    first, second = lapped_pieces(0, 12_000, 2600, 11_000, np.array([0, 4000, 4100, 12_000]), np.array([0, 0, 1, 1]))
    assert first[1] - second[0] == 2600


def test_lap_lies_where_the_stress_is_low():
    stations = np.linspace(0, 16_000, 65)
    first, second = lapped_pieces(0, 16_000, 800, 12_000, stations, np.abs(stations - 7000))
    assert max(abs(first[1] - 7000), abs(second[0] - 7000)) < 0.2 * 9000


def test_stock_shorter_than_a_lap_is_refused():
    with pytest.raises(ValueError, match="cannot lap"):
        lapped_pieces(0, 9000, 3000, 3000, np.zeros(1), np.zeros(1))


def test_rounding_ignores_round_off():
    assert [round_up(value, 50) for value in (400.001, 401)] == [400, 450]
    assert [round_down(value, 50) for value in (399.999, 399)] == [400, 350]


def test_bar_gains_strength_evenly_from_each_end():
    shares = developed_share(np.array([-50, 100, 1000, 1800, 2100]), (0, 2000), (400, 400))
    assert shares == pytest.approx([0, 0.25, 1, 0.5, 0])
