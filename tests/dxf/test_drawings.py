import re
from itertools import combinations

import ezdxf
import pytest
from ezdxf import bbox
from ezdxf.path import make_path
from shapely import LineString, STRtree, box

from dxf.drawings import write_drawings
from dxf.sheets import BOTTOM, sheet_corner
from engine.detailing.shape_codes import bending_of
from engine.model.checks import Check
from mappings.results import MarkedBars
from tests.made_results import FAILS, SHAPES, bent, every_shape, member, result, row

REVIT = "M_Concrete-Rectangular-Beam:300 x 600mm:"


def drawn(folder, *members, **changes):
    write_drawings(result(*members, **changes), folder / "drawings.dxf")
    return ezdxf.readfile(folder / "drawings.dxf")


def exploded(layout):
    for entity in layout:
        yield from entity.virtual_entities() if entity.dxftype() == "INSERT" else [entity]


def lettering(layout):
    return [entity for entity in exploded(layout) if entity.dxftype() in ("TEXT", "MTEXT")]


def texts(layout):
    return [entity.plain_text() for entity in lettering(layout)]


def row_of(document, text):
    """The texts level with this one, from left to right."""
    entities = [entity for entity in lettering(document.modelspace()) if entity.dxf.get("height") == 2.5]
    at = next(entity for entity in entities if entity.plain_text() == text).dxf.insert
    level = [e for e in entities if abs(e.dxf.insert.y - at.y) < 0.3 and e.dxf.insert.x // 327 == at.x // 327]
    return [entity.plain_text() for entity in sorted(level, key=lambda entity: entity.dxf.insert.x)]


def test_a_sound_file_with_a_title_block_and_a_layout_for_each_sheet(tmp_path):
    document = drawn(tmp_path, member("a", every_shape()))
    assert not document.audit().has_errors
    assert document.layout_names_in_taborder() == ["Model", "Sheet 1", "Sheet 2"]
    shown = texts(document.modelspace())
    assert {"clinic.ifc", "ACI318-19", "fy 420 MPa", "1 of 2", "2 of 2"} <= set(shown)
    assert sum("qualified engineer" in text for text in shown) == 2
    assert not any("INCOMPLETE" in text for text in shown)


def test_alike_members_share_rows_and_the_figures_count_them_all(tmp_path):
    bars = [row("B7", SHAPES["straight"], 4, 75)]
    document = drawn(tmp_path, *(member(f"{n}", bars, name=f"{REVIT}31234{n}") for n in range(3)))
    # A 20 mm bar weighs 2.466 kg a metre.
    assert row_of(document, "B7")[-9:] == ["bottom", "B7", "20", "4", "12", "75", "4000", "00", "118.4"]
    assert "312340, 312341, 312342" in texts(document.modelspace())


def test_totals_by_diameter_and_storey_show_what_is_held(tmp_path):
    thick, thin = row("A", SHAPES["straight"], 10), row("B", bent(10, [5000]), 20)
    document = drawn(tmp_path, member("a", [thick, thin]), member("b", [thick], storey="Level 2", checks=(FAILS,)))
    assert row_of(document, "20 mm") == ["20 mm", "20", "80.0", "197.3", "98.6"]
    assert row_of(document, "Level 1") == ["Level 1", "30", "140.0", "160.3", "-"]
    assert row_of(document, "Total") == ["Total", "40", "180.0", "258.9", "98.6"]


@pytest.mark.parametrize("name", SHAPES)
def test_a_sketch_has_the_bars_bends_and_every_dimension(tmp_path, name):
    shape = SHAPES[name]
    block = drawn(tmp_path, member("a", [row("B1", shape)])).blocks["RB_BAR_B1"]
    (line,) = block.query("LWPOLYLINE[layer=='RB-BARS']")
    assert sum(bulge != 0 for (bulge,) in line.get_points("b")) == len(shape.bends)
    for letter, mm in bending_of(shape).by_letter.items():
        assert any(re.search(rf"{letter}=(D=)?{mm}\b", text) for text in texts(block))


def test_no_text_touches_other_text_or_a_line(tmp_path):
    long = "Wide MWM name " * 30
    zones = MarkedBars("LONG-MARK-1234", sum((row("", SHAPES["link"], 9, s).sets for s in (75, 100, 150, 200)), ()))
    document = drawn(
        tmp_path,
        member("a", [*every_shape(), zones], name=long, storey=long),
        member("b", [row("S", bent(32, [384, 11000, 384], 90, 90), 1200, label=long)], checks=(FAILS,), name="梁" * 90),
        member("c", not_designed=long, name="W" * 99),
        title=long,
    )
    entities = list(exploded(document.modelspace()))
    labels = [entity for entity in entities if entity.dxftype() in ("TEXT", "MTEXT")]
    boxes = [box(*e.extmin.vec2, *e.extmax.vec2) for e in (bbox.extents([label]) for label in labels)]
    strokes = STRtree(
        [
            LineString([point.vec2 for point in make_path(entity).flattening(0.1)])
            for entity in entities
            if entity.dxftype() in ("LINE", "LWPOLYLINE")
        ]
    )
    assert [labels[i].plain_text() for i in strokes.query(boxes, "intersects")[0]] == []
    touching = [(i, j) for i, j in STRtree(boxes).query(boxes, "intersects").T if i < j]
    assert [(labels[i].plain_text(), labels[j].plain_text()) for i, j in touching] == []


@pytest.mark.parametrize("name", [r"{\P}", "%%c", "50%%%d", "a^Jb", r"\U+0041", "%<x>%", "<script>", "梁一", "عمود"])
def test_users_text_stays_text(tmp_path, name):
    document = drawn(tmp_path, member("a", [row("B1", SHAPES["L"])], name=name, storey=name), title=name)
    shown = texts(document.modelspace())
    # The member, the storey in two tables of totals, and the title block of two sheets.
    assert shown.count(name) == 5


def test_line_breaks_in_a_name_do_not_break_the_file(tmp_path):
    document = drawn(tmp_path, member("a", [row("B1", SHAPES["L"])], name="one\r\n0\nEOF"))
    assert "one 0 EOF" in texts(document.modelspace())


def test_members_with_one_name_or_very_long_ones_stay_apart(tmp_path):
    names = ["Beam", "Beam", "x" * 200 + "-north", "x" * 200 + "-south"]
    members = [member(f"id{n}", [row("B1", SHAPES["L"], n + 1)], name=name) for n, name in enumerate(names)]
    shown = " ".join(texts(drawn(tmp_path, *members).modelspace()))
    assert all(word in shown for word in ("id0", "id1", "north", "south"))


def test_members_that_do_not_pass_are_flagged_and_never_grouped_with_others(tmp_path):
    bars = [row("B1", SHAPES["L"]), row("B2", SHAPES["U"])]
    members = member("a", bars), member("b", bars, checks=(FAILS,)), member("c", not_designed="no load path")
    space = drawn(tmp_path, *members, checks=(Check("drift", "1", 2, 1),)).modelspace()
    flagged = texts(space.query("*[layer=='RB-WARNINGS']"))
    assert {"Member b", "Member c"} <= set(flagged)
    assert "Member a" not in flagged
    assert flagged.count("DO NOT BEND") == 2
    assert any(text.startswith("FAILS") and "shear" in text for text in flagged)
    assert any(text.startswith("NOT DESIGNED") and "no load path" in text for text in flagged)
    assert any("whole structure: 1" in text for text in texts(space))


def test_long_schedules_run_on_and_lose_nothing(tmp_path):
    slab = member("s", [row(f"S{n}", bent(12, [1000 + n])) for n in range(120)], kind="slab", checks=(FAILS,))
    beams = [member(f"b{n}", [row("B1", SHAPES["L"])], name=f"Beam number {n:03} west") for n in range(150)]
    document = drawn(tmp_path, slab, *beams)
    space = document.modelspace()
    shown = texts(space)
    assert all(shown.count(bars.mark) == 1 for bars in slab.bars)
    assert all(shown.count(beam.name) == 1 for beam in beams)
    assert shown.count("Member s") == sum(text.startswith("FAILS") for text in shown) > 1
    assert len(document.layout_names()) <= 11
    assert min(line.dxf.end.y for line in space.query("LINE")) >= sheet_corner(0)[1] + BOTTOM - 0.01


def test_marks_that_differ_only_in_case_or_signs_keep_their_own_sketches(tmp_path):
    bars = [row(mark, bent(12, [1000 + n])) for n, mark in enumerate(["b1", "B1", "B/1", "B:1"])]
    inserts = drawn(tmp_path, member("a", bars)).modelspace().query("INSERT[layer=='RB-BARS']")
    assert all(texts(a.block()) != texts(b.block()) for a, b in combinations(inserts, 2))
    assert len(inserts) == 4


def test_a_result_with_no_bars_still_gives_a_sheet(tmp_path):
    assert "1 of 1" in texts(drawn(tmp_path).modelspace())
