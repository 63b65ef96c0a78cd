import json
import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from bridge.results_json import results_record, write_results
from engine.model.checks import Check
from tests.made_results import FAILS, SHAPES, member, result, row


def written(folder, *members):
    write_results(result(*members), folder / "results.json")
    return json.loads((folder / "results.json").read_text("utf-8"), parse_constant=pytest.fail)


def test_the_record_of_the_contract(tmp_path):
    column = member("a", [row("C1", SHAPES["straight"], 8)], name="柱", base_axial_kn={"D": np.float32(812.5)})
    record = written(tmp_path, column, member("b", checks=(FAILS,)), member("c", not_designed="no load path"))
    assert (record["format"], record["code"], record["modes"]) == (1, "aci318-19", [])
    assert record["skipped"] == [{"id": "s1", "name": "Partition", "reason": "carried as a load"}]
    assert record["load_balance"] == {"D": {"applied_kn": [0, 0, -9800], "reaction_kn": [0, 0, 9800]}}
    mass = 8 * 4.0 * math.pi * 0.01**2 * 7850
    assert record["totals"] == pytest.approx({"concrete_m3": 2.7, "formwork_m2": 22.5, "rebar_kg": mass}, abs=1e-3)
    passing, failing, left_out = record["members"]
    assert (passing["name"], passing["status"], passing["reason"], passing["utilization"]) == ("柱", "pass", None, 0.8)
    assert passing["base_axial_kn"] == {"D": 812.5}
    assert passing["checks"][0]["formula"] == "Mu = 80 <= 100"
    expected = {"mark": "C1", "diameter_mm": 20, "count": 8, "length_mm": 4000, "shape": "00"}
    assert expected.items() <= passing["bars"][0].items()
    assert (failing["status"], "base_axial_kn" in failing) == ("fail", False)
    assert (left_out["status"], left_out["reason"]) == ("not_designed", "no load path")


@given(st.floats(), st.floats())
@example(100.00001, 100.0)
@example(100.00500001, 100.005)
@example(math.nan, math.inf)
@example(-1.0, -1.0)
def test_the_figures_give_the_checks_own_verdict(demand, capacity):
    check = Check("any", "1", demand, capacity)
    (quoted,) = json.loads(json.dumps(results_record(result(checks=(check,)))["checks"], allow_nan=False))
    assert (quoted["demand"] <= quoted["capacity"]) == check.holds


def test_a_bare_failure_is_not_rounded_to_one(tmp_path):
    (failing,) = written(tmp_path, member("a", checks=(Check("shear", "1", 100.001, 100.0),)))["members"]
    assert failing["utilization"] > 1


def test_a_calculation_gone_wrong_is_still_strict_json(tmp_path):
    broken = member("a", checks=(Check("shear", "1", math.nan, 1.0),), base_axial_kn={"D": math.nan})
    (record,) = written(tmp_path, broken)["members"]
    assert (record["status"], record["base_axial_kn"]) == ("fail", {"D": None})
