import pytest

from ifc.reader import open_ifc, read_ifc
from mappings.elements import InputError
from mappings.materials import identify_material


@pytest.mark.parametrize(
    ("name", "unit", "columns", "kind", "fc"),
    [
        ("rc-revit-10storey-frame-cn", "mm", 180, "concrete", 35),
        ("rc-revit-duplex-house-ifc4", "mm", 80, "concrete", None),
        ("rc-revit-frame-far-origin-es", "m", 42, "concrete", None),
        ("rebar-revit-2storey-frame-br", "m", 11, "concrete", None),
        ("rc-freecad-bare-frame", "m", 27, None, None),
        ("steel-revit-3storey-frame", "m", 8, "steel", None),
    ],
)
def test_real_exports_lose_no_member(shared, name, unit, columns, kind, fc):
    path = shared / "corpus" / "ifc" / f"{name}.ifc"
    source, model = read_ifc(path), open_ifc(path)
    members = {
        member.GlobalId
        for entity in ("IfcColumn", "IfcBeam", "IfcSlab", "IfcWall", "IfcFooting", "IfcMember", "IfcStairFlight")
        for member in model.by_type(entity)
    }
    assert members <= {record.id for record in (*source.elements, *source.unreadable)}
    assert len(source.unreadable) <= 1
    materials = [identify_material(element) for element in source.elements if element.category == "column"]
    assert [(material.kind, material.fc) for material in materials] == [(kind, fc)] * columns
    assert source.unit == unit


@pytest.mark.parametrize(
    ("name", "cause"), [("truncated-archicad-house", "is truncated"), ("unsupported-schema-ifc20", "not supported")]
)
def test_broken_exports_are_refused(shared, name, cause):
    with pytest.raises(InputError, match=cause):
        read_ifc(shared / "corpus" / "ifc" / f"broken-{name}.ifc")
