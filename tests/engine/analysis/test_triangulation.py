"""A mesh covers its region, follows its supports and has no slivers."""

import numpy as np
import pytest
import shapely

from engine.analysis.triangulation import triangle_areas, triangulate

FLOOR = shapely.box(0, 0, 8000, 6000).difference(shapely.box(5000, 4000, 8000, 6000))


@pytest.mark.parametrize("hole", [(1000, 1000, 1030, 1030), (1000, 1000, 2500, 2000), (30, 1000, 1000, 2000)])
def test_triangles_cover_the_region(hole):
    region = FLOOR.difference(shapely.box(*hole))
    points, triangles = triangulate(region, 600)
    areas = triangle_areas(points[triangles])
    assert areas.min() > 0
    assert areas.sum() == pytest.approx(region.area, rel=0.002)


def test_supports_that_nearly_coincide_leave_no_slivers():
    lines = [shapely.LineString([(x, 0), (x, 6000)]) for x in (3000, 3020)]
    points, triangles = triangulate(FLOOR, 600, lines, [shapely.box(2810, 2800, 3210, 3200)])
    corners = points[triangles]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    assert (triangle_areas(corners) / longest**2).min() > 0.05
    assert np.diff(np.sort(points[np.abs(points[:, 0] - 3000) < 25, 1])).max() <= 612
