"""One clear length of a column with one pattern of bars: slenderness, interaction and shear."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.design.column_actions import ColumnActions
from engine.design.interaction import Interaction, interaction
from engine.design.outcome import Sheet
from engine.detailing.column_cage import TIE, Pattern
from engine.detailing.context import Detailing
from engine.detailing.lengths import round_down
from engine.model.arrays import Floats
from engine.model.bars import bar_area
from engine.model.checks import UNBOUNDED
from engine.model.loading import Peak
from engine.model.members import Column


@dataclass(frozen=True, eq=False)
class Magnified:
    """About one axis, for each load pattern."""

    buckling: Floats
    factor: Floats
    moment: Floats
    with_least: Floats  # the same, or the magnified least moment where that is more
    slenderness: float


@dataclass(frozen=True, eq=False)
class Length:
    column: Column
    actions: ColumnActions
    pattern: Pattern
    detailing: Detailing

    @cached_property
    def surface(self) -> Interaction:
        fc, fy = self.column.material.fc, self.detailing.settings.fy
        return interaction(
            self.column.section, self.pattern.diameter, self.pattern.positions, fc, fy, self.detailing.code
        )

    @cached_property
    def axial(self) -> Floats:
        return self.actions.axial.max(axis=1)

    @cached_property
    def magnified(self) -> tuple[Magnified, Magnified]:
        return self._magnified(0), self._magnified(1)

    def _magnified(self, axis: int) -> Magnified:
        code, section, bending = self.detailing.code, self.column.section, self.actions.bending[axis]
        gross, depth = ((section.iy, section.depth), (section.iz, section.width))[axis]
        steel = bar_area(self.pattern.diameter) * sum(position[1 - axis] ** 2 for position in self.pattern.positions)
        length, axial = bending.k * bending.length, np.maximum(self.axial, 0)
        slenderness = length / math.sqrt(gross / section.area)
        least = axial * code.least_eccentricity(depth)
        ratio = np.where(bending.largest < least, 1.0, bending.end_ratio)
        slender = code.is_slender(slenderness, ratio, sway=bending.stability > code.sway_index)
        buckling = code.buckling_load(self.column.material.fc, gross, steel, length, self.actions.sustained)
        factor = np.where(slender, code.magnifier(axial, buckling, ratio), 1.0)
        moment = factor * bending.largest * slender
        between_ends = bending.largest * np.maximum(0.6 + 0.4 * bending.end_ratio, 0.4)
        moment = np.maximum(moment, between_ends)
        return Magnified(buckling, factor, moment, np.maximum(moment, factor * least * slender), slenderness)

    @cached_property
    def points(self) -> tuple[Floats, Floats, Floats]:
        """(patterns, places): every station, then the magnified moments with the least taken about each axis in turn."""
        (y, z), actions = self.magnified, self.actions
        return (
            np.column_stack([actions.axial, self.axial, self.axial]),
            np.column_stack([np.abs(actions.moments[..., 0]), y.with_least, y.moment]),
            np.column_stack([np.abs(actions.moments[..., 1]), z.moment, z.with_least]),
        )

    @cached_property
    def ratios(self) -> Floats:
        axial, y, z = self.points
        return self.surface.ratio(axial.ravel(), y.ravel(), z.ravel()).reshape(axial.shape)

    @property
    def is_strong_enough(self) -> bool:
        return bool(self.axial.max() <= self.surface.axial_limit and self.ratios.max() <= 1)

    @property
    def is_stiff_enough(self) -> bool:
        return max(float(about.factor.max()) for about in self.magnified) <= self.detailing.code.largest_magnifier

    def end_state(self, end: int) -> tuple[float, bool]:
        """At the foot (0) or head (1): the share of its strength that is used, and whether it stays uncracked."""
        section, station = self.column.section, (0, self.actions.axial.shape[1] - 1)[end]
        axial, y, z = (values[:, station] for values in self.points)
        stresses = np.array([y * section.depth / section.iy, z * section.width / section.iz]) / 2
        tension = (np.hypot(*stresses) if section.shape == "circle" else stresses.sum(axis=0)) - axial / section.area
        plain = 6 * self.detailing.code.plain_moment(self.column.material.fc, 1.0, 1.0)
        used = max(self.ratios[:, station].max(), axial.max() / self.surface.axial_limit)
        return float(used), bool(tension.max() <= plain)

    def _web(self, axis: int) -> tuple[float, float, float, Floats]:
        """Width, effective depth, area of tie legs, and the concrete's strength, for the shear that bends `axis`."""
        section, code = self.column.section, self.detailing.code
        width, depth = ((section.width, section.depth), (section.depth, section.width))[axis]
        d = 0.8 * depth if section.shape == "circle" else depth / 2 + float(self.pattern.half_spread[1 - axis])
        legs = (2 + len(self.pattern.tied(axis, code.unbraced_bar_gap()))) * bar_area(TIE)
        stress = self.actions.axial.min(axis=1) / section.area
        return width, d, legs, code.concrete_shear(self.column.material.fc, width, d, stress)

    @cached_property
    def _widest_allowed(self) -> float:
        code, section, fc = self.detailing.code, self.column.section, self.column.material.fc
        widest = code.tie_spacing(self.pattern.diameter, TIE, min(section.width, section.depth))
        for axis in (0, 1):
            width, d, legs, concrete = self._web(axis)
            shear = self.actions.shears[:, axis]
            # The concrete's share assumes the least links, so they are given wherever the shear is not slight.
            if (shear > concrete / 4).any():
                widest = min(widest, legs / code.least_links(fc, self.detailing.settings.fy, width))
            if (shear > concrete / 2).any():
                widest = min(widest, float(code.link_limits(fc, width, d, (shear - concrete).max()).along))
        return widest

    @property
    def tie_spacing(self) -> float:
        widest = self._widest_allowed
        for axis in (0, 1):
            _, d, legs, concrete = self._web(axis)
            excess = float((self.actions.shears[:, axis] - concrete).max())
            widest = min(
                widest, float(self.detailing.code.link_shear(legs, self.detailing.settings.fy, d)) / max(excess, 1e-9)
            )
        return max(round_down(widest, 25), 50.0)

    def check(self, spacing: float, part: int, sheet: Sheet) -> None:
        code, settings, pattern, section = (
            self.detailing.code,
            self.detailing.settings,
            self.pattern,
            self.column.section,
        )
        combinations, fc = self.actions.combinations, self.column.material.fc
        axial, y, z = self.points
        bars = f"{pattern.count} Ø{pattern.diameter:g}"
        sheet.check(
            "column_axial",
            Peak(self.axial, combinations),
            self.surface.axial_limit,
            part,
            fc=fc,
            fy=settings.fy,
            gross=section.area,
            steel=pattern.area,
        )
        sheet.check(
            "column_bending",
            Peak(self.ratios, combinations[:, None]),
            1.0,
            part,
            p=axial / 1e3,
            my=y / 1e6,
            mz=z / 1e6,
            bars=bars,
        )
        for axis, (about, bending) in enumerate(zip(self.magnified, self.actions.bending, strict=True)):
            terms = {"k": bending.k, "lu": bending.length, "slenderness": about.slenderness, "pc": about.buckling / 1e3}
            if about.factor.max() > 1:
                sheet.check(
                    "slenderness",
                    Peak(about.factor, combinations),
                    code.largest_magnifier,
                    part,
                    p=self.axial / 1e3,
                    **terms,
                )
            if bending.stability > code.sway_index:
                sway = Peak(np.array(1 / max(1 - bending.stability, 1 / UNBOUNDED)), combinations[self.axial.argmax()])
                sheet.check("sway", sway, code.largest_magnifier, part, q=bending.stability)
            width, d, legs, concrete = self._web(axis)
            links = np.minimum(code.link_shear(legs / spacing, settings.fy, d), code.largest_link_shear(fc, width, d))
            shear = Peak(self.actions.shears[:, axis], combinations)
            sheet.check(
                "column_shear", shear, concrete + links, part, vc=concrete / 1e3, vs=links / 1e3, d=d, s=spacing
            )
        least, most = code.column_steel_ratios
        sheet.check("column_least_steel", least, pattern.area / section.area, part, bars=bars)
        sheet.check("column_most_steel", 2 * pattern.area / section.area, most, part, bars=bars)
        sheet.check("tie_spacing", spacing, self._widest_allowed, part, bar=pattern.diameter)
