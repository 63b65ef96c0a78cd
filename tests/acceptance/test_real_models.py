"""Sound Revit exports by other people, designed with no project file."""

import ifcopenshell
import pytest

from tests.acceptance.command import design

MODELS = ["rc-revit-10storey-frame-cn.ifc", "rc-revit-duplex-house-ifc4.ifc", "rebar-revit-2storey-frame-br.ifc"]


@pytest.mark.parametrize("name", MODELS)
def test_most_of_the_frame_is_designed_and_the_audit_finds_no_fault(name, shared, tmp_path):
    run = design(shared / "corpus" / "ifc" / name, tmp_path)

    # Counted from the input, so that a beam or column which was skipped counts as not designed.
    source = ifcopenshell.open(run.source)
    members = {member["id"]: member for member in run.results["members"]}
    frame = [members.get(e.GlobalId) for e in source.by_type("IfcBeam") + source.by_type("IfcColumn")]
    concrete = [member for member in frame if member is None or member["material"] == "concrete"]
    designed = [member for member in concrete if member and member["status"] != "not_designed"]
    assert len(concrete) >= 0.85 * len(frame), "these are concrete frames"
    assert len(designed) >= 0.85 * len(concrete)
    assert run.audit_faults(shared) == []
