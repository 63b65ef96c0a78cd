import pytest

from ifc.reader import read_ifc
from tests.ifc.tiny_ifc import TinyIfc


def shares(ifc, definition, folder):
    ifc.made_of(ifc.element("IfcWall", "Wall", ifc.box()), definition)
    return [(use.name, round(use.share, 6)) for use in read_ifc(ifc.save(folder)).elements[0].materials]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_layers_share_by_thickness(tmp_path, schema):
    ifc = TinyIfc(schema)
    plaster, brick, film = (ifc.new("IfcMaterial", name) for name in ("Plaster", "Brick", "Film"))
    build_up = ((plaster, 10.0), (brick, 150.0), (film, 0.0), (None, 30.0), (plaster, 10.0))
    layers = ifc.new("IfcMaterialLayerSet", [ifc.new("IfcMaterialLayer", *layer) for layer in build_up])
    usage = ifc.new("IfcMaterialLayerSetUsage", layers, "AXIS2", "POSITIVE", 0.0)
    assert shares(ifc, usage, tmp_path) == [("Brick", 0.75), ("", 0.15), ("Plaster", 0.1)]


@pytest.mark.parametrize(
    ("fractions", "expected"), [((0.2, 0.8), [("B", 0.8), ("A", 0.2)]), ((None, None), [("A", 0.5), ("B", 0.5)])]
)
def test_constituents_share_by_fraction(tmp_path, fractions, expected):
    ifc = TinyIfc()
    parts = [
        ifc.new("IfcMaterialConstituent", Material=ifc.new("IfcMaterial", name), Fraction=fraction)
        for name, fraction in zip("AB", fractions, strict=True)
    ]
    assert shares(ifc, ifc.new("IfcMaterialConstituentSet", MaterialConstituents=parts), tmp_path) == expected


def test_constituents_take_their_thickness_from_quantities(tmp_path):
    ifc = TinyIfc()
    wall = ifc.element("IfcWall", "Wall", ifc.box())
    parts, layers = [], []
    for name, width in (("Plaster", 50.0), ("Concrete", 200.0)):
        parts.append(ifc.new("IfcMaterialConstituent", name, None, ifc.new("IfcMaterial", name)))
        quantity = ifc.new("IfcQuantityLength", "Width", LengthValue=width)
        layers.append(ifc.new("IfcPhysicalComplexQuantity", name, None, [quantity], "Layer"))
    ifc.made_of(wall, ifc.new("IfcMaterialConstituentSet", MaterialConstituents=parts))
    quantities = ifc.rooted("IfcElementQuantity", Quantities=layers)
    ifc.rooted("IfcRelDefinesByProperties", RelatedObjects=[wall], RelatingPropertyDefinition=quantities)
    core = read_ifc(ifc.save(tmp_path)).elements[0].materials[0]
    assert (core.name, core.share) == ("Concrete", 0.8)


def test_a_list_shares_equally(tmp_path):
    ifc = TinyIfc("IFC2X3")
    listed = ifc.new("IfcMaterialList", [ifc.new("IfcMaterial", name) for name in "AB"])
    assert shares(ifc, listed, tmp_path) == [("A", 0.5), ("B", 0.5)]


def test_the_type_speaks_where_the_element_is_silent(tmp_path):
    ifc = TinyIfc()

    def bearing(flag):
        value = ifc.new("IfcPropertySingleValue", "LoadBearing", None, ifc.new("IfcBoolean", flag))
        return ifc.rooted("IfcPropertySet", Name="Pset_SlabCommon", HasProperties=[value])

    typed, overridden, bare = (ifc.element("IfcSlab", "Slab", ifc.box()) for _ in range(3))
    kind = ifc.rooted("IfcSlabType", Name="Raft 400", PredefinedType="BASESLAB", HasPropertySets=[bearing(True)])
    ifc.rooted("IfcRelDefinesByType", RelatedObjects=[typed, overridden], RelatingType=kind)
    ifc.rooted("IfcRelDefinesByProperties", RelatedObjects=[overridden], RelatingPropertyDefinition=bearing(False))
    profile = ifc.new("IfcMaterialProfile", Material=ifc.new("IfcMaterial", "Mix 3", None, "Concrete"))
    ifc.made_of(kind, ifc.new("IfcMaterialProfileSet", MaterialProfiles=[profile]))
    elements = read_ifc(ifc.save(tmp_path)).elements
    assert [element.id for element in elements] == [typed.GlobalId, overridden.GlobalId, bare.GlobalId]
    assert [element.load_bearing for element in elements] == [True, False, None]
    assert (elements[0].type_name, elements[0].subtype) == ("Raft 400", "baseslab")
    assert [(use.name, use.category) for use in elements[0].materials] == [("Mix 3", "Concrete")]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize(
    ("unit", "value", "expected"),
    [(None, 35e6, 35), ("MEGA", 35.0, 35), ("KILO", 35e3, 35), ("psi", 5000.0, 34.474), (None, 0.0, None)],
)
def test_strength_is_converted_from_the_files_pressure_unit(tmp_path, schema, unit, value, expected):
    ifc = TinyIfc(schema)
    if unit:
        pressure = ifc.new("IfcSIUnit", UnitType="PRESSUREUNIT", Prefix=None if unit == "psi" else unit, Name="PASCAL")
        if unit == "psi":
            factor = ifc.new("IfcMeasureWithUnit", ifc.new("IfcPressureMeasure", 6894.757), pressure)
            pressure = ifc.new("IfcConversionBasedUnit", None, "PRESSUREUNIT", "psi", factor)
        ifc.project.UnitsInContext.Units = [*ifc.project.UnitsInContext.Units, pressure]
    material = ifc.new("IfcMaterial", "Concrete")
    if schema == "IFC4":
        stated = ifc.new("IfcPropertySingleValue", "CompressiveStrength", None, ifc.new("IfcPressureMeasure", value))
        ifc.new("IfcMaterialProperties", Material=material, Properties=[stated])
    else:
        ifc.new("IfcMechanicalConcreteMaterialProperties", Material=material, CompressiveStrength=value)
    ifc.made_of(ifc.element("IfcColumn", "C1", ifc.box()), material)
    assert read_ifc(ifc.save(tmp_path)).elements[0].materials[0].strength == pytest.approx(expected, abs=1e-3)
