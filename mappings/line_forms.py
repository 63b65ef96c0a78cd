"""Recover the axis and section of a beam or column from its solid."""

import math
from dataclasses import replace

import numpy as np
import shapely

from engine.model.arrays import UP, Floats, plan_axes, unit
from engine.model.members import Beam, Column, Part
from engine.model.regions import enclosing_rectangle, extent, rectangle
from engine.model.sections import Flange, Section
from engine.model.solids import GAP, Solid
from mappings.neighbours import Neighbours
from mappings.pieces import Piece


def column_form(piece: Piece, part: Part, around: Neighbours) -> Column:
    solid = piece.solid
    centre, angle, depth, width = enclosing_rectangle(solid.footprint)
    if circle := _circle(solid):
        centre, diameter = circle
        section, outline = Section.circle(round(diameter)), shapely.Point(centre).buffer(diameter / 2, quad_segs=8)
        angle = 0.0
    else:
        section, outline = Section.rectangle(round(width, 1), round(depth, 1)), rectangle(centre, angle, depth, width)
    whole = Solid.prism(outline, solid.bottom, solid.top)
    if not around.completes(
        piece, Solid.prism(solid.footprint.convex_hull, solid.bottom, solid.top) if circle else whole
    ):
        start, end, up, section = _principal_form(piece, plan_axes(angle)[[2, 1, 0]], upright=True)
        reason = piece.reason or "only plumb columns of rectangular or circular section are designed"
        return Column(
            parts=(part,), material=piece.material, solid=solid, start=start, end=end, up=up, section=section,
            undesignable=reason,
        )  # fmt: skip
    return Column(
        parts=(part,),
        material=piece.material,
        solid=whole,
        start=np.append(centre, solid.bottom),
        end=np.append(centre, solid.top),
        up=plan_axes(angle)[0],
        section=section,
        undesignable=piece.reason,
    )


def is_straight(piece: Piece) -> bool:
    """In plan; a curved or cranked beam leaves much of its enclosing rectangle empty."""
    footprint = piece.solid.footprint
    _, _, length, width = enclosing_rectangle(footprint)
    return bool(footprint.area > 0.8 * length * width or (width < 700 and footprint.area > 0.5 * length * width))


def beam_form(piece: Piece, part: Part, around: Neighbours) -> Beam:
    solid = piece.solid
    centre, angle, length, width = enclosing_rectangle(solid.footprint)
    if length < 2 * width and _lies_across(piece, angle, around):
        angle, length, width = angle + math.pi / 2, width, length
    axes = plan_axes(angle)

    def level_beam(middle: Floats, web: float, whole: Solid, flange: Flange) -> Beam:
        middle = np.append(middle, (solid.bottom + solid.top) / 2)
        return Beam(
            parts=(part,),
            material=piece.material,
            solid=whole,
            start=middle - length / 2 * axes[0],
            end=middle + length / 2 * axes[0],
            up=UP,
            section=Section.rectangle(round(web, 1), round(solid.top - solid.bottom, 1)),
            flange=flange,
            undesignable=piece.reason,
        )

    box = Solid.prism(rectangle(centre, angle, length, width), solid.bottom, solid.top)
    right, left = extent(solid.layers[0].region, centre, axes[1])
    if piece.material.is_concrete and len(solid.layers) > 1 and 100 <= left - right < width - GAP:
        middle = centre + (left + right) / 2 * axes[1, :2]
        underside = min(
            (layer.low for layer in solid.layers if np.ptp(extent(layer.region, centre, axes[1])) > width - 1),
            default=solid.top,
        )
        web = Solid.prism(rectangle(middle, angle, length, left - right), solid.bottom, underside)
        tee = Solid(web.layers + Solid.prism(box.footprint, underside, solid.top).layers)
        if underside < solid.top and around.completes(piece, tee) and solid.volume < 1.01 * tee.volume:
            return level_beam(
                middle, left - right, tee, Flange(width / 2 - left, width / 2 + right, solid.top - underside)
            )
    if around.completes(piece, box):
        return level_beam(centre, width, box, Flange())
    start, end, up, section = _principal_form(piece, axes, upright=False)
    reason = piece.reason or "only level beams of constant rectangular, T or L section, with no holes, are designed"
    return Beam(
        parts=(part,), material=piece.material, solid=solid, start=start, end=end, up=up, section=section,
        undesignable=reason,
    )  # fmt: skip


def deepened(beam: Beam, around: Neighbours) -> Beam:
    """A beam that stops under or within its slab is as deep as both."""
    if beam.undesignable or beam.flange.overhang:
        return beam
    bottom, top = beam.solid.bottom, beam.solid.top
    slabs = [
        slab for slab in around.near(beam.solid, "slab") if slab.material.is_concrete and slab.solid.bottom > bottom
    ]
    for level in sorted({slab.solid.top for slab in slabs if slab.solid.top > top + 1}, reverse=True):
        if around.void_share(Solid.prism(beam.solid.footprint, max(top, level - GAP), level)) < 0.03:
            rise = UP * (level - top) / 2
            return replace(
                beam,
                solid=Solid.prism(beam.solid.footprint, bottom, level),
                start=beam.start + rise,
                end=beam.end + rise,
                section=Section.rectangle(beam.section.width, round(level - bottom, 1)),
            )
    return beam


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


def _principal_form(piece: Piece, box_axes: Floats, upright: bool) -> tuple[Floats, Floats, Floats, Section]:
    """An equivalent prism from the solid's moments of volume; `box_axes` stand where the member barely slopes."""
    volume, centroid, spread = _volume_moments(piece.triangles)
    along, up = box_axes[0], box_axes[2]
    principal = np.linalg.eigh(spread)[1][:, -1]
    spreads = np.linalg.eigvalsh(spread)
    if spreads[2] > 4 * spreads[1] and abs(principal @ along) < math.cos(math.radians(2)):
        along = principal * (1 if principal @ along >= 0 else -1)
        reference = up if upright or abs(along[2]) < 0.99 else box_axes[0]
        up = unit(reference - (reference @ along) * along)
    axes = np.array([along, np.cross(up, along), up])
    local = (piece.element.vertices - centroid) @ axes.T
    length, width, depth = np.ptp(local, axis=0)
    area = volume / length
    section = Section.other(width, depth, area, area * (up @ spread @ up), area * (axes[1] @ spread @ axes[1]))
    return centroid + local[:, 0].min() * along, centroid + local[:, 0].max() * along, up, section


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
