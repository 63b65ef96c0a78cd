"""Design a rigid pad under a column, or under a close group of columns and walls."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from engine.analysis.forces import Analysis
from engine.design.flexure import BendingSection
from engine.design.footing_actions import SERVICE, FootingActions
from engine.design.outcome import CannotDesign, Sheet
from engine.design.punching import critical_section
from engine.detailing.context import CONFINING_COVER, Detailing
from engine.detailing.mats import Plane, Run, mat_bars, trimmed
from engine.model.arrays import UP, Floats, plan_axes
from engine.model.bars import bar_area
from engine.model.loading import Peak
from engine.model.members import Column, Footing, Wall
from engine.model.regions import union

_RIGID_SPAN = 6.0  # thicknesses; beyond this a footing bends enough to change the soil pressure
_WIDEST, _CLOSEST = 300.0, 100.0
_MOST_STEEL = 0.01


@dataclass(frozen=True, eq=False)
class _Mat:
    """One layer of bars."""

    actions: FootingActions
    axis: int
    is_top: bool
    under: float
    diameter: float
    count: int
    detailing: Detailing

    @property
    def cover(self) -> float:
        return self.detailing.settings.covers.footing

    @property
    def d(self) -> float:
        return self.actions.footing.thickness - self.cover - self.under - self.diameter / 2

    @property
    def width(self) -> float:
        return self.actions.sides[1 - self.axis]

    @property
    def area(self) -> float:
        return self.count * bar_area(self.diameter)

    @property
    def spacing(self) -> float:
        return (self.width - 2 * self.cover - self.diameter) / (self.count - 1)

    @cached_property
    def _overhangs(self) -> list[float]:
        faces, half = self.actions.faces(self.axis), self.actions.sides[self.axis] / 2
        return [faces[0][0] + half, half - faces[-1][1]]

    @cached_property
    def is_hooked(self) -> bool:
        below = self.actions.footing.thickness if self.is_top else 0.0
        needed = self.detailing.development(
            self.diameter, self.actions.footing.material.fc, self.cover, self.spacing, below
        )
        return min(self._overhangs) - self.cover < needed

    def check(self, demands: "_Demands", sheet: Sheet) -> None:
        footing, code, fy = self.actions.footing, self.detailing.code, self.detailing.settings.fy
        fc, name, combinations = footing.material.fc, "xy"[self.axis], self.actions.combinations[:, None]
        moment = demands.moment * (-1 if self.is_top else 1)
        # Bars across an oblong pad belong mostly under the column; spread evenly, that takes more of them.
        aspect = self.width / self.actions.sides[self.axis]
        counted = self.area * (aspect + 1) / (2 * aspect) if aspect > 1 and demands.is_pointed else self.area
        section = BendingSection(code, fc, fy, self.width, self.d)
        strength = section.strength(counted)
        layer = f"{'top' if self.is_top else 'bottom'} {name}"
        terms = {
            "steel": counted,
            "d": self.d,
            "fy": fy,
            "a": strength.block_depth,
            "phi": strength.factor,
            "b": self.width,
        }
        sheet.check("footing_flexure", Peak(moment, combinations), strength.moment, layer=layer, **terms)
        sheet.check("slab_ductility", code.ductile_strain(fy), section.strength(self.area).tensile_strain)
        sheet.check(
            "slab_least_steel",
            code.least_slab_ratio(fy) * footing.thickness,
            self.area / self.width,
            t=footing.thickness,
        )
        if self.is_top:
            return
        ratio = self.area / (self.width * self.d)
        capacity = code.unlinked_shear(fc, self.d, ratio, 0.0, footing=True) * self.width
        sheet.check(
            "footing_shear", Peak(demands.shear, combinations), capacity, way=name, b=self.width, d=self.d, rho=ratio
        )
        full = self.detailing.hook_development(self.diameter, fc, CONFINING_COVER, self.spacing)
        for overhang, at_face in zip(self._overhangs, demands.at_outer_faces, strict=True):
            if (
                self.is_hooked
                and overhang > self.cover
                and at_face > code.plain_moment(fc, self.width, footing.thickness - 50)
            ):
                needed = code.hook_needed(full, self.diameter, at_face / strength.moment, minor=False)
                worst = code.combinations[self.actions.combinations[moment.max(axis=1).argmax()]].name
                sheet.check("hook", needed, overhang - self.cover, combination=worst, bars="bottom bars")

    def draw(self, sheet: Sheet) -> None:
        footing, inward = self.actions.footing, -UP if self.is_top else UP
        axes, inset = plan_axes(footing.angle), self.cover + self.under
        origin = footing.centre + (footing.thickness - inset if self.is_top else inset) * UP
        plane = Plane(origin, axes[self.axis], axes[1 - self.axis], inward, footing.thickness - inset - self.cover / 2)
        half, hooks = self.actions.sides[self.axis] / 2 - self.cover, (self.is_hooked and not self.is_top,) * 2
        rows = self.spacing * (np.arange(self.count) - (self.count - 1) / 2)
        runs = [trimmed(Run(across, -half, half, self.diameter, hooks), 10) for across in rows.tolist()]
        lap = self.detailing.lap(
            self.detailing.development(self.diameter, footing.material.fc, self.cover, self.spacing, footing.thickness)
        )
        label = f"{'top' if self.is_top else 'bottom'} {'xy'[self.axis]}"
        sheet.bars += mat_bars(
            runs, plane, label, round(self.spacing), {self.diameter: lap}, (np.zeros(1), np.zeros(1)), self.detailing
        )


@dataclass(frozen=True, eq=False)
class _Demands:
    """Along one axis, (patterns, cuts)."""

    moment: Floats
    shear: Floats
    at_outer_faces: Floats
    is_pointed: bool


def design_footing(footing: Footing, analysis: Analysis, detailing: Detailing) -> Sheet:
    code, cover, fc = detailing.code, detailing.settings.covers.footing, footing.material.fc
    actions, sheet = FootingActions(footing, analysis), Sheet(footing, code, cover)
    if footing.thickness < cover + 100 or footing.width < 2 * cover + 150:
        raise CannotDesign("too small to hold a mat of bars with its cover")
    carried = union(actions.patch(member) for member in footing.carries)
    if carried.is_empty or any(not member.material.is_concrete for member in footing.carries):
        raise CannotDesign("only footings under concrete columns and walls are designed")
    between = (
        2 * shapely.maximum_inscribed_circle(carried.convex_hull.difference(carried).buffer(1), 10).length
        if len(footing.carries) > 1
        else 0.0
    )
    stretches = [
        np.diff([-side / 2, *np.ravel(actions.faces(axis)), side / 2])[::2].max()
        for axis, side in enumerate(actions.sides)
    ]
    if max(*stretches, between) > _RIGID_SPAN * footing.thickness:
        raise CannotDesign("too flexible to be a rigid pad; strips and mats on springs are not designed")

    sheet.check(
        "soil_bearing",
        actions.service.largest,
        detailing.settings.allowable_bearing,
        combination=SERVICE.name,
        length=footing.length,
        width=footing.width,
        mean=actions.service.planes[:, 0] * 1e3,
    )
    demands = [_demands(actions, axis, between, footing.thickness - cover - 50) for axis in (0, 1)]
    depths = []
    for is_top in (False, True):
        hogging = [-own.moment.min() / actions.sides[1 - axis] for axis, own in enumerate(demands)]
        if is_top and max(hogging) <= code.plain_moment(fc, 1.0, footing.thickness - 50) / 4:
            break
        under = 0.0
        for axis in (0, 1):
            mat = _lightest(actions, axis, is_top, under, demands[axis], detailing)
            mat.check(demands[axis], sheet)
            mat.draw(sheet)
            under = mat.diameter
            if not is_top:
                depths.append(mat.d)
                sheet.describe(**{f"bottom_count_{'xy'[axis]}": mat.count})
    _check_bearing_members(actions, sum(depths) / 2, detailing, sheet)
    sheet.check("footing_depth", 150.0, min(depths))
    return sheet


def _demands(actions: FootingActions, axis: int, between: float, d: float) -> _Demands:
    """`between` is the widest gap inside a group, which spans as a slab as well as bending with the whole."""
    half, faces = actions.sides[axis] / 2, np.array(actions.faces(axis))

    def outside(cuts: Floats, margin: float) -> Floats:
        return cuts[
            (np.abs(cuts) <= half)
            & ~((cuts[:, None] > faces[:, 0] - margin + 1) & (cuts[:, None] < faces[:, 1] + margin - 1)).any(axis=1)
        ]

    grid = np.linspace(-half, half, 41)[1:-1]
    moment = actions.across(axis, outside(np.concatenate([faces.ravel(), grid]), 0))[1]
    shear = actions.across(axis, outside(np.concatenate([faces[:, 0] - d, faces[:, 1] + d, grid]), d))[0]
    line_load = np.maximum(actions.net_pressure.max(axis=(1, 2)), 0) * actions.sides[1 - axis]
    moment = np.column_stack([moment, line_load * between**2 / 12, -line_load * between**2 / 8])
    shear = np.column_stack([shear, line_load * max(between / 2 - d, 0)])
    outer = actions.across(axis, np.clip(faces.ravel()[[0, -1]], -half, half))[1].max(axis=0)
    return _Demands(moment, shear, outer, all(isinstance(member, Column) for member in actions.footing.carries))


def _lightest(
    actions: FootingActions, axis: int, is_top: bool, under: float, demands: _Demands, detailing: Detailing
) -> _Mat:
    footing, fy = actions.footing, detailing.settings.fy
    spread = actions.sides[1 - axis] - 2 * detailing.settings.covers.footing
    fewest = math.ceil(spread / min(_WIDEST, detailing.code.mesh_spacing("slab", footing.thickness))) + 1
    counts = range(fewest, max(int(spread / _CLOSEST) + 2, fewest + 1))
    mats = [
        _Mat(actions, axis, is_top, under, size, count, detailing)
        for size in detailing.diameters(12, max(footing.thickness / 18, 12))
        for count in counts
    ]
    least = detailing.code.least_slab_ratio(fy) * footing.thickness * actions.sides[1 - axis]
    bending = float(demands.moment.max() if not is_top else -demands.moment.min()) / (fy * footing.thickness)
    mats.sort(key=lambda mat: mat.area + 10 * mat.count)
    enough = [mat for mat in mats if max(least, bending) <= mat.area <= _MOST_STEEL * mat.width * mat.d]
    best, fewest_faults = mats[-1], math.inf
    tried = 0.0
    for mat in enough:
        if 1 < mat.area / max(tried, 1) < 1.02 and mat.diameter >= best.diameter:
            continue
        trial, tried = Sheet(footing, detailing.code, mat.cover), mat.area
        mat.check(demands, trial)
        faults = sum(not check.holds for check in trial.checks[0])
        if faults < fewest_faults:
            best, fewest_faults = mat, faults
        if not faults:
            break
    return best


def _check_bearing_members(actions: FootingActions, d: float, detailing: Detailing, sheet: Sheet) -> None:
    """Punching round each column, and round the walls together; and the bearing of each column."""
    footing, code = actions.footing, detailing.code
    pad = shapely.box(-footing.length / 2, -footing.width / 2, footing.length / 2, footing.width / 2)
    walls = [member for member in footing.carries if isinstance(member, Wall)]
    groups = [[member] for member in footing.carries if isinstance(member, Column)] + ([walls] if walls else [])
    for members in (group for group in groups if all(member in actions.applied for member in group)):
        patch = union(actions.patch(member) for member in members).oriented_envelope
        resultant = actions.factors @ sum(actions.applied[member][1].sum(axis=1) for member in members)
        resultant[:, 1:] -= resultant[:, :1] * np.array(patch.centroid.coords[0])
        if isinstance(members[0], Column):
            spread = min(shapely.distance(pad.boundary, patch), 2 * footing.thickness)
            supporting = patch.area * (1 + spread * 2 / math.sqrt(patch.area)) ** 2
            dowels = code.bearing(detailing.settings.fy / 0.85, *[code.least_dowel_area(patch.area)] * 2)
            strength = code.bearing(footing.material.fc, patch.area, supporting)
            sheet.check(
                "concrete_bearing",
                Peak(resultant[:, 0], actions.combinations),
                strength + dowels,
                a1=patch.area,
                a2=supporting,
                dowels=dowels / 1e3,
            )
        if (section := critical_section(patch, d, pad, stretch=False)) is None:
            continue
        relief = actions.pressure_within(section.enclosed)
        centre = np.array(section.enclosed.intersection(pad).centroid.coords[0]) - patch.centroid.coords[0]
        resultant -= relief[:, None] * [1, *centre]
        stress = Peak(np.abs(section.stresses(resultant, code)).max(axis=1), actions.combinations)
        strength = code.punching_stress(
            footing.material.fc, d, section.perimeter, section.aspect, section.sides, footing=True
        )
        sheet.check(
            "footing_punching",
            stress,
            strength,
            v=resultant[:, 0] / 1e3,
            bo=section.perimeter,
            d=d,
            sides=section.sides,
        )
