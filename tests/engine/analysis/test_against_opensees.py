"""Whole buildings, solved here and by OpenSees."""

from dataclasses import replace

import numpy as np
import pytest

from engine.analysis.solver import solve
from tests.engine.analysis.fe_builders import (
    POISSON,
    E,
    G,
    build,
    every,
    frames,
    grid,
    links,
    no_loads,
    pressure,
    rectangle,
    shells,
    supports,
)

try:
    import openseespy.opensees as ops
except (ImportError, RuntimeError):  # RuntimeError: installed, but a system library is missing
    pytest.skip("OpenSeesPy is not available", allow_module_level=True)

COLUMN, BEAM, STOREY, SLAB = rectangle(400, 550), rectangle(300, 600), 3200, 200.0


def opensees(model, loads, quads=()):
    """Displacements, reactions and frame forces. Each link becomes a rigid constraint, side 0 leading."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node, point in enumerate(model.points.tolist()):
        ops.node(node, *point)
    for node in model.supports.nodes.tolist():
        ops.fix(node, *[1] * 6)
    for leader, follower in model.links.nodes[:, :, 0].tolist():
        ops.rigidLink("beam", leader, follower)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node, load in enumerate(loads.nodal[0].tolist()):
        ops.load(node, *load)
    for tag, ends in enumerate(model.frames.nodes.tolist()):
        ea, ga_y, ga_z, gj, ei_y, ei_z = model.frames.rigidity[tag]
        ops.geomTransf("Linear", tag, *model.frames.up[tag])
        section = ea / E, gj / G, ei_y / E, ei_z / E, ga_y / G, ga_z / G
        ops.element("ElasticTimoshenkoBeam", tag, *ends, E, G, *section, tag)
        x, y, z = (np.dot(ops.eleResponse(tag, f"{axis}axis"), loads.frame[0, tag]) for axis in "xyz")
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", y, z, x)
    ops.section("ElasticMembranePlateSection", 1, E, POISSON, SLAB, 0.0)
    for tag, quad in enumerate(quads, len(model.frames.nodes)):
        ops.element("ASDShellQ4", tag, *map(int, quad), 1)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    ops.reactions()
    on_ends = np.array([ops.eleResponse(tag, "localForce") for tag in range(len(model.frames.nodes))])
    return (
        np.array([ops.nodeDisp(node) for node in range(len(model.points))]),
        np.array([ops.nodeReaction(node) for node in model.supports.nodes.tolist()]),
        on_ends.reshape(-1, 2, 6) * [[-1, 1, 1, -1, 1, -1], [1, -1, -1, 1, -1, 1]],
    )


def difference(ours, theirs):
    """The greatest difference in any component, as a part of the greatest force, moment, move or turn."""
    ours, theirs = ours.reshape(-1, 2, 3), theirs.reshape(-1, 2, 3)
    return (np.abs(ours - theirs).max(axis=(0, 2)) / np.abs(theirs).max(axis=(0, 2))).max()


def test_frame_with_rigid_offsets():
    """Four storeys of 3 by 2 bays, whose beams stop at the column faces, off centre and below the joints."""
    joints = np.arange(60).reshape(5, 4, 3)
    points = [np.array([6000.0 * i, 4500.0 * j, STOREY * k]) for k, i, j in np.ndindex(joints.shape)]
    columns, beams, arms = list(zip(joints[:-1].flat, joints[1:].flat, strict=True)), [], []
    for starts, ends in ((joints[1:, :-1], joints[1:, 1:]), (joints[1:, :, :-1], joints[1:, :, 1:])):
        for start, end in zip(starts.flat, ends.flat, strict=True):
            along = np.sign(points[end] - points[start])
            aside = np.cross([0, 0, 50], along) - [0, 0, 300]
            beams.append((len(points), len(points) + 1))
            arms += zip((start, end), beams[-1], strict=True)
            points += [points[start] + aside + 250 * along, points[end] + aside - 250 * along]
    members = frames(
        columns + beams,
        [COLUMN] * len(columns) + [BEAM] * len(beams),
        [(1, 0.3, 0)] * len(columns) + [(0, 0, 1)] * len(beams),
    )
    model = build(points, frames=members, links=links(points[60:], arms), supports=supports(joints[0].ravel()))
    loads = no_loads(model)
    loads.frame[0, : len(columns)], loads.frame[0, len(columns) :] = (1, 0.5, -5), (0, 0, -30)
    loads.nodal[0, joints[1:, 0, 0], :2] = 60e3, 40e3

    solution = solve(model, loads)
    displacements, reactions, forces = opensees(model, loads)
    assert difference(solution.displacements, displacements) < 0.001
    assert difference(solution.reactions, reactions) < 0.001
    assert difference(solution.frame_forces(every(model.frames)), forces) < 0.001


def test_frame_with_shell_slabs():
    """Two storeys of two bays with downstand beams. OpenSees has a quadrilateral for each pair of our triangles."""
    along, across = 64, 32  # the two kinds of shell differ by 2% at half this, and converge together
    plan, triangles = grid(10_000, 5000, along, across)
    floors = np.arange(2 * len(plan)).reshape(2, along + 1, across + 1)
    points = np.vstack([plan + np.array([0, 0, STOREY * storey]) for storey in (1, 2)])
    on_beams = np.zeros(floors.shape, dtype=bool)
    on_beams[:, ::across] = on_beams[:, :, ::across] = True
    below = np.zeros_like(floors)
    below[on_beams] = len(points) + np.arange(on_beams.sum())
    points = np.vstack([points, points[floors[on_beams]] - [0, 0, 200]])
    tops = floors[:, ::across, ::across].reshape(2, -1)
    bases = len(points) + np.arange(tops.shape[1])
    points = np.vstack([points, points[tops[0]] * [1, 1, 0]])
    columns = [*zip(bases, tops[0], strict=True), *zip(*tops, strict=True)]
    lines = [*below[:, ::across].reshape(-1, across + 1), *below[:, :, ::across].mT.reshape(-1, along + 1)]
    beams = [(line[i], line[i + 1]) for line in lines for i in range(len(line) - 1)]
    model = build(points, shells=shells(np.vstack([triangles, triangles + len(plan)]), SLAB), supports=supports(bases))
    model = replace(
        model,
        frames=frames(
            columns + beams,
            [COLUMN] * len(columns) + [BEAM] * len(beams),
            [(1, 0, 0)] * len(columns) + [(0, 0, 1)] * len(beams),
        ),
        links=links(points[below[on_beams]], np.column_stack([floors[on_beams], below[on_beams]])),
    )
    loads = pressure(model, 0.01)
    loads.nodal[0, floors[:, 0], 0], loads.nodal[0, floors[:, :, 0], 1] = 3e3, 2e3

    solution = solve(model, loads)
    displacements, reactions, forces = opensees(model, loads, model.shells.nodes.reshape(-1, 6)[:, [0, 1, 2, 5]])
    ours = solution.displacements[0, :, :3]
    assert np.abs(ours - displacements[:, :3]).max() < 0.01 * np.abs(displacements[:, :3]).max()
    assert difference(solution.reactions, reactions) < 0.01
    assert difference(solution.frame_forces(np.arange(len(columns))), forces[: len(columns)]) < 0.01
