"""The interaction surface against published points, and against exact clipping of the section's polygon."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from engine.codes import CODES
from engine.design.interaction import interaction
from engine.model.sections import Section

INCH, PSI, KIP, KIP_FT = 25.4, 0.00689476, 4448.22, 1.355818e6


def round_the_sides(width, depth, across, down, edge):
    ys, zs = (
        np.linspace(edge - width / 2, width / 2 - edge, across),
        np.linspace(edge - depth / 2, depth / 2 - edge, down),
    )
    return tuple((y, z) for y in ys for z in zs if y in ys[[0, -1]] or z in zs[[0, -1]])


def round_a_circle(radius, count):
    return tuple((radius * math.cos(a), radius * math.sin(a)) for a in 2 * math.pi * np.arange(count) / count)


def corners_of(section):
    if section.shape == "circle":
        return np.array(round_a_circle(section.width / 2, 180))
    return np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [section.width / 2, section.depth / 2]


def clipped(corners, normal, level):
    """Area and first moments (about z, about y) of the part of a convex polygon that is beyond a line."""
    heights, following = corners @ normal - level, np.roll(corners, -1, axis=0)
    crosses = heights * np.roll(heights, -1) < 0
    shares = heights / np.where(crosses, heights - np.roll(heights, -1), 1)
    both = np.stack([corners, corners + shares[:, None] * (following - corners)], axis=1)
    a = both[np.column_stack([heights >= 0, crosses])]
    b = np.roll(a, -1, axis=0)
    doubled = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    return np.array([doubled.sum() / 2, *(doubled @ (a + b) / 6)])


def exact_strength(section, diameter, bars, fc, fy, edition, angle, axis):
    """φPn, φMny and φMnz, with the neutral axis at any angle and depth. Bars displace their own circular segments."""
    corners, bars = corners_of(section), np.array(bars)
    normal = np.array([math.sin(angle), math.cos(angle)])
    top, beta1 = (corners @ normal).max(), 0.65 if fc >= 55 else min(0.85, 0.85 - (fc - 28) / 140)
    depths = top - bars @ normal
    strains = 0.003 * (axis - depths) / axis
    cut = np.clip((depths - beta1 * axis) / (diameter / 2), -1, 1)
    displaced = (np.arccos(cut) - cut * np.sqrt(1 - cut**2)) / math.pi
    forces = math.pi * diameter**2 / 4 * (np.clip(2e5 * strains, -fy, fy) - 0.85 * fc * displaced)
    p, mz, my = 0.85 * fc * clipped(corners, normal, top - beta1 * axis) + [forces.sum(), *(forces @ bars)]
    ductile = 0.005 if edition == "aci318-08" else fy / 2e5 + 0.003
    return np.interp(-strains.min(), [fy / 2e5, ductile], [0.65, 0.9]) * np.array([p, my, mz])


COLUMNS = {
    "square": (Section.rectangle(400, 400), 20, round_the_sides(400, 400, 3, 3, 60), 28, 420),
    "four bars": (Section.rectangle(300, 300), 32, round_the_sides(300, 300, 2, 2, 66), 21, 420),
    "oblong": (Section.rectangle(350, 700), 25, round_the_sides(350, 700, 3, 5, 62), 40, 500),
    "blade": (Section.rectangle(1500, 200), 16, round_the_sides(1500, 200, 8, 2, 58), 35, 420),
    "light and strong": (Section.rectangle(900, 900), 25, round_the_sides(900, 900, 6, 6, 62), 70, 280),
    "heavy": (Section.rectangle(500, 400), 32, round_the_sides(500, 400, 4, 3, 66), 25, 550),
    "round": (Section.circle(500), 20, round_a_circle(190, 8), 28, 420),
    "small round": (Section.circle(300), 20, round_a_circle(90, 6), 35, 420),
}


@pytest.mark.parametrize("edition", CODES)
@pytest.mark.parametrize("name", COLUMNS)
def test_points_of_the_exact_surface_have_a_ratio_of_one(name, edition):
    section, *rest = COLUMNS[name]
    surface, random = interaction(section, *rest, CODES[edition]), np.random.default_rng(318)
    points = []
    for turn, share in random.uniform([0, 0.03], [2 * math.pi, 1.1], (400, 2)):
        angle = math.atan2(math.sin(turn) / section.width, math.cos(turn) / section.depth)
        height = np.ptp(corners_of(section) @ [math.sin(angle), math.cos(angle)])
        points.append(exact_strength(section, *rest, edition, angle, share * height))
    points = np.array(points)
    points = points[points[:, 0] <= surface.axial_limit]
    ratios = surface.ratio(*points.T)
    assert ratios.min() > 0.99
    assert np.median(ratios) < 1.01
    # Where the changing φ dents a contour, the ratio errs on the safe side.
    assert np.percentile(ratios[points[:, 0] > 0], 80) < 1.05


@pytest.mark.parametrize("edition", CODES)
def test_published_points_of_a_tied_column(edition):
    """McCormac and Brown, Design of Reinforced Concrete, 9th ed., Example 10.2."""
    bars = tuple((y * INCH, z * INCH) for y in (-4.5, 0, 4.5) for z in (-9.5, 9.5))
    section, diameter = Section.rectangle(14 * INCH, 24 * INCH), INCH * math.sqrt(4 / math.pi)
    surface = interaction(section, diameter, bars, 4000 * PSI, 60000 * PSI, CODES[edition])
    moments, _ = surface.moments_at(np.array([405.4, 0.65 * 504.4, 0]) * KIP, 0)
    assert moments / KIP_FT == pytest.approx([339.2, 0.65 * 559.7, 0.9 * 297], rel=0.01)
    assert surface.axial_limit / KIP == pytest.approx(0.8 * 0.65 * 1482, rel=1e-3)
    assert surface.ratio(np.array([-0.9 * 180 * KIP]), np.zeros(1), np.zeros(1)) == pytest.approx(0.5)


def test_moment_strength_of_a_worked_slender_column():
    """650 × 450 with 14 Ø25, from the project's worked examples."""
    bars = round_the_sides(650, 450, 5, 4, 62.5)
    surface = interaction(Section.rectangle(650, 450), 25, bars, 28, 420, CODES["aci318-08"])
    assert surface.axial_limit == pytest.approx(5036e3, rel=1e-3)
    assert surface.moments_at(np.array([1.2 * 2478.08e3 + 1.6 * 1187.79e3]), 0)[0] == pytest.approx(228.9e6, rel=0.01)


@pytest.mark.parametrize("spacing, thickness, diameter", [(300, 150, 10), (300, 300, 10), (100, 250, 12)])
@pytest.mark.parametrize("share", [-0.01, 0, 0.01, 0.05, 0.2, 0.45])
def test_lightly_reinforced_strip_of_wall(spacing, thickness, diameter, share):
    arm = thickness / 2 - 40
    strip = Section.rectangle(spacing, thickness), diameter, ((0.0, -arm), (0.0, arm)), 28, 420
    axial = share * 28 * spacing * thickness
    axis = brentq(lambda c: exact_strength(*strip, "aci318-19", 0, c)[0] - axial, 1e-3, 2 * thickness)
    found = interaction(*strip, CODES["aci318-19"]).moments_at(np.array([axial]), 0)[0][0]
    assert 0.97 < found / exact_strength(*strip, "aci318-19", 0, axis)[1] < 1.01


@pytest.mark.parametrize("load", [(1e8, 0, 0), (-1e7, 0, 0), (math.nan, 0, 0), (1e5, math.nan, 0)])
def test_loads_off_the_surface_never_pass(load):
    assert not interaction(*COLUMNS["square"], CODES["aci318-19"]).ratio(*np.array(load, float)[:, None])[0] <= 1
