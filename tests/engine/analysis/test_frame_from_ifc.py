"""A bare frame read from IFC, against an OpenSees model that is written from the same dimensions."""

import math
from itertools import count, pairwise, product

import numpy as np
import pytest

from engine.analysis.forces import AXIAL, MOMENT_Y, MOMENT_Z, analyse
from engine.analysis.idealisation import idealise
from engine.codes import CODES
from engine.model.members import Beam, Column
from engine.model.settings import Settings
from samples.building import Building, Export
from tests.designing import built

try:
    import openseespy.opensees as ops
except (ImportError, RuntimeError):  # RuntimeError: installed, but a system library is missing
    pytest.skip("OpenSeesPy is not available", allow_module_level=True)

XS, YS, FLOORS = (0, 7000, 11_000), (0, 5500), (3600, 6800)
SIDE, WIDTH, DEPTH = 400, 300, 600
E, WEIGHT = 4700 * math.sqrt(28), 25e-6
G = E / 2.4
SPANS = [((a, y), (b, y)) for y in YS for a, b in pairwise(XS)] + [((x, YS[0]), (x, YS[1])) for x in XS]


def peer():
    """Each column's axial force and moment at its foot, and each beam's moments at its faces and its middle."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.geomTransf("Linear", 1, 1, 0, 0)
    ops.geomTransf("Linear", 2, 0, 0, 1)
    tags, joints, feet, spans = count(1), {}, {}, {}

    def node(*point):
        ops.node(tag := next(tags), *map(float, point))
        return tag

    def element(ends, b, h, bending, torsion, axes, load):
        section = b * h, torsion, bending * b * h**3 / 12, bending * h * b**3 / 12, 5 / 6 * b * h, 5 / 6 * b * h
        ops.element("ElasticTimoshenkoBeam", tag := next(tags), *ends, E, G, *section, axes)
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", *(WEIGHT * b * h * np.array(load)))
        return tag

    for at in product(XS, YS):
        stack = [node(*at, z) for z in (0, *(floor - DEPTH / 2 for floor in FLOORS), FLOORS[-1])]
        ops.fix(stack[0], *[1] * 6)
        joints.update({(at, floor): tag for floor, tag in zip(FLOORS, stack[1:], strict=False)})
        lifts = [element(ends, SIDE, SIDE, 0.7, 0.7 * 0.141 * SIDE**4, 1, (0, 0, -1)) for ends in pairwise(stack)]
        feet[at] = lifts[0]
    for (start, end), floor in product(SPANS, FLOORS):
        offset = np.sign(np.subtract(end, start)) * SIDE / 2
        points = np.column_stack([np.linspace(start + offset, end - offset, 3), np.full(3, floor - DEPTH / 2)])
        nodes = [node(*point) for point in points]
        ops.rigidLink("beam", joints[start, floor], nodes[0])
        ops.rigidLink("beam", joints[end, floor], nodes[2])
        torsion = 0.1 * 0.229 * DEPTH * WIDTH**3
        spans[start, end, floor] = (
            points,
            [element(e, WIDTH, DEPTH, 0.35, torsion, 2, (0, -1, 0)) for e in pairwise(nodes)],
        )
    solve_peer()
    columns = {at: (forces(tag)[0], math.hypot(*forces(tag)[4:6])) for at, tag in feet.items()}
    return columns, [(points, [forces(a)[4], forces(b)[4], -forces(b)[10]]) for points, (a, b) in spans.values()]


def forces(tag):
    return ops.eleResponse(tag, "localForce")


def solve_peer():
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0


@pytest.mark.parametrize("joins", ["overlap", "slab_cuts"])
def test_a_bare_frame_agrees_with_opensees(joins):
    building = Building(*np.diff([0, *FLOORS]).tolist())
    for at in product(XS, YS):
        building.column(at, SIDE)
    for span in SPANS:
        building.beam(*span, (WIDTH, DEPTH))
    model = built(building, Export(joins=joins))
    analysis, origin = analyse(idealise(model.structure, CODES["aci318-19"], Settings())), model.source.origin
    columns, beams = peer()

    for column in model.structure.of_kind(Column):
        ours = analysis.section_forces(column, np.zeros(1))[0, 0]
        theirs = columns[tuple((column.start + origin)[:2].round())]
        assert (-ours[AXIAL], math.hypot(ours[MOMENT_Y], ours[MOMENT_Z])) == pytest.approx(theirs, rel=0.01)
    for points, theirs in beams:
        (beam,) = (beam for beam in model.structure.of_kind(Beam) if lies_on(points[1] - origin, beam))
        stations = beam.stations_of(points - origin)
        just_inside = stations + 1e-3 * np.sign(stations[1] - stations)
        ours = analysis.section_forces(beam, just_inside)[0, :, MOMENT_Y]
        assert ours == pytest.approx(theirs, abs=0.01 * np.abs(theirs).max())


def lies_on(point, beam):
    return math.dist(point, beam.start) + math.dist(point, beam.end) < beam.length + 1e-3
