"""Section properties against closed forms."""

import math

import pytest

from engine.model.sections import Flange, Section, flanged_inertia


def test_rectangle_bends_about_y_in_the_plane_of_its_depth():
    section = Section.rectangle(300, 600)
    assert (section.area, section.iy, section.iz) == pytest.approx((18e4, 5.4e9, 1.35e9))


@pytest.mark.parametrize("aspect", [1, 1.5, 2, 4, 10])
def test_torsion_of_a_rectangle_follows_saint_venants_series(aspect):
    series = sum(math.tanh(n * math.pi * aspect / 2) / n**5 for n in range(1, 20, 2))
    exact = aspect * 100**4 / 3 * (1 - 192 / math.pi**5 / aspect * series)
    for sides in ((100, 100 * aspect), (100 * aspect, 100)):
        assert Section.rectangle(*sides).torsion == pytest.approx(exact, rel=0.005)


def test_estimate_of_torsion_is_near_that_of_a_circle():
    circle = Section.circle(400)
    assert (circle.iy, circle.torsion) == pytest.approx((math.pi * 200**4 / 4, math.pi * 200**4 / 2))
    assert Section.other(400, 400, circle.area, circle.iy, circle.iz).torsion == pytest.approx(circle.torsion, rel=0.02)


def test_tee_by_parallel_axes():
    flange, stem = 1000 * 100, 300 * 500
    centroid = (flange * 50 + stem * 350) / (flange + stem)
    inertia = flange * (100**2 / 12 + (centroid - 50) ** 2) + stem * (500**2 / 12 + (350 - centroid) ** 2)
    assert flanged_inertia(300, 600, Flange(500, 200, 100)) == pytest.approx((inertia, centroid))
