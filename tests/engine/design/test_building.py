"""The design of all the members together."""

import numpy as np
import pytest

from engine.design import building as whole
from samples.building import Building
from samples.frame import regular_frame
from tests.designing import bar_sets, designed, member


@pytest.fixture(scope="module")
def floor():
    return designed(regular_frame(4, 1, 5000, 5000, storeys=1))


def test_crossing_beams_take_different_layers(floor):
    def top_bars(along):
        every = (bars for beam in floor.members for bars in bar_sets(beam, "top") if beam.kind == "beam")
        lines = [(bars.centre_lines()[0], bars.shape.diameter) for bars in every]
        return {(line[:, 2].max().round(), size) for line, size in lines if np.ptp(line[:, along]) > 1000}

    for level, size in top_bars(0):
        assert all(abs(level - other) >= (size + other_size) / 2 - 1 for other, other_size in top_bars(1))


def test_every_beam_holds_or_lists_top_and_bottom_bars(floor):
    labels = {marked.mark: {bars.label for bars in marked.sets} for own in floor.members for marked in own.bars}
    beams = [own for own in floor.members if own.kind == "beam"]
    assert any(beam.running_through for beam in beams)
    for beam in beams:
        marks = [*(marked.mark for marked in beam.bars), *beam.running_through]
        assert {"top", "bottom"} <= set().union(*(labels[mark] for mark in marks))


def test_a_structure_that_sinks_far_fails_as_a_whole():
    result = designed(Building().column((0, 0), 300).slab((-150, -1500, 9000, 1500), 150))
    (movement,) = result.checks
    assert not movement.holds


def test_a_calculation_that_breaks_down_costs_only_its_member(monkeypatch):
    def broken(*_):
        raise ValueError("no such thing")

    monkeypatch.setattr(whole, "design_slab", broken)
    result = designed(regular_frame(1, 1, storeys=1))
    assert "no such thing" in member(result, "S-L1").reason
    assert {own.status for own in result.members if own.kind == "beam"} == {"pass"}
