"""How a column's bars are held at its two ends: dowels at the foot, and hooks in the floor at the head."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from engine.analysis.forces import Analysis
from engine.design.columns.actions import floor_zones
from engine.design.columns.joints import FloorJoint
from engine.design.columns.strength import FOOT, HEAD, ClearLength
from engine.design.outcome import Sheet
from engine.detailing.column_cage import CLOSEST_TIES, TIE, ColumnCage, joint_tie_inset
from engine.detailing.context import AMPLE_COVER, CONFINING_COVER, COVER_BEHIND_HOOK, Detailing
from engine.detailing.lengths import round_down
from engine.model.bars import bar_area
from engine.model.members import Column, Footing
from engine.model.solids import GAP

_DOWEL_INSET = 30.0  # from the inside of the ties


@dataclass(frozen=True)
class Anchorage:
    """A length that bars need, and the length that there is."""

    key: str
    bars: str
    needed: float
    given: float
    combination: str
    tie_spacing: float = math.inf  # that `needed` counts on

    @property
    def ratio(self) -> float:
        return self.needed / max(self.given, 1.0)

    def check(self, sheet: Sheet, part: int) -> None:
        sheet.check(self.key, self.needed, self.given, part, combination=self.combination, bars=self.bars)


@dataclass(frozen=True, eq=False)
class Seat:
    """The concrete that a column's dowels are cast into."""

    station: float  # of its top: past 0 where the column is drawn down into it
    depth: float = 0.0  # that a dowel can reach
    fc: float | None = None  # None on the ground or on another material
    room: float = 0.0  # for hooks that turn outwards
    footing: Footing | None = None


def seat_of(column: Column, analysis: Analysis, detailing: Detailing) -> Seat:
    covers, contacts = detailing.settings.covers, analysis.ideal.contacts[column]
    footing = next((contact.other for contact in contacts if isinstance(contact.other, Footing)), None)
    station = _seat_station(column, footing, analysis)
    under = [contact.other.material for contact in contacts if contact.start < station - 1]
    strengths = [material.fc for material in under if material.is_concrete]
    if not strengths:
        return Seat(0.0)
    inset = covers.column + TIE + _DOWEL_INSET
    half = np.array([column.section.width, column.section.depth]) / 2 - inset
    half *= math.sqrt(0.5) if column.section.shape == "circle" else 1.0
    corners = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]) * half @ column.axes[1:]
    depth = min(
        detailing.surroundings.dowel_depth(corner, 25, COVER_BEHIND_HOOK, covers.footing)
        for corner in column.points_at(np.array(station)) + corners
    )
    room = 0.0
    if footing:
        room = shapely.distance(footing.solid.footprint.boundary, column.solid.footprint) + inset - covers.footing
    return Seat(station, round_down(depth, 5), min(strengths), room, footing)


def _seat_station(column: Column, footing: Footing | None, analysis: Analysis) -> float:
    if column in analysis.ideal.structure.grounded:
        return 0.0
    if footing:
        top = float(footing.solid.top - column.start[2])
    else:
        top = next((end for start, end in floor_zones(column, analysis) if start <= GAP), 0.0)
    return top if 0 < top < column.length - 2 * GAP else 0.0


def dowel_anchorages(length: ClearLength, seat: Seat) -> list[Anchorage]:
    if seat.fc is None:
        return []
    cage, combination = length.cage, length.governing_combination
    code, fy, size = cage.detailing.code, cage.detailing.settings.fy, cage.pattern.diameter
    used = max(length.share_used(FOOT), code.least_dowel_area(cage.column.section.area) / cage.pattern.area)
    full, shortest = (code.compression_development(diameter, seat.fc, fy) for diameter in (size, 0.0))
    # A hook does nothing in compression, so only the straight length above its bend counts.
    straight = max(seat.depth - code.bend_radius(size, link=False) - size / 2, 0.0)
    found = [Anchorage("dowel", "dowels", max(full * min(used, 1.0), shortest), straight, combination)]
    if length.is_cracked(FOOT):
        side_cover = AMPLE_COVER if seat.room >= AMPLE_COVER else CONFINING_COVER
        needed = _hook_length(length, FOOT, seat.fc, side_cover, min(cage.pattern.pitches))
        found.append(Anchorage("hook", "dowels", needed, seat.depth, combination))
    return found


def head_anchorage(length: ClearLength, joint: FloorJoint) -> Anchorage | None:
    """None where the concrete holds the moment uncracked."""
    if not length.is_cracked(HEAD):
        return None
    pattern, room = length.cage.pattern, max(joint.depth - COVER_BEHIND_HOOK, 0.0)
    side_cover = AMPLE_COVER if joint.is_surrounded else pattern.cover + TIE
    needed = _hook_length(length, HEAD, joint.fc, side_cover, min(pattern.pitches))
    confined, spacing = _hook_length(length, HEAD, joint.fc, side_cover, math.inf), math.inf
    if needed > max(room, confined) and (closer := _confining_spacing(length.cage, confined, joint.depth)):
        needed, spacing = confined, closer
    return Anchorage("hook", "bars at the head", needed, room, length.governing_combination, spacing)


def _hook_length(length: ClearLength, end: int, fc: float, side_cover: float, pitch: float) -> float:
    detailing, size = length.cage.detailing, length.cage.pattern.diameter
    full = detailing.hook_development(size, fc, side_cover, pitch)
    return float(detailing.code.hook_needed(full, size, length.share_used(end), minor=False))


def _confining_spacing(cage: ColumnCage, hook_length: float, joint_depth: float) -> float | None:
    """Of ties that let close hooks count as widely spaced. Two legs of each tie hold the bars of one face."""
    pattern, inset = cage.pattern, joint_tie_inset(joint_depth)
    on_a_face = pattern.count / 2 if pattern.section.shape == "circle" else max(pattern.counts)
    rule = cage.detailing.code.hook_confinement(on_a_face * bar_area(pattern.diameter), pattern.diameter)
    if rule is None:
        return None
    area, widest = rule
    count = max(math.ceil(area / (2 * bar_area(TIE))), 2)
    spacing = round_down(min(widest, (min(hook_length, joint_depth - inset) - inset) / (count - 1)), 5)
    return spacing if spacing >= CLOSEST_TIES else None
