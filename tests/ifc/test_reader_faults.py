import re

import pytest

from ifc.reader import open_ifc, read_ifc
from mappings.elements import InputError
from tests.ifc.tiny_ifc import TinyIfc


@pytest.fixture
def path(tmp_path):
    ifc = TinyIfc("IFC2X3")
    for number in range(3):
        ifc.element("IfcColumn", f"C{number}", ifc.box(), at=(5000 * number, 0, 0))
    return ifc.save(tmp_path)


def edit(path, pattern, replacement, encoding="utf-8"):
    """Returns the number of the line that was changed."""
    text = path.read_text()
    line = text.count("\n", 0, re.search(pattern, text).start()) + 1
    path.write_bytes(re.sub(pattern, replacement, text, count=1).encode(encoding))
    return line


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_ifc(path)
    assert str(caught.value).startswith(str(path))
    return str(caught.value)


def test_a_missing_file_and_a_folder(tmp_path):
    assert "does not exist" in refusal(tmp_path / "absent.ifc")
    assert "folder" in refusal(tmp_path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n", "empty"),
        (b"minutes of the meeting", "not an IFC"),
        (bytes(range(256)), "not an IFC"),
        (b"  0\r\nSECTION\r\n  2\r\nHEADER", "DXF"),
        (b"AC1032\0\0", "DWG"),
        (b"PK\x03\x04", "zip"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Revit"),
        (b"<?xml version='1.0'?>", "ifcXML"),
    ],
)
def test_other_files_are_named_for_what_they_are(path, content, cause):
    path.write_bytes(content)
    assert cause in refusal(path)


@pytest.mark.parametrize("share", [0.02, 0.5, 0.995])
def test_a_truncated_file(path, share):
    content = path.read_bytes()
    path.write_bytes(content[: int(len(content) * share)])
    assert "truncated" in refusal(path)


def test_an_unsupported_schema(path):
    edit(path, "IFC2X3", "AUTOMOTIVE_DESIGN")
    assert "schema AUTOMOTIVE_DESIGN is not supported" in refusal(path)


@pytest.mark.parametrize(
    ("pattern", "replacement", "cause"),
    [
        (r"IFCCOLUMN\(", "IFCCOLUM(", "IFCCOLUM,"),
        (r"IFCCOLUMN\(", "IFCCHIMNEY(", "IFCCHIMNEY,"),
        (r"(IFCCOLUMN.*)\);", r"\1;", "syntax"),
        (r"IFCCOLUMN\('", "IFCCOLUMN(", "syntax"),
        (r"#\d+=IFCCOLUMN", "#1=IFCCOLUMN", "defined twice"),
    ],
)
def test_syntax_that_loses_records_is_refused_with_its_line(path, pattern, replacement, cause):
    line = edit(path, pattern, replacement)
    assert f"line {line}:" in refusal(path)
    assert cause in refusal(path)


def test_a_harmless_record_of_another_schema_is_listed(path):
    edit(path, "DATA;", "DATA;\n#900=IFCFOOTINGTYPE('0000000000000000000001',$,$,$,$,$,$,$,$,.PAD_FOOTING.);")
    source = read_ifc(path)
    assert len(source.elements) == 3
    assert "IFCFOOTINGTYPE" in source.assumptions[0]


def test_text_that_looks_like_a_record_is_not_one(path):
    edit(path, "'C0'", "'it''s #1=IFCWALL' /* #2=IFCWALL(); */")
    assert read_ifc(path).elements[0].name == "it's #1=IFCWALL"


def test_an_outline_that_lost_a_corner_is_not_meshed_as_a_triangle(path):
    edit(path, r"#\d+=IFCCARTESIANPOINT\(\(400\.,300\.\)\);", "")
    source = read_ifc(path)
    assert [element.name for element in source.elements] == ["C1", "C2"]
    assert "missing from the file" in source.unreadable[0].reason
    assert "check that the model is complete" in source.assumptions[0]


def test_a_placement_within_itself_costs_only_its_element(path):
    edit(path, r"(#\d+)=IFCLOCALPLACEMENT\(\$", r"\1=IFCLOCALPLACEMENT(\1")
    source = read_ifc(path)
    assert [element.name for element in source.elements] == ["C1", "C2"]
    assert "placement" in source.unreadable[0].reason


def test_no_length_unit(path):
    edit(path, r"\.LENGTHUNIT\.,\.MILLI\.,\.METRE\.", ".TIMEUNIT.,$,.SECOND.")
    assert "no length unit" in refusal(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_byte_order_marks_and_unescaped_names(path, encoding):
    edit(path, "'C0'", "'Stütze 柱 عمود'", encoding)
    source = read_ifc(path.rename(path.with_name("مبنى 1.IFC")))
    assert [element.name for element in source.elements] == ["Stütze 柱 عمود", "C1", "C2"]
    assert source.assumptions == ()


def test_a_guessed_code_page_is_listed(path):
    edit(path, "'C0'", "'Stütze'", "cp1252")
    source = read_ifc(path)
    assert source.elements[0].name == "Stütze"
    assert "cp1252" in source.assumptions[0]


@pytest.mark.parametrize("global_id", ["'0000000000000000000001'", "''", "$"])
def test_repeated_and_missing_ids_lose_nothing_and_can_be_found_again(path, global_id):
    path.write_text(re.sub(r"IFCCOLUMN\('[^']*'", f"IFCCOLUMN({global_id}", path.read_text()))
    source, model = read_ifc(path), open_ifc(path)
    assert [model.by_guid(element.id).Name for element in source.elements] == ["C0", "C1", "C2"]
    assert "GlobalId" in source.assumptions[0]
