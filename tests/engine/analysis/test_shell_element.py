from dataclasses import replace

import numpy as np
import pytest

from engine.analysis.shell_element import shell_stiffness
from engine.analysis.solver import Solution, solve
from tests.engine.analysis.fe_builders import (
    POISSON,
    SKEW,
    E,
    G,
    build,
    every,
    fixing,
    grid,
    no_loads,
    pressure,
    resultant,
    shells,
    supports,
)

LOAD = 0.01
thin_and_thick = pytest.mark.parametrize("thickness", [2.0, 600.0])


@thin_and_thick
@pytest.mark.parametrize("apex", [(500, 866), (0, 100), (500, 100), (-300, 150)])
def test_a_shell_has_exactly_six_rigid_body_modes(apex, thickness):
    points = np.array([[0, 0, 0], [1000, 0, 0], [*apex, 0]]) @ SKEW.T
    stiffness = shell_stiffness(build(points, shells=shells([(0, 1, 2)], thickness)), np.array([0]))[0]
    scale = np.sqrt(np.diag(stiffness))
    eigenvalues = np.linalg.eigvalsh(stiffness / np.outer(scale, scale))
    assert np.abs(eigenvalues[:6]).max() < 1e-13
    assert eigenvalues[6] > 1e-9
    # By symmetry, columns in equilibrium mean that the six modes are the rigid ones.
    assert resultant(points, (stiffness / scale[:, None] ** 2).reshape(18, 3, 6)) == pytest.approx(0, abs=1e-6)


@thin_and_thick
@pytest.mark.parametrize("turn", [np.eye(3), SKEW], ids=["level", "skew"])
def test_patch_of_uniform_strain_and_curvature(turn, thickness):
    points, triangles = grid(3000, 2000, 5, 5, distortion=0.3)
    model = build(points @ turn.T, shells=shells(triangles, thickness, x_axis=turn @ [1, 0, 0.5]))
    x, y, _ = points.T
    (ex, ey, shear), (kx, ky, twist) = strain, curvature = np.array([[1e-4, -2e-4, 3e-4], [1e-6, 2e-6, -3e-6]])
    spin = 5e-4
    moves = [
        ex * x + (shear / 2 - spin) * y,
        ey * y + (shear / 2 + spin) * x,
        (kx * x**2 + ky * y**2 + twist * x * y) / 2,
    ]
    turns = [ky * y + twist * x / 2, -kx * x - twist * y / 2, spin + 0 * x]
    field = np.hstack([np.transpose(moves) @ turn.T, np.transpose(turns) @ turn.T])
    solution, elements = Solution(model, no_loads(model), field[None], np.zeros((1, 0, 6))), every(model.shells)

    assert solution.shell_membrane(elements) / (model.shells.membrane[0] @ strain) == pytest.approx(1, rel=1e-8)
    moment = model.shells.bending[0] @ curvature
    assert solution.shell_moments(elements) / moment == pytest.approx(1, rel=1e-8)
    forces, unbalanced = solution.shell_nodal_forces(elements)[0], np.zeros((len(points), 6))
    np.add.at(unbalanced, triangles, forces)
    inner = (x % 3000 > 0) & (y % 2000 > 0)
    assert unbalanced[inner] == pytest.approx(0, abs=1e-10 * np.abs(forces).max())
    shears = solution.shell_shears(np.flatnonzero(inner[triangles].sum(axis=1) > 1))
    assert shears == pytest.approx(0, abs=1e-6 * moment[0] / 400)


def simply_supported(thickness, along=16, across=16, side=6000):
    points, triangles = grid(side, side, along, across)
    fixed = np.tile([True, True, False, False, False, True], (len(points), 1))
    fixed[points[:, 0] % side == 0, 2:4] = True
    fixed[points[:, 1] % side == 0, 2::2] = True
    return build(points, shells=shells(triangles, thickness), supports=fixing(fixed))


