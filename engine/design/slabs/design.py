"""Design a solid slab: four layers of bars, shear, and punching."""

from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry

from engine.design.outcome import CannotDesign, Sheet
from engine.design.slabs.actions import SlabActions
from engine.design.slabs.connections import connections, top_bar_reaches
from engine.design.slabs.flexure import LayerDemand, LayerSteel, design_layer
from engine.design.slabs.shear import SlabShear
from engine.detailing.context import Detailing
from engine.detailing.slab_layers import Layer, integrity_bars
from engine.model.members import Slab
from engine.model.regions import grown, turned, union

_RUN_INTO_NEIGHBOUR = 700.0
_STEP = 20.0  # a difference of level that top bars cannot cross


@dataclass(frozen=True, eq=False)
class SlabDesign:
    slab: Slab
    actions: SlabActions
    steel: dict[tuple[int, bool], LayerSteel]  # by axis, and whether on top
    sheet: Sheet


def design_slab(actions: SlabActions, detailing: Detailing) -> SlabDesign:
    slab, cover = actions.slab, detailing.settings.covers.slab
    _refuse_what_cannot_be_reinforced(actions, cover)
    sheet, joints, shear = (
        Sheet(slab, detailing.code, cover),
        connections(actions, detailing),
        SlabShear(actions, detailing),
    )
    steel = {}
    for is_top in (False, True):
        moments = [actions.moment(axis, is_top) for axis in (0, 1)]
        # The direction that works harder takes the outer layer.
        outer = int((moments[1].value ** 2).sum() > 1.02 * (moments[0].value ** 2).sum())
        region, under = _concrete_for_bars(slab, is_top, detailing), 0.0
        for axis in (outer, 1 - outer):
            demand = LayerDemand.of(moments[axis], shear.steel_wanted(axis, is_top))
            for joint in (joint for joint in joints if is_top in joint.faces):
                demand = demand.raised(*joint.column_steel(axis), joint.cells)
            layer = Layer(slab, axis, is_top, under, region, actions.raster.lines[axis], detailing)
            reaches = top_bar_reaches(joints, axis) if is_top else []
            steel[axis, is_top] = design_layer(layer, demand, reaches, actions, sheet)
            under = steel[axis, is_top].thickness
    shear.check(steel, sheet)
    mat = steel[0, False].thickness + steel[1, False].thickness
    depths = {is_top: (steel[0, is_top].d + steel[1, is_top].d) / 2 for is_top in (False, True)}
    for joint in joints:
        joint.check(depths, sheet)
        for axis in (0, 1) if joint.head.columns else ():
            sheet.bars += integrity_bars(steel[axis, False].layer, joint.head.patch, mat)
    sides = np.ptp(np.reshape(slab.outline.bounds, (2, 2)), axis=0)
    names = ("long", "short") if sides[0] >= sides[1] else ("short", "long")
    for (axis, is_top), own in steel.items():
        sheet.describe(None, **{f"{names[axis]}_{'top' if is_top else 'bottom'}_pitch": own.layer.spacing})
    return SlabDesign(slab, actions, steel, sheet)


def _refuse_what_cannot_be_reinforced(actions: SlabActions, cover: float) -> None:
    slab = actions.slab
    if slab.thickness < 2 * cover + 60:
        raise CannotDesign("too thin to hold four layers of bars with their cover")
    for joint in actions.analysis.ideal.joints_of[slab]:
        stepped = abs(joint.first.solid.top - joint.second.solid.top) > _STEP
        if isinstance(joint.first, Slab) and isinstance(joint.second, Slab) and stepped and len(joint.points) > 2:
            raise CannotDesign("it meets a slab at another level with no beam or wall between; folds are not designed")


def _concrete_for_bars(slab: Slab, is_top: bool, detailing: Detailing) -> BaseGeometry:
    """The slab, and enough of any other slab that this face runs on into for its bars to lap."""
    level = slab.origin[2] + (slab.thickness / 2 - detailing.settings.covers.slab - 15) * (1 if is_top else -1)
    near = grown(slab.solid.footprint, _RUN_INTO_NEIGHBOUR)
    return union([slab.outline, turned(detailing.surroundings.plan(near, level - 30, level + 30, (Slab,)), slab.angle)])
