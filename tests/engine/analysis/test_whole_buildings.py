"""Buildings taken from IFC through the analysis, against statics and against each other."""

from itertools import product

import numpy as np
import pytest

from engine.analysis import idealisation
from engine.analysis.fe_model import FeLoads
from engine.analysis.forces import AXIAL, MOMENT_Y, MOMENT_Z
from engine.analysis.solver import solve
from engine.model.loading import Combination
from engine.model.members import Beam, Column, Slab
from engine.model.structure import DEAD, LIVE
from samples.building import Building, Export, Opening
from samples.frame import regular_frame
from tests.designing import analysed, designed, member
from tests.two_bays import FLUSH, columns, frame, stretched, with_beams

AREA = 10.4 * 4.4


def kilonewtons(analysis, action):
    applied, reaction = analysis.balance(action)
    assert applied + reaction == pytest.approx(np.zeros(3), abs=1)
    return reaction[2] / 1e3


def column_loads(analysis):
    feet = (analysis.section_forces(column, np.zeros(1)) for column in analysis.ideal.structure.grounded)
    return np.sort([-analysis.cases.total(forces[:, 0, AXIAL], DEAD) for forces in feet])


def sag(analysis):
    return -analysis.cases.total(analysis.solution.displacements[..., 2], DEAD).min()


def box_of_walls():
    building = Building(3000, 3000).wall((-100, 0), (6100, 0), 200, openings=[Opening(1000)])
    building.wall((-100, 4000), (6100, 4000), 200).wall((0, 100), (0, 3900), 200).wall((6000, 100), (6000, 3900), 200)
    return building.slab((-100, -100, 6100, 4100))


@pytest.fixture(scope="module")
def plain():
    return analysed(frame(), Export(joins="overlap"))


@pytest.mark.parametrize(
    ("building", "export"),
    [
        (frame(), Export(rotation=44.99)),
        (frame(), Export(joins="frame_cuts", rotation=90.01, geometry="meshes")),
        (with_beams(columns(), short=215).slab(FLUSH), Export()),
        (with_beams(columns(), short=245).slab(FLUSH), Export()),
        (with_beams(columns(), size=(300, 420), drop=180).slab(FLUSH), Export()),
        (stretched(frame(), "C", head=-600), Export(joins="overlap")),
        (with_beams(columns()).slab((-200, -200, 5000, 4200)).slab((5000, -200, 10_200, 4200)), Export()),
    ],
    ids=["turned", "frame cuts slab", "15 short", "45 short", "beams under", "columns to soffit", "slab per bay"],
)
def test_one_frame_drawn_in_other_ways_behaves_the_same(plain, building, export):
    analysis = analysed(building, export)
    assert column_loads(analysis) == pytest.approx(column_loads(plain), rel=0.015)
    assert sag(analysis) == pytest.approx(sag(plain), rel=0.02)


@pytest.mark.parametrize(
    ("building", "area"),
    [
        (frame().beam((0, 0), (5000, 4000), (250, 500)).beam((7500, 0), (7500, 4000), (200, 400)), AREA),
        (with_beams(columns(), aside=50).slab(FLUSH, openings=[(3000, 3000, 4000, 4300)]), AREA - 1.0 * 0.9),
        (with_beams(columns()).slab((150, 150, 4850, 3850), 150).slab((5150, 150, 9850, 3850), 220), 10.3 * 4.3),
        (frame(2).column((2500, 0), 300, level=2), 2 * AREA),
        (box_of_walls(), 2 * 6.2 * 4.2),
    ],
    ids=["skew and secondary", "edge opening", "two thicknesses", "transfer", "walls"],
)
def test_no_load_is_lost_or_doubled(building, area):
    analysis = analysed(building, Export(joins="frame_cuts", rotation=90.01, geometry="meshes"))
    assert kilonewtons(analysis, LIVE) == pytest.approx(3 * area, rel=0.002)
    assert kilonewtons(analysis, DEAD) == pytest.approx(25 * building.volume_m3 + 2.5 * area, rel=0.002)


