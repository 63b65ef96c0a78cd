"""Recover slabs, walls and footings from their solids."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.model.arrays import plan_axes
from engine.model.members import Beam, Column, Member, Part, Slab, Wall
from engine.model.regions import (
    closed,
    crossings,
    enclosing_rectangle,
    extent,
    grain,
    grown,
    opened,
    polygons,
    rectangle,
    turned,
    union,
)
from engine.model.solids import GAP, Layer, Solid, SolidIndex
from mappings.neighbours import Neighbours
from mappings.pieces import Piece
from mappings.runs import groups

_WIDEST_BEAM = 1200.0


def is_flat(piece: Piece, around: Neighbours) -> bool:
    """Level, and of one thickness once what other members cut from it is put back."""
    solid = piece.solid
    if solid.volume < 0.5 * solid.footprint.area * (solid.top - solid.bottom):
        return False
    return around.completes(piece, Solid.prism(solid.footprint, solid.bottom, solid.top))


def is_plane(piece: Piece) -> bool:
    footprint = closed(piece.solid.footprint, 3000)
    _, _, length, width = enclosing_rectangle(footprint)
    return bool(width < 1500 and footprint.area > 0.9 * width * (length - width))


def slab_form(piece: Piece, part: Part) -> Slab:
    solid = piece.solid
    return Slab(
        parts=(part,),
        material=piece.material,
        solid=Solid.prism(solid.footprint, solid.bottom, solid.top),
        origin=np.array([0.0, 0.0, (solid.bottom + solid.top) / 2]),
        angle=0.0,
        outline=solid.footprint,
        loaded=solid.footprint,
        thickness=round(solid.top - solid.bottom, 1),
        undesignable=piece.reason,
    )


def floors(slabs: Sequence[Slab], framing: Sequence[Member]) -> list[Slab]:
    """Alike slabs that meet, directly or across a beam or wall, are cast as one and include what they cross."""
    index = SolidIndex(member.solid for member in framing)

    def embedded(slab: Slab) -> list[Member]:
        low, high = slab.solid.bottom, slab.solid.top
        found = (framing[i] for i in index.near(slab.solid))
        return [member for member in found if member.solid.bottom < low + 1 and member.solid.top > high - 1]

    widened = {slab: _with_edge_members(slab, embedded(slab)) for slab in slabs}

    def alike(a: Slab, b: Slab) -> bool:
        level = abs(a.solid.top - b.solid.top) < 2 and abs(a.thickness - b.thickness) < 2
        return level and bool(shapely.dwithin(widened[a][0], widened[b][0], GAP))

    joined = []
    for group in groups(slabs, _WIDEST_BEAM, alike):
        first = group[0]
        members = list(dict.fromkeys(member for slab in group for member in embedded(slab)))
        drawn = union(slab.outline for slab in group)
        angle = grain(drawn)
        outline = turned(closed(union(widened[slab][0] for slab in group), GAP), angle)
        gaps = closed(drawn, _WIDEST_BEAM).intersection(union(_footprint_in(first, member) for member in members))
        outline = _with_joints(
            union([outline, turned(gaps, angle)]), [turned(_footprint_in(first, m), angle) for m in members]
        )
        edges = turned(union(widened[slab][1] for slab in group), angle)
        # A slab drawn to the centre of its edge beam states the loaded area; one drawn to its inner face does not.
        unloaded = edges.difference(turned(closed(drawn, _WIDEST_BEAM), angle))
        joined.append(
            replace(
                first,
                parts=tuple(part for slab in group for part in slab.parts),
                solid=Solid.prism(turned(outline, -angle), first.solid.bottom, first.solid.top),
                angle=angle,
                outline=outline,
                loaded=opened(outline.difference(unloaded), 2),
            )
        )
    return joined


def _footprint_in(slab: Slab, member: Member) -> BaseGeometry:
    return member.solid.at(slab.origin[2])


def _with_edge_members(slab: Slab, members: Sequence[Member]) -> tuple[BaseGeometry, BaseGeometry]:
    """The outline taken across the beams and walls along its edges, and those of them that it already half covers."""
    strips, half_covered = [], []
    reach = grown(slab.outline, GAP + 1)
    for member in members:
        if not isinstance(member, Beam | Wall):
            continue
        footprint = _footprint_in(slab, member)
        if footprint.is_empty or reach.contains(grown(footprint, GAP)):
            continue
        centre, angle, _, width = enclosing_rectangle(footprint)
        along = plan_axes(angle)[0]
        for touch in polygons(slab.outline.intersection(rectangle(centre, angle, 1e7, width + 2 * GAP + 2))):
            if not touch.intersects(grown(footprint, GAP + 1)):
                continue
            first, last = extent(touch, centre, along)
            strip = rectangle(centre + (first + last) / 2 * along[:2], angle, last - first, width).intersection(
                footprint
            )
            if strip.area > 1.5 * width**2:
                strips.append(strip)
                if strip.intersection(slab.outline).area > 0.25 * strip.area:
                    half_covered.append(
                        rectangle(centre, angle, np.ptp(extent(footprint, centre, along)) + 2 * width, width)
                    )
    return union([slab.outline, *strips]), union(half_covered)


def _with_joints(outline: BaseGeometry, footprints: Sequence[BaseGeometry]) -> BaseGeometry:
    """Fill the notches that columns and beam ends leave, without following them past the floor's edge."""
    corners = []
    boundary = outline.boundary
    shapely.prepare(boundary)
    for footprint in footprints:
        if footprint.is_empty or not shapely.dwithin(boundary, footprint, GAP):
            continue
        around = outline.intersection(grown(footprint, 2 * GAP))
        corners += polygons(footprint.intersection(around.envelope)) if not around.is_empty else []
    return closed(union([outline, *corners]), GAP).simplify(0.5)


