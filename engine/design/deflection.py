"""Deflections of the cracked structure, measured from what supports each span."""

import math
from collections.abc import Container

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree, QhullError

from engine.analysis.meshes import SurfaceMesh
from engine.design.beams.design import BeamDesign
from engine.design.cracking import Cracked
from engine.design.outcome import Sheet
from engine.design.slabs.design import SlabDesign
from engine.model.arrays import Bools, Floats, Ints
from engine.model.loading import Combination
from engine.model.members import Beam, Column, Member, Slab, Wall
from engine.model.structure import DEAD, LIVE

_LIVE_ALONE = Combination(LIVE, {LIVE: 1.0})
_SHORTEST_REACH = 500.0  # nearer to a support than this is no span


def _check(
    sag: Floats,
    span: Floats | float,
    softening: Floats | float,
    parts: Ints,
    where: Bools,
    cracked: Cracked,
    sheet: Sheet,
) -> None:
    """`sag` is (cases, points), downward, with the stiffness of the whole service load."""
    cases, settings, code = cracked.analysis.cases, cracked.analysis.ideal.settings, sheet.code
    dead, live = cases.total(sag, DEAD), cases.largest(sag, _LIVE_ALONE)
    # The live load cracks the member further, and so adds to the deflection under the dead load too.
    immediate = live + (1 - softening) * np.maximum(dead, 0)
    sustained = dead + settings.sustained_live_share * live
    limit = code.long_term_deflection_ratio(settings.fragile_finishes)
    ratio = code.live_deflection_ratio
    sheet.check("live_deflection", immediate, span / ratio, parts, where, LIVE, span=span, ratio=ratio)
    sheet.check(
        "long_term_deflection",
        code.creep_factor * sustained + live,
        span / limit,
        parts,
        where,
        f"{DEAD}+{LIVE}",
        creep=code.creep_factor,
        sustained=sustained,
        live=live,
        span=span,
        ratio=limit,
    )


