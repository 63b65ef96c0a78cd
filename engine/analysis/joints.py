"""Mesh every member on its own, and tie the meshes together with rigid arms wherever the solids touch."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.analysis.contacts import SQUARE_OF_CIRCLE, Contact, is_regular, region_between
from engine.analysis.meshes import LineMesh, SurfaceMesh
from engine.analysis.triangulation import NODE_GAP, triangulate
from engine.model.arrays import UP, Bools, Floats, Ints
from engine.model.members import Beam, Column, Footing, LineMember, Member, Slab, Wall
from engine.model.regions import as_points, extent, grown, merged, polygons, rectangle, turned
from engine.model.solids import GAP
from engine.model.structure import Structure

_STATION_GAP = 40.0
_FINEST_SLAB_MESH = 250.0


@dataclass(frozen=True, eq=False)
class Joint:
    """A link at each point, from the nearest place on one member to the nearest on the other."""

    first: Member
    second: Member
    points: Floats


@dataclass(frozen=True, eq=False)
class _Seam:
    """The centre line of a beam or wall where it meets a slab, in the slab's coordinates."""

    member: Member
    line: shapely.LineString
    width: float


def column_patch(column: Column, slab: Slab) -> BaseGeometry:
    """A column's section in a slab's coordinates; a round one as the square of equal area."""
    if column.section.shape == "circle":
        side = SQUARE_OF_CIRCLE * column.section.width
        return rectangle(slab.to_local(column.start), 0.0, side, side)
    return turned(column.solid.footprint, slab.angle).oriented_envelope


def mesh_slab(slab: Slab, structure: Structure, size: float) -> tuple[SurfaceMesh, list[Joint]]:
    """Each node is tied to one kind of support: a column before a beam, a beam before walls, walls before a slab."""
    patches = {column: column_patch(column, slab) for column in structure.near(slab.solid, Column) if column.is_plumb}
    beams = [seam for beam in structure.near(slab.solid, Beam) for seam in _seams(slab, beam)]
    walls = [seam for wall in structure.near(slab.solid, Wall) for seam in _seams(slab, wall)]
    size = min(size, max(slab.outline.area / slab.outline.length, _FINEST_SLAB_MESH))
    lines = [seam.line for seam in (*beams, *walls)]
    mesh = SurfaceMesh(slab, *triangulate(slab.outline, size, lines, list(patches.values())))
    nodes, interior = shapely.STRtree(as_points(mesh.uv)), grown(slab.outline, -NODE_GAP)
    joints, free = [], np.ones(len(mesh.uv), bool)

    def tie(member: Member, tied: Ints) -> None:
        joints.append(Joint(slab, member, mesh.points[tied]))
        free[tied] = False

    for column, patch in patches.items():
        tie(column, _nodes_in(patch, nodes))
    for seam in beams:
        tie(seam.member, _nodes_along(seam, nodes, interior, free))
    # The walls above and below a floor both hold it, but one beam is enough.
    for wall, tied in [(seam.member, _nodes_along(seam, nodes, interior, free)) for seam in walls]:
        tie(wall, tied)
    supports = [seam.member for seam in (*beams, *walls)]
    return mesh, [*joints, *_to_other_slabs(slab, mesh.points[free], supports, structure)]


def _to_other_slabs(slab: Slab, points: Floats, supports: Sequence[Member], structure: Structure) -> Iterator[Joint]:
    """The smaller slab is tied to the larger, except over a beam or wall that joins them already."""
    for other in structure.near(slab.solid, Slab):
        if (other.outline.area, *other.solid.footprint.bounds) > (slab.outline.area, *slab.solid.footprint.bounds):
            touching = points[shapely.dwithin(other.solid.footprint, as_points(points[:, :2]), GAP)]
            for shared in set(supports).intersection(structure.near(other.solid, Member)):
                touching = touching[~shapely.dwithin(shared.solid.footprint, as_points(touching[:, :2]), GAP)]
            yield Joint(slab, other, touching)


def _nodes_in(patch: BaseGeometry, nodes: shapely.STRtree) -> Ints:
    inside = nodes.query(patch, predicate="dwithin", distance=10)
    return np.sort(inside if len(inside) else nodes.query(patch, predicate="dwithin", distance=GAP + NODE_GAP))


def _nodes_along(seam: _Seam, nodes: shapely.STRtree, interior: BaseGeometry, free: Bools) -> Ints:
    near = np.sort(nodes.query(seam.line, predicate="dwithin", distance=max(seam.width / 2 + GAP, NODE_GAP) + 1))
    reach = shapely.shortest_line(seam.line, nodes.geometries[near])
    # Where the centre line is off the slab, the slab's edge stands in for it.
    off_slab = ~shapely.contains_xy(interior, *shapely.get_coordinates(reach)[::2].T)
    return near[((shapely.length(reach) <= NODE_GAP) | off_slab) & free[near]]


def _seams(slab: Slab, member: Beam | Wall) -> Iterator[_Seam]:
    if isinstance(member, Wall):
        region = region_between(member.solid, slab.solid.bottom, slab.solid.top)
        origin, width = member.origin, member.thickness
        lengths = merged(extent(part, origin, member.axes[0]) for part in polygons(region))
    else:
        origin, width = member.start, member.section.width + member.flange.overhang
        lengths = [(0.0, member.length)] if member.is_level else []
    for interval in lengths:
        yield _Seam(member, shapely.LineString(slab.to_local(origin + np.outer(interval, member.axes[0]))), width)


