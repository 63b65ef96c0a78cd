"""Where columns and walls bear on a footing, and may punch through it."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.design.footings.actions import FootingActions
from engine.design.outcome import Sheet
from engine.design.punching import CriticalSection, critical_section
from engine.model.loading import Peak
from engine.model.members import Column, Member, Wall
from engine.model.regions import grown, polygons, union

_PHI_BEARING = 0.65


def check_bearing(actions: FootingActions, fy: float, sheet: Sheet) -> None:
    footing, code = actions.footing, sheet.code
    for column, patch in actions.patches.items():
        if not isinstance(column, Column):
            continue
        # The load spreads at two to one, until it meets an edge or the underside.
        spread = min(shapely.distance(actions.outline.boundary, patch), 2 * footing.thickness)
        supporting = (math.sqrt(patch.area) + 2 * spread) ** 2
        dowels = _PHI_BEARING * fy * code.least_dowel_area(patch.area)
        strength = code.bearing(footing.material.fc, patch.area, supporting) + dowels
        load = Peak(actions.load_from([column])[:, 0], actions.combinations)
        sheet.check("concrete_bearing", load, strength, a1=patch.area, a2=supporting, dowels=dowels / 1e3)


def check_punching(actions: FootingActions, d: float, sheet: Sheet) -> None:
    for members in _groups(actions, d):
        patch = union(actions.patches[member] for member in members).oriented_envelope
        # Off the centre, a section that runs out to the near edge may be shorter than a closed one.
        is_off_centre = math.hypot(*patch.centroid.coords[0]) > d
        for stretch in (False, True) if is_off_centre else (False,):
            if section := critical_section(patch, d, actions.outline, stretch=stretch):
                _check_section(actions, members, patch, section, sheet)


def _groups(actions: FootingActions, d: float) -> Iterator[list[Member]]:
    """Each column alone, columns close enough to punch as one, and the walls together."""
    columns: dict[Member, BaseGeometry] = {
        member: patch for member, patch in actions.patches.items() if isinstance(member, Column)
    }
    yield from ([column] for column in columns)
    for cluster in polygons(union(grown(patch, d) for patch in columns.values())):
        close = [column for column, patch in columns.items() if patch.intersects(cluster)]
        if len(close) > 1:
            yield close
    if actions.is_under_walls:
        yield [member for member in actions.patches if isinstance(member, Wall)]


def _check_section(
    actions: FootingActions, members: list[Member], patch: BaseGeometry, section: CriticalSection, sheet: Sheet
) -> None:
    """Under the members' load, less the soil's push inside the section."""
    pushed = section.enclosed.intersection(actions.outline).centroid.coords[0]
    net = actions.load_from(members) - actions.pressure_within(section.enclosed)[:, None] * [1, *pushed]
    net[:, 1:] -= net[:, :1] * np.array(patch.centroid.coords[0])
    stress = Peak(np.abs(section.stresses(net, sheet.code)).max(axis=1), actions.combinations)
    fc, d, perimeter = actions.footing.material.fc, section.d, section.perimeter
    strength = sheet.code.punching_stress(fc, d, perimeter, section.aspect, section.sides, footing=True)
    sheet.check("footing_punching", stress, strength, v=net[:, 0] / 1e3, bo=perimeter, d=d, sides=section.sides)