def navier(bending, x, y, side=6000):
    """Deflection, mx, my, mxy and qx of a simply supported, orthotropic thin square under LOAD."""
    m, n = np.meshgrid(np.arange(1, 400, 2), np.arange(1, 400, 2))
    a, b = m * np.pi / side, n * np.pi / side
    (dx, d1, _), (_, dy, _), (_, _, dxy) = bending
    w = 16 * LOAD / (np.pi**2 * m * n) / (dx * a**4 + 2 * (d1 + 2 * dxy) * a**2 * b**2 + dy * b**4)
    sines = np.sin(a * x) * np.sin(b * y)
    terms = [
        sines,
        (dx * a**2 + d1 * b**2) * sines,
        (d1 * a**2 + dy * b**2) * sines,
        -2 * dxy * a * b * np.cos(a * x) * np.cos(b * y),
        (dx * a**3 + (d1 + 2 * dxy) * a * b**2) * np.cos(a * x) * np.sin(b * y),
    ]
    return np.array([(w * term).sum() for term in terms])


def at_point(solution, x, y):
    """Deflection at a node, and the mean moments and qx of the elements that meet there."""
    model = solution.model
    node = np.argmin(np.linalg.norm(model.points - [x, y, 0], axis=1))
    elements, corners = np.nonzero(model.shells.nodes == node)
    moments = solution.shell_moments(elements)[0, np.arange(len(elements)), corners].mean(axis=0)
    return np.array([-solution.displacements[0, node, 2], *moments, solution.shell_shears(elements)[0, :, 0].mean()])


@pytest.mark.parametrize(("thickness", "along", "across"), [(6, 16, 16), (200, 16, 16), (1200, 16, 16), (200, 12, 120)])
def test_simply_supported_plate(thickness, along, across):
    model = simply_supported(thickness, along, across)
    solution, bending = solve(model, pressure(model, LOAD)), model.shells.bending[0]
    expected = navier(bending, 3000, 3000)
    # A thick plate with straight, hard supports deflects further by its Marcus moment over its shear rigidity.
    expected[0] += (expected[1] + expected[2]) / (1 + POISSON) / model.shells.shear[0, 0]
    assert at_point(solution, 3000, 3000)[:3] == pytest.approx(expected[:3], rel=0.015)
    assert at_point(solution, 1500, 1500)[3:] == pytest.approx(navier(bending, 1500, 1500)[3:], rel=0.04)


@pytest.mark.parametrize("thickness", [6, 200, 1200])
def test_twisting_at_a_supported_edge_is_not_read_as_shear(thickness):
    """The true peak is 0.338 q a at the middle of an edge, and about a tenth less at the nearest centroid."""
    model = simply_supported(thickness)
    shears = solve(model, pressure(model, LOAD)).shell_shears(every(model.shells))[0]
    assert np.linalg.norm(shears, axis=1).max() == pytest.approx(0.9 * 0.338 * LOAD * 6000, rel=0.1)


@pytest.mark.parametrize("x_axis", [(1, 0, 0), (0, 1, 0)])
def test_orthotropic_plate(x_axis):
    model = simply_supported(60)
    bending = np.array([[5, 0.2, 0], [0.2, 1, 0], [0, 0, 0.3]]) * model.shells.bending[0, 0, 0]
    model.shells.bending[:], model.shells.x_axis[:] = bending, x_axis
    found = at_point(solve(model, pressure(model, LOAD)), 3000, 3000)
    assert found[:3] == pytest.approx(navier(bending, 3000, 3000)[:3], rel=0.025)


def test_clamped_plate():
    """Timoshenko and Woinowsky-Krieger: w = 0.00126 q a^4 / D, and -0.0513 q a^2 at the middle of an edge."""
    points, triangles = grid(6000, 6000, 16, 16)
    edge = np.flatnonzero((points[:, :2] % 6000 == 0).any(axis=1))
    model = build(points, shells=shells(triangles, 6), supports=supports(edge))
    solution = solve(model, pressure(model, LOAD))
    deflection = 0.00126 * LOAD * 6000**4 / model.shells.bending[0, 0, 0]
    assert at_point(solution, 3000, 3000)[0] == pytest.approx(deflection, rel=0.015)
    assert at_point(solution, 0, 3000)[1] == pytest.approx(-0.0513 * LOAD * 6000**2, rel=0.02)


def clamped_strip(distortion=0.0):
    points, triangles = grid(6000, 3000, 6, 3, distortion)
    ends = np.flatnonzero(points[:, 0] % 6000 == 0)
    return build(points, shells=shells(triangles, poisson=0), supports=supports(ends))


