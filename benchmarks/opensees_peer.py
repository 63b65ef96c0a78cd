"""The yardstick of the benchmark: OpenSeesPy builds a frame with shell slabs and solves one load case.

It reads no file, and designs and writes nothing. N, mm and MPa.
"""

from itertools import pairwise, product
from math import isclose

import openseespy.opensees as ops

from benchmarks.layout import BAYS, BEAM, COLUMN, HEIGHT, SLAB, SPANS, STOREYS

MESH_SIZE, MODULUS, POISSON, PRESSURE = 600, 24_870.0, 0.2, 0.01
UPRIGHT, LEVEL = 1, 2  # tags of the two orientations of a frame element

PER_BAY = [round(span / MESH_SIZE) for span in SPANS]
CELLS = [bays * cells for bays, cells in zip(BAYS, PER_BAY, strict=True)]
STEP = [span / cells for span, cells in zip(SPANS, PER_BAY, strict=True)]
ALL_I, ALL_J = (range(cells + 1) for cells in CELLS)
GRID_I, GRID_J = ALL_I[:: PER_BAY[0]], ALL_J[:: PER_BAY[1]]


def node(i: int, j: int, level: int) -> int:
    return 1 + i + len(ALL_I) * (j + len(ALL_J) * level)


def add_nodes() -> None:
    for i, j in product(GRID_I, GRID_J):
        ops.node(node(i, j, 0), i * STEP[0], j * STEP[1], 0.0)
        ops.fix(node(i, j, 0), *[1] * 6)
    for level, i, j in product(range(1, STOREYS + 1), ALL_I, ALL_J):
        ops.node(node(i, j, level), i * STEP[0], j * STEP[1], float(level * HEIGHT))
        share = (0.5 if i in (0, CELLS[0]) else 1) * (0.5 if j in (0, CELLS[1]) else 1)
        ops.load(node(i, j, level), 0.0, 0.0, -PRESSURE * share * STEP[0] * STEP[1], 0.0, 0.0, 0.0)


def frame_element(start: int, end: int, b: float, h: float, orientation: int) -> tuple[str, list[float]]:
    shear_modulus, torsion = MODULUS / (2 + 2 * POISSON), h * b**3 * (1 / 3 - 0.2 * b / h)
    section = [float(b * h), MODULUS, shear_modulus, torsion, b * h**3 / 12, h * b**3 / 12]
    return "elasticBeamColumn", [start, end, *section, orientation]


def storey_elements(level: int) -> list[tuple[str, list[float]]]:
    shells: list[tuple[str, list[float]]] = [
        ("ShellMITC4", [node(i, j, level), node(i + 1, j, level), node(i + 1, j + 1, level), node(i, j + 1, level), 1])
        for i, j in product(ALL_I[:-1], ALL_J[:-1])
    ]
    lines = [[node(i, j, level) for i in ALL_I] for j in GRID_J] + [[node(i, j, level) for j in ALL_J] for i in GRID_I]
    beams = [frame_element(start, end, *BEAM, LEVEL) for line in lines for start, end in pairwise(line)]
    columns = [
        frame_element(node(i, j, level - 1), node(i, j, level), COLUMN, COLUMN, UPRIGHT)
        for i, j in product(GRID_I, GRID_J)
    ]
    return shells + beams + columns


def main() -> None:
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.section("ElasticMembranePlateSection", 1, MODULUS, POISSON, float(SLAB), 0.0)
    ops.geomTransf("Linear", UPRIGHT, 1.0, 0.0, 0.0)
    ops.geomTransf("Linear", LEVEL, 0.0, 0.0, 1.0)
    add_nodes()
    elements = [element for level in range(1, STOREYS + 1) for element in storey_elements(level)]
    for tag, (kind, arguments) in enumerate(elements, start=1):
        ops.element(kind, tag, *arguments)

    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("SparseSYM")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()
    reaction = sum(ops.nodeReaction(node(i, j, 0), 3) for i, j in product(GRID_I, GRID_J))
    if not isclose(reaction, PRESSURE * STOREYS * BAYS[0] * SPANS[0] * BAYS[1] * SPANS[1], rel_tol=1e-4):
        raise SystemExit("the reactions do not balance the load")


if __name__ == "__main__":
    main()
