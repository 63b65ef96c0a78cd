"""Recover the axis and section of a beam or column from its solid."""

import math
from dataclasses import replace
from typing import TypeVar

import numpy as np
import shapely

from engine.model.arrays import UP, Floats, plan_axes, unit
from engine.model.members import Beam, Column, LineMember, Part
from engine.model.regions import enclosing_rectangle, extent, rectangle
from engine.model.sections import Flange, Section
from engine.model.solids import GAP, Layer, Solid
from mappings.neighbours import Neighbours
from mappings.pieces import Piece, Role

_NARROWEST_WEB = 100.0

L = TypeVar("L", bound=LineMember)


def column_form(piece: Piece, part: Part, around: Neighbours) -> Column:
    solid = piece.solid
    centre, angle, depth, width = enclosing_rectangle(solid.footprint)
    if circle := _circle(solid):
        (centre, diameter), angle = circle, 0.0
        section, outline = Section.circle(round(diameter)), shapely.Point(centre).buffer(diameter / 2, quad_segs=8)
        drawn = solid.footprint.convex_hull
    else:
        section, outline = Section.rectangle(round(width, 1), round(depth, 1)), rectangle(centre, angle, depth, width)
        drawn = outline
    if not around.completes(piece, Solid.prism(drawn, solid.bottom, solid.top)):
        reason = "only plumb columns of rectangular or circular section are designed"
        return _equivalent_prism(Column, piece, part, plan_axes(angle)[[2, 1, 0]], reason)
    return Column(
        parts=(part,),
        material=piece.material,
        solid=Solid.prism(outline, solid.bottom, solid.top),
        start=np.append(centre, solid.bottom),
        end=np.append(centre, solid.top),
        up=plan_axes(angle)[0],
        section=section,
        undesignable=piece.reason,
    )


def is_straight(piece: Piece, around: Neighbours) -> bool:
    """In plan; a curved or cranked beam leaves much of its enclosing rectangle empty, and nothing else fills it."""
    solid = piece.solid
    centre, angle, length, width = enclosing_rectangle(solid.footprint)
    if solid.footprint.area > (0.5 if width < 700 else 0.8) * length * width:
        return True
    return around.completes(piece, Solid.prism(rectangle(centre, angle, length, width), solid.bottom, solid.top))


def beam_form(piece: Piece, part: Part, around: Neighbours) -> Beam:
    solid = piece.solid
    centre, angle, length, width = enclosing_rectangle(solid.footprint)
    if length < 2 * width and _lies_across(piece, angle, around):
        angle, length, width = angle + math.pi / 2, width, length
    axes, middle = plan_axes(angle), np.append(centre, (solid.bottom + solid.top) / 2)
    box = Beam(
        parts=(part,),
        material=piece.material,
        solid=Solid.prism(rectangle(centre, angle, length, width), solid.bottom, solid.top),
        start=middle - length / 2 * axes[0],
        end=middle + length / 2 * axes[0],
        up=UP,
        section=Section.rectangle(round(width, 1), round(solid.top - solid.bottom, 1)),
        undesignable=piece.reason,
    )
    if around.completes(piece, box.solid):
        return box
    tee = _flanged(box, solid) if piece.material.is_concrete else None
    if tee and solid.volume < 1.01 * tee.solid.volume and around.completes(piece, tee.solid):
        return tee
    reason = "only level beams of constant rectangular, T or L section, with no holes, are designed"
    return _equivalent_prism(Beam, piece, part, axes, reason)


def _flanged(box: Beam, drawn: Solid) -> Beam | None:
    """The T or L within an enclosing box, if the drawn solid is narrower at the bottom."""
    centre, across, width = (box.start + box.end) / 2, box.axes[1], box.section.width
    extents = [extent(layer.region, centre, across) for layer in drawn.layers]
    right, left = extents[0]
    wide = [layer.low for layer, (a, b) in zip(drawn.layers, extents, strict=True) if b - a > width - 1]
    if not wide or not _NARROWEST_WEB <= left - right < width - GAP:
        return None
    shift, underside = (left + right) / 2 * across, wide[0]
    web = Layer(drawn.bottom, underside, rectangle(centre + shift, box.heading, box.length, left - right))
    return replace(
        box,
        solid=Solid((web, Layer(underside, drawn.top, box.solid.footprint))),
        start=box.start + shift,
        end=box.end + shift,
        section=Section.rectangle(round(left - right, 1), box.section.depth),
        flange=Flange(round(width / 2 - left, 1), round(width / 2 + right, 1), round(drawn.top - underside, 1)),
    )