def wall_form(piece: Piece, part: Part, around: Neighbours) -> Wall:
    centre, angle, length, thickness = enclosing_rectangle(piece.solid.footprint)
    along = plan_axes(angle)[0]
    origin = np.append(centre, 0.0) - length / 2 * along
    projected = np.stack([(piece.triangles - origin) @ along, piece.triangles[..., 2]], axis=-1)
    faces = shapely.polygons(projected)
    outline = closed(union(faces[shapely.area(faces) > 1]), 2)
    if piece.material.is_concrete:
        outline = _through_floors(outline, piece, origin, angle, thickness, around)
    outline = opened(outline, GAP).simplify(1)
    solid = _wall_solid(outline, origin, angle, thickness) if not outline.is_empty else piece.solid
    reason = piece.reason
    if not reason and not around.completes(piece, solid) and around.void_share(solid) > 0.03:
        reason = "only walls of constant thickness are designed"
    return Wall(
        parts=(part,),
        material=piece.material,
        solid=solid,
        origin=origin,
        angle=angle,
        outline=outline,
        thickness=round(thickness, 1),
        undesignable=reason,
    )


def _through_floors(
    outline: BaseGeometry, piece: Piece, origin: np.ndarray, angle: float, thickness: float, around: Neighbours
) -> BaseGeometry:
    """Put back what slabs, beams and columns cut from the wall, and take it up through the floor that it carries."""
    along = plan_axes(angle)[0]
    u0, bottom, u1, top = outline.bounds
    strip = rectangle(origin + (u0 + u1) / 2 * along, angle, u1 - u0, thickness)
    ceiling = max(
        [top, *(other.solid.top for other in around.near(piece.solid, "slab") if other.solid.bottom > bottom)]
    )
    prism = Solid.prism(strip, bottom, ceiling)
    fills = []
    for other in around.near(prism, "slab", "beam", "column"):
        for layer in other.solid.layers if other.material.is_concrete else ():
            for overlap in polygons(layer.region.intersection(strip)):
                first, last = extent(overlap, origin, along)
                if overlap.area > 0.8 * (last - first) * thickness:
                    fills.append(shapely.box(first, layer.low, last, layer.high))
    filled = closed(union([outline, *fills]), GAP).intersection(shapely.box(u0, bottom, u1, ceiling))
    # Above the drawn wall, keep only what stands on it: not a column that merely passes its end.
    return union(part for part in polygons(opened(filled, GAP)) if part.intersects(outline))


def _wall_solid(outline: BaseGeometry, origin: np.ndarray, angle: float, thickness: float) -> Solid:
    along = plan_axes(angle)[0]
    layers = []
    for low, high in pairwise(np.unique(shapely.get_coordinates(outline)[:, 1].round(1)).tolist()):
        piers = crossings(outline, np.array([0.0, (low + high) / 2]), np.array([1.0, 0.0]))
        if piers:
            region = union(rectangle(origin + (a + b) / 2 * along, angle, b - a, thickness) for a, b in piers)
            layers.append(Layer(low, high, region))
    return Solid(tuple(layers))


def stands_on(member: Column | Wall, solid: Solid) -> bool:
    """Whether a member's foot is on or in a solid."""
    foot = member.solid.layers[0]
    return solid.bottom - GAP <= foot.low <= solid.top + GAP and foot.region.intersection(solid.footprint).area > 100
