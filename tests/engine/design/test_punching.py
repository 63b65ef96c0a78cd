"""Critical sections against closed forms and published examples."""

import math

import numpy as np
import pytest
import shapely
from shapely import affinity, box

from engine.codes import CODES
from engine.design.punching import critical_section

INCH, PSI, KIP, KIP_FT = 25.4, 0.00689476, 4448.22, 1.355818e6
CODE = CODES["aci318-19"]
D, COLUMN, FLOOR = 200, box(-200, -200, 200, 200), box(-6000, -6000, 6000, 6000)


def gamma_v(along, across):
    return 1 - 1 / (1 + 2 / 3 * math.sqrt(along / across))


def stresses(section, force, moment_x=0.0, moment_y=0.0):
    """With the moments taken about the section's centroid."""
    return section.stresses(np.array([[force, *(np.array([moment_x, moment_y]) + force * section.centroid)]]), CODE)


def beside(*holes, reach=1000):
    return critical_section(COLUMN, D, FLOOR.difference(shapely.union_all(holes)), reach)


@pytest.mark.parametrize("degrees", [0, 30, 75])
def test_interior_column_at_any_angle_and_place(degrees):
    b1, b2, turn = 800, 500, math.radians(degrees)
    patch = affinity.translate(affinity.rotate(box(-300, -150, 300, 150), degrees), 700, -900)
    section = critical_section(patch, D, FLOOR)
    jc = D * b1**3 / 6 + b1 * D**3 / 6 + D * b2 * b1**2 / 2
    found = section.stresses(np.array([[5e5, 8e7 * math.cos(turn), 8e7 * math.sin(turn)]]), CODE)
    assert (section.perimeter, section.sides, section.aspect) == pytest.approx((2600, 4, 2))
    assert found.max() == pytest.approx(5e5 / (2600 * D) + gamma_v(b1, b2) * 8e7 * b1 / 2 / jc)


def test_edge_column_bent_each_way():
    b1, b2 = 500, 600
    section = critical_section(COLUMN, D, box(-200, -6000, 6000, 6000))
    c = b1**2 / (2 * b1 + b2)
    inward = D * b1**3 / 6 + b1 * D**3 / 6 + 2 * b1 * D * (b1 / 2 - c) ** 2 + b2 * D * c**2
    sideways = D * b2**3 / 12 + b2 * D**3 / 12 + b1 * D * b2**2 / 2
    assert (section.perimeter, section.sides, section.centroid[0]) == pytest.approx((1600, 3, 300 - c), rel=0.005)
    assert stresses(section, 0, 1e8).max() == pytest.approx(gamma_v(b1, b2) * 1e8 * c / inward, rel=0.005)
    assert stresses(section, 0, 0, 1e8).max() == pytest.approx(gamma_v(b2, b1) * 1e8 * b2 / 2 / sideways, rel=0.005)


def test_corner_column_bends_about_its_principal_axes():
    b = 500
    section = critical_section(COLUMN, D, box(-200, -200, 6000, 6000))
    jc, product = 5 * D * b**3 / 24 + b * D**3 / 12, -D * b**3 / 8
    assert (section.perimeter, section.sides) == pytest.approx((2 * b, 2), rel=0.005)
    found = stresses(section, 0, 1e8, 1e8).max()
    assert found == pytest.approx(2 * 0.4 * 1e8 * b / 4 / (jc + product), rel=0.01)
    assert found > 2 * 0.4 * 1e8 * b / 4 / jc  # the textbook figure, which leaves out the product of inertia


def test_published_edge_column():
    """McCormac and Brown, Design of Reinforced Concrete, 9th ed., Example 16.5."""
    half, d = 7.5 * INCH, 6.75 * INCH
    section = critical_section(box(-half, -half, half, half), d, box(-half, -6000, 6000, 6000))
    assert section.perimeter * d / INCH**2 == pytest.approx(394.875, rel=0.002)
    assert stresses(section, 50.4 * KIP, 66.45 * KIP_FT).max() / PSI == pytest.approx(239, rel=0.005)


@pytest.mark.parametrize("d, demand, strength", [(705, 4128e3, 4635e3), (605, 4243e3, 3661e3)])
def test_worked_pad_footings(d, demand, strength):
    """From the project's worked examples."""
    pad = box(-1550, -1650, 1550, 1650)
    section = critical_section(box(-225, -325, 225, 325), d, pad, stretch=False)
    stress = CODES["aci318-08"].punching_stress(28, d, section.perimeter, section.aspect, section.sides, footing=True)
    assert (1.2 * 2478.08e3 + 1.6 * 1187.79e3) * (1 - section.enclosed.area / pad.area) == pytest.approx(demand, 1e-3)
    assert stress * section.perimeter * d == pytest.approx(strength, rel=1e-3)


@pytest.mark.parametrize("overhang, perimeter, sides", [(50, 1700, 3), (300, 2200, 3), (450, 2400, 4)])
def test_section_runs_out_to_an_edge_when_that_is_shorter(overhang, perimeter, sides):
    section = critical_section(COLUMN, D, box(-200 - overhang, -6000, 6000, 6000))
    assert (section.perimeter, section.sides) == pytest.approx((perimeter, sides), rel=0.002)


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_opening_hides_what_lies_between_its_tangents(degrees):
    hole = affinity.rotate(box(600, -200, 900, 200), degrees, origin=(0, 0))
    assert beside(hole).perimeter == pytest.approx(2400 - 400 * 300 / 600, abs=0.5)
    assert beside(hole, reach=399).perimeter == pytest.approx(2400)


def test_opening_that_wraps_round_three_sides():
    hole = box(-500, -500, 3000, 500).difference(box(-600, -400, 400, 400))
    assert beside(hole).perimeter == pytest.approx(600 * 400 / 500, abs=0.5)


def test_section_hidden_all_round_fails_rather_than_going_unchecked():
    sides = [box(400, -600, 500, 600), box(-500, -600, -400, 600), box(-380, 320, 380, 370), box(-380, -370, 380, -320)]
    assert stresses(beside(*sides), 1e4).min() > 10


def test_hole_drawn_for_the_column_is_no_opening():
    assert beside(box(-210, -210, 210, 210)).perimeter == pytest.approx(2400)


def test_shaft_that_shares_a_hole_with_the_column_casts_its_own_shadow():
    assert beside(COLUMN, box(200, -100, 700, 100)).perimeter == pytest.approx(2400 - 300, abs=0.5)


def test_ribs_are_left_out_of_the_perimeter():
    assert critical_section(COLUMN, D, FLOOR, ribs=[box(-3000, -150, 3000, 150)]).perimeter == pytest.approx(1800)


def test_no_section_where_the_slab_ends_within_it():
    assert critical_section(COLUMN, D, box(-250, -250, 250, 250)) is None
