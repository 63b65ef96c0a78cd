"""Find what the building stands on."""

from collections.abc import Mapping, Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from engine.model.members import Column, Footing, Member, Part, Wall
from engine.model.regions import enclosing_rectangle, grown, rectangle
from engine.model.solids import GAP, Solid, SolidIndex
from mappings.neighbours import Neighbours
from mappings.pieces import Piece, Role
from mappings.plate_forms import stands_on

_UPRIGHT = ("column", "wall")
_BASE_BAND = 300.0  # feet this close to the lowest are on the same level
_STEPPED_BASE = 1500.0
_LARGEST_PAD = 40e6


def lowest_foot(pieces: Sequence[Piece]) -> float:
    feet = [piece.solid.bottom for piece in pieces if piece.kind in _UPRIGHT and piece.role is Role.STRUCTURE]
    return min(feet or [piece.solid.bottom for piece in pieces])


def is_pad(slab: Piece, around: Neighbours, base: float) -> bool:
    """A small thick slab with a column or wall on it and nothing under it, which is how Revit exports pads."""
    solid = slab.solid
    if solid.footprint.area > _LARGEST_PAD or solid.top - solid.bottom < 200:
        return False
    touching = around.near(solid, *_UPRIGHT)
    standing = [piece for piece in touching if piece.solid.top > solid.top + GAP]
    if not standing or any(piece.solid.bottom < solid.bottom - GAP for piece in touching):
        return False
    if slab.element.subtype == "baseslab":
        return len(standing) <= 2 or not around.near(solid, "beam")
    low = solid.top <= base + _STEPPED_BASE
    return low and len(standing) <= 2 and not around.near(solid, "slab")


def is_on_grade(slab: Piece, around: Neighbours, base: float) -> bool:
    """A low slab that no beam or wall carries. One on ground beams is designed to span between them."""
    solid = slab.solid
    if any(beam.solid.bottom < solid.bottom + 1 for beam in around.near(solid, "beam")):
        return False
    if solid.bottom <= base + _BASE_BAND:
        return True
    on_walls = any(wall.solid.bottom < solid.bottom - GAP for wall in around.near(solid, "wall"))
    return slab.element.subtype == "baseslab" and solid.bottom <= base + _STEPPED_BASE and not on_walls


def footings(
    pieces: Sequence[Piece], parts: Mapping[Piece, Part], uprights: Sequence[Column | Wall], around: Neighbours
) -> list[Footing]:
    index = SolidIndex(piece.solid for piece in pieces)
    carried: list[list[Member]] = [[] for _ in pieces]
    for member in uprights:
        under = [i for i in index.near(member.solid) if stands_on(member, pieces[i].solid)]
        if isinstance(member, Column) and under:
            under = [max(under, key=lambda i: _seat(member.solid.layers[0].region, pieces[i].solid))]
        for i in under:
            carried[i].append(member)
    return [
        _footing(piece, parts[piece], tuple(members), around) for piece, members in zip(pieces, carried, strict=True)
    ]


def _seat(foot: BaseGeometry, footing: Solid) -> tuple[float, float]:
    """Ranks the footings under a column: the one that holds most of it, then the wider, which is the pad."""
    return round(foot.intersection(footing.footprint).area / foot.area, 2), enclosing_rectangle(footing.footprint)[3]


def _footing(piece: Piece, part: Part, carries: tuple[Member, ...], around: Neighbours) -> Footing:
    solid = piece.solid
    centre, angle, length, width = enclosing_rectangle(solid.footprint)
    block = Solid.prism(rectangle(centre, angle, length, width), solid.bottom, solid.top)
    reason = piece.reason
    if any(
        other.solid.bottom < solid.bottom - GAP
        for other in around.near(solid, "footing", "pile")
        if _under(other, solid)
    ):
        reason = "it stands on a pile or another footing; taken as a rigid support"
    elif not carries:
        reason = "no column or wall stands on it"
    elif not around.completes(piece, block):
        reason = "only rectangular footings of one thickness are designed; taken as a rigid support"
    return Footing(
        parts=(part,),
        material=piece.material,
        solid=solid if reason else block,
        centre=np.append(centre, solid.bottom),
        angle=angle,
        length=round(length, 1),
        width=round(width, 1),
        thickness=round(solid.top - solid.bottom, 1),
        carries=carries,
        undesignable=reason,
    )


def _under(other: Piece, solid: Solid) -> bool:
    smaller = min(other.solid.footprint.area, solid.footprint.area)
    return bool(other.solid.footprint.intersection(solid.footprint).area > 0.5 * smaller)


def grounded(members: Sequence[Member], on_grade: Sequence[Solid], base: float) -> list[Member]:
    """The columns and walls that have no footing and stand on the ground."""
    founded = {member for footing in members if isinstance(footing, Footing) for member in footing.carries}
    index = SolidIndex(member.solid for member in members)
    floors = [member.solid.top for member in members if not isinstance(member, Column | Wall | Footing)]
    first_floor = min((level for level in floors if level > base + _STEPPED_BASE), default=base)

    def stands_on_ground(member: Column | Wall) -> bool:
        foot = member.solid.layers[0]
        if foot.low <= base + _BASE_BAND or any(stands_on(member, slab) for slab in on_grade):
            return not any(isinstance(other, Column | Wall) for other in beneath(member, GAP))
        # On a sloping site or beside a basement; anything beneath means a gap in the model instead.
        return foot.low <= max(base + _STEPPED_BASE, first_floor + GAP) and not beneath(member, np.inf)

    def beneath(member: Member, depth: float) -> list[Member]:
        foot = member.solid.layers[0]
        found = (members[i] for i in index.within(foot.region, foot.low - depth, foot.low, gap=0))
        return [other for other in found if other is not member and other.solid.bottom < foot.low - GAP]

    uprights = (member for member in members if isinstance(member, Column | Wall) and member not in founded)
    return [member for member in uprights if stands_on_ground(member)]
