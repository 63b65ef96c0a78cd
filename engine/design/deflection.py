"""Deflections of the cracked structure, measured from what supports each span."""

import math

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree, QhullError

from engine.design.beam import BeamDesign
from engine.design.cracking import Cracked
from engine.design.outcome import Sheet
from engine.design.slab import SlabDesign
from engine.model.arrays import Bools, Floats, Ints
from engine.model.loading import Combination
from engine.model.members import Beam, Column, Slab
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
        "long_term_deflection", code.creep_factor * sustained + live, span / limit, parts, where, f"{DEAD}+{LIVE}",
        creep=code.creep_factor, sustained=sustained, live=live, span=span, ratio=limit,
    )  # fmt: skip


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
    nodes = KDTree(mesh.uv)
    held: dict[type, Bools] = {kind: np.zeros(len(mesh.uv), bool) for kind in (Column, Beam, Slab, object)}
    for joint in ideal.joints_of[slab]:
        other = joint.second if joint.first is slab else joint.first
        if isinstance(other, Beam | Slab) or other.solid.bottom < slab.solid.bottom:
            kind = next(kind for kind in held if isinstance(other, kind))
            held[kind][nodes.query(slab.to_local(joint.points))[1]] = True
    softening = np.zeros(len(mesh.uv))
    np.add.at(
        softening, mesh.elements, cracked.softening[slab][:, None] / np.bincount(mesh.elements.ravel())[mesh.elements]
    )
    upright = held[Column] | held[object]
    everything = upright | held[Beam]
    parts = slab.parts_at(mesh.points)
    for supports in (everything if everything.any() else held[Slab], upright if held[Beam].any() else None):
        if supports is None or not supports.any():
            continue
        chord, is_between = _chord(mesh.uv, supports, down)
        sag = down - chord
        reach, nearest = KDTree(mesh.uv[supports]).query(mesh.uv)
        # Between columns the furthest point lies on the diagonal, and the span is the side.
        on_points = held[Column][supports][nearest] & (supports is not upright)
        span = reach * np.where(is_between, np.where(on_points, math.sqrt(2), 2.0), 1.0)
        total = cracked.analysis.cases.total(sag, DEAD) + cracked.analysis.cases.largest(sag, _LIVE_ALONE)
        lowest = np.ones(len(total), bool)
        for a, b in (mesh.edges.T, mesh.edges.T[::-1]):
            lowest[a[total[a] < total[b]]] = False
        # Overhangs past the columns are the beams' own check where there are beams.
        counted = lowest & (reach >= _SHORTEST_REACH) & (is_between | (supports is not upright))
        _check(sag, np.maximum(span, 1.0), softening, parts, counted, cracked, design.sheet)


def _chord(points: Floats, supports: Bools, down: Floats) -> tuple[Floats, Bools]:
    """The level that each point would have with no sag, and whether it lies between supports."""
    held = down[:, supports]
    reach, nearest = KDTree(points[supports]).query(points)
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
