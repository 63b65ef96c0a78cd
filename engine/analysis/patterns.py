"""Cut the live load into bays, so that any of them can be loaded or left bare."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.model.arrays import Floats, Ints, plan_axes
from engine.model.members import Beam, Column, Slab, Wall
from engine.model.regions import extent
from engine.model.structure import Structure

_NARROWEST_BAY = 700.0
_LOWEST_STOREY = 1000.0
_LEAST_PERIOD = 6
_LONGEST_PERIOD = 16


@dataclass(frozen=True, eq=False)
class Bays:
    """The lines of support of one floor, along its two axes."""

    axes: Floats
    lines: tuple[Floats, Floats]
    storey: int

    def of(self, points: Floats) -> Ints:
        """(n, 3): the bay along each axis, and the storey."""
        along = [np.searchsorted(lines, points @ axis) for lines, axis in zip(self.lines, self.axes[:2], strict=True)]
        return np.column_stack([*along, np.full(len(points), self.storey)])


def floor_bays(structure: Structure) -> dict[Slab, Bays]:
    slabs = structure.of_kind(Slab)
    levels = np.sort([slab.solid.top for slab in slabs])
    storey_starts = levels[1:][np.diff(levels) > _LOWEST_STOREY]
    storeys = {slab: int(np.searchsorted(storey_starts, slab.solid.top, side="right")) for slab in slabs}

    @cache
    def bays(storey: int, angle: float) -> Bays:
        """Slabs that are cast apart still pattern together, so the lines come from the whole storey."""
        floor, axes = [slab for slab in slabs if storeys[slab] == storey], plan_axes(angle)
        return Bays(
            axes, (_support_lines(floor, axes[0], structure), _support_lines(floor, axes[1], structure)), storey
        )

    return {slab: bays(storeys[slab], round(slab.angle, 4)) for slab in slabs}


def _support_lines(floor: list[Slab], axis: Floats, structure: Structure) -> Floats:
    """Positions along an axis. Columns mark them first, then the beams and walls that lie across it."""
    found = []
    for slab in floor:
        below = [column for column in structure.near(slab.solid, Column) if column.solid.bottom < slab.solid.bottom]
        found += [(0, float(column.end @ axis)) for column in below]
        ribs: list[Beam | Wall] = [*structure.near(slab.solid, Beam), *structure.near(slab.solid, Wall)]
        for member in ribs:
            if abs(member.axes[0] @ axis) < 0.3:
                found.append((1, float(member.solid.footprint.centroid.coords[0] @ axis[:2])))
    ends = [end for slab in floor for end in extent(slab.solid.footprint, np.zeros(2), axis)]
    lines = [min(ends), max(ends)]
    for _, line in sorted(found):
        if np.abs(np.subtract(lines, line)).min() > _NARROWEST_BAY:
            lines.append(line)
    return np.sort(lines[2:])


def pattern_families(bays: Ints, floors: list[Bays]) -> list[Ints]:
    """For each family, the piece that each load falls in: strips one way, strips the other way, and a chequerboard.

    Strips far enough apart to hardly affect each other share a piece. Odd and even storeys are apart, since a joint
    turns most when the floors above and below it are loaded the other way.
    """
    families = [bays[:, axis] % _period([floor.lines[axis] for floor in floors]) for axis in (0, 1)]
    families.append((bays[:, 0] + bays[:, 1]) % 2)
    return [np.unique(2 * pieces + bays[:, 2] % 2, return_inverse=True)[1] for pieces in families]


def _period(floors: list[Floats]) -> int:
    """Even, and long enough to span three of the widest bays wherever it starts."""
    for period in range(_LEAST_PERIOD, _LONGEST_PERIOD, 2):
        reaches = [
            (lines[period:] - lines[:-period]).min() / np.diff(lines).max() for lines in floors if len(lines) > period
        ]
        if min(reaches, default=np.inf) >= 3:
            return period
    return _LONGEST_PERIOD
