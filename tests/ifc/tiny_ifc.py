"""Tiny IFC files, built record by record. Lengths are given in mm, whatever the file's unit."""

import ifcopenshell
import ifcopenshell.guid

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
BOX_SIDES = ((0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5))


class TinyIfc:
    def __init__(self, schema="IFC4", unit="mm"):
        self.file = ifcopenshell.file(schema=schema)
        self.new = self.file.create_entity
        self.scale = 1 / MILLIMETRES[unit]
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        units = self.new("IfcUnitAssignment", [self._length_unit(unit)])
        self.project = self.rooted("IfcProject", RepresentationContexts=[self.context], UnitsInContext=units)

    def _length_unit(self, unit):
        prefix = {"mm": "MILLI", "cm": "CENTI"}.get(unit)
        metric = self.new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix=prefix, Name="METRE")
        if unit not in ("in", "ft"):
            return metric
        factor = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", MILLIMETRES[unit] / 1000), metric)
        length = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
        return self.new("IfcConversionBasedUnit", length, "LENGTHUNIT", {"in": "INCH", "ft": "FOOT"}[unit], factor)

    def rooted(self, entity, **attributes):
        return self.new(entity, GlobalId=ifcopenshell.guid.new(), **attributes)

    def point(self, *coordinates):
        return self.new("IfcCartesianPoint", [value * self.scale for value in coordinates])

    def direction(self, *ratios):
        return self.new("IfcDirection", [float(ratio) for ratio in ratios])

    def axes(self, at=(0, 0, 0), x=(1, 0, 0)):
        return self.new("IfcAxis2Placement3D", self.point(*at), self.direction(0, 0, 1), self.direction(*x))

    def placement(self, at=(0, 0, 0), x=(1, 0, 0), within=None):
        return self.new("IfcLocalPlacement", within, self.axes(at, x))

    def shape(self, kind, item, identifier="Body"):
        return self.new("IfcShapeRepresentation", self.context, identifier, kind, [item])

    def extrusion(self, profile, height):
        solid = self.new("IfcExtrudedAreaSolid", profile, self.axes(), self.direction(0, 0, 1), height * self.scale)
        return self.shape("SweptSolid", solid)

    def box(self, x=400, y=300, z=3000):
        corners = [self.point(*corner) for corner in ((0, 0), (x, 0), (x, y), (0, y))]
        outline = self.new("IfcPolyline", [*corners, corners[0]])
        return self.extrusion(self.new("IfcArbitraryClosedProfileDef", "AREA", None, outline), z)

    def cylinder(self, diameter, height):
        centre = self.new("IfcAxis2Placement2D", self.point(0, 0))
        return self.extrusion(self.new("IfcCircleProfileDef", "AREA", None, centre, diameter / 2 * self.scale), height)

    def _corners(self, x, y, z):
        return [self.point(i, j, k) for k in (0, z) for j in (0, y) for i in (0, x)]

    def brep_box(self, x=400, y=300, z=3000):
        corners = self._corners(x, y, z)
        loops = [self.new("IfcPolyLoop", [corners[index] for index in side]) for side in BOX_SIDES]
        faces = [self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)]) for loop in loops]
        return self.shape("Brep", self.new("IfcFacetedBrep", self.new("IfcClosedShell", faces)))

    def mesh_box(self, x=400, y=300, z=3000):
        points = self.new("IfcCartesianPointList3D", [corner.Coordinates for corner in self._corners(x, y, z)])
        triangles = [[side[index] + 1 for index in half] for side in BOX_SIDES for half in ((0, 1, 2), (0, 2, 3))]
        return self.shape("Tessellation", self.new("IfcTriangulatedFaceSet", points, None, True, triangles))

    def mapped_box(self, x=400, y=300, z=3000, mirrored=False):
        axes = self.direction(-1 if mirrored else 1, 0, 0), self.direction(0, 1, 0)
        target = self.new("IfcCartesianTransformationOperator3D", *axes, self.point(0, 0, 0))
        source = self.new("IfcRepresentationMap", self.axes(), self.box(x, y, z))
        return self.shape("MappedRepresentation", self.new("IfcMappedItem", source, target))

    def element(self, entity, name, body=None, at=(0, 0, 0), x=(1, 0, 0), within=None, **attributes):
        shape = self.new("IfcProductDefinitionShape", None, None, [body]) if body else None
        placement = self.placement(at, x, within)
        return self.rooted(entity, Name=name, ObjectPlacement=placement, Representation=shape, **attributes)

    def storey(self, name, level, *elements, elevation=None):
        stated = (level if elevation is None else elevation) * self.scale
        storey = self.element("IfcBuildingStorey", name, at=(0, 0, level), Elevation=stated)
        if elements:
            self.rooted("IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storey)
        return storey

    def aggregate(self, whole, *parts):
        self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def made_of(self, element, material):
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=material)

    def save(self, folder, name="tiny.ifc"):
        (folder / name).write_bytes(self.file.to_string().encode())
        return folder / name
