"""Volumes and contacts of shapes that can be measured by hand."""

import math

import numpy as np
import pytest
import shapely
from scipy.spatial import ConvexHull

from engine.model.regions import crossings, enclosing_rectangle, rectangle, union
from engine.model.solids import Solid
from samples.solids import Prism, closed_meshes


def block(x0, y0, x1, y1, bottom, top):
    ((vertices, faces),) = closed_meshes([Prism(shapely.box(x0, y0, x1, y1), bottom, top)])
    return vertices[faces]


COLUMN = block(0, 0, 300, 500, 0, 3000)


@pytest.mark.parametrize(
    "triangles",
    [COLUMN, COLUMN[:, ::-1], np.vstack([COLUMN[::2], COLUMN[1::2, ::-1]]), np.vstack([COLUMN, COLUMN])],
    ids=["sound", "inside out", "wound both ways", "twice over"],
)
def test_a_block_has_its_volume_however_it_is_wound(triangles):
    assert Solid.from_triangles(triangles).volume == pytest.approx(300 * 500 * 3000)


def test_a_missing_triangle_or_side_does_not_lose_the_solid():
    one_side_off = COLUMN[(COLUMN[:, :, 0] > 0).any(axis=1)]
    for triangles in (one_side_off, *(np.delete(COLUMN, i, axis=0) for i in range(12))):
        assert Solid.from_triangles(triangles).volume == pytest.approx(300 * 500 * 3000)


def test_overlapping_solids_in_one_mesh_count_once():
    both = np.vstack([block(0, 0, 300, 300, 0, 100), block(200, 200, 500, 500, 0, 100)])
    assert Solid.from_triangles(both).volume == pytest.approx((2 * 300**2 - 100**2) * 100)


def test_a_pyramid_is_a_third_of_its_prism():
    corners = np.array([(0, 0, 0), (2000, 0, 0), (2000, 2000, 0), (0, 2000, 0), (1000, 1000, 900.0)])
    assert Solid.from_triangles(corners[ConvexHull(corners).simplices]).volume == pytest.approx(1.2e9, rel=0.005)


def test_what_is_shared_and_what_is_left_add_up():
    beam, slab = (
        Solid.prism(shapely.box(0, 0, 5000, 300), 0, 600),
        Solid.prism(shapely.box(0, 150, 5000, 900), 400, 600),
    )
    assert beam.shared_volume(slab) == pytest.approx(5000 * 150 * 200)
    assert beam.minus([slab]).volume == pytest.approx(5000 * (300 * 600 - 150 * 200))


@pytest.mark.parametrize(("gap", "touches"), [(0, True), (45, True), (55, False)])
def test_contact_reaches_fifty_millimetres(gap, touches):
    plan = shapely.box(0, 0, 300, 300)
    beside, above = Solid.prism(shapely.box(300 + gap, 0, 900, 300), 0, 500), Solid.prism(plan, 500 + gap, 900)
    assert [Solid.prism(plan, 0, 500).contact(other) is not None for other in (beside, above)] == [touches] * 2


@pytest.mark.parametrize("degrees", [0, 31, 44.999, 45, 45.001, 89.99, 90, 135])
def test_a_rectangle_is_found_again_at_any_angle(degrees):
    drawn = rectangle(np.array([700.0, -300]), math.radians(degrees), 900, 250)
    centre, angle, length, width = enclosing_rectangle(drawn)
    assert (*centre, length, width) == pytest.approx((700, -300, 900, 250))
    assert math.sin(angle - math.radians(degrees)) == pytest.approx(0, abs=1e-9)


def test_a_union_keeps_areas_and_drops_lines():
    scraps = shapely.GeometryCollection([shapely.LineString([(0, 0), (0, 90)]), shapely.box(10, 0, 20, 10)])
    joined = union([shapely.box(0, 0, 10, 10), scraps])
    assert (joined.area, joined.bounds) == (200, (0, 0, 20, 10))


def test_a_line_leaves_a_region_at_its_holes():
    region = shapely.box(0, 0, 100, 50).difference(shapely.box(40, 10, 60, 40))
    assert crossings(region, np.array([0.0, 25]), np.array([1.0, 0])) == [(0, 40), (60, 100)]
