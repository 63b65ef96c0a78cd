import csv
import math

import pytest

from bridge.schedule_csv import write_schedule
from tests.made_results import FAILS, SHAPES, bent, member, result, row


def written(folder, *members):
    write_schedule(result(*members), folder / "schedule.csv")
    with (folder / "schedule.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_row_per_member_and_mark_with_the_contracts_columns_first(tmp_path):
    bars = [row("B1", SHAPES["straight"], 4), row("B2", SHAPES["link"], 20, 125)]
    rows = written(tmp_path, member("a", bars), member("b", bars[:1], checks=(FAILS,)), member("c"))
    assert list(rows[0])[:7] == ["member", "mark", "diameter_mm", "count", "length_mm", "shape", "mass_kg"]
    assert [(r["member"], r["mark"], r["status"]) for r in rows] == [
        ("a", "B1", "pass"),
        ("a", "B2", "pass"),
        ("b", "B1", "fail"),
    ]
    straight, link = rows[:2]
    assert (straight["diameter_mm"], straight["length_mm"], straight["shape"]) == ("20", "4000", "00")
    assert float(straight["mass_kg"]) == pytest.approx(4 * 4.0 * math.pi * 0.01**2 * 7850, abs=1e-3)
    assert [link[key] for key in ("A_mm", "B_mm", "E_mm", "bend_radius_mm", "spacing_mm", "bend_angles_deg")] == [
        *("520", "220", "", "20", "125", "135 90 90 90 135")
    ]


def test_excel_is_told_the_encoding_and_names_survive(tmp_path):
    name = '梁, "عمود"\nsecond line'
    assert written(tmp_path, member("a", [row("B1", SHAPES["L"])], name=name))[0]["name"] == name
    assert (tmp_path / "schedule.csv").read_bytes().startswith(b"\xef\xbb\xbfmember,")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1 Basement", "@SUM(A1)", "\t=1", "  =1"])
def test_users_text_is_no_formula(tmp_path, text):
    (only,) = written(tmp_path, member("a", [row("B1", SHAPES["L"], label=text)], name=text, storey=text))
    assert only["name"] == only["storey"] == only["location"] == f"'{text}"


def test_no_bars_leaves_the_header(tmp_path):
    assert written(tmp_path, member("a")) == []
    assert "mass_kg" in (tmp_path / "schedule.csv").read_text("utf-8-sig")


def test_a_shape_of_many_legs_loses_no_dimension(tmp_path):
    (only,) = written(tmp_path, member("a", [row("Z", bent(10, [200] * 9, *[90, -90] * 4))]))
    assert only["I_mm"] == "230"
