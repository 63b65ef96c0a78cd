"""Design a wall lift by lift, as strips with a curtain of bars in each face."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.analysis.forces import Analysis
from engine.design.flexure import BendingSection
from engine.design.interaction import interaction
from engine.design.outcome import CannotDesign, Sheet
from engine.design.wall_actions import WallActions, wall_actions
from engine.detailing.context import Detailing
from engine.detailing.wall_curtains import Curtain, WallCage
from engine.model.arrays import Bools, Floats
from engine.model.loading import Peak
from engine.model.members import Column, Footing, Wall
from engine.model.sections import Section

_SPACINGS = (300.0, 250.0, 200.0, 150.0, 125.0, 100.0)
_SUSTAINED = 1.0  # taken as all of it


@dataclass(frozen=True, eq=False)
class _Lift:
    wall: Wall
    actions: WallActions
    cells: Bools
    detailing: Detailing

    def _own(self, peak: Peak) -> Peak:
        return Peak(np.maximum(peak.value[self.cells], 0), peak.combination[self.cells])

    @cached_property
    def _shear_strengths(self) -> tuple[Floats, float]:
        t = self.wall.thickness
        concrete, most = self.detailing.code.wall_shear(
            self.wall.material.fc, self.actions.least_compression[self.cells] / t
        )
        return concrete * t, most * t

    @cached_property
    def _shear_steel(self) -> Floats:
        """Each way, both faces together."""
        excess = np.maximum(self._own(self.actions.shear).value - self._shear_strengths[0], 0)
        return excess / self.detailing.code.link_shear(1.0, self.detailing.settings.fy, 1.0)

    def _least_steel(self, curtain: Curtain, axis: int, sheet: Sheet) -> None:
        code, t = self.detailing.code, self.wall.thickness
        sheared = bool((self._own(self.actions.shear).value > self._shear_strengths[0] / 2).any())
        least = code.least_wall_ratios(self.detailing.settings.fy, curtain.diameter, sheared)[1 - axis]
        sheet.check("wall_least_steel", least, 2 * curtain.area / t, way=("horizontal", "vertical")[axis])
        sheet.check("wall_spacing", curtain.spacing, code.mesh_spacing("wall", t))

    def check_horizontal(self, curtain: Curtain, sheet: Sheet) -> None:
        code, settings, t = self.detailing.code, self.detailing.settings, self.wall.thickness
        moment, tension = self._own(self.actions.moments[0]), self._own(self.actions.horizontal_tension)
        inset = settings.covers.wall + curtain.diameter / 2
        bending = BendingSection(code, self.wall.material.fc, settings.fy, 1.0, t - inset, inset).required(
            moment.value
        )[0]
        pulled = tension.value / (code.bending_factor(1.0, settings.fy) * settings.fy)
        needed = Peak(bending + (pulled + self._shear_steel) / 2, tension.combination)
        terms = {"m": moment.value / 1e3, "n": tension.value, "v": self._own(self.actions.shear).value}
        sheet.check("wall_horizontal", needed, curtain.area, bar=curtain.diameter, s=curtain.spacing, **terms)
        self._least_steel(curtain, 0, sheet)

    def check_vertical(self, curtain: Curtain, under: float, sheet: Sheet) -> None:
        code, settings, t, fc = self.detailing.code, self.detailing.settings, self.wall.thickness, self.wall.material.fc
        actions, s = self.actions, curtain.spacing
        arm = t / 2 - settings.covers.wall - under - curtain.diameter / 2
        strip = interaction(Section.rectangle(s, t), curtain.diameter, ((0.0, -arm), (0.0, arm)), fc, settings.fy, code)
        compression, moment = self._own(actions.compression), self._own(actions.moments[1])
        height = np.maximum(np.broadcast_to(actions.effective_heights(), self.cells.shape)[self.cells], 1.0)
        buckling = code.buckling_load(fc, t**3 / 12, 2 * curtain.area * arm**2, 1.0, _SUSTAINED) / height**2
        factor = code.magnifier(np.maximum(actions.buckling_compression[self.cells], 0), buckling, 1.0)
        magnified = factor * np.maximum(moment.value, compression.value * code.least_eccentricity(t))
        # Shear beyond the concrete's share pulls on the vertical bars as it does on the horizontal.
        pull = self._shear_steel * code.bending_factor(1.0, settings.fy) * settings.fy
        for axial, asked in (
            (compression.value, magnified),
            (actions.least_compression[self.cells] - pull, moment.value),
        ):
            strength = strip.moments_at(axial * s, 0)[0] / s
            sheet.check("wall_bending", Peak(asked, moment.combination), strength, p=axial, bar=curtain.diameter, s=s)
        sheet.check("wall_axial", compression, strip.axial_limit / s, t=t, bar=curtain.diameter, s=s)
        sheet.check(
            "wall_slenderness", Peak(factor, compression.combination), code.largest_magnifier, lu=height, pc=buckling
        )
        sheet.check("wall_shear", self._own(actions.shear), self._shear_strengths[1], t=t)
        d = t / 2 + arm
        across = code.unlinked_shear(fc, d, curtain.area / d, actions.least_compression[self.cells] / t, footing=False)
        sheet.check("wall_cross_shear", self._own(actions.cross_shear), across, d=d, rho=curtain.area / d)
        self._least_steel(curtain, 1, sheet)


def design_wall(wall: Wall, analysis: Analysis, detailing: Detailing) -> Sheet:
    code, cover = detailing.code, detailing.settings.covers.wall
    sizes = detailing.diameters(
        10, min((wall.thickness - 2 * cover - detailing.clear_spacing(10)) / 4, wall.thickness / 10, 25)
    )
    if not sizes:
        raise CannotDesign("too thin to hold two curtains of bars with their cover")
    curtains = sorted(
        (Curtain(size, spacing) for size in sizes for spacing in _SPACINGS), key=lambda c: c.area + 8 / c.spacing
    )
    untied = [curtain for curtain in curtains if 2 * curtain.area / wall.thickness <= code.untied_wall_ratio]
    actions, sheet = wall_actions(wall, analysis), Sheet(wall, code, cover)
    joined = dict.fromkeys(member for joint in analysis.ideal.joints_of[wall] for member in (joint.first, joint.second))
    touching = dict.fromkeys([*joined, *analysis.ideal.structure.near(wall.solid, Wall)])
    cage = WallCage(
        wall,
        [other for other in touching if other is not wall and isinstance(other, Wall | Column | Footing)],
        detailing,
    )
    levels, lap_above, inset = actions.raster.lines[1], 0.0, 0.0
    for low, high in reversed(actions.lifts()):
        lift = _Lift(wall, actions, actions.clear & (levels >= low) & (levels <= high), detailing)
        horizontal = _lightest(curtains, lift.check_horizontal, sheet)
        vertical = _lightest(
            untied,
            lambda curtain, trial, lift=lift, under=horizontal.diameter: lift.check_vertical(curtain, under, trial),
            sheet,
        )  # type: ignore[misc]
        sheet.bars += cage.vertical((low, high), vertical, horizontal.diameter, lap_above)
        sheet.bars += cage.horizontal((low, high), horizontal)
        sheet.describe(vertical_pitch=vertical.spacing, horizontal_pitch=horizontal.spacing)
        lap_above, inset = (
            cage.lap(vertical, horizontal=False),
            max(inset, cover + horizontal.diameter + vertical.diameter),
        )
    sheet.bars += cage.trimmers(inset)
    return sheet


def _lightest(curtains: list[Curtain], check: Callable[[Curtain, Sheet], None], sheet: Sheet) -> Curtain:
    """Check, on the sheet, the first curtain that passes, or else the first that comes as near as any."""
    best, best_excess = curtains[0], math.inf
    for curtain in curtains:
        trial = Sheet(sheet.member, sheet.code, sheet.cover)
        check(curtain, trial)
        excess = sum(max(own.ratio - 1, 0) for own in trial.checks[0])
        if excess < 0.9 * best_excess:
            best, best_excess = curtain, excess
        if not excess:
            break
    check(best, sheet)
    return best
