"""Design a solid slab: four layers of bars, shear, and punching."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from engine.design.flexure import BendingSection
from engine.design.heads import Head
from engine.design.outcome import CannotDesign, Sheet
from engine.design.punching import CriticalSection, critical_section
from engine.design.slab_actions import SlabActions
from engine.detailing.context import Detailing
from engine.detailing.lengths import round_up
from engine.detailing.mats import Plane, Run, mat_bars, trimmed
from engine.detailing.slab_layers import Layer
from engine.model.arrays import UP, Floats, Ints
from engine.model.bars import BarSet, bar_area
from engine.model.loading import Peak
from engine.model.members import Slab
from engine.model.regions import Interval, grown, turned, union

_PASSES = 4
_RUN_INTO_NEIGHBOUR = 700.0
_INTEGRITY_BAR = 12.0
_TOP_BARS_REACH = 0.3  # of the span, from a column of a flat slab


@dataclass(frozen=True, eq=False)
class LayerSteel:
    """On the slab's raster."""

    layer: Layer
    area: Floats  # per unit width
    d: float
    moment: Floats
    thickness: float


@dataclass(frozen=True, eq=False)
class SlabDesign:
    slab: Slab
    actions: SlabActions
    steel: dict[tuple[int, bool], LayerSteel]  # by axis, and whether on top
    sheet: Sheet


