"""Triangulate a region so that nodes lie along its supports, without slivers where they nearly coincide."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pythoncdt as cdt
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from engine.model.arrays import Floats, Ints
from engine.model.regions import as_points, grown, polygons, union

NODE_GAP = 90.0  # closer nodes become one; joints make up the difference with their arms


def triangulate(
    region: BaseGeometry, size: float, lines: Sequence[shapely.LineString] = (), patches: Sequence[BaseGeometry] = ()
) -> tuple[Floats, Ints]:
    """Points, and anticlockwise triangles. Edges follow `lines`; each patch gets nodes at its corners and centre.

    Raises ValueError if the triangles would miss much of the region.
    """
    gap = min(NODE_GAP, size / 3, 1.6 * region.area / region.length)
    region = region.simplify(10)
    inner = grown(region, -gap)
    marks = _patch_points(patches)
    chains = _interior_chains(lines, inner.difference(union(patches)), gap)
    rings = [_broken_ring(ring, marks, lines, patches, gap) for ring in shapely.get_rings(polygons(region))]
    marks = marks[shapely.contains_xy(inner, *marks.T)]
    paths = [_subdivided(path, size) for path in (*rings, *chains)]
    # Listed by how much it matters that they stay where they are.
    corners = shapely.get_coordinates(region)
    leading = np.vstack([corners, *rings, marks, *chains])
    points = np.vstack([leading, *paths, _seeds(region, size, paths, patches)])
    kept = _representatives(points, gap)
    starts = len(leading) + np.cumsum([0, *map(len, paths)])
    indices = [kept[first:after] for first, after in pairwise(starts)]
    edges = np.vstack([np.column_stack([path[:-1], path[1:]]) for path in indices])
    points, triangles = _constrained_delaunay(points, kept, edges, _enclosed(points, indices[: len(rings)]))
    if triangle_areas(points[triangles]).sum() <= max(region.area - gap * region.length / 2, 0):
        raise ValueError("the mesh does not cover the region")
    return points, triangles


def _enclosed(points: Floats, rings: Sequence[Ints]) -> BaseGeometry:
    """The region that boundaries and holes still enclose once their close nodes have been merged."""
    region: BaseGeometry = shapely.Polygon()
    for ring in rings:
        if len(set(ring.tolist())) > 2:
            region = region.symmetric_difference(union(polygons(shapely.make_valid(shapely.Polygon(points[ring])))))
    return region


def _patch_points(patches: Sequence[BaseGeometry]) -> Floats:
    centres = shapely.get_coordinates([patch.centroid for patch in patches])
    return np.vstack([centres, shapely.get_coordinates(list(patches))])


def _interior_chains(lines: Sequence[shapely.LineString], room: BaseGeometry, gap: float) -> list[Floats]:
    """The lines within `room`, split where they cross; of two that run together, the first stays."""
    tree, pieces = shapely.STRtree(lines), []
    headings = [math.atan2(*np.diff(shapely.get_coordinates(line), axis=0)[0][::-1]) for line in lines]
    for i, line in enumerate(lines):
        near = tree.query(line, predicate="dwithin", distance=gap)
        rivals = [lines[j].buffer(gap) for j in near if j < i and abs(math.sin(headings[i] - headings[j])) < 0.2]
        pieces += shapely.get_parts(line.difference(union(rivals)).intersection(room)).tolist()
    noded = shapely.union_all([piece for piece in pieces if piece.length > gap])
    return [shapely.get_coordinates(part) for part in shapely.get_parts(noded) if part.length > 0]


def _broken_ring(
    ring: BaseGeometry, marks: Floats, lines: Sequence[BaseGeometry], patches: Sequence[BaseGeometry], gap: float
) -> Floats:
    """A boundary, with a vertex wherever a support reaches it."""
    met = shapely.intersection(ring, [*lines, *(patch.boundary for patch in patches)])
    wanted = as_points(np.vstack([marks, shapely.get_coordinates(met), shapely.get_coordinates(list(lines))]))
    corners = shapely.get_coordinates(ring)
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(corners, axis=0), axis=1))])
    breaks = shapely.line_locate_point(shapely.LineString(corners), wanted[shapely.dwithin(ring, wanted, gap + 1)])
    stations = np.unique(np.concatenate([along, breaks]))
    return np.column_stack([np.interp(stations, along, corners[:, axis]) for axis in (0, 1)])


def _subdivided(path: Floats, size: float) -> Floats:
    pieces = [np.linspace(a, b, math.ceil(math.dist(a, b) / size - 0.02) + 1)[1:] for a, b in pairwise(path)]
    return np.vstack(
        [path[:1], *(piece if len(piece) else end[None] for piece, end in zip(pieces, path[1:], strict=True))]
    )


def _seeds(region: BaseGeometry, size: float, paths: Sequence[Floats], patches: Sequence[BaseGeometry]) -> Floats:
    """A collar of close nodes round each patch, where moments change fastest, and a triangular lattice elsewhere."""
    segments = np.concatenate([np.stack([path[:-1], path[1:]], axis=1) for path in paths])
    linework = shapely.STRtree(np.asarray(shapely.linestrings(segments)))

    def clear(points: Floats, distance: float) -> Floats:
        free = np.array(shapely.contains_xy(region, *points.T))
        free[linework.query(as_points(points), predicate="dwithin", distance=distance)[0]] = False
        return points[free]

    collars = [_subdivided(shapely.get_coordinates(grown(patch, 0.4 * size)), 0.8 * size) for patch in patches]
    collar = clear(np.vstack([np.empty((0, 2)), *collars]), 0.35 * size)
    x0, y0, x1, y1 = region.bounds
    rise = size * math.sqrt(3) / 2
    columns, rows = math.ceil((x1 - x0) / size / 2) + 1, math.ceil((y1 - y0) / rise / 2)
    i, j = np.meshgrid(np.arange(-columns, columns + 1), np.arange(-rows, rows + 1))
    lattice = np.column_stack([((x0 + x1) / 2 + size * (i + j % 2 / 2)).ravel(), ((y0 + y1) / 2 + rise * j).ravel()])
    lattice = clear(lattice, 0.47 * size)
    if patches:
        taken = shapely.STRtree(patches).query(as_points(lattice), predicate="dwithin", distance=0.93 * size)[0]
        lattice = np.delete(lattice, taken, axis=0)
    return np.vstack([collar, lattice])


def _representatives(points: Floats, gap: float) -> Ints:
    """For each point, the earliest one within `gap` that itself stays."""
    kept = np.arange(len(points))
    for first, second in sorted(KDTree(points).query_pairs(0.98 * gap)):
        if kept[first] == first and kept[second] == second:
            kept[second] = first
    return kept


def _constrained_delaunay(points: Floats, kept: Ints, edges: Ints, region: BaseGeometry) -> tuple[Floats, Ints]:
    used = np.unique(kept)
    edges = np.unique(np.sort(np.searchsorted(used, edges[edges[:, 0] != edges[:, 1]]), axis=1), axis=0)
    mesher = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 1.0)
    mesher.insert_vertices([cdt.V2d(x, y) for x, y in points[used].tolist()])
    mesher.insert_edges([cdt.Edge(start, end) for start, end in edges.tolist()])
    mesher.erase_super_triangle()
    vertices = mesher.vertices_array()
    points = np.column_stack([vertices["x"], vertices["y"]])
    triangles = mesher.triangles_array()["vertices"].astype(int).reshape(-1, 3)
    corners = points[triangles]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1, initial=0)
    sound = triangle_areas(corners) > 0.002 * longest**2
    triangles = triangles[sound & shapely.contains_xy(region, *corners.mean(axis=1).T)]
    used, renumbered = np.unique(triangles, return_inverse=True)
    return points[used], renumbered.reshape(-1, 3)


def triangle_areas(corners: Floats) -> Floats:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2
