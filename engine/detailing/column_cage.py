"""The bar patterns that a column can take, and the bars, ties and dowels of one lift."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.detailing.bending import closed_link, hook_reach, long_bar, ring
from engine.detailing.context import Detailing
from engine.detailing.lengths import round_down
from engine.model.arrays import UP, Floats
from engine.model.bars import BarSet, bar_area
from engine.model.members import Column
from engine.model.sections import Section

TIE = 10.0
_WIDEST_PITCH = 300.0
_PINWHEEL = math.radians(12)  # turns head hooks so that opposite ones pass each other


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
    """Those within the code's steel ratios even where bars lap, cheapest first."""
    least, most = detailing.code.column_steel_ratios
    found = []
    for size in detailing.diameters(12):

        def fits(pattern: Pattern, size: float = size) -> bool:
            pitches = pattern.pitches
            even = (
                max(pitches) <= min(2 * min(pitches), _WIDEST_PITCH + size)
                or (pattern.count == 4
                and max(pitches) <= _WIDEST_PITCH + size)
            )
            roomy = min(pitches) - size >= detailing.clear_spacing(size, column=True)
            return even and roomy and least <= pattern.area / section.area <= most / 2

        if section.shape == "circle":
            counts = [(count, 0) for count in range(6, int(section.width / 15) + 8, 2)]
        else:
            counts = [
                (a, b) for a in range(2, int(section.width / 50) + 2) for b in range(2, int(section.depth / 50) + 2)
            ]
            counts = [(a, b) for a, b in counts if section.width != section.depth or a == b]
        found += filter(fits, (Pattern(section, detailing.settings.covers.column, size, count) for count in counts))
    return sorted(found, key=lambda pattern: (pattern.area + 60 * pattern.count, pattern.diameter, pattern.counts))


def _each_bar(column: Column, pattern: Pattern, station: float) -> Iterator[tuple[Floats, Floats]]:
    """Its position, and the way into the column from it."""
    for position in pattern.positions:
        yield (
            column.points_at(np.array(station)) + position @ column.axes[1:],
            pattern.inward(*position) @ column.axes[1:],
        )


def _hook(pattern: Pattern, room: float, detailing: Detailing) -> int:
    return 90 if hook_reach(pattern.diameter, 90, detailing.code) <= room else 180


def main_bars(
    column: Column, pattern: Pattern, start: float, end: float, lap: float, detailing: Detailing
) -> Iterator[BarSet]:
    """With a `lap`, bars crank in and go that far past `end`; with none, they hook in at `end`."""
    hook = 0 if lap else _hook(pattern, 2 * pattern.half_spread.min(), detailing)
    for point, inward in _each_bar(column, pattern, start):
        if hook:
            inward = math.cos(_PINWHEEL) * inward + math.sin(_PINWHEEL) * np.cross(UP, inward)
        bar = long_bar(pattern.diameter, round(end - start + lap), UP, inward, detailing.code, (0, hook), lap)
        yield bar.at(point, "main", "main")


def dowels(
    column: Column, pattern: Pattern, embedded: float, lap: float, hooked: bool, room: float, detailing: Detailing
) -> Iterator[BarSet]:
    """One inside each bar. Hooks turn out where there is `room` beside the column, and otherwise in."""
    outward = hook_reach(pattern.diameter, 90, detailing.code) <= room
    hook = (
        0
        if not hooked
        else 90
        if outward
        else _hook(pattern, 2 * pattern.half_spread.min() - pattern.diameter, detailing)
    )
    for point, inward in _each_bar(column, pattern, -embedded):
        towards = -inward if outward else math.cos(_PINWHEEL) * inward + math.sin(_PINWHEEL) * np.cross(UP, inward)
        bar = long_bar(pattern.diameter, round(embedded + lap), UP, towards, detailing.code, (hook, 0))
        yield bar.at(point + pattern.diameter * inward, "dowel", "dowels")


def ties(
    column: Column, pattern: Pattern, start: float, end: float, spacing: float, detailing: Detailing
) -> Iterator[BarSet]:
    code, section, (_, across, deep) = detailing.code, column.section, column.axes
    first, last = start + round_down(min(spacing / 2, 75), 5), end - 100
    centres = column.points_at(np.linspace(first, last, max(math.ceil((last - first) / spacing - 1e-6), 0) + 1))
    sides = round(section.width - 2 * pattern.cover), round(section.depth - 2 * pattern.cover)
    hoop = (
        ring(TIE, sides[0], (across, deep), code)
        if section.shape == "circle"
        else closed_link(TIE, sides, (across, deep), code)
    )
    yield hoop.at(centres, "link", "ties", spacing)
    for axis, (along_side, crossing) in enumerate(((across, deep), (deep, across))):
        if offsets := pattern.tied(axis, code.unbraced_bar_gap()):
            length = sides[1 - axis]
            beside = np.array(offsets) - code.bend_radius(TIE, link=True)
            starts = centres[:, None] + beside[:, None] * along_side - length / 2 * crossing + (TIE, -TIE)[axis] * UP
            yield long_bar(TIE, length, crossing, along_side, code, (135, 135), link=True).at(
                starts, "link", "cross-ties", spacing
            )
