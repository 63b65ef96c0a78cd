"""What holds a wall from buckling, and the effective height that this leaves each part of it."""

import numpy as np
import shapely

from engine.design.raster import Raster
from engine.model.arrays import Bools, Floats
from engine.model.members import Beam, Footing, Member, Slab, Wall
from engine.model.regions import Interval, extent, merged
from engine.model.solids import GAP
from engine.model.structure import Structure

_REACH = 15.0  # thicknesses: how far along a wall it feels a brace


def effective_heights(wall: Wall, raster: Raster, structure: Structure) -> Floats:
    """For each cell. A floor holds only the length of wall that is near it."""
    _, bottom, _, top = wall.outline.bounds
    stations = raster.lines[0]
    plan = shapely.points(wall.origin[:2] + np.outer(stations, wall.axes[0, :2]))
    braces: list[tuple[Interval, Bools]] = [((bottom, bottom), np.full(len(stations), wall in structure.grounded))]
    for other in structure.near(wall.solid, Member):
        near = np.asarray(shapely.dwithin(other.solid.footprint, plan, _REACH * wall.thickness))
        braces += [(levels, near) for levels in _held_levels(wall, other, structure)]
    # Stations that the same braces reach are worked out once.
    held, kinds = np.unique([near for _, near in braces], axis=1, return_inverse=True)
    heights = [
        _heights(raster.lines[1], merged((braces[i][0] for i in np.flatnonzero(own)), GAP), bottom, top)
        for own in held.T
    ]
    return _with_returns(np.array(heights)[kinds.ravel()], wall, structure)


def _with_returns(heights: Floats, wall: Wall, structure: Structure) -> Floats:
    """A solid wall across this one, for its whole height, leaves two ways to buckle.

    The wall bends as an outstand from the return; or the two bend together, as an angle whose radius of gyration is
    no less than that of a wall half as thick as its shorter leg is long.
    """
    first, bottom, last, top = wall.outline.bounds
    shortest = heights
    for other in structure.near(wall.solid, Wall):
        start, low, end, high = other.outline.bounds
        is_as_tall = low <= bottom + 2 * GAP and high >= top - 2 * GAP
        is_solid = other.material.is_concrete and other.outline.area > 0.95 * other.outline.envelope.area
        if is_as_tall and is_solid and abs(other.axes[0] @ wall.axes[0]) < 0.3:
            station = sum(extent(other.solid.footprint, wall.origin, wall.axes[0])) / 2
            outstand = max(station - first, last - station)
            as_angle = heights * wall.thickness / (min(last - first, end - start) / 2)
            shortest = np.minimum(shortest, np.maximum(2 * outstand, as_angle))
    return shortest


def _held_levels(wall: Wall, other: Member, structure: Structure) -> list[Interval]:
    low, high = other.solid.bottom, other.solid.top
    if isinstance(other, Slab | Footing):
        return [(low, high)]
    is_across = isinstance(other, Beam | Wall) and abs(other.axes[0] @ wall.axes[0]) < 0.9
    if isinstance(other, Beam) and (is_across or structure.near(other.solid, Slab)):
        return [(low, high)]
    if isinstance(other, Wall) and is_across:
        ends = (wall.solid.bottom, wall.solid.top)
        return [(level, level) for level in ends if low - 2 * GAP <= level <= high + 2 * GAP]
    return []


def _heights(levels: Floats, braces: list[Interval], bottom: float, top: float) -> Floats:
    """The clear height between two braces; twice it beyond the last; three times it with none."""
    heights = np.ones(len(levels))
    starts = [(bottom, False), *((high, True) for _, high in braces)]
    ends = [*((low, True) for low, _ in braces), (top, False)]
    for (low, held_below), (high, held_above) in zip(starts, ends, strict=True):
        if high > low:
            heights[(levels >= low) & (levels <= high)] = (high - low) * (3 - held_below - held_above)
    return heights
