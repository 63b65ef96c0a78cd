"""Reading bars back, from a file made here by hand."""

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import pytest

from samples.building import Building, Export
from samples.read_bars import clip, read_bars

BENT = [(0.0, 0.0, 0.0), (2.0, 0.0, 0.0), (2.0, 0.0, -0.3)]  # metres


def beam_with_two_bars(path, schema):
    model = ifcopenshell.open(Building().beam((0, 0), (4000, 0)).write(path, Export(schema, "m", origin=(1000, 0, 0))))
    beam, point = model.by_type("IfcBeam")[0], model.createIfcCartesianPoint
    if schema == "IFC4":
        curve = model.createIfcIndexedPolyCurve(model.createIfcCartesianPointList3D(BENT))
    else:
        curve = model.createIfcPolyline([point(corner) for corner in BENT])

    def body(items):
        return model.createIfcShapeRepresentation(model.by_type("IfcRepresentationContext")[0], "Body", None, items)

    origin = model.createIfcAxis2Placement3D(point((0.0, 0.0, 0.0)))
    shape = model.createIfcRepresentationMap(origin, body([model.createIfcSweptDiskSolid(curve, 0.008)]))
    moved = model.createIfcCartesianTransformationOperator3D(LocalOrigin=point((0.0, 0.1, 0.0)))
    turned = model.createIfcCartesianTransformationOperator3D(
        Axis1=model.createIfcDirection((0.0, 1.0, 0.0)), LocalOrigin=point((0.0, 0.0, 0.0))
    )
    copies = body([model.createIfcMappedItem(shape, operator) for operator in (moved, turned)])
    bar = model.createIfcReinforcingBar(ifcopenshell.guid.new(), ObjectPlacement=beam.ObjectPlacement)
    bar.Representation = model.createIfcProductDefinitionShape(None, None, [copies])
    model.createIfcRelAssignsToProduct(ifcopenshell.guid.new(), RelatedObjects=[bar], RelatingProduct=beam)
    return model


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_mapped_bars_come_back_in_world_millimetres(schema, tmp_path):
    (bars,) = read_bars(beam_with_two_bars(tmp_path / "beam.ifc", schema))
    moved = [(1000, 100, 3200), (3000, 100, 3200), (3000, 100, 2900)]
    turned = [(1000, 0, 3200), (1000, 2000, 3200), (1000, 2000, 2900)]
    assert (bars.kind, bars.diameter) == ("beam", pytest.approx(16))
    assert bars.paths == pytest.approx(np.array([moved, turned]))


def test_clipping_keeps_only_what_is_in_the_box():
    through, beside, short = [(-5, 1, 1), (5, 1, 1)], [(-5, 3, 1), (5, 3, 1)], [(-5, 1, 1), (-1, 1, 1)]
    kept = clip(np.array([through, beside, short], float), np.zeros(3), np.full(3, 2.0))
    assert kept == pytest.approx(np.array([[(0, 1, 1), (2, 1, 1)]]))