def test_clamped_strip_on_a_coarse_mesh():
    model = clamped_strip()
    solution, elements = solve(model, pressure(model, LOAD)), every(model.shells)
    x = model.points[model.shells.nodes, 0]
    mx, qx = solution.shell_moments(elements)[0, ..., 0], solution.shell_shears(elements)[0, :, 0]
    # Corner moments round off the peak; the nodal forces miss only what lumping the load at the nodes does.
    assert mx[x == 0].mean() == pytest.approx(-LOAD * 6000**2 / 12, rel=0.08)
    about_y = solution.shell_nodal_forces(elements)[0, ..., 4]
    assert about_y[x == 0].sum() / 3000 == pytest.approx(-LOAD * (6000**2 - 1000**2) / 12)
    assert mx[x == 3000].mean() == pytest.approx(LOAD * 6000**2 / 24, rel=0.07)
    assert qx[x.min(axis=1) == 0].mean() == pytest.approx(LOAD * 2500)
    assert qx == pytest.approx(LOAD * (3000 - x.mean(axis=1)), abs=0.12 * LOAD * 3000)


def test_shears_balance_the_load_at_every_node_whichever_way_the_elements_face():
    model = clamped_strip(distortion=0.3)
    loads, elements, nodes = pressure(model, LOAD), every(model.shells), model.shells.nodes
    shears = solve(model, loads).shell_shears(elements)[0]
    opposite = model.points[np.roll(nodes, 1, axis=1)] - model.points[np.roll(nodes, -1, axis=1)]
    carried = np.zeros(len(model.points))
    np.add.at(carried, nodes, (shears[:, None, 0] * opposite[..., 1] - shears[:, None, 1] * opposite[..., 0]) / 2)
    free = model.points[:, 0] % 6000 > 0
    assert carried[free] == pytest.approx(loads.nodal[0, free, 2])

    flipped = nodes.copy()
    flipped[::3] = nodes[::3, ::-1]
    again = solve(replace(model, shells=replace(model.shells, nodes=flipped)), loads).shell_shears(elements)[0]
    again[::3, 0] *= -1  # local z and y both turn over, so qy keeps its sign
    assert again == pytest.approx(shears)


def wall(along, across, aspect, distortion=0.0, x_axis=(1, 0, 0)):
    """A cantilever 600 deep and 200 thick under an end couple of 1e6, then under an end shear of 1e3."""
    length = along * aspect * 600 / across
    points, triangles = grid(length, 600, along, across, distortion)
    root, tip = np.flatnonzero(points[:, 0] == 0), np.flatnonzero(points[:, 0] == length)
    model = build(points, shells=shells(triangles, x_axis=x_axis), supports=supports(root))
    loads, lever = no_loads(model, 2), points[tip, 1] - 300
    loads.nodal[0, tip, 0] = -1e6 * lever / (lever @ lever)
    loads.nodal[1, tip, 1] = 1e3 / len(tip)
    return solve(model, loads), length, tip


@pytest.mark.parametrize("aspect", [0.5, 1, 4, 10])
@pytest.mark.parametrize("across", [1, 2])
def test_cantilever_bent_in_its_plane(across, aspect):
    solution, length, tip = wall(12, across, aspect)
    expected = 1e3 * (length**3 / (3 * E * 200 * 600**3 / 12) + 1.2 * length / (G * 200 * 600))
    assert solution.displacements[1, tip, 1].mean() == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("component", [0, 1])
@pytest.mark.parametrize("aspect", [0.5, 1, 4, 10])
@pytest.mark.parametrize("across", [1, 2])
def test_corner_membrane_forces_reach_the_extreme_fibre_value(across, aspect, component):
    solution, length, _ = wall(12, across, aspect, x_axis=np.eye(3)[component])
    model = solution.model
    x, y, _ = model.points[model.shells.nodes].transpose(2, 0, 1)
    along = solution.shell_membrane(every(model.shells))[..., component]
    fibre = (x == length / 2) & (y % 600 == 0)
    per_moment = (300 - y[fibre]) / (600**3 / 12)
    ratio = along[0][fibre] / (1e6 * per_moment)
    assert ratio.min() > 0.98
    assert ratio.max() < 1.08
    # Where the moment varies, an element gives the value at its own mid-length.
    middle = (x.min(axis=1) + x.max(axis=1))[np.nonzero(fibre)[0]] / 2
    assert along[1][fibre] == pytest.approx(1e3 * (length - middle) * per_moment, rel=0.08)
