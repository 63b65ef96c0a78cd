import numpy as np
import pytest

from engine.analysis.frame_element import frame_axes, frame_stiffness
from engine.analysis.solver import solve
from tests.engine.analysis.fe_builders import SKEW, build, every, frames, no_loads, rectangle, supports

LENGTH = 2000.0
SECTION = EA, GAY, GAZ, GJ, EIY, EIZ = rectangle(300, 600) * [1, 0.9, 1, 1, 1, 1]
turned = pytest.mark.parametrize("turn", [np.eye(3), SKEW], ids=["level", "skew"])


def beam(turn, pieces=1, fixed=(0,)):
    points = np.linspace(0, LENGTH, pieces + 1)[:, None] * turn[:, 0]
    nodes = [(i, i + 1) for i in range(pieces)]
    return build(points, frames=frames(nodes, SECTION, turn @ [0.3, 0, 1]), supports=supports(fixed))


def test_local_z_lies_in_the_plane_of_x_and_up():
    assert frame_axes(beam(SKEW), np.array([0]))[0] == pytest.approx(SKEW.T)


def test_a_frame_has_six_rigid_body_modes():
    stiffness = frame_stiffness(beam(SKEW), np.array([0]))[0]
    scale = np.sqrt(np.diag(stiffness))
    assert (np.linalg.eigvalsh(stiffness / np.outer(scale, scale)) < 1e-10).sum() == 6


@turned
def test_cantilever_under_tip_loads(turn):
    model = beam(turn)
    loads = no_loads(model, 4)
    loads.nodal[:3, 1, :3] = turn.T
    loads.nodal[3, 1, 3:] = turn[:, 0]
    solution = solve(model, loads)

    work = (solution.displacements * loads.nodal).sum(axis=(1, 2))
    bending = LENGTH**3 / 3
    expected = [LENGTH / EA, bending / EIZ + LENGTH / GAY, bending / EIY + LENGTH / GAZ, LENGTH / GJ]
    assert work / expected == pytest.approx(1, rel=1e-9)
    # Pushed towards +y or +z, the root has its -y or -z face in tension.
    at_root = [[1, 0, 0, 0, 0, 0], [0, -1, 0, 0, 0, LENGTH], [0, 0, -1, 0, LENGTH, 0], [0, 0, 0, 1, 0, 0]]
    forces = solution.frame_forces([0])[:, 0]
    assert forces[:, 0] == pytest.approx(np.array(at_root), abs=1e-8)
    assert forces[:, 1] == pytest.approx(np.array(at_root) * [1, 1, 1, 1, 0, 0], abs=1e-8)


@turned
def test_clamped_beam_under_uniform_load(turn):
    model = beam(turn, pieces=2, fixed=(0, 2))
    loads = no_loads(model)
    loads.frame[0] = turn @ [1, -2, -3]
    solution = solve(model, loads)

    half, hogging = LENGTH / 2, LENGTH**2 / 12
    start, middle = solution.frame_forces(every(model.frames))[0, 0]
    assert start == pytest.approx([half, 2 * half, 3 * half, 0, -3 * hogging, -2 * hogging], abs=1e-6)
    assert middle == pytest.approx([0, 0, 0, 0, 3 * hogging / 2, 2 * hogging / 2], abs=1e-6)
    sag = -solution.displacements[0, 1, :3] @ turn[:, 2]
    assert sag == pytest.approx(3 * LENGTH**4 / (384 * EIY) + 3 * LENGTH**2 / (8 * GAZ), rel=1e-9)


def test_a_frame_along_its_up_vector_is_refused():
    model = build([[0, 0, 0], [0, 0, 3000]], frames=frames([(0, 1)], SECTION), supports=supports([0]))
    with pytest.raises(ValueError, match="frame element 0"):
        solve(model, no_loads(model))
