"""The yardstick of the frame tests, against hand calculations."""

from math import pi

import numpy as np
import pytest

from samples.read_bars import DrawnBars
from tests.acceptance.drawn_strength import (
    CutBar,
    cut_floor,
    design_strength,
    developed_area,
    strength_over_static_moment,
)
from tests.acceptance.frames import Frame


def drawn(diameter, *paths):
    return DrawnBars("", "", "slab", "", diameter, np.array(paths, float))


def test_a_singly_reinforced_beam():
    force = 3 * pi * 100 * 420
    expected = 0.9 * force * (540 - force / (0.85 * 28 * 300) / 2)
    bars = [CutBar(20, 0, 540, np.inf)] * 3
    assert design_strength(bars, 300, 600, sagging=True) == pytest.approx(expected)
    assert design_strength(bars, 300, 600, sagging=False) == 0


def test_a_bar_near_its_end_counts_in_part_unless_it_is_hooked():
    straight = drawn(10, [(0, 0, -30), (5000, 0, -30)])
    hooked = drawn(10, [(0, 0, -150), (0, 0, -30), (5000, 0, -30)])
    areas = [developed_area(bar, 180) for bar in cut_floor([straight, hooked], 0, 150, top=0, depth=180)]
    assert areas == pytest.approx([25 * pi / 2, 25 * pi])  # 150 of the least development length, 300


def test_a_flat_slab_with_even_meshes():
    frame = Frame(beam=None, slab=200, bays=(1, 1), storeys=1)
    meshes = [drawn(12, *([(-2000, y, z), (8000, y, z)] for y in range(0, 5000, 200))) for z in (3030, 3170)]
    force = 25 * 36 * pi * 420
    each_face = 0.9 * force * (170 - force / (0.85 * 28 * 5450) / 2)
    static = (1.2 * 7.5 + 1.6 * 3) / 1e3 * 5450 * 5550**2 / 8
    expected = {"level 1, x bay 1": 2 * each_face / static, "level 1, y bay 1": 0}
    assert strength_over_static_moment(frame, meshes) == pytest.approx(expected)


def test_the_hand_takedown_weighs_the_concrete_that_was_modelled():
    frame = Frame(superimposed_kpa=0)
    assert frame.storeys * frame.storey_loads()["D"] == pytest.approx(25e3 * frame.building().volume_m3)
