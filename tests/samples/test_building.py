"""The sample builder, checked by ifcopenshell's validator and geometry kernel."""

from collections import Counter
from itertools import combinations

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest

from samples.building import Building, Export, Opening
from samples.clinic import clinic
from samples.frame import regular_frame

CUT_EXPORTS = [
    Export(),
    Export(joins="frame_cuts"),
    Export(schema="IFC2X3", unit="ft", rotation=31, origin=(141e6, -52e6, 2.5e6)),
    Export(geometry="meshes", unit="m"),
    Export(geometry="meshes", schema="IFC2X3", joins="frame_cuts"),
    Export(geometry="breps"),
]


def one_of_everything():
    building = Building(3000, 3000).column((0, 0), (400, 600), rotation=20).column((6000, 0), diameter=500)
    building.beam((0, 0), (6000, 0)).beam((3000, 0), (3500, 4000), (250, 450)).pad((0, 0))
    building.wall((0, 4000), (6000, 4000), openings=[Opening(500), Opening(4000, 1200, 1000, sill=900)])
    return building.slab((0, 0, 6500, 4125), openings=[(1000, 1000, 2000, 2500)])


def surfaces(path):
    model, settings = ifcopenshell.open(path), ifcopenshell.geom.settings()
    for element in model.by_type("IfcBuildingElement"):
        shape = ifcopenshell.geom.create_shape(settings, element)
        yield np.reshape(shape.geometry.verts, (-1, 3)), np.reshape(shape.geometry.faces, (-1, 3))


def summed_volume(path):
    return sum(np.linalg.det(vertices[faces]).sum() / 6 for vertices, faces in surfaces(path))


@pytest.mark.parametrize("export", CUT_EXPORTS)
def test_every_export_is_valid_and_holds_the_same_concrete(export, tmp_path):
    building = one_of_everything()
    path = building.write(tmp_path / "model.ifc", export)
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(path), log)
    assert log.statements == []
    assert summed_volume(path) == pytest.approx(building.volume_m3, rel=1e-3)


def test_meshes_are_watertight(tmp_path):
    model = ifcopenshell.open(one_of_everything().write(tmp_path / "model.ifc", Export(geometry="meshes")))
    face_sets = model.by_type("IfcTriangulatedFaceSet")
    assert face_sets
    for face_set in face_sets:
        edges = Counter(edge for a, b, c in face_set.CoordIndex for edge in ((a, b), (b, c), (c, a)))
        assert all(edges[end, start] == uses for (start, end), uses in edges.items())


@pytest.mark.parametrize("joins", ["overlap", "slab_cuts", "frame_cuts"])
def test_a_frame_has_the_volume_worked_out_by_hand(joins, tmp_path):
    path = regular_frame(bays_x=1, bays_y=1, storeys=1).write(tmp_path / "model.ifc", Export(joins=joins))
    slab = 6.45 * 5.45 * 0.18
    overlapping = slab + 4 * 0.45**2 * 3.2 + 2 * (6 + 5) * 0.3 * 0.6
    net = slab + 4 * 0.45**2 * 3.02 + 2 * (5.55 + 4.55) * 0.3 * 0.42
    assert summed_volume(path) == pytest.approx(overlapping if joins == "overlap" else net)


def test_writing_twice_gives_the_same_bytes(tmp_path):
    first, second = (one_of_everything().write(tmp_path / name).read_bytes() for name in ("a.ifc", "b.ifc"))
    assert first == second


def test_the_clinics_pads_stand_clear_of_each_other():
    pads = [member.solid.plan for member in clinic().members if member.kind == "pad"]
    assert min(first.distance(second) for first, second in combinations(pads, 2)) >= 500
