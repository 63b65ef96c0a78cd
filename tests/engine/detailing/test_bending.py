"""Bent bars, measured on their centre lines."""

import math
from itertools import product

import numpy as np
import pytest
import shapely
from scipy.spatial.transform import Rotation

from engine.codes import CODES
from engine.detailing.bending import closed_link, fitted_hook, hook_allowance, hook_reach, long_bar, ring

CODE = CODES["aci318-19"]
AXES = Rotation.from_rotvec([0.4, -1.1, 0.7]).as_matrix()
ALONG, TOWARDS, ASIDE = AXES


def centre_line(bent):
    """In the plane of ALONG and TOWARDS, which the bar must not leave."""
    points = (bent.offset + bent.shape.polyline(1) @ bent.axes[:2]) @ AXES.T
    assert np.abs(points[:, 2]).max() < 1e-6
    assert np.linalg.det(bent.axes) == pytest.approx(1)
    return points[:, :2]


@pytest.mark.parametrize("diameter", [10, 20, 32])
@pytest.mark.parametrize("hooks", list(product([0, 90, 135, 180], repeat=2)))
def test_bar_is_as_long_as_asked_and_its_hooks_turn_as_asked(diameter, hooks):
    bent = long_bar(diameter, 3000, ALONG, TOWARDS, CODE, hooks)
    line = centre_line(bent)
    line = line if line[0, 0] < line[-1, 0] else line[::-1]
    outside = line[:, 0].min() - bool(hooks[0]) * diameter / 2, line[:, 0].max() + bool(hooks[1]) * diameter / 2
    assert outside == pytest.approx((0, 3000), abs=0.1)
    assert line[:, 1].min() == pytest.approx(0, abs=1e-6)
    for tail, degrees, outward in ((line[0] - line[1], hooks[0], -1), (line[-1] - line[-2], hooks[1], 1)):
        turn = math.radians(degrees)
        assert tail / np.linalg.norm(tail) == pytest.approx([outward * math.cos(turn), math.sin(turn)], abs=1e-6)
    if 135 not in hooks:
        assert bent.shape.length <= 3000 + 2 * hook_allowance(diameter, CODE)


@pytest.mark.parametrize("degrees, outside", [(90, 16 * 20), (180, 8 * 20)])
def test_standard_hooks_have_the_tabulated_size(degrees, outside):
    assert hook_reach(20, degrees, CODE) + 10 == outside
    line = centre_line(long_bar(20, 2000, ALONG, TOWARDS, CODE, (degrees, 0)))
    assert line[:, 1].max() + (20 if degrees == 180 else 10) == pytest.approx(outside)


@pytest.mark.parametrize("room", [20, 100, 150, 309, 310])
def test_fitted_hook_stays_in_its_room(room):
    degrees, towards = fitted_hook(20, room, TOWARDS, ASIDE, CODE)
    line = long_bar(20, 2000, ALONG, towards, CODE, (degrees, 0)).at(np.zeros(3), "main", "").centre_lines()[0]
    assert degrees == (90 if room >= 310 else 180)
    assert (line @ TOWARDS).max() + (10 if degrees == 180 else 0) <= room + 1e-6


@pytest.mark.parametrize("hook", [0, 90])
def test_crank_sets_the_lap_over_by_one_diameter(hook):
    line = centre_line(long_bar(25, 4000, ALONG, TOWARDS, CODE, (hook, 0), cranked_lap=1000))
    assert line[-1] == pytest.approx([4000, 25], abs=0.2)
    assert line[-2] == pytest.approx([3000, 25], abs=5)


def test_mirror_images_share_a_shape():
    for hooks in ((90, 0), (180, 90)):
        one, other = (long_bar(16, 2500, ALONG, TOWARDS, CODE, ends) for ends in (hooks, hooks[::-1]))
        assert one.shape == other.shape
    one, other = (closed_link(10, sides, (ALONG, TOWARDS), CODE) for sides in ((220, 520), (520, 220)))
    assert one.shape == other.shape


@pytest.mark.parametrize("diameter", [10, 16])
@pytest.mark.parametrize("sides", [(220, 520), (520, 220), (320, 320)])
def test_link_has_its_outside_size_and_both_hooks_wrap_one_corner_bar(diameter, sides):
    line, half = centre_line(closed_link(diameter, sides, (ALONG, TOWARDS), CODE)), np.array(sides) / 2
    assert line.max(axis=0) + diameter / 2 == pytest.approx(half, abs=0.1)
    assert line.min(axis=0) - diameter / 2 == pytest.approx(-half, abs=0.1)
    corner_bar = (half - 3 * diameter) * [-1, 1]
    for end in (line, line[::-1]):
        assert np.linalg.norm(end[1:137] - corner_bar, axis=1) == pytest.approx(2.5 * diameter, abs=0.1)
        assert end[0] - end[1] == pytest.approx(max(6 * diameter, 75) * np.array([1, -1]) / math.sqrt(2))


@pytest.mark.parametrize("outside", [220, 900])
def test_ring_overlaps_and_hooks_inwards(outside):
    line, radius = centre_line(ring(10, outside, (ALONG, TOWARDS), CODE)), outside / 2 - 5
    assert np.linalg.norm(line[136:-136], axis=1) == pytest.approx(radius)
    assert shapely.LineString(line[136:-136]).length >= 2 * math.pi * radius + 150
    assert (np.linalg.norm(line[[0, -1]], axis=1) < radius - 50).all()
