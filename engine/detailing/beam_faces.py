"""The top or bottom of a beam, the rows of bars that it can hold, and how they end."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.detailing.context import COVER_BEHIND_HOOK, Detailing
from engine.detailing.lengths import developed_share, round_down, round_up
from engine.model.arrays import Floats
from engine.model.bars import bar_area
from engine.model.members import Beam
from engine.model.regions import Interval

SHORTEST_GAP = 600.0  # a bar that would stop this close to another, or half as close to the beam's end, goes on
CLOSEST_LINKS = 50.0

Drops = tuple[float, float]  # how far the cage is set in, top and bottom, to pass the bars of beams that cross it


@dataclass(frozen=True)
class BeamEnd:
    """What a bar has to anchor in at one end of a beam."""

    face: float  # the station where the bar is stressed
    limit: float  # the station where the concrete ends
    side_cover: float
    held: bool  # False at the tip of a cantilever
    in_core: bool = False  # of a column
    minor: bool = True  # the moment at the face would not crack it
    may_confine: bool = False  # the beam's links could go on into the support
    is_confined: bool = False
    is_shallow: bool = False


@dataclass(frozen=True)
class Row:
    """Alike bars side by side."""

    diameter: float
    offsets: tuple[float, ...]  # across the beam
    inset: float  # of their centres from the face
    ends: tuple[float, float]
    hooked: tuple[bool, bool]
    anchored: tuple[bool, bool]  # at the end of the beam, rather than stopped along it
    needed: tuple[float, float]  # to develop the bar from each end
    spacing: float  # least between centres in its layer
    lap: float
    through: bool

    @property
    def area(self) -> float:
        return len(self.offsets) * bar_area(self.diameter)

    def present(self, stations: Floats) -> Floats:
        return ((stations >= self.ends[0]) & (stations <= self.ends[1])) * self.area

    def developed(self, stations: Floats) -> Floats:
        return self.area * developed_share(stations, self.ends, self.needed)


@dataclass(frozen=True, eq=False)
class Face:
    beam: Beam
    is_top: bool
    ends: tuple[BeamEnd, BeamEnd]
    link: float  # diameter
    legs: int
    detailing: Detailing
    drops: Drops = (0.0, 0.0)

    @property
    def side_cover(self) -> float:
        """To the main bars."""
        return self.detailing.settings.covers.beam + self.link

    @property
    def cover(self) -> float:
        return self.side_cover + self.drops[0 if self.is_top else 1]

    def spread(self, diameter: float) -> float:
        """Between the centres of the outer bars."""
        return self.beam.section.width - 2 * self.side_cover - diameter

    def pitch(self, diameter: float) -> float:
        return diameter + self.detailing.clear_spacing(diameter)

    def least_count(self) -> int:
        limit = self.detailing.code.crack_spacing(self.detailing.settings.fy, self.side_cover + max(self.drops))
        return max(self.legs, math.ceil(self.spread(12) / max(limit, 100) - 1e-6) + 1)

    def run_on(self, diameter: float) -> float:
        return self.detailing.code.extension(diameter, self.beam.section.depth - self.cover)

    def with_confined_hooks(self) -> "Face":
        first, last = (replace(end, is_confined=end.may_confine and not end.minor) for end in self.ends)
        return replace(self, ends=(first, last))

    def confining_links(self, rows: list[Row], side: int) -> Floats | None:
        """The stations of the links that a confined end needs round its hooks; None if they cannot be had."""
        end, hooked = self.ends[side], [row for row in rows if row.hooked[side]]
        if not end.is_confined or not hooked:
            return np.empty(0)
        code, smallest = self.detailing.code, min(row.diameter for row in hooked)
        rule = code.hook_confinement(sum(row.area for row in hooked), smallest)
        if rule is None:
            return None
        length = min(abs(row.ends[side] - end.face) - 4 * row.diameter for row in hooked) - CLOSEST_LINKS / 2
        count = max(math.ceil(rule[0] / (2 * bar_area(self.link))), math.ceil(length / rule[1]) + 1, 2)
        if length < (count - 1) * CLOSEST_LINKS:
            return None
        return end.face + (-1, 1)[side] * (CLOSEST_LINKS / 2 + np.linspace(0, length, count))

    def anchorage(self, rows: list[Row], side: int, demand: float) -> tuple[float, float]:
        """The length needed and the length given, for the hooked row that is worst off at one end."""
        end = self.ends[side]
        reaching = [row for row in rows if row.anchored[side]]
        share = demand / sum(row.area for row in reaching)
        lengths = [
            (
                float(self.detailing.code.hook_needed(row.needed[side], row.diameter, share, end.minor)),
                max((end.face - row.ends[0]) if side == 0 else (row.ends[1] - end.face), 0.0),
            )
            for row in reaching
            if row.hooked[side] and end.held
        ]
        return max(lengths, key=lambda pair: pair[0] - pair[1], default=(0.0, 1.0))

    def crowded(self, through: Row, added: list[Row]) -> Row:
        """Bars between the through bars lengthen what those need to develop."""
        needed = list(through.needed)
        for row in added:
            for side in (0, 1):
                if row.anchored[side] and row.inset < through.inset + through.diameter:
                    length = self._anchor(through.diameter, row.spacing, side, through.hooked[side])
                    needed[side] = max(needed[side], length)
        return replace(through, needed=(needed[0], needed[1]))

    def row(self, size: float, offsets: tuple[float, ...], nested: float, wanted: Interval, spacing: float) -> Row:
        """`nested` behind the first layer. An end that is `wanted` near the beam's own is anchored there."""
        development = self.development(size, spacing)
        lap = self.detailing.lap(development)
        ends, hooked, anchored, needed = [], [], [], []
        for side, sign in enumerate((-1, 1)):
            end = self.ends[side]
            # Bottom bars that are hardly stressed need no more cover than any other, and every mm of a thin support.
            behind = self.detailing.settings.covers.beam if end.minor and not self.is_top else COVER_BEHIND_HOOK
            room = sign * (end.limit - end.face) - behind
            beyond = sign * (wanted[side] - end.face)
            anchored.append(beyond > -SHORTEST_GAP / 2)
            hooked.append(anchored[-1] and room < lap)
            straight = max(lap, sign * (side * self.beam.length - end.face))  # to the tip of a stub at least
            # Bottom hooks turn up inside the top ones.
            embedded = room - nested - (0 if self.is_top else min(size, max(room - 160, 0)))
            embedded = embedded if hooked[-1] else room if room < straight + SHORTEST_GAP else straight
            ends.append(end.face + sign * embedded if anchored[-1] else wanted[side])
            needed.append(self._anchor(size, spacing, side, hooked[-1]))
        length = ends[1] - ends[0]
        if all(anchored):
            trim = (length - round_down(length, 10)) / 2
            ends = [ends[0] + trim, ends[1] - trim] if trim > 0.1 else ends
        elif any(anchored):
            ends[anchored.index(False)] += (1 if anchored[0] else -1) * (round_up(length, 250) - length)
        return Row(
            size,
            offsets,
            self.cover + nested + size / 2,
            (ends[0], ends[1]),
            (hooked[0], hooked[1]),
            (anchored[0], anchored[1]),
            (needed[0], needed[1]),
            spacing,
            lap,
            through=math.isinf(wanted[0]),
        )

    def development(self, size: float, spacing: float) -> float:
        below = self.beam.section.depth - self.cover - size if self.is_top else 0.0
        return self.detailing.development(size, self.beam.material.fc, self.side_cover, spacing, below)

    def _anchor(self, size: float, spacing: float, side: int, hooked: bool) -> float:
        if not hooked:
            return self.development(size, spacing)
        end = self.ends[side]
        spacing = math.inf if end.is_confined else spacing
        return self.detailing.hook_development(size, self.beam.material.fc, end.side_cover, spacing, end.in_core)
