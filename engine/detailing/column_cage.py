"""The bar patterns that a column can take, and the bars, ties and dowels of one lift."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.detailing.bending import Bent, closed_link, hook_reach, long_bar, ring
from engine.detailing.context import Detailing
from engine.detailing.lengths import round_down, round_up
from engine.model.arrays import UP, Floats
from engine.model.bars import BarSet, bar_area
from engine.model.members import Column
from engine.model.sections import Section

TIE = 10.0
CLOSEST_TIES = 50.0
_LARGEST_BAR = 32.3  # that ties of this size may hold
_COVER_TO_HOOK = 20.0
_WIDEST_PITCH = 300.0
_PINWHEEL = math.radians(12)  # turns hooks so that opposite ones pass each other


@dataclass(frozen=True)
class Pattern:
    section: Section
    cover: float
    diameter: float
    counts: tuple[int, int]  # bars along the width and along the depth, corners in both; (all, 0) round a circle

    @property
    def half_spread(self) -> Floats:
        return np.array([self.section.width, self.section.depth]) / 2 - self.cover - TIE - self.diameter / 2

    @cached_property
    def positions(self) -> tuple[tuple[float, float], ...]:
        if self.section.shape == "circle":
            angles = 2 * math.pi * np.arange(self.counts[0]) / self.counts[0]
            return tuple(map(tuple, (self.half_spread * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()))
        ys, zs = (
            np.linspace(-half, half, count).tolist() for half, count in zip(self.half_spread, self.counts, strict=True)
        )
        return tuple((y, z) for y in ys for z in zs if y in (ys[0], ys[-1]) or z in (zs[0], zs[-1]))

    @property
    def count(self) -> int:
        return self.counts[0] if self.section.shape == "circle" else 2 * sum(self.counts) - 4

    @property
    def area(self) -> float:
        return self.count * bar_area(self.diameter)

    @property
    def pitches(self) -> tuple[float, ...]:
        if self.section.shape == "circle":
            return (2 * float(self.half_spread[0]) * math.sin(math.pi / self.count),)
        return tuple(2 * float(half) / (count - 1) for half, count in zip(self.half_spread, self.counts, strict=True))

    def tied(self, axis: int, widest_gap: float) -> list[float]:
        """The offsets along one side of the bars that need a cross-tie."""
        if self.section.shape == "circle":
            return []
        count = self.counts[axis]
        inner = range(1, count - 1)
        if self.pitches[axis] - self.diameter <= widest_gap:
            inner = inner[1::2]
        return [float(self.half_spread[axis] * (2 * i / (count - 1) - 1)) for i in inner]

    def inward(self, y: float, z: float) -> Floats:
        normal = np.array([y, z])
        if self.section.shape != "circle":
            normal = np.sign(normal) * np.isclose(np.abs(normal), self.half_spread)
        return -normal / np.linalg.norm(normal)


def patterns(section: Section, detailing: Detailing) -> list[Pattern]:
    """Those that fit, cheapest first; each bar costs a little to fix as well as its steel."""
    cover, sizes = detailing.settings.covers.column, detailing.diameters(12, _LARGEST_BAR)
    every = (Pattern(section, cover, size, counts) for size in sizes for counts in _bar_counts(section))
    fitting = (pattern for pattern in every if _fits(pattern, detailing))
    return sorted(fitting, key=lambda pattern: (pattern.area + 60 * pattern.count, pattern.diameter, pattern.counts))


def _bar_counts(section: Section) -> list[tuple[int, int]]:
    if section.shape == "circle":
        return [(count, 0) for count in range(6, int(section.width / 15) + 8, 2)]
    along_width, along_depth = (range(2, int(side / 50) + 2) for side in (section.width, section.depth))
    return [(a, b) for a in along_width for b in along_depth if section.width != section.depth or a == b]


def _fits(pattern: Pattern, detailing: Detailing) -> bool:
    """Within the code's steel ratios even where bars lap, evenly spread, with room for concrete and hooks."""
    least, most = detailing.code.column_steel_ratios
    if not least <= pattern.area / pattern.section.area <= most / 2:
        return False
    closest, widest, size = min(pattern.pitches), max(pattern.pitches), pattern.diameter
    narrowest = min(pattern.section.width, pattern.section.depth)
    if pattern.cover + TIE + size / 2 + hook_reach(size, 180, detailing.code) > narrowest - _COVER_TO_HOOK:
        return False
    is_even = widest <= _WIDEST_PITCH + size and (widest <= 2 * closest or pattern.count == 4)
    return is_even and closest - size >= detailing.clear_spacing(size, column=True)


def joint_tie_inset(depth: float) -> float:
    """From the top and bottom of a floor to the ties within it, which lie between its layers of bars."""
    return min(100.0, depth / 4)