def mesh_wall(wall: Wall, structure: Structure, size: float) -> SurfaceMesh:
    u0, bottom, u1, top = wall.outline.bounds
    if wall.outline.area < 0.99 * wall.outline.convex_hull.area:
        size *= 2 / 3  # piers and lintels
    levels = {slab.origin[2] for slab in structure.near(wall.solid, Slab)}
    lines = [shapely.LineString([(u0, z), (u1, z)]) for z in sorted(levels) if bottom + 300 < z < top - 300]
    return SurfaceMesh(wall, *triangulate(wall.outline, min(size, max((u1 - u0) / 2, (top - bottom) / 12, 300)), lines))


def mesh_line(member: LineMember, contacts: Sequence[Contact], tied: Floats, lift: float, size: float) -> LineMesh:
    """Nodes at the faces of supports first, then where other members are tied on, then evenly between."""
    wanted = [station for contact in contacts if contact.point is None for station in (contact.start, contact.end)]
    wanted += [float(member.stations_of(contact.point)) for contact in contacts if contact.point is not None]
    stations = [0.0, member.length]
    for station in np.clip([*wanted, *member.stations_of(tied)], 0, member.length):
        if np.abs(np.subtract(stations, station)).min() > _STATION_GAP:
            stations.append(float(station))
    along_wall = any(isinstance(contact.other, Wall) for contact in contacts)
    longest = size if isinstance(member, Beam) or along_wall else math.inf
    pieces = [
        np.linspace(a, b, max(math.ceil((b - a) / longest - 0.1), 1) + 1)[1:] for a, b in pairwise(sorted(stations))
    ]
    return LineMesh(member, np.concatenate([[0.0], *pieces]), lift)


def line_joints(mesh: LineMesh, contacts: Sequence[Contact], order: Mapping[Member, int]) -> Iterator[Joint]:
    """Each pair of members is tied from one side only: from both, unlike meshes would lock each other straight."""
    member = mesh.member
    for contact in contacts:
        other = contact.other
        if isinstance(other, Slab) and is_regular(member):
            continue
        if isinstance(other, LineMember) and _tying_rank(other, order) > _tying_rank(member, order):
            continue
        if contact.point is not None:
            yield Joint(member, other, contact.point[None])
            continue
        first, last = np.clip([contact.start, contact.end], 0, member.length)
        points = mesh.points[(mesh.stations >= first - _STATION_GAP) & (mesh.stations <= last + _STATION_GAP)]
        if isinstance(other, Wall) and other.material.is_concrete and isinstance(member, Beam) and len(points) < 3:
            # Held over its depth, a beam passes its moment to the wall as a couple and not through one node.
            levels = np.array([member.solid.bottom, member.solid.top])
            points = np.vstack([points + (level - points[0, 2]) * UP for level in levels])
        yield Joint(member, other, points)


def _tying_rank(member: LineMember, order: Mapping[Member, int]) -> tuple[bool, float, int]:
    return isinstance(member, Beam), -round(member.length), order[member]


def wall_joints(meshes: Mapping[Wall, SurfaceMesh], structure: Structure, joints: Sequence[Joint]) -> Iterator[Joint]:
    """Walls to their footings and to each other, except where a floor, beam or column already joins them."""
    joined: dict[Member, set[Member]] = defaultdict(set)
    for joint in joints:
        if isinstance(joint.second, Wall) and len(joint.points):
            joined[joint.second].add(joint.first)
    order = {wall: i for i, wall in enumerate(meshes)}
    for wall, mesh in meshes.items():
        for footing in structure.near(wall.solid, Footing):
            if wall in footing.carries:
                low = mesh.points[mesh.points[:, 2] <= max(footing.solid.top, wall.solid.bottom) + 1]
                on = low[shapely.dwithin(footing.solid.footprint, as_points(low[:, :2]), GAP)]
                yield Joint(wall, footing, on if len(on) else np.append(footing.centre[:2], wall.solid.bottom)[None])
        for other in structure.near(wall.solid, Wall):
            if order.get(other, -1) > order[wall]:
                options = (Joint(a, b, _edge_points(meshes[a], b)) for a, b in ((wall, other), (other, wall)))
                joint = max(options, key=lambda option: len(option.points))
                points = joint.points
                for third in joined[wall] & joined[other]:
                    points = points[~_within(third, points)]
                yield Joint(joint.first, joint.second, points)


def _edge_points(mesh: SurfaceMesh, other: Wall) -> Floats:
    """The nodes on a wall's boundary that touch another wall."""
    wall, points = mesh.member, mesh.points[mesh.boundary_nodes]
    facing = abs(wall.axes[2] @ other.axes[2])
    local = (points - other.origin) @ other.axes.T
    beside = np.abs(local[:, 2]) <= (other.thickness + facing * wall.thickness) / 2 + GAP + 1
    sideways = math.sqrt(max(1 - facing**2, 0)) * wall.thickness / 2
    reach = shapely.box(local[:, 0] - sideways - 1, local[:, 1] - 1, local[:, 0] + sideways + 1, local[:, 1] + 1)
    return points[beside & shapely.dwithin(other.outline, reach, GAP)]


def _within(member: Member, points: Floats) -> Bools:
    level = (points[:, 2] >= member.solid.bottom - GAP) & (points[:, 2] <= member.solid.top + GAP)
    return np.asarray(level & shapely.dwithin(member.solid.footprint, as_points(points[:, :2]), GAP))
