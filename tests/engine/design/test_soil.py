"""Soil pressure against the closed forms for full and partial contact."""

import numpy as np
import pytest

from engine.design.footings.soil import soil_pressure

LENGTH, WIDTH, FORCE = 3000, 2000, 1e6
MEAN = FORCE / (LENGTH * WIDTH)


def under(x, y):
    """The force acts at these shares of the sides, from the centre."""
    return soil_pressure((LENGTH, WIDTH), FORCE * np.array([[1, x * LENGTH, y * WIDTH]]))


def test_worked_pad_footing():
    """From the project's worked examples."""
    assert soil_pressure((3100, 3300), np.array([[3665.87e3, 0, 0]])).largest == pytest.approx(0.3583, rel=1e-3)


def test_force_within_the_kern():
    pressure = under(0.1, -0.05)
    assert pressure.largest == pytest.approx(1.9 * MEAN)
    assert pressure.at(np.array([[1500, -1000], [-1500, 1000]]))[0] == pytest.approx([1.9 * MEAN, 0.1 * MEAN])


@pytest.mark.parametrize("x", [0.17, 0.25, -0.33, 0.4, 0.44])
def test_one_edge_lifts(x):
    exact = 2 * MEAN / (3 * (0.5 - abs(x)))
    for pressure in (under(x, 0), under(0, x)):
        assert 0.995 * exact < pressure.largest[0] < 1.03 * exact


@pytest.mark.parametrize("x, y", [(0.25, 0.25), (0.3, -0.35), (-0.4, 0.3), (0.43, 0.43)])
def test_only_a_corner_bears(x, y):
    """The pressure is a tetrahedron, whose centroid lies a quarter of the way along its edges."""
    exact = 6 * MEAN / (16 * (0.5 - abs(x)) * (0.5 - abs(y)))
    assert 0.995 * exact < under(x, y).largest[0] < 1.03 * exact


def test_pressure_balances_the_load():
    for x, y in np.random.default_rng(1).uniform(-0.4, 0.4, (30, 2)):
        pressure = under(x, y)
        cells = pressure.cells.reshape(-1, 2)
        forces = pressure.at(cells)[0] / MEAN / len(cells)
        assert [forces.sum(), *(forces @ cells / [LENGTH, WIDTH])] == pytest.approx([1, x, y], abs=1e-3)


@pytest.mark.parametrize("resultant", [(FORCE, FORCE * 1600, 0), (-FORCE, 0, 0), (0, 0, 1e6)])
def test_overturning_or_uplift_is_more_than_any_soil_bears(resultant):
    assert soil_pressure((LENGTH, WIDTH), np.array([resultant], float)).largest[0] > 100
