"""Design a column from the top down, so that no lift has less steel than the one that it carries."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from engine.analysis.forces import Analysis
from engine.design.column_actions import column_actions, floor_zones
from engine.design.column_strength import Length
from engine.design.outcome import CannotDesign, Sheet
from engine.detailing import column_cage
from engine.detailing.column_cage import TIE, Pattern
from engine.detailing.context import CONFINING_COVER, COVER_BEHIND_HOOK, Detailing
from engine.detailing.lengths import round_down, round_up
from engine.model.members import Column, Footing, Member
from engine.model.regions import Interval

_SHORTEST_LIFT = 2000.0
_LONGEST_LIFT = 8000.0
_FOOTING_MAT = 50.0  # two layers of bars, which dowels stand on


@dataclass(frozen=True)
class _Anchor:
    """A length that bars need, and the length that there is."""

    needed: float
    given: float


def design_column(column: Column, analysis: Analysis, detailing: Detailing) -> Sheet:
    options = column_cage.patterns(column.section, detailing)
    if not options:
        raise CannotDesign("too small to hold four bars and a tie with their cover and spacing")
    sheet, actions = Sheet(column, detailing.code, detailing.settings.covers.column), column_actions(column, analysis)
    seat = _Seat(column, analysis, detailing)
    zones = floor_zones(column, analysis)
    head_room = (
        min((column.length - start for start, end in zones if end >= column.length - 1), default=math.inf)
        - COVER_BEHIND_HOOK
    )
    above: Pattern | None = None
    for start, end in reversed(_lifts(zones, column.length)):
        own = [length for length in actions if length.start < end - 1 and length.end > start + 1] or actions[-1:]

        def anchors(
            lengths: list[Length], is_top: bool = above is None, is_bottom: bool = start == 0
        ) -> dict[str, _Anchor]:
            head = _head_anchor(lengths[-1], head_room) if is_top else {}
            return head | (seat.anchors(lengths[0]) if is_bottom else {})

        allowed = [option for option in options if not above or option.area >= above.area]
        tried = ([Length(column, length, option, detailing) for length in own] for option in allowed)
        lengths = _best(tried, anchors)
        pattern, spacing = lengths[0].pattern, min(length.tie_spacing for length in lengths)
        for length in lengths:
            within = np.linspace(length.actions.start + 1, length.actions.end - 1, 12)
            for part in np.unique(column.parts_at(column.points_at(within))):
                length.check(spacing, part, sheet)
        for key, anchor in anchors(lengths).items():
            length = lengths[-1 if key == "head" else 0]
            part = int(
                column.parts_at(column.points_at(np.array([length.actions.end - 1 if key == "head" else 1.0])))[0]
            )
            combination = detailing.code.combinations[
                length.actions.combinations[length.ratios.max(axis=1).argmax()]
            ].name
            check, bars = {
                "head": ("hook", "bars at the head"),
                "hook": ("hook", "dowels"),
                "straight": ("dowel", "dowels"),
            }[key]
            sheet.check(check, anchor.needed, anchor.given, part, combination=combination, bars=bars)
        lap = max(_lap(column, pattern, detailing), _lap(column, above, detailing)) if above else 0.0
        top = end if above else start + round_down(end - start - COVER_BEHIND_HOOK, 10)
        sheet.bars += column_cage.main_bars(column, pattern, start, top, lap, detailing)
        sheet.bars += column_cage.ties(column, pattern, start, end, spacing, detailing)
        if start == 0 and seat.depth:
            lap = _lap(column, pattern, detailing)
            embedded = min(seat.depth, lap)
            sheet.bars += column_cage.dowels(
                column, pattern, embedded, min(lap, end - 100), embedded < lap, seat.room, detailing
            )
        tied = [len(pattern.tied(axis, detailing.code.unbraced_bar_gap())) for axis in (0, 1)]
        sheet.describe(
            np.unique(column.parts_at(column.points_at(np.linspace(start + 1, end - 1, 12)))),
            link_pitch=spacing, link_diameter=TIE, cross_ties_x=tied[0], cross_ties_y=tied[1],
            main_count=pattern.count, main_diameter=pattern.diameter,
        )  # fmt: skip
        above = pattern
    return sheet


def _lifts(zones: list[Interval], length: float) -> list[Interval]:
    """Bars are spliced just above each floor, unless the lift would be too short to hold the lap."""
    splices = [0.0]
    for _, top in zones:
        if top - splices[-1] >= _SHORTEST_LIFT and length - top >= _SHORTEST_LIFT:
            splices.append(top)
    pieces = [np.linspace(a, b, math.ceil((b - a) / _LONGEST_LIFT) + 1)[1:] for a, b in pairwise([*splices, length])]
    return list(pairwise([0.0, *np.concatenate(pieces).tolist()]))


def _best(tried: Iterable[list[Length]], anchors: Callable[[list[Length]], dict[str, _Anchor]]) -> list[Length]:
    """The first pattern that passes everything; else the first that is strong enough; else the strongest."""
    strong, weak = [], []
    for lengths in tried:
        if not all(length.is_strong_enough for length in lengths):
            weak.append(lengths)
            continue
        faults = sum(anchor.needed > anchor.given for anchor in anchors(lengths).values())
        faults += 2 * (not all(length.is_stiff_enough for length in lengths))
        if not faults:
            return lengths
        strong.append((faults, lengths))
    if strong:
        return min(strong, key=lambda option: option[0])[1]
    return min(
        weak, key=lambda lengths: (round(max(length.ratios.max() for length in lengths), 2), -lengths[0].pattern.area)
    )


def _lap(column: Column, pattern: Pattern, detailing: Detailing) -> float:
    """A tension lap throughout, so that a splice never limits the moment."""
    fc, size = column.material.fc, pattern.diameter
    tension = detailing.lap(detailing.development(size, fc, pattern.cover + TIE, min(pattern.pitches), 0))
    return max(tension, round_up(detailing.code.compression_lap(size, fc, detailing.settings.fy), 50))


def _hook_needed(length: Length, end: int, fc: float, side_cover: float) -> float:
    pattern, detailing = length.pattern, length.detailing
    used, uncracked = length.end_state(end)
    full = detailing.hook_development(pattern.diameter, fc, side_cover, min(pattern.pitches))
    return 0.0 if uncracked else float(detailing.code.hook_needed(full, pattern.diameter, used, minor=False))


def _head_anchor(length: Length, room: float) -> dict[str, _Anchor]:
    needed = _hook_needed(length, 1, length.column.material.fc, length.pattern.cover + TIE)
    return {"head": _Anchor(needed, max(room, 0))} if needed and math.isfinite(room) else {}


class _Seat:
    """The concrete under a column's foot, which its dowels are cast into."""

    def __init__(self, column: Column, analysis: Analysis, detailing: Detailing) -> None:
        covers, foot = detailing.settings.covers, column.start
        under: list[Member] = [contact.other for contact in analysis.ideal.contacts[column] if contact.start < -1]
        footings = [member for member in under if isinstance(member, Footing)]
        self.fc = min(
            (member.material.fc for member in under if member.material.is_concrete), default=column.material.fc
        )
        inset = covers.column + TIE + 30
        half = np.array([column.section.width, column.section.depth]) / 2 - inset
        half *= 0.71 if column.section.shape == "circle" else 1.0
        corners = foot + np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]]) * half @ column.axes[1:]
        depth = min(detailing.surroundings.depth_below(corner, 25) for corner in corners)
        depth -= covers.footing + _FOOTING_MAT if footings else COVER_BEHIND_HOOK
        self.depth = max(round_down(depth, 5), 0.0)
        # A column drawn down into its footing is anchored by that length as well.
        self.sunk = max((max(footing.solid.top - foot[2], 0.0) for footing in footings), default=0.0)
        self.is_concrete = any(member.material.is_concrete for member in under)
        edges = [shapely.distance(footing.solid.footprint.boundary, column.solid.footprint) for footing in footings]
        self.room = min(edges, default=0.0) + inset - covers.footing

    def anchors(self, length: Length) -> dict[str, _Anchor]:
        if not self.is_concrete:
            return {}
        code, pattern, fy = length.detailing.code, length.pattern, length.detailing.settings.fy
        used = max(length.end_state(0)[0], code.least_dowel_area(length.column.section.area) / pattern.area)
        full = code.compression_development(pattern.diameter, self.fc, fy)
        shortest = code.compression_development(0.0, self.fc, fy)
        given = self.depth + self.sunk
        # A hook does nothing in compression, so only the straight length above its bend counts.
        straight = max(given - code.bend_radius(pattern.diameter, link=False) - pattern.diameter / 2, 0.0)
        found = {"straight": _Anchor(max(full * min(used, 1.0), shortest), straight)}
        if needed := _hook_needed(length, 0, self.fc, CONFINING_COVER):
            found["hook"] = _Anchor(needed, given)
        return found
