from dataclasses import replace

import numpy as np
import pytest

from engine.analysis.assembly import stiffness_matrix
from engine.analysis.solver import Mechanism, solve
from tests.engine.analysis.fe_builders import (
    RIGID,
    SKEW,
    build,
    frames,
    grid,
    links,
    no_loads,
    rectangle,
    resultant,
    shells,
    supports,
)

SLENDER = rectangle(100, 100)


def chain(pieces, turn, stiffness=RIGID):
    """A cantilever of 500 long frames, each joined to the next by a link."""
    points = (500.0 * ((np.arange(2 * pieces) + 1) // 2))[:, None] * turn[:, 0]
    ends = np.arange(1, 2 * pieces - 1).reshape(-1, 2)
    members = frames(np.arange(2 * pieces), SLENDER, turn[:, 2])
    return build(points, frames=members, links=links(points[ends[:, 0]], ends, stiffness), supports=supports([0]))


def loose_node(model):
    with pytest.raises(Mechanism) as raised:
        solve(model, no_loads(model))
    return raised.value.node


def test_reactions_balance_the_loads_on_a_mixed_model():
    points, triangles = grid(4000, 3000, 4, 3, distortion=0.2)
    corners, tops = [0, 3, 16, 19], np.arange(20, 24)
    points = np.vstack([points, points[corners] + [50, 80, -100], points[corners] + [0, 0, -3000]])
    ground = [[np.inf] * 6, [np.inf] * 3 + [0] * 3, [1e4, 3e4, 1e5, 1e9, 5e9, 0], [np.inf, np.inf, 1e5, 1e9, 2e9, 0]]
    model = build(
        points,
        shells=shells(triangles),
        frames=frames(np.column_stack([tops + 4, tops]), rectangle(300, 400), (1, 0, 0)),
        links=links(points[tops], np.column_stack([tops, corners])),
        supports=supports(tops + 4, ground, [0, 0.3, 0.6, 0.9]),
    )
    loads, random = no_loads(model, 3), np.random.default_rng(0)
    loads.nodal[:] = random.normal(0, 1e3, loads.nodal.shape)
    loads.frame[:] = random.normal(0, 1, loads.frame.shape)
    solution = solve(model, loads)

    start, end = points[tops + 4], points[tops]
    on_frames = np.pad(loads.frame * np.linalg.norm(end - start, axis=1)[:, None], ((0, 0), (0, 0), (0, 3)))
    applied = resultant(points, loads.nodal) + resultant((start + end) / 2, on_frames)
    assert resultant(start, solution.reactions) == pytest.approx(-applied, rel=1e-6)
    assert not solution.reactions[:, 1, 3:].any()


def test_turned_springs_act_along_their_own_axes():
    model = build([[0, 0, 0]], supports=supports([0], [10, 20, 30, 40, 50, np.inf], angle=0.5))
    along = np.array([np.cos(0.5), np.sin(0.5), 0])
    loads = no_loads(model)
    loads.nodal[0, 0] = [*along, *along]
    solution = solve(model, loads)
    assert solution.displacements[0, 0] == pytest.approx([*along / 10, *along / 40])
    assert solution.reactions == pytest.approx(-loads.nodal)


def test_a_model_with_nothing_free_and_no_elements():
    model = build([[0, 0, 0]], supports=supports([0]))
    loads = no_loads(model, 2)
    loads.nodal[:] = 5
    solution = solve(model, loads)
    assert solution.reactions == pytest.approx(-loads.nodal)
    assert solution.frame_forces([]).shape == (2, 0, 2, 6)
    assert solution.shell_moments([]).shape == solution.shell_membrane([]).shape == (2, 0, 3, 3)
    assert solution.shell_shears([]).shape == (2, 0, 2)
    assert solution.shell_nodal_forces([]).shape == (2, 0, 3, 6)
    assert solution.link_forces([]).shape == (2, 0, 6)


def test_a_level_slab_stores_nothing_between_bending_and_stretching():
    points, triangles = grid(4000, 3000, 4, 3, distortion=0.2)
    points[:, 2] = 3000 + np.arange(len(points)) % 2 * 1e-12
    rows, columns = stiffness_matrix(build(points, shells=shells(triangles, x_axis=(3, 1, 0)))).tocoo().coords
    assert (np.isin(rows % 6, [2, 3, 4]) == np.isin(columns % 6, [2, 3, 4])).all()


@pytest.mark.parametrize("turn", [np.eye(3), SKEW], ids=["level", "skew"])
class TestMechanisms:
    def test_a_slender_cantilever_of_rigid_links_is_not_one(self, turn):
        model = chain(30, turn)
        loads = no_loads(model)
        loads.nodal[0, -1, :3] = turn[:, 2]
        tip = solve(model, loads).displacements[0, -1, :3] @ turn[:, 2]
        assert tip == pytest.approx(15_000**3 / (3 * SLENDER[4]), rel=1e-3)

    def test_a_hinge_in_a_cantilever(self, turn):
        stiffness = np.tile(RIGID, (29, 1))
        stiffness[20, 4] = 0
        assert loose_node(chain(30, turn, stiffness)) == 59

    def test_a_member_free_to_spin(self, turn):
        model = replace(chain(1, turn), supports=supports([0, 1], [np.inf] * 3 + [0] * 3))
        assert loose_node(model) in (0, 1)

    def test_a_part_that_floats(self, turn):
        stiffness = np.tile(RIGID, (3, 1))
        stiffness[2] = 0
        assert loose_node(chain(4, turn, stiffness)) in (6, 7)

    def test_a_slab_on_two_pins(self, turn):
        points, triangles = grid(8000, 6000, 16, 12, distortion=0.2)
        model = build(points @ turn.T, shells=shells(triangles), supports=supports([0, 12], [np.inf] * 3 + [0] * 3))
        assert points[loose_node(model), 0] == 8000

    def test_a_node_joined_to_nothing(self, turn):
        model = chain(2, turn)
        assert loose_node(replace(model, points=np.vstack([model.points, [0, 0, 9]]))) == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"supports": supports([0, 0])}, "more than one support"),
        ({"supports": supports([0], [np.inf, 1, 1, 1, 1, 1], angle=0.3)}, "together"),
        ({"frames": frames([(0, 1)], np.nan)}, "not a finite number"),
        ({"shells": shells([(0, 1, 1)])}, "shell element 0 has no area"),
    ],
)
def test_a_faulty_model_is_refused(change, message):
    model = replace(chain(1, np.eye(3)), **change)
    with pytest.raises(ValueError, match=message):
        solve(model, no_loads(model))
