"""Join drawn beams into runs and drawn columns into stacks, so that how they were split makes no difference."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from engine.model.arrays import UP, Floats
from engine.model.members import Beam, Column, LineMember, Member, Slab
from engine.model.regions import grown, rectangle
from engine.model.solids import GAP, Layer, Solid, SolidIndex
from mappings.neighbours import Neighbours

_WIDEST_SUPPORT = 1500.0
_IN_LINE = 10.0

M = TypeVar("M", bound=Member)
L = TypeVar("L", bound=LineMember)


def groups(members: Sequence[M], reach: float, belong_together: Callable[[M, M], bool]) -> list[list[M]]:
    """Members of one material that belong together, pair by pair. One that cannot be designed stays alone."""
    index, sets = SolidIndex(member.solid for member in members), DisjointSet(range(len(members)))
    for i, member in enumerate(members):
        for j in index.near(member.solid, reach):
            other = members[j]
            can_join = j > i and other.material == member.material and not (member.undesignable or other.undesignable)
            if can_join and belong_together(member, other):
                sets.merge(i, j)
    return [[members[i] for i in subset] for subset in sorted(map(sorted, sets.subsets()))]


def beam_runs(beams: Sequence[Beam], around: Neighbours) -> list[Beam]:
    """Beams of one section in one line run on through whatever concrete lies between them."""

    def continues(a: Beam, b: Beam) -> bool:
        if a.flange != b.flange or not _in_line(a, b):
            return False
        low, high = np.sort(a.stations_of(np.array([b.start, b.end])))
        first, last = (a.length, low) if low > 0 else (high, 0.0)
        if last - first <= GAP:
            return True
        between = rectangle(a.points_at(np.array((first + last) / 2)), a.heading, last - first, a.section.width)
        return around.void_share(Solid.prism(between, a.solid.top - GAP, a.solid.top)) < 0.1

    return [_joined(run) for run in groups(beams, _WIDEST_SUPPORT, continues)]


def column_stacks(columns: Sequence[Column], floors: Sequence[Member]) -> list[Column]:
    """A column runs up through the floor that it carries, and the next one starts from there."""
    index = SolidIndex(member.solid for member in floors)
    raised = [_between(column, column.solid.bottom, _floor_top(column, floors, index)) for column in columns]
    index = SolidIndex(column.solid for column in raised)
    seated = []
    for column in raised:
        foot = column.solid.bottom
        below = (raised[i].solid for i in index.within(grown(column.solid.footprint, -GAP - 10), foot, foot))
        tops = [solid.top for solid in below if solid.bottom < foot and solid.top < column.solid.top - 2 * GAP]
        seated.append(_between(column, max(tops, default=foot), column.solid.top))

    def continues(a: Column, b: Column) -> bool:
        square = a.section.width == a.section.depth
        aligned = abs(a.up @ b.up) > 0.9999 or (square and abs(a.up @ b.up) < 0.01)
        return bool(aligned) and _in_line(a, b)

    return [_joined(stack) for stack in groups(seated, GAP, continues)]


def _floor_top(column: Column, floors: Sequence[Member], index: SolidIndex) -> float:
    """The top of its slab, or with no slab, of its lowest beam: an upstand does not take the column up with it."""
    top = column.solid.top
    over = [floors[i] for i in index.within(column.solid.footprint, top, top)]
    over = [member for member in over if member.solid.bottom > column.solid.bottom]
    slabs = [member.solid.top for member in over if isinstance(member, Slab)]
    return max(top, max(slabs) if slabs else min((member.solid.top for member in over), default=top))


def _between(column: Column, foot: float, head: float) -> Column:
    if column.section.shape == "other":
        return column
    return replace(
        column,
        start=column.start + UP * (foot - column.start[2]),
        end=column.end + UP * (head - column.end[2]),
        solid=Solid.prism(column.solid.footprint, foot, head),
    )


def _in_line(a: LineMember, b: LineMember) -> bool:
    difference = max(abs(a.section.width - b.section.width), abs(a.section.depth - b.section.depth))
    if a.section.shape != b.section.shape or difference > 1:
        return False
    return bool(np.abs((np.array([b.start, b.end]) - a.start) @ a.axes[1:].T).max() < _IN_LINE)


def _joined(members: list[L]) -> L:
    first = max(members, key=lambda member: round(member.length))
    if len(members) == 1:
        return first
    members = sorted(members, key=lambda member: float(first.stations_of((member.start + member.end) / 2)))
    stations = first.stations_of(np.array([point for member in members for point in (member.start, member.end)]))
    start, end = first.points_at(np.array([stations.min(), stations.max()]))
    if isinstance(first, Column):
        solid = Solid.prism(first.solid.footprint, start[2], end[2])
    else:
        shifts = np.array([start - first.start, end - first.end])[:, :2]
        solid = Solid(tuple(_stretched(layer, shifts) for layer in first.solid.layers))
    parts = tuple(part for member in members for part in member.parts)
    return replace(first, parts=parts, start=start, end=end, solid=solid)


def _stretched(layer: Layer, shifts: Floats) -> Layer:
    corners = shapely.get_coordinates(layer.region) + shifts[:, None]
    return replace(layer, region=shapely.MultiPoint(corners.reshape(-1, 2)).convex_hull)