@dataclass(frozen=True, eq=False)
class ColumnCage:
    """Positions along the column are its stations."""

    column: Column
    pattern: Pattern
    detailing: Detailing

    @cached_property
    def lap(self) -> float:
        """A tension lap throughout, so that a splice never limits the moment."""
        detailing, fc, size = self.detailing, self.column.material.fc, self.pattern.diameter
        development = detailing.development(size, fc, self.pattern.cover + TIE, min(self.pattern.pitches), 0)
        compression = detailing.code.compression_lap(size, fc, detailing.settings.fy)
        return max(detailing.lap(development), round_up(compression, 50))

    def _each_bar(self, station: float) -> Iterator[tuple[Floats, Floats]]:
        """Its position, and the way into the column from it."""
        centre, across = self.column.points_at(np.array(station)), self.column.axes[1:]
        for position in self.pattern.positions:
            yield centre + position @ across, self.pattern.inward(*position) @ across

    def _fits_square_hook(self, room: float) -> bool:
        return hook_reach(self.pattern.diameter, 90, self.detailing.code) <= room

    def main_bars(self, start: float, end: float, lap: float, hooked_foot: bool = False) -> Iterator[BarSet]:
        """With a `lap`, bars crank in and go that far past `end`; with none, they hook in at `end`."""
        hook = 90 if self._fits_square_hook(2 * self.pattern.half_spread.min()) else 180
        hooks = hook if hooked_foot else 0, 0 if lap else hook
        length = round(end - start + lap) if lap else round_down(end - start, 5)
        for point, inward in self._each_bar(start):
            towards = inward if lap else _turned_aside(inward)
            bar = long_bar(self.pattern.diameter, length, UP, towards, self.detailing.code, hooks, lap)
            yield bar.at(point, "main", "main")

    def dowels(self, station: float, embedded: float, room: float) -> Iterator[BarSet]:
        """One inside each bar. Hooks turn out where there is `room` beside the column, and otherwise in."""
        size, turns_out = self.pattern.diameter, self._fits_square_hook(room)
        hook = 90 if turns_out or self._fits_square_hook(2 * self.pattern.half_spread.min() - size) else 180
        hooks = hook if embedded < self.lap else 0, 0
        for point, inward in self._each_bar(station - embedded):
            towards = -inward if turns_out else _turned_aside(inward)
            bar = long_bar(size, round(embedded + self.lap), UP, towards, self.detailing.code, hooks)
            yield bar.at(point + size * inward, "dowel", "dowels")

    def ties(self, start: float, end: float, spacing: float) -> Iterator[BarSet]:
        """The first and last lie within half a spacing of the ends."""
        first, last = start + min(spacing / 2, 75), end - min(spacing / 2, 100)
        if end - start > CLOSEST_TIES:
            yield from self._ties_from(min(first, (start + end) / 2), last, spacing, "ties")

    def joint_ties(self, start: float, end: float, spacing: float) -> Iterator[BarSet]:
        inset = joint_tie_inset(end - start)
        return self._ties_from(start + inset, end - inset, spacing, "joint ties")

    def _ties_from(self, first: float, last: float, spacing: float, label: str) -> Iterator[BarSet]:
        gaps = max(math.ceil((last - first) / spacing - 1e-6), 0)
        centres = self.column.points_at(np.linspace(first, last, gaps + 1))
        yield self._hoop.at(centres, "link", label, spacing)
        for axis in (0, 1):
            yield from self._cross_ties(centres, axis, spacing)

    @property
    def _tie_sides(self) -> tuple[int, int]:
        section, cover = self.column.section, self.pattern.cover
        return round(section.width - 2 * cover), round(section.depth - 2 * cover)

    @cached_property
    def _hoop(self) -> Bent:
        _, across, deep = self.column.axes
        if self.column.section.shape == "circle":
            return ring(TIE, self._tie_sides[0], (across, deep), self.detailing.code)
        return closed_link(TIE, self._tie_sides, (across, deep), self.detailing.code)

    def _cross_ties(self, centres: Floats, axis: int, spacing: float) -> Iterator[BarSet]:
        """One way they lie on the hoop, and the other way under it."""
        code, length = self.detailing.code, self._tie_sides[1 - axis]
        along_side, crossing = self.column.axes[1 + axis], self.column.axes[2 - axis]
        if offsets := self.pattern.tied(axis, code.unbraced_bar_gap()):
            beside = np.array(offsets) - code.bend_radius(TIE, link=True)
            starts = centres[:, None] + beside[:, None] * along_side - length / 2 * crossing + (TIE, -TIE)[axis] * UP
            tie = long_bar(TIE, length, crossing, along_side, code, (135, 135), link=True)
            yield tie.at(starts, "link", "cross-ties", spacing)


def _turned_aside(inward: Floats) -> Floats:
    return math.cos(_PINWHEEL) * inward + math.sin(_PINWHEEL) * np.cross(UP, inward)
