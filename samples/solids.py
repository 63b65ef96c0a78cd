"""Solids made of upright prisms: cutting one by others, and the surface of what is left."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import MultiPolygon, Polygon

Point = tuple[float, float]
Vertex = tuple[float, float, float]
Mesh = tuple[NDArray[np.float64], NDArray[np.intp]]

GRID = 1e-4  # mm: every cut is snapped to it, so that faces which meet share their corners exactly
SLIVER = 10.0  # mm²: less than this is what snapping left behind


@dataclass(frozen=True)
class Prism:
    plan: Polygon
    bottom: float
    top: float

    @property
    def volume(self) -> float:
        return self.plan.area * (self.top - self.bottom)

    def overlaps(self, other: "Prism") -> bool:
        return self.bottom < other.top and other.bottom < self.top and self.plan.intersects(other.plan)


def subtract(solid: Prism, cutters: Sequence[Prism]) -> list[Prism]:
    """What the cutters leave of a prism, in as few prisms as horizontal cuts allow."""
    cutters = [cutter for cutter in cutters if cutter.overlaps(solid)]
    inner_levels = {z for cutter in cutters for z in (cutter.bottom, cutter.top) if solid.bottom < z < solid.top}
    pieces: list[Prism] = []
    for bottom, top in pairwise(sorted(inner_levels | {solid.bottom, solid.top})):
        removed = shapely.union_all([c.plan for c in cutters if c.bottom < top and c.top > bottom], grid_size=GRID)
        for plan in shapely.get_parts(shapely.difference(solid.plan, removed, grid_size=GRID)):
            if plan.area < SLIVER:
                continue
            below = next((p for p in pieces if p.top == bottom and same_plan(p.plan, plan)), None)
            if below:
                pieces[pieces.index(below)] = Prism(below.plan, below.bottom, top)
            else:
                pieces.append(Prism(plan.simplify(10 * GRID), bottom, top))
    return pieces


def same_plan(first: Polygon, second: Polygon) -> bool:
    return first.symmetric_difference(second).area < SLIVER


def is_stepped(pieces: Sequence[Prism]) -> bool:
    return len({(piece.bottom, piece.top) for piece in pieces}) > 1


def closed_meshes(pieces: Sequence[Prism]) -> list[Mesh]:
    """The watertight, outward-facing surface of the pieces: a mesh for each separate lump."""
    numbers: dict[Vertex, int] = {}
    faces = np.array([[numbers.setdefault(corner, len(numbers)) for corner in face] for face in _surface(pieces)])
    vertices = np.array(list(numbers))
    links = coo_array((np.ones(faces.size), (faces.ravel(), np.roll(faces, 1, axis=1).ravel())))
    count, lump_of = connected_components(links, directed=False)
    meshes = []
    for lump in range(count):
        used, renumbered = np.unique(faces[lump_of[faces[:, 0]] == lump], return_inverse=True)
        meshes.append((vertices[used], renumbered.reshape(-1, 3)))
    return meshes


def _surface(pieces: Sequence[Prism]) -> list[list[Vertex]]:
    # All layers share one division of the plan into cells, so no corner lands in the middle of an edge.
    outlines = shapely.union_all([piece.plan.boundary for piece in pieces], grid_size=100 * GRID)
    cells = shapely.orient_polygons(shapely.get_parts(shapely.polygonize(shapely.get_parts(outlines))))
    inner_points = shapely.point_on_surface(cells)
    levels = sorted({z for piece in pieces for z in (piece.bottom, piece.top)})
    triangles: list[list[Vertex]] = []
    filled_below = np.zeros(len(cells), bool)
    for bottom, top in pairwise(levels):
        layer = MultiPolygon([piece.plan for piece in pieces if piece.bottom <= bottom and piece.top >= top])
        filled = shapely.contains(layer, inner_points)
        triangles += _caps(cells[filled_below & ~filled], bottom, upward=True)
        triangles += _caps(cells[filled & ~filled_below], bottom, upward=False)
        triangles += _sides(list(cells[filled]), bottom, top)
        filled_below = filled
    return triangles + _caps(cells[filled_below], levels[-1], upward=True)


def _caps(cells: NDArray[np.object_], z: float, upward: bool) -> list[list[Vertex]]:
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(cells))
    turned = shapely.orient_polygons(triangles, exterior_cw=not upward)
    return [[(x, y, z) for x, y in triangle.exterior.coords[:3]] for triangle in turned]


def _sides(cells: Sequence[Polygon], bottom: float, top: float) -> list[list[Vertex]]:
    rings = [ring for cell in cells for ring in (cell.exterior, *cell.interiors)]
    edges = dict.fromkeys(edge for ring in rings for edge in pairwise((x, y) for x, y in ring.coords))
    triangles = []
    for start, end in edges:
        if (end, start) not in edges:
            triangles.append([(*start, bottom), (*end, bottom), (*end, top)])
            triangles.append([(*start, bottom), (*end, top), (*start, top)])
    return triangles