def deepened(beam: Beam, around: Neighbours) -> Beam:
    """A beam that stops under, on or within its slab is as deep as both."""
    if beam.undesignable or beam.flange.overhang:
        return beam
    plan, bottom, top = beam.solid.footprint, beam.solid.bottom, beam.solid.top
    slabs = [slab for slab in around.near(beam.solid, "slab") if slab.material.is_concrete]
    over = {slab.solid.top for slab in slabs if slab.solid.bottom > bottom and slab.solid.top > top + 1}
    under = {
        slab.solid.bottom
        for slab in slabs
        if slab.role is Role.STRUCTURE and slab.solid.top < top and slab.solid.bottom < bottom - 1
    }

    def is_cast(low: float, high: float) -> bool:
        return around.void_share(Solid.prism(plan, low, high)) < 0.03

    high = max((level for level in over if is_cast(max(top, level - GAP), level)), default=top)
    low = min((level for level in under if is_cast(level, min(bottom, level + GAP))), default=bottom)
    if (low, high) == (bottom, top):
        return beam
    rise = UP * (high - top + low - bottom) / 2
    return replace(
        beam,
        solid=Solid.prism(plan, low, high),
        start=beam.start + rise,
        end=beam.end + rise,
        section=Section.rectangle(beam.section.width, round(high - low, 1)),
    )


def _circle(solid: Solid) -> tuple[Floats, float] | None:
    hull = solid.footprint.convex_hull.simplify(0.2)
    centre = np.array(hull.centroid.coords[0])
    radii = np.linalg.norm(shapely.get_coordinates(hull) - centre, axis=1)
    is_round = len(radii) > 10 and np.ptp(radii) < 0.03 * radii.max() and hull.area > 0.93 * math.pi * radii.max() ** 2
    return (centre, 2 * float(radii.max())) if is_round else None


def _lies_across(piece: Piece, angle: float, around: Neighbours) -> bool:
    """A stub may be wider than it is long: it runs towards what it joins."""
    centre, _, length, width = enclosing_rectangle(piece.solid.footprint)
    axes = plan_axes(angle)

    def joined_ends(direction: Floats, half: float) -> int:
        probes = (shapely.Point(centre + side * (half + GAP) * direction[:2]) for side in (-1, 1))
        others = around.near(piece.solid, "column", "beam", "wall", "footing")
        return sum(any(other.solid.footprint.intersects(probe) for other in others) for probe in probes)

    return joined_ends(axes[1], width / 2) > joined_ends(axes[0], length / 2)


def _equivalent_prism(kind: type[L], piece: Piece, part: Part, box_axes: Floats, reason: str) -> L:
    """A member to analyse, from the solid's moments of volume; `box_axes` stand where the member barely slopes."""
    volume, centroid, spread = _volume_moments(piece.triangles)
    along, up = box_axes[0], box_axes[2]
    spreads, directions = np.linalg.eigh(spread)
    principal = directions[:, -1]
    if spreads[2] > 4 * spreads[1] and abs(principal @ along) < math.cos(math.radians(2)):
        along = principal * (1 if principal @ along >= 0 else -1)
        reference = up if kind is Column or abs(along[2]) < 0.99 else box_axes[0]
        up = unit(reference - (reference @ along) * along)
    axes = np.array([along, np.cross(up, along), up])
    local = (piece.element.vertices - centroid) @ axes.T
    length, width, depth = np.ptp(local, axis=0)
    area = volume / length
    section = Section.other(width, depth, area, area * (up @ spread @ up), area * (axes[1] @ spread @ axes[1]))
    return kind(
        parts=(part,),
        material=piece.material,
        solid=piece.solid,
        start=centroid + local[:, 0].min() * along,
        end=centroid + local[:, 0].max() * along,
        up=up,
        section=section,
        undesignable=piece.reason or reason,
    )


def _volume_moments(triangles: Floats) -> tuple[float, Floats, Floats]:
    """Volume, centroid and covariance, summed over tetrahedra; of the enclosing box if the mesh is not closed."""
    apex = triangles.mean(axis=(0, 1))
    corners = triangles - apex
    volumes, sums = np.linalg.det(corners) / 6, corners.sum(axis=1)
    volume, box = volumes.sum(), np.ptp(corners, axis=(0, 1))
    if abs(volume) > 1:
        centroid = volumes @ sums / (4 * volume)
        second = np.einsum("t,tki,tkj->ij", volumes, corners, corners) + np.einsum("t,ti,tj->ij", volumes, sums, sums)
        spread = second / (20 * volume) - np.outer(centroid, centroid)
        if np.linalg.eigvalsh(spread)[0] > 0:
            return float(abs(volume)), apex + centroid, spread
    return float(box.prod()), apex, np.diag(box**2 / 12)