def check_beam_deflection(design: BeamDesign, cracked: Cracked) -> None:
    beam, mesh = design.beam, cracked.analysis.ideal.lines[design.beam]
    for span in design.actions.spans:
        x = np.linspace(span.start, span.end, 21)
        down = -cracked.analysis.displacements_at(beam, beam.points_at(x))[..., 2]
        first, last = down[:, :1], down[:, -1:]
        if span.is_cantilever:
            chord = first if span.held_start else last
        else:
            chord = first + (last - first) * np.linspace(0, 1, len(x))
        softening = float(cracked.softening[beam][mesh.element_at(x[len(x) // 2])])
        # A stub past its support turns with the joint; that is no deflection of a span.
        counted = np.full(len(x), span.length >= (_SHORTEST_REACH if span.is_cantilever else 0))
        _check(down - chord, span.length, softening, beam.parts_at(beam.points_at(x)), counted, cracked, design.sheet)


def check_slab_deflection(design: SlabDesign, cracked: Cracked) -> None:
    """Each panel between its beams, and each bay between its columns and walls."""
    slab, ideal = design.slab, cracked.analysis.ideal
    mesh = ideal.surfaces[slab]
    down = -cracked.analysis.displacements(slab)[..., 2]
    uses = np.bincount(mesh.elements.ravel())
    softening = np.bincount(mesh.elements.ravel(), np.repeat(cracked.softening[slab], 3)) / uses
    on_columns, on_walls, on_beams, on_slabs = (_held_by(kind, design) for kind in (Column, Wall, Beam, Slab))
    upright, parts = on_columns | on_walls, slab.parts_at(mesh.points)
    nearest_supports = upright | on_beams if (upright | on_beams).any() else on_slabs
    if not nearest_supports.any():  # it hangs from what is above
        nearest_supports = _nodes_on(design.actions.lifting, design)
    for supports in (nearest_supports, upright) if on_beams.any() else (nearest_supports,):
        if not supports.any():
            continue
        reach, nearest = map(np.asarray, KDTree(mesh.uv[supports]).query(mesh.uv))
        chord, is_between = _chord(mesh.uv, supports, down, reach, nearest)
        counted = _lowest_points(down - chord, mesh, cracked) & (reach >= _SHORTEST_REACH)
        span, overhangs = 2 * reach, counted & ~is_between
        span[overhangs] = np.minimum(reach[overhangs], design.actions.clear_of_supports(mesh.uv[overhangs]))
        if supports is nearest_supports:
            on_points = is_between & on_columns[supports][nearest]
            span = np.where(on_points, _column_spacing(mesh.uv, design, span), span)
        else:
            counted &= is_between  # beams that overhang the columns have their own check
        counted &= span >= _SHORTEST_REACH
        _check(down - chord, np.maximum(span, 1.0), softening, parts, counted, cracked, design.sheet)


def _held_by(kind: type[Member], design: SlabDesign) -> Bools:
    """The slab's nodes that rest on a kind of member. A beam that the slab carries, as at a balcony's tip, is none."""
    slab, actions = design.slab, design.actions
    joined = {member for joint in actions.analysis.ideal.joints_of[slab] for member in (joint.first, joint.second)}
    if kind is Beam:
        joined &= actions.lifting
    elif kind is not Slab:
        joined = {member for member in joined if member.solid.bottom < slab.solid.bottom}
    return _nodes_on({member for member in joined if isinstance(member, kind)}, design)


def _nodes_on(members: Container[Member], design: SlabDesign) -> Bools:
    slab, ideal = design.slab, design.actions.analysis.ideal
    mesh = ideal.surfaces[slab]
    held, nodes = np.zeros(len(mesh.uv), bool), KDTree(mesh.uv)
    for joint in ideal.joints_of[slab]:
        if (joint.second if joint.first is slab else joint.first) in members:
            held[nodes.query(slab.to_local(joint.points))[1]] = True
    return held


def _lowest_points(sag: Floats, mesh: SurfaceMesh, cracked: Cracked) -> Bools:
    cases = cracked.analysis.cases
    total = cases.total(sag, DEAD) + cases.largest(sag, _LIVE_ALONE)
    lowest = np.ones(len(total), bool)
    for a, b in (mesh.edges.T, mesh.edges.T[::-1]):
        lowest[a[total[a] < total[b]]] = False
    return lowest


def _column_spacing(points: Floats, design: SlabDesign, across: Floats) -> Floats:
    """The shorter side of the bay that each point lies in. `across` it, from face to face, is its diagonal."""
    centres = np.array([head.centre for head in design.actions.heads if head.columns])
    if len(centres) < 3:
        return across
    corners = centres[KDTree(centres).query(points, 3)[1]]
    sides = np.linalg.norm(corners[:, 1:] - corners[:, :1], axis=2).min(axis=1)
    return np.clip(sides, across / math.sqrt(2), across)


def _chord(points: Floats, supports: Bools, down: Floats, reach: Floats, nearest: Ints) -> tuple[Floats, Bools]:
    """The level that each point would have with no sag, and whether it lies between supports."""
    held = down[:, supports]
    chord, is_between = held[:, nearest], np.zeros(len(points), bool)
    try:
        net = Delaunay(points[supports])
    except QhullError:  # the supports lie in one line
        return chord, is_between
    simplex = net.find_simplex(points, tol=1e-6)
    is_between = simplex >= 0
    transform = net.transform[simplex[is_between]]
    weights = np.einsum("nij,nj->ni", transform[:, :2], points[is_between] - transform[:, 2])
    weights = np.nan_to_num(np.column_stack([weights, 1 - weights.sum(axis=1)]), nan=1 / 3)
    chord[:, is_between] = np.einsum("cnk,nk->cn", held[:, net.simplices[simplex[is_between]]], weights)
    # A free edge a little outside the line of its columns spans between them.
    edge = shapely.MultiPoint(points[supports]).convex_hull
    return chord, is_between | (shapely.distance(edge, shapely.points(points)) < 0.5 * reach)
