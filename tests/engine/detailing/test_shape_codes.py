"""Dimensions are checked by putting them into the length formulae of BS 8666:2005."""

import math

import numpy as np
import pytest

from engine.detailing.shape_codes import bending_of, scheduled_length
from engine.model.bars import Bend, Shape
from tests.made_results import SHAPES, bent, link, ring

FORMULAE = {
    "00": lambda r, d, A: A,
    "11": lambda r, d, A, B: A + B - 0.5 * r - d,
    "13": lambda r, d, A, B, C: A + 0.57 * B + C - 1.6 * d,
    "15": lambda r, d, A, B, C: A + C,
    "21": lambda r, d, A, B, C: A + B + C - r - 2 * d,
    "26": lambda r, d, A, B, C, D: A + B + C,
    "31": lambda r, d, A, B, C, D: A + B + C + D - 1.5 * r - 3 * d,
    "41": lambda r, d, A, B, C, D, E: A + B + C + D + E - 2 * r - 4 * d,
    "51": lambda r, d, A, B, C, D: 2 * (A + B + C) - 2.5 * r - 5 * d,
    "75": lambda r, d, A, B: math.pi * (A - d) + B,
}


@pytest.mark.parametrize(
    ("code", "shape"),
    [
        ("00", SHAPES["straight"]),
        ("11", SHAPES["L"]),
        ("13", SHAPES["one-hook"]),
        ("15", SHAPES["kinked"]),
        ("21", SHAPES["U"]),
        ("21", SHAPES["U-bar"]),
        ("26", SHAPES["crank"]),
        ("31", bent(12, [100, 300, 500, 300], 90, 90, 90)),
        ("41", SHAPES["open-link"]),
        ("51", bent(10, [100, 200, 400, 200, 400, 100], 90, 90, 90, 90, 90)),
        ("75", SHAPES["plain-ring"]),
    ],
)
def test_the_standards_formula_gives_the_length(code, shape):
    bending = bending_of(shape)
    assert bending.code == code
    by_formula = FORMULAE[code](bending.radius, shape.diameter, **bending.by_letter)
    # The formulae are rounded, by up to about half a diameter for each bend.
    assert by_formula == pytest.approx(shape.length, abs=1 + 0.55 * shape.diameter * len(shape.bends))


def test_a_u_is_measured_over_its_outside():
    bending = bending_of(SHAPES["U"])
    across, up = np.ptp(SHAPES["U"].polyline(), axis=0)[::-1]
    assert bending.by_letter == {"A": round(up + 8), "B": round(across + 16), "C": round(up + 8)}
    assert bending.radius == 48


def test_a_link_with_seismic_hooks_gives_its_outside_sizes():
    bending = bending_of(link(220, 520))
    assert (bending.code, bending.by_letter) == ("51", {"A": 520, "B": 220, "C": 105, "D": 105})


def test_a_hooked_ring_gives_its_diameter_lap_and_hooks():
    bending = bending_of(ring(420, 150))
    assert (bending.code, bending.by_letter) == ("75", {"A": 420, "B": 150, "C": 105, "D": 105})
    assert bending.radius == 20


def test_a_cranks_offset_is_over_both_faces():
    rise = np.ptp(SHAPES["crank"].polyline()[:, 1])
    assert bending_of(SHAPES["crank"]).by_letter["D"] == round(rise + 25)


def test_the_offset_of_shape_15_is_that_of_leg_a():
    sizes = bending_of(SHAPES["kinked"]).by_letter
    assert sizes["A"] < sizes["C"]
    assert sizes["B"] == pytest.approx(sizes["A"] / 2, abs=1)


@pytest.mark.parametrize(
    "shape",
    [
        *(SHAPES[name] for name in ("two-hooks", "crank-hook", "tie-135", "tie-180")),
        bent(12, [300, 500, 300], 90, -90),
        bent(10, [75, 200, 400, 200, 300, 75], 135, 90, 90, 90, 135),
    ],
)
def test_other_shapes_are_99_with_every_leg_dimensioned(shape):
    bending = bending_of(shape)
    assert bending.code == "99"
    assert [d.index for d in bending.dimensions if d.measure == "leg"] == list(range(len(shape.straights)))


@pytest.mark.parametrize("name", SHAPES)
def test_either_end_and_either_hand_read_the_same(name):
    shape = SHAPES[name]
    mirrored = tuple(Bend(-bend.degrees, bend.radius) for bend in shape.bends)
    for straights, bends in ((shape.straights, mirrored), (shape.straights[::-1], mirrored[::-1])):
        assert bending_of(Shape(shape.diameter, straights, bends)) == bending_of(shape)


@pytest.mark.parametrize(("length", "scheduled"), [(4000.0, 4000), (4000.01, 4001), (12000 + 2e-12, 12000)])
def test_length_is_rounded_up_but_not_for_noise(length, scheduled):
    assert scheduled_length(Shape(12, (length,))) == scheduled
