"""Envelopes against brute force over every pattern."""

from itertools import product

import numpy as np
import pytest

from engine.model.loading import Combination, LoadCases

FAMILIES = (slice(1, 5), slice(5, 8))
CASES = LoadCases(8, {"D": 0}, {"L": FAMILIES})
COMBINATIONS = (Combination("1.4D", {"D": 1.4}), Combination("1.2D+1.6L", {"D": 1.2, "L": 1.6}))


@pytest.fixture
def values():
    values = np.random.default_rng(5).normal(size=(8, 40))
    values[0] *= 10
    values[7] = values[1:5].sum(axis=0) - values[5:7].sum(axis=0)  # each family adds up to the same load
    return values


def every_pattern(combination):
    rows = []
    for family in FAMILIES:
        for chosen in product([0, combination.factors.get("L", 0)], repeat=family.stop - family.start):
            rows.append(np.zeros(8))
            rows[-1][0], rows[-1][family] = combination.factors["D"], chosen
    return np.array(rows)


def test_whole_action_is_counted_once(values):
    assert CASES.total(values, "L") == pytest.approx(values[5:].sum(axis=0))


@pytest.mark.parametrize("envelope, measure", [(CASES.peak, np.positive), (CASES.peak_size, np.abs)])
def test_peaks_are_the_worst_of_all_patterns(values, envelope, measure):
    each = np.array([measure(every_pattern(combination) @ values).max(axis=0) for combination in COMBINATIONS])
    peak = envelope(values, COMBINATIONS)
    assert peak.value == pytest.approx(each.max(axis=0))
    assert (peak.combination == each.argmax(axis=0)).all()


@pytest.mark.parametrize("combination", COMBINATIONS)
def test_chosen_patterns_are_real_and_reach_both_extremes(values, combination):
    chosen, every = CASES.patterns(values, combination), every_pattern(combination)
    assert set(map(tuple, chosen)) <= set(map(tuple, every))
    for extreme in (np.min, np.max):
        assert extreme(chosen @ values, axis=0) == pytest.approx(extreme(every @ values, axis=0))
