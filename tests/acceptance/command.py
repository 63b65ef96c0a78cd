"""Runs the command as a user would, and reads what it wrote."""

import json
import subprocess
import sys
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import ifcopenshell

from samples.read_bars import read_bars

TIMEOUT_S = 600


@dataclass(frozen=True)
class Run:
    source: Path
    out: Path
    exit_status: int

    @cached_property
    def results(self):
        return json.loads((self.out / "results.json").read_text("utf-8"))

    @cached_property
    def bars(self):
        return read_bars(ifcopenshell.open(self.out / "model.ifc"))

    @property
    def members(self):
        return {member["name"]: member for member in self.results["members"]}

    @property
    def not_passing(self):
        return {m["name"]: m["reason"] for m in self.results["members"] if m["status"] != "pass"}

    def audit_faults(self, shared):
        finished = python(shared / "audit.py", self.out, "--source", self.source, "--json")
        assert finished.stdout, finished.stderr
        return json.loads(finished.stdout)["faults"]


def python(*arguments, cwd=None):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, errors="replace", timeout=TIMEOUT_S)


def design(source, folder, project=None):
    """Design `source` into `folder`/out. Members may fail, but the run has to finish."""
    out = folder / "out"
    finished = python("-m", "bridge", "design", source, "-o", out, *(("-p", project) if project else ()))
    # An uncaught exception exits with 1 too.
    assert "Traceback" not in finished.stderr, finished.stderr
    assert finished.returncode in (0, 1), finished.stdout + finished.stderr
    assert (out / "results.json").is_file(), finished.stdout + finished.stderr
    return Run(source, out, finished.returncode)
