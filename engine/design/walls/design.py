"""Design a wall lift by lift, as strips with a curtain of bars in each face."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from engine.analysis.forces import Analysis
from engine.design.outcome import CannotDesign, Sheet, first_passing
from engine.design.walls.actions import wall_actions
from engine.design.walls.strength import WallStrips
from engine.detailing.context import Detailing
from engine.detailing.wall_curtains import Curtain, WallCage
from engine.model.members import Footing, Member, Wall
from engine.model.regions import Interval

_SPACINGS = (300.0, 250.0, 200.0, 150.0, 125.0, 100.0)
_FOOT = 300.0  # the height over which a lift relies on the bars that cross its construction joint


def design_wall(wall: Wall, analysis: Analysis, detailing: Detailing, footings: Mapping[Member, Sheet]) -> Sheet:
    """Dowels are checked on the sheet of their footing, if it has one: a thicker footing is the cure."""
    cover, structure = detailing.settings.covers.wall, analysis.ideal.structure
    curtains, actions = _curtains(wall, detailing), wall_actions(wall, analysis)
    sheet, cage = Sheet(wall, detailing.code, cover), WallCage(wall, structure.near(wall.solid, Wall), detailing)
    under = [own for own in structure.near(wall.solid, Footing) if wall in own.carries and own in footings]
    lap_above, inset = 0.0, 0.0
    for lift in reversed(actions.lifts()):
        strips = WallStrips(wall, actions, actions.cells_between(*lift), detailing)
        horizontal = first_passing(curtains, strips.check_horizontal, sheet)
        vertical = first_passing(curtains, partial(strips.check_vertical, horizontal), sheet)
        strips.check_horizontal(horizontal, sheet)
        strips.check_vertical(horizontal, vertical, sheet)
        foot = _foot(strips, lift)
        is_fed = foot.holds_with(horizontal, _lightest_allowed(curtains, wall, detailing))
        seats = cage.dowel_seats(lift, vertical, is_fed)
        foot.check_dowels(horizontal, vertical, seats, footings[under[0]] if len(under) == 1 else sheet)
        sheet.bars += cage.vertical(lift, vertical, horizontal.diameter, lap_above, seats)
        sheet.bars += cage.horizontal(lift, horizontal)
        sheet.describe(vertical_pitch=vertical.spacing, horizontal_pitch=horizontal.spacing)
        lap_above = cage.lap(vertical, horizontal=False)
        inset = max(inset, cover + horizontal.diameter + vertical.diameter)
    sheet.bars += cage.trimmers(inset)
    return sheet


def _curtains(wall: Wall, detailing: Detailing) -> list[Curtain]:
    """Cheapest first; each bar costs a little to fix as well as its steel."""
    room = wall.thickness - 2 * detailing.settings.covers.wall - detailing.clear_spacing(10)
    sizes = detailing.diameters(10, min(room / 4, wall.thickness / 10, 25))
    if not sizes:
        raise CannotDesign("too thin to hold two curtains of bars with their cover")
    curtains = (Curtain(size, spacing) for size in sizes for spacing in _SPACINGS)
    return sorted(curtains, key=lambda curtain: curtain.area + 8 / curtain.spacing)


def _lightest_allowed(curtains: list[Curtain], wall: Wall, detailing: Detailing) -> Curtain:
    """The vertical bars that any wall of this thickness below is sure to send up."""
    least, _ = detailing.code.least_wall_ratios(detailing.settings.fy, curtains[0].diameter, sheared=False)
    allowed = [curtain for curtain in curtains if 2 * curtain.area / wall.thickness >= least]
    return min(allowed or curtains, key=lambda curtain: curtain.area)


def _foot(strips: WallStrips, lift: Interval) -> WallStrips:
    lowest = strips.actions.raster.points[strips.cells, 1].min()
    return replace(strips, cells=strips.actions.cells_between(lift[0], lowest + _FOOT))
