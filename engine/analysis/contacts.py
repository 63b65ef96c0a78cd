"""Where along a beam or column it touches other members."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.model.arrays import Floats
from engine.model.members import Beam, Column, Footing, LineMember, Member, Slab, Wall
from engine.model.regions import Interval, extent, merged, polygons, rectangle, union
from engine.model.solids import GAP, Solid
from engine.model.structure import Structure

SQUARE_OF_CIRCLE = 0.886  # side of the square of equal area, over the diameter
_CROSSING = 0.2  # sine of the least angle at which beams cross rather than run together


@dataclass(frozen=True, eq=False)
class Contact:
    other: Member
    start: float  # stations of the other member's faces; they may lie beyond this member's ends
    end: float
    point: Floats | None = None  # joined here alone; None: at every node from start to end

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def is_block(self) -> bool:
        """Whether a beam's forces between the faces belong to the joint and not to the beam."""
        if isinstance(self.other, Wall):
            return self.end - self.start <= 2 * self.other.thickness + 2 * GAP
        return isinstance(self.other, Column | Footing) and self.point is None


def is_regular(member: LineMember) -> bool:
    """A plumb column or a level beam. Any other is joined at one point to each thing that it touches."""
    return member.is_plumb if isinstance(member, Column) else member.is_level


def region_between(solid: Solid, low: float, high: float) -> BaseGeometry:
    """The plan of what a solid has within a gap of a range of levels."""
    return union(layer.region for layer in solid.layers if layer.low <= high + GAP and layer.high >= low - GAP)


def floor_level(beam: Beam, structure: Structure) -> float:
    """The level of a beam's nodes.

    That is its slab's mid-plane, where it has a slab: the two then bend about one axis, no moment hides in axial
    forces between them, and their moments add up to the static moment.
    """
    levels: dict[float, float] = {}
    reach = beam.solid.footprint.buffer(GAP, join_style="mitre")
    for slab in structure.near(beam.solid, Slab) if beam.is_level else ():
        levels[slab.origin[2]] = levels.get(slab.origin[2], 0) + slab.solid.footprint.intersection(reach).area
    if not levels or max(levels.values()) < 0.1 * reach.area:
        return float(beam.start[2])
    return max(levels, key=lambda level: (round(levels[level], -3), level))


def find_contacts(structure: Structure, levels: dict[Beam, float]) -> dict[LineMember, list[Contact]]:
    contacts: dict[LineMember, list[Contact]] = {}
    for member in structure.of_kind(LineMember):
        found: list[Contact] = []
        for other in structure.near(member.solid, Member):
            if not is_regular(member) or (isinstance(other, LineMember) and not is_regular(other)):
                found += _at_one_point(member, other)
            elif isinstance(member, Beam):
                found += _along_beam(member, other, levels[member])
            elif isinstance(member, Column):
                found += _along_column(member, other, levels)
        contacts[member] = sorted(found, key=lambda contact: contact.middle)
    return contacts


def _at_one_point(member: LineMember, other: Member) -> Iterator[Contact]:
    point = member.solid.contact(other.solid)
    if point is not None:
        station = float(member.stations_of(point))
        yield Contact(other, station, station, point)


def _along_beam(beam: Beam, other: Member, level: float) -> Iterator[Contact]:
    if isinstance(other, Slab):
        return
    region = region_between(other.solid, beam.solid.bottom, beam.solid.top)
    for start, end in _shadows(beam, region):
        if isinstance(other, Column) and other.section.shape == "circle":
            trim = (1 - SQUARE_OF_CIRCLE) * (end - start) / 2
            start, end = start + trim, end - trim
        point = None
        if isinstance(other, Beam):
            along, across = beam.axes[0], other.axes[1]
            if abs(along @ across) > _CROSSING:
                station = np.clip((other.start - beam.start) @ across / (along @ across), start, end)
                point = np.append(beam.points_at(station)[:2], level)
        yield Contact(other, start, end, point)


def _shadows(beam: Beam, region: BaseGeometry) -> list[Interval]:
    """The stations at which a region lies in the beam's way, or failing that, against its side."""
    middle, width = (beam.start + beam.end) / 2, beam.section.width + 2 * max(beam.flange.left, beam.flange.right)
    for margin in (-2.0, 2 * GAP + 2):
        parts = polygons(region.intersection(rectangle(middle, beam.heading, beam.length + 4000, width + margin)))
        touching = [part for part in parts if shapely.dwithin(part, beam.solid.footprint, GAP + 0.5)]
        if touching:
            return merged(extent(part, beam.start, beam.axes[0]) for part in touching)
    return []


def _along_column(column: Column, other: Member, levels: dict[Beam, float]) -> Iterator[Contact]:
    foot = column.start[2]
    if isinstance(other, Footing):
        if column in other.carries:
            yield Contact(other, other.solid.bottom - foot, max(other.solid.top - foot, 0))
        return
    touching = (layer for layer in other.solid.layers if shapely.dwithin(layer.region, column.solid.footprint, GAP))
    for low, high in merged((layer.low, layer.high) for layer in touching):
        if low - foot > column.length + GAP or high - foot < -GAP:
            continue
        level = levels[other] if isinstance(other, Beam) else other.origin[2] if isinstance(other, Slab) else None
        yield Contact(other, low - foot, high - foot, None if level is None else np.append(column.start[:2], level))
