"""Statics on a regular frame: the loads reach the ground, and the bars as drawn carry them there."""

from functools import cache

import pytest

from tests.acceptance.drawn_strength import strength_over_static_moment
from tests.acceptance.frames import Frame

ORDINARY = {"beams": Frame(), "flat slab": Frame(beam=None, slab=230, column=500)}
# Heavy enough for strength, not the least steel allowed, to decide the bars.
HEAVY = {
    "beams, heavy": Frame(column=500, superimposed_kpa=6, live_kpa=12),
    "flat slab, heavy": Frame(beam=None, slab=250, column=600, superimposed_kpa=8, live_kpa=12, spans=(6500, 6000)),
}
FRAMES = ORDINARY | HEAVY
ABOUT_TWICE = 2.2


@pytest.fixture(scope="module")
def run_of(tmp_path_factory):
    return cache(lambda name: FRAMES[name].design(tmp_path_factory.mktemp("frame")))


def test_an_ordinary_frame_passes(run_of):
    assert run_of("beams").not_passing == {}
    assert run_of("beams").exit_status == 0


@pytest.mark.parametrize("case", ["D", "L"])
@pytest.mark.parametrize("name", FRAMES)
def test_the_ground_columns_carry_the_whole_building(run_of, name, case):
    frame, members = FRAMES[name], run_of(name).members
    ground = [member for called, member in members.items() if member["kind"] == "column" and called.endswith("-L1")]
    assert len(ground) == len(frame.grid_lines(0)) * len(frame.grid_lines(1))
    carried = sum(column["base_axial_kn"][case] for column in ground)
    assert carried == pytest.approx(frame.storeys * frame.storey_loads()[case] / 1e3, rel=0.03)


@pytest.mark.parametrize("case", ["D", "L"])
@pytest.mark.parametrize("name", FRAMES)
def test_an_interior_column_carries_about_its_tributary_share(run_of, name, case):
    frame = FRAMES[name]
    share = frame.storeys * frame.tributary_loads()[case] / 1e3
    for column in ("C-B2-L1", "C-C2-L1"):
        assert 0.95 <= run_of(name).members[column]["base_axial_kn"][case] / share <= 1.25


@pytest.mark.parametrize("name", FRAMES)
def test_the_bars_as_drawn_resist_the_static_moment_of_every_bay(run_of, name):
    ratios = strength_over_static_moment(FRAMES[name], run_of(name).bars)
    assert min(ratios.values()) >= 1, ratios


@pytest.mark.parametrize("name", HEAVY)
def test_under_heavy_load_they_resist_no_more_than_about_twice_that(run_of, name):
    ratios = strength_over_static_moment(FRAMES[name], run_of(name).bars)
    assert max(ratios.values()) <= ABOUT_TWICE, ratios
