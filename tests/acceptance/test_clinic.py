"""The sample of the README, made and designed by its own commands."""

from pathlib import Path

import numpy as np
import pytest

from samples.clinic import PROJECT_FILE, clinic
from samples.read_bars import clip
from tests.acceptance.command import design, python

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clinic")
    source = folder / "new folder" / "clinic.ifc"
    made = python("-m", "samples.clinic", source, cwd=CHECKOUT)
    assert made.returncode == 0, made.stderr
    return design(source, folder, PROJECT_FILE)


def test_every_member_passes(run):
    assert run.not_passing == {}
    assert run.members.keys() == {member.name for member in clinic().members}
    assert run.exit_status == 0


def test_the_audit_finds_no_fault(run, shared):
    assert run.audit_faults(shared) == []


def test_the_concrete_is_what_was_modelled(run):
    assert run.results["totals"]["concrete_m3"] == pytest.approx(clinic().volume_m3, rel=0.01)


@pytest.mark.parametrize("kind", ["slab", "wall"])
def test_no_bar_passes_through_an_opening(run, kind):
    pieces = [group.segments for group in run.bars]
    radii = np.repeat([group.diameter / 2 for group in run.bars], [len(piece) for piece in pieces])
    by_radius = {radius: np.vstack(pieces)[radii == radius] for radius in np.unique(radii)}
    voids = [(member.name, void) for member in clinic().members if member.kind == kind for void in member.openings]
    assert by_radius and voids
    for name, void in voids:
        x0, y0, x1, y1 = void.plan.bounds  # the clinic's openings are boxes along its grid
        low, high = np.array([x0, y0, void.bottom]), np.array([x1, y1, void.top])
        for radius, segments in by_radius.items():
            inside = clip(segments, low - radius, high + radius)
            assert not len(inside), (
                f"{2 * radius:g} mm bars in an opening of {name}, as at {inside[0].round().tolist()}"
            )


def test_the_input_is_left_as_it_was(run, tmp_path):
    assert run.source.read_bytes() == clinic().write(tmp_path / "clinic.ifc").read_bytes()


def test_its_bars_can_be_pictured(run, tmp_path):
    pytest.importorskip("matplotlib")
    drawn = python("-m", "samples.picture", run.out / "model.ifc", tmp_path / "bars.png", cwd=CHECKOUT)
    assert drawn.returncode == 0, drawn.stderr
    scheduled = sum(bars["count"] for member in run.results["members"] for bars in member["bars"])
    assert drawn.stdout.startswith(f"{scheduled:,} bars")
    assert (tmp_path / "bars.png").read_bytes().startswith(b"\x89PNG")