def test_what_floats_is_named_and_the_rest_is_designed():
    building = Building(3000, 3000).column((0, 0)).column((5000, 0)).beam((0, 0), (5000, 0))
    building.beam((0, 9000), (5000, 9000), level=1, name="beam").slab((0, 20_000, 4000, 24_000), level=2, name="slab")
    result = designed(building.column((20_000, 0), level=2, name="column"))
    assert all("no load path" in member(result, name).reason for name in ("beam", "slab", "column"))
    assert member(result, "B1").checks


def test_a_mesher_error_costs_the_slab_alone(monkeypatch):
    def failing(*arguments):
        raise RuntimeError("duplicate vertex")

    monkeypatch.setattr(idealisation, "mesh_slab", failing)
    result = designed(frame())
    assert "mesh" in member(result, "S1").reason
    assert member(result, "B1").checks


def moment_across(analysis, x):
    """Of the beams and slab together, sagging positive, on a cut at one x."""
    structure, total = analysis.ideal.structure, 0
    for beam in (beam for beam in structure.of_kind(Beam) if abs(beam.axes[0, 0]) > 0.9):
        station = beam.stations_of(np.array([[x, *beam.start[1:]]]))
        total = total + analysis.section_forces(beam, station)[:, 0, MOMENT_Y]
    (slab,) = structure.of_kind(Slab)
    _, y0, _, y1 = slab.outline.bounds
    ys = y0 + (np.arange(400) + 0.5) * (y1 - y0) / 400
    element, weights = analysis.ideal.surfaces[slab].locate(np.column_stack([np.full(400, x), ys]))
    moments = analysis.solution.shell_moments(analysis.ideal.elements[slab][element])[..., 0]
    return total + (moments * weights).sum(axis=2).mean(axis=1) * (y1 - y0)


@pytest.mark.parametrize("beam", [(300, 600), (250, 350)])
def test_beams_and_slab_together_carry_the_static_moment(beam):
    analysis = analysed(regular_frame(3, 1, storeys=1, beam=beam))
    lines = sorted({round(column.start[0]) for column in analysis.ideal.structure.of_kind(Column)})
    left, right = lines[1] + 400, lines[2] - 400
    ends, middle = (moment_across(analysis, left) + moment_across(analysis, right)) / 2, (left + right) / 2
    static = analysis.cases.total(moment_across(analysis, middle) - ends, LIVE)
    assert static == pytest.approx(3e-3 * 5450 * (right - left) ** 2 / 8, rel=0.03)


def test_patterns_come_near_the_worst_choice_of_bays():
    """Strips and a chequerboard are what the codes ask for; some odd choice of single bays is a little worse."""
    analysis = analysed(regular_frame(8, 2, 4000, 4000, storeys=1), mesh_size=800)
    ideal = analysis.ideal
    (slab,) = ideal.structure.of_kind(Slab)
    mesh, stacks = ideal.surfaces[slab], ideal.structure.of_kind(Column)
    corner = np.min([column.start[:2] for column in stacks], axis=0)
    bay = np.clip((mesh.centroids - corner) // 4000, 0, [7, 1])
    nodal = np.zeros((16, len(ideal.model.points), 6))
    for case, which in enumerate(product(range(8), range(2))):
        inside = (bay == which).all(axis=1)
        np.add.at(nodal[case, :, 2], ideal.nodes[slab][mesh.elements[inside]], -1e-3 * mesh.areas[inside, None])
    by_bay = solve(ideal.model, FeLoads(nodal, np.zeros((16, len(ideal.model.frames.nodes), 3))))

    for members, effects in ((ideal.structure.of_kind(Beam), [MOMENT_Y]), (stacks, [AXIAL, MOMENT_Y, MOMENT_Z])):
        elements = np.concatenate([ideal.elements[own] for own in members])
        for effect, sign in product(effects, (1, -1)):
            each = sign * by_bay.frame_forces(elements)[..., effect]
            worst = np.maximum(each, 0).sum(axis=0)
            ours = sign * analysis.solution.frame_forces(elements)[..., effect]
            found = analysis.cases.largest(ours, Combination("L", {LIVE: 1.0}))
            shortfall = (worst - found) / np.abs(each).sum(axis=0).max()
            assert shortfall.min() > -0.001 and shortfall.max() < 0.1
