"""Hand-built bars and results for the tests of the writers."""

import math

import numpy as np

from engine.model.bars import BarSet, Bend, Shape
from engine.model.checks import Check
from mappings.elements import Skipped
from mappings.results import Balance, MarkedBars, MemberResult, Result


def bent(diameter, straights, *turns, inside=2.0):
    """`inside` is the inside radius in diameters."""
    return Shape(diameter, tuple(straights), tuple(Bend(turn, (inside + 0.5) * diameter) for turn in turns))


def link(width, depth, diameter=10):
    """Of these outside sizes, with an inside radius of two diameters."""
    sides = (width - 6 * diameter, depth - 6 * diameter)
    return bent(diameter, (75, *sides, *sides, 75), 135, 90, 90, 90, 135)


def ring(outside, lap, diameter=10, hook=135):
    radius = (outside - diameter) / 2
    arcs = (Bend(120 + math.degrees(lap / radius) / 3, radius),) * 3
    if not hook:
        return Shape(diameter, (0, 0, 0, 0), arcs)
    end = Bend(hook, 2.5 * diameter)
    return Shape(diameter, (75, 0, 0, 0, 0, 75), (end, *arcs, end))


SHAPES = {
    "straight": bent(20, [4000]),
    "L": bent(20, [240, 3000], 90, inside=3),
    "U": bent(16, [192, 5200, 192], -90, -90, inside=3),
    "one-hook": bent(12, [2500, 65], 180, inside=3),
    "two-hooks": bent(12, [65, 2500, 65], 180, 180, inside=3),
    "crank": bent(25, [2800, 300, 900], 9.46, -9.46, inside=3),
    "crank-hook": bent(25, [300, 2800, 300, 900], 90, 9.46, -9.46, inside=3),
    "crank-hook2": bent(20, [240, 700, 200, 3000], -90, 9.46, -9.46, inside=3),
    "link": link(220, 520),
    "square-link": link(370, 370),
    "tie-135": bent(10, [75, 310, 75], 135, 135),
    "tie-180": bent(10, [65, 160, 65], -180, -180),
    "ring": ring(420, 150),
    "ring-90": ring(620, 150, hook=90),
    "plain-ring": ring(420, 300, hook=0),
    "U-bar": bent(12, [600, 70, 600], 90, 90),
    "kinked": bent(16, [900, 1500], 30),
    "open-link": bent(10, [80, 400, 200, 400, 80], 90, 90, 90, 90),
}
HOLDS = Check("flexure", "22.2", 80.0, 100.0, "kN·m", "1.2D+1.6L", "Mu = 80 <= 100")
FAILS = Check("shear", "22.5", 150.0, 100.0, "kN", "1.4D")


def row(mark, shape, count=3, spacing=150.0, at=(0, 0, 0), axes=None, label="bottom", role="main"):
    axes = np.eye(3) if axes is None else np.array(axes, float)
    origins = np.array(at, float) + np.arange(count)[:, None] * spacing * axes[2]
    return MarkedBars(mark, (BarSet(role, label, shape, axes, origins, spacing),))


def member(id, bars=(), **changes):
    fields = {
        "name": f"Member {id}",
        "storey": "Level 1",
        "kind": "beam",
        "material": "concrete",
        "section": {"b_mm": 300, "h_mm": 600},
        "volume_m3": 0.9,
        "formwork_m2": 7.5,
        "checks": (HOLDS,),
        "fc": 28.0,
        "cover": 40.0,
    }
    return MemberResult(id=id, bars=tuple(bars), **fields | changes)


def result(*members, **changes):
    fields = {
        "title": "clinic.ifc",
        "code": "aci318-19",
        "fy": 420.0,
        "origin": np.zeros(3),
        "storeys": ("Level 1", "Level 2"),
        "checks": (),
        "skipped": (Skipped("s1", "Partition", "carried as a load"),),
        "assumptions": ("Live load 2 kPa",),
        "load_balance": {"D": Balance((0.0, -1e-12, -9800.0), (0.0, 0.0, 9800.0))},
    }
    return Result(members=members, **fields | changes)


def every_shape():
    return [row(f"B{number}", shape, label=name) for number, (name, shape) in enumerate(SHAPES.items(), 1)]
