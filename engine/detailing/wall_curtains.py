"""The two curtains of a wall, their dowels, and the bars round its openings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.detailing.bending import long_bar
from engine.detailing.context import COVER_BEHIND_HOOK, Detailing
from engine.detailing.lengths import round_down, round_up
from engine.detailing.mats import Plane, Run, chords, mat_bars, row_positions, trimmed
from engine.model.arrays import UP, Floats
from engine.model.bars import BarSet, bar_area
from engine.model.members import Column, Footing, Wall
from engine.model.regions import Interval, closed, crossings, grown, polygons, union
from engine.model.solids import GAP

_TRIMMER = 16.0
_FOOTING_MAT = 50.0


@dataclass(frozen=True)
class Curtain:
    """The bars one way in each face."""

    diameter: float
    spacing: float

    @property
    def area(self) -> float:
        """Per unit length, in one face."""
        return bar_area(self.diameter) / self.spacing


@dataclass(frozen=True, eq=False)
class WallCage:
    """Horizontal bars lie outside the vertical ones."""

    wall: Wall
    neighbours: Sequence[Wall | Column | Footing]
    detailing: Detailing

    @property
    def cover(self) -> float:
        return self.detailing.settings.covers.wall

    @cached_property
    def _continued(self) -> BaseGeometry:
        """The wall's outline with those of the walls that carry on from it, alike and in its plane."""
        wall, outlines = self.wall, [self.wall.outline]
        for other in self.neighbours:
            if isinstance(other, Wall) and not other.undesignable and abs(other.thickness - wall.thickness) < 10:
                if abs(other.axes[0] @ wall.axes[0]) > 0.9999 and abs((other.origin - wall.origin) @ wall.axes[2]) < 10:
                    outlines.append(
                        shapely.transform(other.outline, lambda uv, other=other: wall.to_local(other.to_world(uv)))
                    )
        return grown(closed(union(outlines), GAP), -self.cover - 10)

    def lap(self, curtain: Curtain, horizontal: bool) -> float:
        below = self.wall.solid.top - self.wall.solid.bottom if horizontal else 0.0
        fc = self.wall.material.fc
        return self.detailing.lap(self.detailing.development(curtain.diameter, fc, self.cover, curtain.spacing, below))

    def _both_faces(
        self, runs: list[Run], axis: int, under: float, curtain: Curtain, label: str, role: str = "main"
    ) -> Iterator[BarSet]:
        wall, inset, laps = self.wall, self.cover + under, {curtain.diameter: self.lap(curtain, axis == 0)}
        for side in (1, -1):
            inward = side * wall.axes[2]
            # The far face's bars are set over by one bar, so that the hooks of the two faces pass each other.
            origin = (
                wall.origin - (wall.thickness / 2 - inset) * inward + side * curtain.diameter / 2 * wall.axes[1 - axis]
            )
            plane = Plane(origin, wall.axes[axis], wall.axes[1 - axis], inward, wall.thickness - inset - self.cover)
            yield from mat_bars(
                runs, plane, label, curtain.spacing, laps, (np.zeros(1), np.zeros(1)), self.detailing, role
            )

    def vertical(self, lift: Interval, curtain: Curtain, under: float, lap_above: float) -> Iterator[BarSet]:
        """They crank and lap into the wall above, hook where it ends, and get dowels where no wall below sends bars."""
        u0, _, u1, _ = self.wall.outline.bounds
        rows, lap = (
            row_positions(u0 + self.cover + 25, u1 - self.cover - 25, curtain.spacing),
            self.lap(curtain, horizontal=False),
        )
        runs, starters = [], []
        for u, whole, own in zip(
            rows.tolist(), chords(self._continued, rows, 1), chords(self.wall.outline, rows, 1), strict=True
        ):
            for (low, high), (foot, head) in ((a, b) for a in whole for b in own):
                floor, ceiling = max(foot, lift[0]), min(head, lift[1])
                if min(high, ceiling) - max(low, floor) < 150:
                    continue
                is_fed, goes_on = low < floor - 150, high > ceiling + 300
                embedded = 0.0 if is_fed or low > floor + 2 * GAP else self._seat(u, floor)
                start = floor if is_fed or embedded else max(low, floor)
                top_lap = min(max(lap, lap_above), round_down(high - ceiling, 50)) if goes_on else 0.0
                end = ceiling + top_lap if goes_on else high
                hook_at_foot = not is_fed and low > floor + 2 * GAP
                runs.append(
                    Run(
                        u,
                        start,
                        start + round_down(end - start, 10),
                        curtain.diameter,
                        (hook_at_foot, not goes_on),
                        top_lap,
                    )
                )
                if embedded:
                    length = round_down(min(embedded, lap) + min(lap, high - floor), 10)
                    first = floor - min(embedded, lap)
                    starters.append(
                        Run(u + curtain.diameter, first, first + length, curtain.diameter, (embedded < lap, False))
                    )
        yield from self._both_faces(runs, 1, under, curtain, "vertical")
        yield from self._both_faces(starters, 1, under, curtain, "dowels", "dowel")

    def _seat(self, u: float, level: float) -> float:
        """How deep a dowel can go under the wall."""
        wall, on_footing = self.wall, any(isinstance(other, Footing) for other in self.neighbours)
        depth = self.detailing.surroundings.depth_below(
            wall.to_world(np.array([u, level])), wall.thickness / 2 - self.cover
        )
        depth -= self.detailing.settings.covers.footing + _FOOTING_MAT if on_footing else self.cover
        return round_down(depth, 10) if depth >= 100 else 0.0

    def horizontal(self, lift: Interval, curtain: Curtain) -> Iterator[BarSet]:
        """They lap into a wall that carries on, and otherwise hook at the far face of whatever the wall meets."""
        u0, _, u1, _ = self.wall.outline.bounds
        rows, lap = (
            row_positions(lift[0] + self.cover + 25, lift[1] - self.cover - 25, curtain.spacing),
            self.lap(curtain, horizontal=True),
        )
        corners = [self._corner(u, sign, lift) for u, sign in ((u0, -1), (u1, 1))]
        runs = []
        for z, whole, own in zip(
            rows.tolist(), chords(self._continued, rows, 0), chords(self.wall.outline, rows, 0), strict=True
        ):
            for first, last in (chord for chord in whole if any(a < chord[1] and chord[0] < b for a, b in own)):
                start, end = max(first, u0 - lap / 2), min(last, u1 + lap / 2)
                hooked = (first >= start, last <= end)
                start = min(start, corners[0]) if hooked[0] and abs(first - u0) < 2 * GAP else start
                end = max(end, corners[1]) if hooked[1] and abs(last - u1) < 2 * GAP else end
                runs.append(trimmed(Run(z, start, end, curtain.diameter, hooked), 10))
        yield from self._both_faces(runs, 0, 0.0, curtain, "horizontal")

    def _corner(self, u: float, sign: int, lift: Interval) -> float:
        """The station that horizontal bars can reach at one end."""
        wall = self.wall
        faces = np.outer([-1, 1], wall.axes[2]) * (wall.thickness / 2 - self.cover / 2)
        reaches = [
            self.detailing.surroundings.reach(
                wall.to_world(np.array([u, level])) + faces, sign * wall.axes[0], 25, (Wall, Column)
            ).min()
            for level in np.linspace(*lift, 7)[1:-1]
        ]
        return u + sign * (min(*reaches, 600.0) - COVER_BEHIND_HOOK)

    def trimmers(self, inset: float) -> Iterator[BarSet]:
        """Two bars along each edge of an opening, developed past its corners."""
        wall, fc = self.wall, self.wall.material.fc
        reach = round_up(self.detailing.development(_TRIMMER, fc, inset, 100, 400), 50)
        offset = max(wall.thickness / 2 - inset - _TRIMMER / 2, _TRIMMER)
        for opening in polygons(wall.outline.convex_hull.difference(wall.outline)):
            if opening.area < 9e4 or opening.intersection(wall.outline.buffer(1)).length < 1.1 * opening.length:
                continue
            for a, b in pairwise(shapely.get_coordinates(shapely.orient_polygons(opening).exterior)):
                yield from self._trimmer(a, b, reach, offset)

    def _trimmer(self, a: Floats, b: Floats, reach: float, offset: float) -> Iterator[BarSet]:
        wall, length = self.wall, float(np.linalg.norm(b - a))
        if length < 300:
            return
        along = (b - a) / length
        start = a + (self.cover + 45) * np.array([along[1], -along[0]])
        for first, last in crossings(self._continued, start, along):
            if first < length / 2 < last:
                first, last = max(first, -reach), min(last, length + reach)
                direction = along @ wall.axes[:2]
                # Upright and level trimmers cross at the corners, so they take different layers.
                depth = offset - _TRIMMER * (abs(direction @ UP) < 0.7) if offset > 2 * _TRIMMER else offset
                bar = long_bar(
                    _TRIMMER,
                    min(round_down(last - first, 50), self.detailing.settings.stock_length),
                    direction,
                    wall.axes[2],
                    self.detailing.code,
                )
                yield bar.at(
                    wall.to_world(start + first * along) + np.outer([-depth, depth], wall.axes[2]),
                    "main",
                    "round openings",
                )
