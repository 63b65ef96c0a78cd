"""One layer of a slab's bars: a base mesh, and patches of additional bars between them where it is not enough."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from engine.detailing.context import Detailing
from engine.detailing.lengths import developed_share, round_up
from engine.detailing.mats import Plane, Run, chords, mat_bars, row_positions, trimmed
from engine.model.arrays import UP, Bools, Floats, true_runs
from engine.model.bars import BarSet, bar_area
from engine.model.members import Slab
from engine.model.regions import Interval, grown, merged

_SPACINGS = (300.0, 250.0, 200.0, 150.0, 125.0, 100.0)
_PATCH_WASTE = 1.5  # what laps, run-on and rounding make of the steel that a patch needs


@dataclass(frozen=True)
class Extra:
    """The bars added in each gap of the base mesh."""

    diameter: float
    count: int

    @property
    def area(self) -> float:
        return self.count * bar_area(self.diameter)


@dataclass(frozen=True)
class _Patch:
    rows: tuple[int, ...]
    start: float
    end: float
    extra: Extra
    shortest: float
    lightest: float


@dataclass(frozen=True, eq=False)
class Layer:
    slab: Slab
    axis: int
    is_top: bool
    under: float  # the thickness of the layer outside it
    region: BaseGeometry  # the concrete that its bars may lie in
    stations: Floats
    detailing: Detailing
    diameter: float = 10.0
    spacing: float = 200.0
    hooked: bool = True

    @property
    def cover(self) -> float:
        return self.detailing.settings.covers.slab + self.under

    @property
    def widest(self) -> float:
        code, fy = self.detailing.code, self.detailing.settings.fy
        return min(code.mesh_spacing("slab", self.slab.thickness), code.crack_spacing(fy, self.cover))

    @property
    def sizes(self) -> list[float]:
        return self.detailing.diameters(10, min(max(self.slab.thickness / 9, 12), 25))

    @cached_property
    def _within_cover(self) -> BaseGeometry:
        return grown(self.region, -self.detailing.settings.covers.slab)

    @cached_property
    def rows(self) -> Floats:
        first, last = self.slab.outline.bounds[1 - self.axis :: 2]
        margin = self.detailing.settings.covers.slab + 30
        return row_positions(first + margin, last - margin, self.spacing)

    def chords_at(self, positions: Floats, diameter: float) -> list[list[Interval]]:
        """Where a bar has its cover on both sides, leaving out lengths that lie wholly in a neighbouring slab."""
        left, right, own = (
            chords(region, positions + shift, self.axis)
            for region, shift in (
                (self._within_cover, -diameter),
                (self._within_cover, diameter),
                (self.slab.outline, 0),
            )
        )
        shared = (
            [(max(a, c), min(b, d)) for a, b in one for c, d in two if min(b, d) - max(a, c) > 250]
            for one, two in zip(left, right, strict=True)
        )
        return [
            [(a, b) for a, b in row if any(a < d and c < b for c, d in mine)]
            for row, mine in zip(shared, own, strict=True)
        ]

    @cached_property
    def base(self) -> list[list[Run]]:
        hooks = (self.hooked, self.hooked)
        return [
            [trimmed(Run(across, *chord, self.diameter, hooks), 10) for chord in row]
            for across, row in zip(self.rows.tolist(), self.chords_at(self.rows, self.diameter), strict=True)
        ]

    @cached_property
    def from_end(self) -> Floats:
        """(rows, stations): the station, less that of the nearer end of the base bar; NaN where there is none."""
        lengths, x = np.full((len(self.rows), len(self.stations)), np.nan), self.stations
        for row, runs in zip(lengths, self.base, strict=True):
            for run in runs:
                on = (x > run.start) & (x < run.end)
                row[on] = x[on] - np.where(x[on] < (run.start + run.end) / 2, run.start, run.end)
        return lengths

    def with_lightest_base(self, demand: Floats, least: float) -> "Layer":
        """`demand` is the area per unit width at each cell of the slab, with the bars' direction last."""
        options = [
            (size, spacing)
            for size in self.sizes
            for spacing in _SPACINGS
            if spacing <= max(self.widest, _SPACINGS[-1])
        ]
        enough = [option for option in options if bar_area(option[0]) / option[1] >= least] or options[-1:]
        reaching = ndimage.maximum_filter1d(demand, 5, axis=1)[demand > 0] if (demand > 0).any() else np.zeros(1)

        def weight(option: tuple[float, float]) -> float:
            size, spacing = option
            base = bar_area(size) / spacing
            added = np.where(reaching > base, np.maximum(reaching - base, bar_area(10) / spacing), 0)
            too_sparse = reaching.max() > base + 2 * bar_area(self.sizes[-1]) / spacing
            return round(base + 8 / spacing + _PATCH_WASTE * float(added.sum()) / demand.size, 3) + too_sparse * spacing

        size, spacing = min(enough, key=weight)
        return replace(self, diameter=size, spacing=spacing)

    def development(self, diameter: float, hooked: bool) -> float:
        fc = self.slab.material.fc
        if hooked:
            return self.detailing.hook_development(diameter, fc, 6 * diameter, self.spacing / 2)
        below = self.slab.thickness - self.cover - diameter if self.is_top else 0.0
        return self.detailing.development(diameter, fc, self.cover, self.spacing / 2, below)

    def provided(self, extras: Sequence[Sequence[Run]], at: Floats | None = None) -> Floats:
        """(rows, stations): area per unit width. Given `at`, the station of each, only what is developed there."""
        area, x = np.zeros((len(self.rows), len(self.stations))), self.stations
        needs = {(size, hooked): self.development(size, hooked) for size in self.sizes for hooked in (False, True)}
        for i, (base, added) in enumerate(zip(self.base, extras or [()] * len(self.rows), strict=True)):
            for run in (*base, *added):
                needed = needs[run.diameter, run.hooked[0]], needs[run.diameter, run.hooked[1]]
                share = (
                    (x >= run.start) & (x <= run.end)
                    if at is None
                    else developed_share(at[i], (run.start, run.end), needed)
                )
                area[i] += bar_area(run.diameter) * share
        return area / self.spacing

    def hook_lengths(self, extras: Sequence[Sequence[Run]], at: Floats, cracked: Bools) -> tuple[Floats, Floats]:
        """(rows, stations): where the slab is `cracked`, what the largest hooked bar needs in full, and what it has."""
        needed, given = np.zeros(at.shape), np.ones(at.shape)
        for i in np.flatnonzero(cracked.any(axis=1)).tolist():
            for run in sorted((*self.base[i], *extras[i]), key=lambda run: run.diameter):
                for hooked, embedded in zip(run.hooked, (at[i] - run.start, run.end - at[i]), strict=True):
                    if hooked:
                        full = self.development(run.diameter, hooked=True)
                        near = cracked[i] & (embedded > 0) & (embedded < 2 * full)
                        needed[i, near], given[i, near] = full, embedded[near]
        return needed, given

    def additional(
        self, shortfall: Floats, most: float, at: Floats, over_columns: Sequence[tuple[Interval, Interval]]
    ) -> list[list[Run]]:
        """For each row, bars that make up a shortfall in area per unit width, to a total of `most` at most.

        Bars that reach one of `over_columns`, each given across and along, go at least its whole length.
        """
        options = self._extras(most)
        patches: list[_Patch] = []
        for i in np.flatnonzero((shortfall > 0).any(axis=1)).tolist():
            least = [along for across, along in over_columns if across[0] <= self.rows[i] <= across[1]]
            for start, end, extra in self._needs(
                shortfall[i] * self.spacing, options, least, np.abs(self.from_end[i] + at[i] - self.stations)
            ):
                _join(patches, _Patch((i,), start, end, extra, end - start, extra.area))
        runs: list[list[Run]] = [[] for _ in self.rows]
        for patch in patches:
            spare = (round_up(patch.end - patch.start, 250) - (patch.end - patch.start)) / 2
            for j in range(patch.extra.count):
                for i, run in self._cut(
                    patch, (j + 1) / (patch.extra.count + 1), (patch.start - spare, patch.end + spare)
                ):
                    runs[i].append(run)
        return runs

    def _extras(self, most: float) -> list[Extra]:
        options = [Extra(size, count) for count in (1, 2, 3) for size in self.sizes]
        spare = most * self.spacing - bar_area(self.diameter)
        roomy = [
            e
            for e in options
            if e.area <= spare
            and self.spacing / (e.count + 1) - max(e.diameter, self.diameter)
            >= self.detailing.clear_spacing(e.diameter)
        ]
        return sorted(roomy, key=lambda extra: extra.area * (0.75 + 0.25 * extra.count)) or options[:1]

    def _needs(
        self, short: Floats, options: list[Extra], least: list[Interval], embedded: Floats
    ) -> Iterator[tuple[float, float, Extra]]:
        x = self.stations
        zones = merged(((x[first], x[last]) for first, last in true_runs(short > 0)), gap=1000)
        for first, last in zones:
            inside = (x >= first) & (x <= last) & (short > 0)
            at, need = x[inside], short[inside]
            room = embedded[inside]
            enough = [
                e
                for e in options
                if (e.area * np.minimum(room / self.development(e.diameter, self.hooked), 1) >= need).all()
            ]
            fitting = (e for e in enough if self.development(e.diameter, self.hooked) <= room.min() or not self.hooked)
            extra = next(fitting, enough[0] if enough else max(options, key=lambda e: e.area))
            length = self.development(extra.diameter, hooked=False)
            run_on = self.detailing.code.extension(extra.diameter, self.slab.thickness - self.cover)
            share, peak = np.minimum(need / extra.area, 1), at[need.argmax()]
            start = min(first - run_on, peak - length, (at - share * length).min())
            end = max(last + run_on, peak + length, (at + share * length).max())
            for a, b in least:
                if first - run_on <= (a + b) / 2 + 500 and (a + b) / 2 - 500 <= last + run_on:
                    start, end = min(start, a), max(end, b)
            yield start, end, extra

    def _cut(self, patch: _Patch, share: float, wanted: Interval) -> Iterator[tuple[int, Run]]:
        """A bar beside each of a patch's rows, cut to the slab; at an edge it goes on the other side of its row."""
        size, rows = patch.extra.diameter, self.rows[list(patch.rows)]
        places = [rows + share * self.spacing, rows - max(share * self.spacing / 4, size + 5)]
        for i, *sides in zip(
            patch.rows, *(zip(p.tolist(), self.chords_at(p, size), strict=True) for p in places), strict=True
        ):
            cuts = [
                [
                    Run(
                        across,
                        max(a, wanted[0]),
                        min(b, wanted[1]),
                        size,
                        (self.hooked and a > wanted[0], self.hooked and b < wanted[1]),
                    )
                    for a, b in row
                    if min(b, wanted[1]) - max(a, wanted[0]) > 250
                ]
                for across, row in sides
            ]
            for run in max(cuts, key=lambda runs: round(sum(run.end - run.start for run in runs), -1)):
                yield i, trimmed(run, 10)

    def bars(self, extras: Sequence[Sequence[Run]], stress: Floats) -> Iterator[BarSet]:
        slab, covers = self.slab, self.detailing.settings.covers
        inward = -UP if self.is_top else UP
        origin = slab.origin - (slab.thickness / 2 - self.cover) * inward
        plane = Plane(
            origin, slab.axes[self.axis], slab.axes[1 - self.axis], inward, slab.thickness - self.cover - covers.slab
        )
        laps = {size: self.detailing.lap(self.development(size, hooked=False)) for size in self.sizes}
        label = f"{'top' if self.is_top else 'bottom'} {'xy'[self.axis]}"
        for rows, name in ((self.base, label), (extras, f"{label}, additional")):
            runs = [run for row in rows for run in row]
            yield from mat_bars(runs, plane, name, self.spacing, laps, (self.stations, stress), self.detailing)


def _join(patches: list[_Patch], new: _Patch) -> None:
    """Add a row's need to a patch that ended at the row before, if one bar would suit them all."""
    for k in range(len(patches) - 1, -1, -1):
        old = patches[k]
        if old.rows[-1] != new.rows[0] - 1:
            continue
        start, end = min(old.start, new.start), max(old.end, new.end)
        shortest, lightest = min(old.shortest, new.shortest), min(old.lightest, new.lightest)
        extra = max(old.extra, new.extra, key=lambda option: option.area)
        if end - start <= 1.3 * shortest + 500 and extra.area <= 1.5 * lightest:
            patches[k] = _Patch(old.rows + new.rows, start, end, extra, shortest, lightest)
            return
    patches.append(new)