def design_slab(actions: SlabActions, detailing: Detailing) -> SlabDesign:
    slab, cover = actions.slab, detailing.settings.covers.slab
    if slab.thickness < 2 * cover + 60:
        raise CannotDesign("too thin to hold four layers of bars with their cover")
    sheet, raster = Sheet(slab, detailing.code, cover), actions.raster
    parts = np.zeros(raster.inside.shape, int)
    parts[::3, ::3] = slab.parts_at(slab.to_world(raster.points[::3, ::3].reshape(-1, 2))).reshape(
        parts[::3, ::3].shape
    )
    parts = parts[np.ix_(*(np.arange(n) // 3 * 3 for n in parts.shape))]
    heads = [head for head in actions.heads if not head.is_framed]
    steel = {}
    for is_top in (False, True):
        moments = [actions.moment(axis, is_top, slab.thickness - 2 * cover - 20) for axis in (0, 1)]
        # The direction that works harder takes the outer layer.
        outer = int((moments[1].value ** 2).sum() > 1.02 * (moments[0].value ** 2).sum())
        region, under = _concrete_for_bars(slab, is_top, detailing), 0.0
        for axis in (outer, 1 - outer):
            layer = Layer(slab, axis, is_top, under, region, raster.lines[axis], detailing)
            steel[axis, is_top] = _design_layer(layer, moments[axis], actions, heads, parts, sheet)
            under = steel[axis, is_top].thickness
    _check_shear(actions, steel, parts, detailing, sheet)
    for head in heads:
        _check_punching(head, actions, (steel[0, True].d + steel[1, True].d) / 2, detailing, sheet)
        sheet.bars += _integrity_bars(head, steel, detailing)
    u0, v0, u1, v1 = slab.outline.bounds
    names = ("long", "short") if u1 - u0 >= v1 - v0 else ("short", "long")
    sheet.describe(
        **{f"{names[axis]}_{'top' if top else 'bottom'}_pitch": own.layer.spacing for (axis, top), own in steel.items()}
    )
    return SlabDesign(slab, actions, steel, sheet)


def _concrete_for_bars(slab: Slab, is_top: bool, detailing: Detailing) -> BaseGeometry:
    """The slab, and enough of any other slab that this face runs on into for its bars to lap."""
    level = slab.origin[2] + (slab.thickness / 2 - detailing.settings.covers.slab - 15) * (1 if is_top else -1)
    near = grown(slab.solid.footprint, _RUN_INTO_NEIGHBOUR)
    return union([slab.outline, turned(detailing.surroundings.plan(near, level - 30, level + 30, (Slab,)), slab.angle)])


def _design_layer(
    layer: Layer, moment: Peak, actions: SlabActions, heads: list[Head], parts: Ints, sheet: Sheet
) -> LayerSteel:
    slab, detailing, raster, axis = layer.slab, layer.detailing, actions.raster, layer.axis
    code, fc, fy = detailing.code, slab.material.fc, detailing.settings.fy
    least = code.least_slab_ratio(fy) * slab.thickness

    def section(diameter: float) -> BendingSection:
        return BendingSection(code, fc, fy, 1.0, slab.thickness - layer.cover - diameter / 2, layer.cover)

    def most_steel(diameter: float) -> float:
        """Beyond this, more steel would only make the slab brittle."""
        trial = np.linspace(0, 0.04, 401) * slab.thickness
        return float(trial[section(diameter).compression_for(trial) <= 0].max())

    transfer, at_columns = (
        _column_demands(layer, actions, heads) if layer.is_top else (0 * moment.value, 0 * moment.value)
    )
    demanded = np.maximum(moment.value, transfer)
    demand = np.minimum(np.maximum(section(12).required(demanded)[0], at_columns), most_steel(12))
    layer = layer.with_lightest_base(np.moveaxis(demand, axis, 1), least)
    points = np.empty((len(layer.rows), len(layer.stations), 2))
    points[..., axis], points[..., 1 - axis] = layer.stations, layer.rows[:, None]
    cells = raster.cells_at(points)
    to_face = actions.to_face(axis)[cells]
    # Twisting dies away within a thickness of a free edge, which plate elements do not show.
    in_span = actions.free(axis)[cells] & (np.abs(layer.from_end) > max(slab.thickness, 200))
    at_face = (to_face != 0) & ((to_face * layer.from_end > 0) | (np.abs(layer.from_end) > 500))
    checked, at = in_span | at_face, layer.stations + to_face
    if not checked.any():
        raise CannotDesign("too narrow to hold a bar")
    asked, largest = demanded[cells] * checked, layer.diameter
    need = demand[cells] * checked
    if not layer.is_top:
        straight = replace(layer, hooked=False)
        if not (np.minimum(need, straight.provided([])) > straight.provided([], at) + 1e-9).any():
            layer = straight
    base, margin = layer.provided([], at), np.zeros(need.shape)
    reaches = list(_top_bar_reaches(layer, heads)) if layer.is_top else []
    for _ in range(_PASSES):
        need = np.minimum(
            np.maximum(section(largest).required(asked)[0], at_columns[cells] * checked), most_steel(largest)
        )
        extras = layer.additional(np.where(need > base, need - base + margin, 0), most_steel(largest), at, reaches)
        developed, sizes = layer.provided(extras, at), [run.diameter for row in extras for run in row]
        short = np.maximum(need - developed, 0)
        if max(sizes, default=0) <= largest and not short.any():
            break
        largest, margin = max([largest, *sizes]), margin + short

    bending, owner = section(largest), parts[cells]
    areas, index = np.unique(developed.round(6), return_inverse=True)
    strength = bending.strength(np.maximum(areas, 1e-6))
    capacity, present = strength.moment[index], layer.provided(extras)
    name = f"{'top' if layer.is_top else 'bottom'} {'xy'[axis]}"
    where = {"u": points[..., 0], "v": points[..., 1]}
    sheet.check(
        "slab_flexure", Peak(asked, moment.combination[cells]), capacity, owner, checked, layer=name, steel=developed * 1e3,
        d=bending.d, fy=fy, a=strength.block_depth[index], phi=strength.factor[index], **where,
    )  # fmt: skip
    full, given = layer.hook_lengths(extras, at, asked > code.plain_moment(fc, 1.0, slab.thickness))
    needed = code.hook_needed(full, largest, need / np.maximum(present, 1e-9), minor=False)
    sheet.check("hook", Peak(needed, moment.combination[cells]), given, owner, full > 0, bars=f"{name} bars")
    sheet.check("slab_ductility", code.ductile_strain(fy), strength.tensile_strain[index], owner, checked & (asked > 0))
    sheet.check("slab_least_steel", least, bar_area(layer.diameter) / layer.spacing, t=slab.thickness)
    sheet.check("column_top_steel", at_columns[cells], present, owner, checked & (at_columns[cells] > 0), **where)
    sheet.check("mesh_spacing", layer.spacing, layer.widest)
    sheet.bars += layer.bars(extras, asked.max(axis=0))
    row = np.clip(np.rint((raster.lines[1 - axis] - layer.rows[0]) / layer.spacing).astype(int), 0, len(layer.rows) - 1)
    area = np.maximum(np.moveaxis(present[row], 1, axis), bar_area(layer.diameter) / layer.spacing)
    return LayerSteel(layer, area, float(bending.d), moment.value, largest)


def _critical_section(head: Head, actions: SlabActions, d: float, detailing: Detailing) -> CriticalSection | None:
    reach = detailing.code.opening_reach(actions.slab.thickness)
    return critical_section(head.patch, d, actions.slab.outline, reach, [actions.footprint(rib) for rib in head.ribs])


def _column_demands(layer: Layer, actions: SlabActions, heads: list[Head]) -> tuple[Floats, Floats]:
    """Over each column: the moment that flexure must pass to it, and the least steel that punching needs."""
    slab, raster, code, cases = layer.slab, actions.raster, layer.detailing.code, actions.analysis.cases
    moment, steel = np.zeros(raster.inside.shape), np.zeros(raster.inside.shape)
    d = slab.thickness - layer.detailing.settings.covers.slab - 14
    for head in (head for head in heads if head.columns):
        section = _critical_section(head, actions, d, layer.detailing)
        if section is None:
            continue
        u0, v0, u1, v1 = grown(head.patch, 1.5 * slab.thickness).bounds
        box = np.ix_(*((line >= a) & (line <= b) for line, a, b in zip(raster.lines, (u0, v0), (u1, v1), strict=True)))
        within = shapely.box(u0, v0, u1, v1).intersection(slab.outline).bounds
        width = within[3 - layer.axis] - within[1 - layer.axis]
        spans = np.maximum(np.ptp(section.segments @ section.axes, axis=(0, 1)), 1.0)
        by_flexure = 1 - code.shear_share_of_moment(spans[layer.axis], spans[1 - layer.axis])
        about_centroid = (
            head.actions[:, 1 + layer.axis] - (section.centroid @ section.axes)[layer.axis] * head.actions[:, 0]
        )
        unbalanced = float(cases.peak_size(about_centroid, code.combinations).value)
        moment[box] = np.maximum(moment[box], by_flexure * unbalanced / width)
        stress = float(cases.peak(head.actions[:, 0], code.combinations).value) / (section.perimeter * d)
        least = code.least_steel_at_column(
            stress, slab.material.fc, layer.detailing.settings.fy, d, section.perimeter, section.sides
        )
        steel[box] = np.maximum(steel[box], least)
    return moment * raster.inside, steel * raster.inside


def _top_bar_reaches(layer: Layer, heads: list[Head]) -> Iterator[tuple[Interval, Interval]]:
    columns = [head for head in heads if head.columns]
    if len(columns) < 2:
        return
    centres = np.array([head.centre for head in columns])
    for head, near in zip(columns, KDTree(centres).query(centres, min(5, len(columns)))[1], strict=True):
        offsets = np.abs(centres[near[1:]] - head.centre)
        ahead = offsets[offsets[:, layer.axis] > offsets[:, 1 - layer.axis], layer.axis]
        start, end = head.patch.bounds[layer.axis :: 2]
        reach = _TOP_BARS_REACH * (ahead.max(initial=0) - (end - start))
        first, last = grown(head.patch, 1.5 * layer.slab.thickness).bounds[1 - layer.axis :: 2]
        yield (first, last), (start - reach, end + reach)


def _check_shear(
    actions: SlabActions, steel: dict[tuple[int, bool], LayerSteel], parts: Ints, detailing: Detailing, sheet: Sheet
) -> None:
    slab = actions.slab
    shears, near_column = actions.shears(min(own.d for own in steel.values()))
    strengths, ratios = [], []
    for axis in (0, 1):
        top, bottom = steel[axis, True], steel[axis, False]
        on_top = top.moment > bottom.moment
        d = np.where(on_top, top.d, bottom.d)
        ratios.append(np.where(on_top, top.area, bottom.area) / d)
        stress = -actions.tension[axis] / slab.thickness
        strengths.append(
            np.maximum(detailing.code.unlinked_shear(slab.material.fc, d, ratios[-1], stress, footing=False), 1e-6)
        )
    used = np.array([shear.value / strength for shear, strength in zip(shears, strengths, strict=True)])
    main = used.argmax(axis=0)
    # Shear that runs askew loads both directions at once.
    combined, strength = np.where(near_column, used.max(axis=0), np.hypot(*used)), np.choose(main, strengths)
    demand = Peak(combined * strength, np.choose(main, [shear.combination for shear in shears]))
    points = actions.raster.points
    sheet.check(
        "slab_shear",
        demand,
        strength,
        parts,
        actions.raster.inside,
        rho=np.choose(main, ratios),
        u=points[..., 0],
        v=points[..., 1],
    )


def _check_punching(head: Head, actions: SlabActions, d: float, detailing: Detailing, sheet: Sheet) -> None:
    slab, code, cases = actions.slab, detailing.code, actions.analysis.cases
    section = _critical_section(head, actions, d, detailing)
    if section is None:
        return
    stress = cases.peak_size(section.stresses(head.actions, code), code.combinations)
    strength = code.punching_stress(
        slab.material.fc, d, section.perimeter, section.aspect, section.sides, footing=False
    )
    force = float(cases.peak_size(head.actions[:, 0], code.combinations).value)
    around = slab.to_world(shapely.get_coordinates(section.enclosed))
    for part in np.unique(slab.parts_at(around)):
        sheet.check(
            "punching",
            stress,
            strength,
            part,
            v=force / 1e3,
            bo=section.perimeter,
            d=d,
            sides=section.sides,
            u=head.centre[0],
            w=head.centre[1],
        )


def _integrity_bars(head: Head, steel: dict[tuple[int, bool], LayerSteel], detailing: Detailing) -> Iterator[BarSet]:
    """Two bottom bars each way through the column's core, lapped with the mesh, to catch a slab that has punched."""
    for axis in (0, 1) if head.columns else ():
        layer = steel[axis, False].layer
        slab, size = layer.slab, max(layer.diameter, _INTEGRITY_BAR)
        lap = detailing.lap(layer.development(size, hooked=False))
        start, end = head.patch.bounds[axis::2]
        half = round_up((end - start) / 2 + lap, 125)
        rows = head.centre[1 - axis] + np.array([-1.0, 1.0]) * 35
        runs = [
            trimmed(
                Run(
                    across,
                    max(a, head.centre[axis] - half),
                    min(b, head.centre[axis] + half),
                    size,
                    (a > head.centre[axis] - half, b < head.centre[axis] + half),
                ),
                10,
            )
            for across, row in zip(rows.tolist(), layer.chords_at(rows, size), strict=True)
            for a, b in row
            if a < end and start < b
        ]
        inset = detailing.settings.covers.slab + steel[0, False].thickness + steel[1, False].thickness + axis * size
        room = slab.thickness - inset - detailing.settings.covers.slab
        plane = Plane(slab.origin - (slab.thickness / 2 - inset) * UP, slab.axes[axis], slab.axes[1 - axis], UP, room)
        yield from mat_bars(
            runs,
            plane,
            f"bottom {'xy'[axis]}, through column",
            None,
            {size: lap},
            (layer.stations, 0 * layer.stations),
            detailing,
        )
