"""A layer of parallel bars in a slab, wall or footing, cut to its outline."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.detailing.bending import fitted_hook, long_bar
from engine.detailing.context import Detailing
from engine.detailing.lengths import lapped_pieces, round_down
from engine.model.arrays import Floats
from engine.model.bars import BarSet
from engine.model.regions import Interval, merged

SHORTEST_BAR = 250.0


@dataclass(frozen=True)
class Run:
    """One bar of a layer, before it is cut into stock lengths."""

    across: float
    start: float
    end: float
    diameter: float
    hooked: tuple[bool, bool] = (False, False)
    cranked_lap: float = 0.0  # at its end


@dataclass(frozen=True, eq=False)
class Plane:
    """Where a layer lies: a bar's centre is at origin + start·along + across·aside + diameter/2·inward."""

    origin: Floats
    along: Floats
    aside: Floats
    inward: Floats
    room: float  # for hooks, from the outside of the layer


def row_positions(first: float, last: float, spacing: float) -> Floats:
    """Centred between two limits, and no further than half a spacing from either."""
    count = max(math.ceil((last - first) / spacing - 1e-3), 1)
    return (first + last) / 2 + spacing * (np.arange(count) - (count - 1) / 2)


def chords(region: BaseGeometry, positions: Floats, axis: int, shortest: float = SHORTEST_BAR) -> list[list[Interval]]:
    """For each line along an axis, the lengths of it that lie in the region and are worth a bar."""
    if region.is_empty:
        return [[] for _ in positions]
    ends = np.empty((len(positions), 2, 2))
    ends[..., axis], ends[..., 1 - axis] = np.array(region.bounds[axis::2]) + np.array([-1, 1]), positions[:, None]
    parts, line = shapely.get_parts(shapely.intersection(shapely.linestrings(ends), region), return_index=True)
    found: list[list[Interval]] = [[] for _ in positions]
    for i, (start, end) in zip(line, shapely.bounds(parts)[:, axis::2].tolist(), strict=True):
        if end > start:
            found[i].append((start, end))
    return [[chord for chord in merged(own) if chord[1] - chord[0] >= shortest] for own in found]


def trimmed(run: Run, step: float) -> Run:
    """Shortened equally at both ends to a round length."""
    trim = (run.end - run.start - round_down(run.end - run.start, step)) / 2
    return replace(run, start=run.start + trim, end=run.end - trim)


def cut_to(wanted: Interval, concrete: Iterable[Interval], across: float, diameter: float, hooked: bool) -> list[Run]:
    """The bars left of a wanted length; with `hooked`, those that the concrete's edge cuts short hook there."""
    cuts = ((max(a, wanted[0]), min(b, wanted[1])) for a, b in concrete)
    return [
        trimmed(Run(across, start, end, diameter, (hooked and start > wanted[0], hooked and end < wanted[1])), 10)
        for start, end in cuts
        if end - start > SHORTEST_BAR
    ]


def mat_bars(
    runs: Iterable[Run],
    plane: Plane,
    label: str,
    spacing: float | None,
    laps: dict[float, float],
    stress: tuple[Floats, Floats],
    detailing: Detailing,
    role: str = "main",
) -> Iterator[BarSet]:
    """`laps` is by diameter; `stress` gives stations and a measure of stress there, for placing laps."""
    alike = defaultdict(list)
    for run in runs:
        alike[replace(run, across=0.0, start=round(run.start, 1), end=round(run.end, 1))].append(run.across)
    middle = np.mean([across for rows in alike.values() for across in rows]) if alike else 0.0
    for run, rows in alike.items():
        size, across = run.diameter, np.array(rows)
        pieces = lapped_pieces(run.start, run.end, laps[size], detailing.longest_piece(size), *stress)
        # Rolled hooks and lapping bars lean towards the middle, away from the side cover.
        for side in (1, -1):
            chosen = across[(across <= middle) == (side > 0)]
            hook, towards = fitted_hook(size, plane.room - size / 2, plane.inward, side * plane.aside, detailing.code)
            for i, (start, end) in enumerate(pieces if len(chosen) else ()):
                is_last = i == len(pieces) - 1
                hooks = (hook if i == 0 and run.hooked[0] else 0, hook if is_last and run.hooked[1] else 0)
                bent = towards if any(hooks) else plane.inward
                bar = long_bar(
                    size, round(end - start), plane.along, bent, detailing.code, hooks, run.cranked_lap * is_last
                )
                first = plane.origin + start * plane.along + size / 2 * plane.inward
                yield bar.at(first + (chosen[:, None] + i % 2 * side * size) * plane.aside, role, label, spacing)
