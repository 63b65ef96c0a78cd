import numpy as np
import pytest

from engine.analysis.fe_model import Links
from engine.analysis.link_element import link_stiffness
from engine.analysis.solver import solve
from tests.engine.analysis.fe_builders import RIGID, build, frames, links, no_loads, rectangle, resultant, supports

POINTS = np.random.default_rng(2).uniform(-500, 500, (6, 3))
POINT = np.array([120.0, -80.0, 300.0])


def weighted_link(weights, stiffness=RIGID):
    return Links(POINT[None], np.arange(6).reshape(1, 2, 3), np.array([weights]), np.array([stiffness]))


def test_rigid_body_motion_strains_no_link():
    model = build(POINTS, links=weighted_link([[0.2, 0.3, 0.5], [0.6, 0.4, 0]], np.ones(6)))
    spin = np.array([0.3, -0.2, 0.5])
    motion = np.hstack([np.cross(spin, POINTS) + np.array([1, 2, 3]), np.tile(spin, (6, 1))])
    assert link_stiffness(model) @ motion.ravel() == pytest.approx(0, abs=1e-9)


def test_a_link_carries_its_load_and_shares_it_by_weight():
    weights = np.array([[0.2, 0.3, 0.5], [1, 0, 0]])
    model = build(POINTS, links=weighted_link(weights), supports=supports([0, 1, 2, 4, 5]))
    loads = no_loads(model)
    loads.nodal[0, 3] = [1e3, -2e3, 3e3, 4e5, 5e5, -6e5]
    solution = solve(model, loads)

    applied = resultant(POINTS - POINT, loads.nodal[0])
    assert solution.link_forces([0])[0, 0] == pytest.approx(-applied)
    assert solution.reactions[0, :3, :3] == pytest.approx(-np.outer(weights[0], applied[:3]))
    assert resultant(POINTS[:3] - POINT, solution.reactions[0, :3]) == pytest.approx(-applied)


def test_each_spring_has_its_own_stiffness():
    stiffness = np.array([1.0, 2, 3, 4, 5, 6])
    model = build([POINT, POINT], links=links(POINT, [(0, 1)], stiffness), supports=supports([0]))
    loads = no_loads(model)
    loads.nodal[0, 1] = 1
    assert solve(model, loads).displacements[0, 1] == pytest.approx(1 / stiffness)


def test_a_hinge_acts_at_the_point_of_the_link():
    """A beam on a pin that stands 500 beyond its end node spans to the pin."""
    hinge = np.array(RIGID) * [1, 1, 1, 1, 0, 1]
    model = build(
        [[0, 0, 0], [4000, 0, 0], [4700, 0, -300]],
        frames=frames([(0, 1)], rectangle(300, 500)),
        links=links([4500, 0, 0], [(2, 1)], hinge),
        supports=supports([0, 2], [[0, np.inf, np.inf, 0, 0, 0], [np.inf] * 6]),
    )
    loads = no_loads(model)
    loads.frame[0, 0, 2] = -10
    assert solve(model, loads).link_forces([0])[0, 0] == pytest.approx([0, 0, 40_000 * 2000 / 4500, 0, 0, 0], abs=0.01)
