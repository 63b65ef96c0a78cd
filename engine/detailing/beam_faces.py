"""Choose the bars along the top or bottom of a beam: some run through, the rest stop where they are not needed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.detailing.context import COVER_BEHIND_HOOK, Detailing
from engine.detailing.lengths import developed_share, round_down, round_up
from engine.model.arrays import Floats, true_runs
from engine.model.bars import bar_area
from engine.model.members import Beam

_MOST_LAYERS = 3
_THROUGH_SHARE = 1 / 3  # of the peak: meets the rules for bars into supports, past inflection and for integrity
_SHORTEST_GAP = 600.0  # closer stopped bars are joined


@dataclass(frozen=True)
class BeamEnd:
    """What a bar has to anchor in at one end of a beam."""

    face: float  # the station where the bar is stressed
    limit: float  # the station where the concrete ends
    side_cover: float
    held: bool  # False at the tip of a cantilever
    minor: bool = True  # the moment at the face would not crack it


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

    @property
    def cover(self) -> float:
        """To the main bars."""
        return self.detailing.settings.covers.beam + self.link

    def spread(self, diameter: float) -> float:
        """Between the centres of the outer bars."""
        return self.beam.section.width - 2 * self.cover - diameter

    def pitch(self, diameter: float) -> float:
        return diameter + self.detailing.clear_spacing(diameter)

    def least_count(self) -> int:
        limit = self.detailing.code.crack_spacing(self.detailing.settings.fy, self.cover)
        return max(self.legs, math.ceil(self.spread(12) / max(limit, 100) - 1e-6) + 1)

    def choose(self, stations: Floats, demand: Floats, least: float) -> list[Row]:
        """The lightest rows that give `demand`, or failing that, come nearest to it. Empty if no bar fits."""
        through = max(least, _THROUGH_SHARE * demand.max())
        best: tuple[tuple[float, float, float], list[Row]] = ((math.inf, 0, 0), [])
        for every_size in (False, True):
            for rows in self._options(stations, demand, through, every_size):
                best = min(best, (self._cost(rows, stations, demand, least), rows), key=lambda option: option[0])
            if not any(best[0][:2]):
                break
        return best[1]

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

    def _options(self, stations: Floats, demand: Floats, least: float, every_size: bool) -> Iterator[list[Row]]:
        """Smaller bars than the least steel asks for may be the only ones whose hooks fit."""
        sizes = self.detailing.diameters(12, max(self.beam.section.depth / 12, 16))
        first = self.least_count()
        # Inner legs need a bar at both of their ends, so the two faces must then agree.
        for count in [first] if self.legs > 2 else range(first, first + (5 if every_size else 3)):
            fitting = [size for size in sizes if (count - 1) * self.pitch(size) <= self.spread(size)]
            enough = [size for size in fitting if count * bar_area(size) >= least]
            for size in fitting if every_size else enough[:2]:
                offsets = tuple(np.linspace(-0.5, 0.5, count) * self.spread(size))
                through = self._row(size, offsets, 0, size, (-math.inf, math.inf), self.spread(size) / (count - 1))
                short = demand > through.developed(stations) + 1e-6
                if not short.any():
                    yield [through]
                    continue
                at = sizes.index(size)
                for extra in sizes if every_size else sizes[max(at - 1, 0) : at + 2]:
                    yield self._with_stopped_bars(through, extra, stations, demand, short)

    def _with_stopped_bars(
        self, through: Row, size: float, stations: Floats, demand: Floats, short: Floats
    ) -> list[Row]:
        run_on = self.detailing.code.extension(size, self.beam.section.depth - self.cover)
        zones: list[tuple[int, int]] = []
        for first, last in true_runs(np.asarray(short)):
            if zones and stations[first] - stations[zones[-1][1]] < 2 * run_on + _SHORTEST_GAP:
                first = zones.pop()[0]
            zones.append((first, last))
        rows: list[Row] = []
        for first, last in zones:
            x, need = stations[first : last + 1], demand[first : last + 1]
            count = max(math.ceil((need.max() - through.area) / bar_area(size)), 1)
            while True:
                added = self._stopped_rows(through, size, count, x, need, run_on)
                crowded = self._crowded(through, added)
                given = crowded.developed(x) + sum(row.developed(x) for row in added)
                if (given >= need - 1e-6).all() or sum(len(row.offsets) for row in added) < count:
                    break
                count += 1
            through = crowded
            rows += added
        return [through, *rows]

    def _stopped_rows(self, through: Row, size: float, count: int, x: Floats, need: Floats, run_on: float) -> list[Row]:
        """Up to `count` bars, between the through bars and then in further layers."""
        gaps, gap = len(through.offsets) - 1, through.offsets[1] - through.offsets[0]
        largest = max(size, through.diameter)
        each = max(int(gap / self.pitch(largest) + 1e-6) - 1, 0)
        layers = []
        if taken := min(count, each * gaps):
            shares = _spread_over(taken, gaps)
            offsets = [through.offsets[i] + gap * (j + 1) / (n + 1) for i, n in enumerate(shares) for j in range(n)]
            layers.append((0, offsets, gap / (max(shares) + 1)))
        most = int(self.spread(size) / self.pitch(size) + 1e-6) + 1
        for layer in range(1, _MOST_LAYERS):
            if (
                taken >= count
                or most < 2
                or self.cover + (layer + 1) * self.pitch(largest) > 0.4 * self.beam.section.depth
            ):
                break
            number = min(max(count - taken, 2), most)
            layers.append(
                (layer, list(np.linspace(-0.5, 0.5, number) * self.spread(size)), self.spread(size) / (number - 1))
            )
            taken += number
        share = np.clip((need - through.area) / max(taken * bar_area(size), 1), 0, 1)
        peaks = x[need >= need.max() - 1e-6]
        rows = []
        for layer, offsets, spacing in layers:
            length = self._development(size, spacing)
            start = min(x[0] - run_on, peaks[0] - length, (x - share * length).min())
            end = max(x[-1] + run_on, peaks[-1] + length, (x + share * length).max())
            spare = (round_up(end - start, 250) - (end - start)) / 2
            rows.append(self._row(size, tuple(offsets), layer, largest, (start - spare, end + spare), spacing))
        return rows

    def _crowded(self, through: Row, added: list[Row]) -> Row:
        """Bars between the through bars lengthen what those need to develop."""
        needed = list(through.needed)
        for row in added:
            for side in (0, 1):
                if row.anchored[side] and row.inset < through.inset + through.diameter:
                    length = self._anchor(through.diameter, row.spacing, side, through.hooked[side])
                    needed[side] = max(needed[side], length)
        return replace(through, needed=(needed[0], needed[1]))

    def _row(
        self,
        size: float,
        offsets: tuple[float, ...],
        layer: int,
        largest: float,
        wanted: tuple[float, float],
        spacing: float,
    ) -> Row:
        development = self._development(size, spacing)
        lap = self.detailing.lap(development)
        nested = layer * self.pitch(largest)
        ends, hooked, anchored, needed = [], [], [], []
        for side, sign in enumerate((-1, 1)):
            end = self.ends[side]
            room = sign * (end.limit - end.face) - COVER_BEHIND_HOOK
            beyond = sign * (wanted[side] - end.face)
            anchored.append(beyond > -_SHORTEST_GAP / 2)
            hooked.append(anchored[-1] and room < lap)
            # Bottom hooks turn up inside the top ones.
            embedded = room - nested - (0 if self.is_top else min(size, max(room - 150, 0))) if hooked[-1] else lap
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

    def _development(self, size: float, spacing: float) -> float:
        below = self.beam.section.depth - self.cover - size if self.is_top else 0.0
        return self.detailing.development(size, self.beam.material.fc, self.cover, spacing, below)

    def _anchor(self, size: float, spacing: float, side: int, hooked: bool) -> float:
        if hooked:
            return self.detailing.hook_development(size, self.beam.material.fc, self.ends[side].side_cover, spacing)
        return self._development(size, spacing)

    def _cost(self, rows: list[Row], stations: Floats, demand: Floats, least: float) -> tuple[float, float, float]:
        """Strength first, then hooks that fit, then weight with a toll on many bars and on further layers."""
        given = sum(row.developed(stations) for row in rows)
        shortfall = max(float((demand - given).max()), least - rows[0].area, 0) / max(float(demand.max()), least, 1)
        hooks = [
            self.anchorage(rows, side, float(np.interp(end.face, stations, demand)))
            for side, end in enumerate(self.ends)
        ]
        weight = sum(
            (row.area + 15 * len(row.offsets))
            * (row.ends[1] - row.ends[0] + 500)
            * (1 + (row.inset - rows[0].inset) / 150)
            for row in rows
        )
        continuous = rows[0].area >= _THROUGH_SHARE * demand.max()
        misfit = max(max(needed - given for needed, given in hooks), 0)
        return round_up(shortfall, 0.01), round_up(misfit, 1) + (0 if continuous else 0.5), weight


def _spread_over(count: int, gaps: int) -> list[int]:
    """Share bars among gaps as evenly and as symmetrically as they go."""
    shares, left = [count // gaps] * gaps, count % gaps
    order = sorted(range(gaps), key=lambda i: -abs(2 * i - gaps + 1))
    for i in [order[-1], *order[: left - 1]] if left % 2 else order[:left]:
        shares[i] += 1
    return shares
