"""Cut the live load into bays, so that any of them can be loaded or left bare."""

from dataclasses import dataclass

import numpy as np

from engine.model.arrays import Floats, Ints, plan_axes
from engine.model.members import Beam, Column, Slab, Wall
from engine.model.regions import extent
from engine.model.structure import Structure

_NARROWEST_BAY = 700.0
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
    storey_starts = levels[1:][np.diff(levels) > 1000]
    storeys = {slab: int(np.searchsorted(storey_starts, slab.solid.top, side="right")) for slab in slabs}
    bays = {}
    for slab in slabs:
        # Slabs that are cast apart still pattern together, so the lines come from the whole storey.
        floor = [other for other in slabs if storeys[other] == storeys[slab]]
        axes = plan_axes(slab.angle)
        x, y = (_support_lines(floor, axis, structure) for axis in axes[:2])
        bays[slab] = Bays(axes, (x, y), storeys[slab])
    return bays


def _support_lines(floor: list[Slab], axis: Floats, structure: Structure) -> Floats:
    found = []
    for slab in floor:
        below = [column for column in structure.near(slab.solid, Column) if column.solid.bottom < slab.solid.bottom]
        found += [(0, column.end @ axis) for column in below]
        for member in (*structure.near(slab.solid, Beam), *structure.near(slab.solid, Wall)):
            if abs(member.axes[0] @ axis) < 0.3:
                found.append((1, member.solid.footprint.centroid.coords[0] @ axis[:2]))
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
