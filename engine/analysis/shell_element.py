"""The flat shell triangle: a plate and a membrane in one plane, turned to global axes.

Every matrix here acts on an element's 18 global freedoms, node by node.
"""

import numpy as np

from engine.analysis.fe_model import FeModel
from engine.analysis.membrane_element import Membranes
from engine.analysis.plate_element import Plates
from engine.analysis.triangles import NEXT, PREVIOUS, Triangles
from engine.model.arrays import Bools, Floats, Ints

_ROUND_OFF = 1e-13
_COPLANAR = 0.99  # cosine of the greatest fold across which two shells are still one plate


def shell_axes(model: FeModel, elements: Ints) -> Floats:
    """(n, 3, 3) whose rows are local x, y and z."""
    corners = model.points[model.shells.nodes[elements]]
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    z = _unit_cross(first, second, elements, "has no area")
    y = _unit_cross(z, model.shells.x_axis[elements], elements, "is normal to its x axis")
    axes = np.stack([np.cross(y, z), y, z], axis=1)
    axes[np.abs(axes) < _ROUND_OFF] = 0  # so that a level slab's bending and stretching stay exactly apart
    return axes


def shell_stiffness(model: FeModel, elements: Ints) -> Floats:
    """(n, 18, 18)."""
    axes, plates, membranes = _flatten(model, elements)
    to_plate, to_membrane = _to_plate(axes), _to_membrane(axes)
    return to_plate.mT @ plates.stiffness() @ to_plate + to_membrane.mT @ membranes.stiffness() @ to_membrane


def shell_moment_matrix(model: FeModel, elements: Ints) -> Floats:
    """(n, 9, 18): mx, my, mxy at each corner."""
    axes, plates, _ = _flatten(model, elements)
    return plates.moments().reshape(-1, 9, 9) @ _to_plate(axes)


def shell_membrane_matrix(model: FeModel, elements: Ints) -> Floats:
    """(n, 9, 18): nx, ny, nxy at each corner."""
    axes, _, membranes = _flatten(model, elements)
    return membranes.forces().reshape(-1, 9, 9) @ _to_membrane(axes)


def shell_transverse_matrix(model: FeModel, elements: Ints) -> Floats:
    """(n, 6, 18): the force along local z at each node, then the twisting force pair of each edge."""
    axes, plates, _ = _flatten(model, elements)
    return np.concatenate([plates.stiffness()[:, 0::3], plates.edge_twists()], axis=1) @ _to_plate(axes)


def shell_shear(model: FeModel, elements: Ints, forces: Floats, twists: Floats) -> Floats:
    """(cases, n, 2): the uniform shear equivalent to the nodal `forces` less the edges' `twists`, both (cases, n, 3).

    A thin triangle under uniform moment has no shear, yet has corner forces as large as that moment: they stand for
    the twisting moments on its edges. Left in, they would read as a shear that grows as the mesh is refined.
    """
    shape = _flatten(model, elements)[1].shape
    from_shear = forces + twists - twists[..., PREVIOUS]
    return -np.einsum("cnk,nkd->cnd", from_shear, shape.corners / shape.area[:, None, None])


def shell_facing_edges(model: FeModel) -> Ints:
    """(shells, 3): for each edge, 3 * shell + edge of the one that continues the same plate beyond it.

    Where the plate stops, an edge faces itself if something else holds both its ends, and has -1 if it is free.
    """
    nodes = model.shells.nodes.astype(np.int64)
    keys = (np.minimum(nodes, nodes[:, NEXT]) * len(model.points) + np.maximum(nodes, nodes[:, NEXT])).ravel()
    order = np.argsort(keys, kind="stable")
    normals = shell_axes(model, np.arange(len(nodes)))[:, 2]
    facing = np.full(len(keys), -1)
    at_joint = np.zeros(len(keys), dtype=bool)
    for gap in range(1, 4):  # up to four shells meet on an edge, where a wall passes through a slab
        one, other = order[:-gap], order[gap:]
        meet = keys[one] == keys[other]
        at_joint[one[meet]] = at_joint[other[meet]] = True
        paired = meet & (facing[one] < 0) & (facing[other] < 0)
        paired &= np.abs((normals[one // 3] * normals[other // 3]).sum(axis=1)) > _COPLANAR
        facing[one[paired]], facing[other[paired]] = other[paired], one[paired]
    held = _held_nodes(model)
    on_support = (facing < 0) & (at_joint | (held[nodes] & held[nodes[:, NEXT]]).ravel())
    facing[on_support] = np.flatnonzero(on_support)
    return facing.reshape(-1, 3)


def _held_nodes(model: FeModel) -> Bools:
    """Those on a frame, a link or a rigid vertical support. A raft's bed of springs leaves its edges free."""
    held = np.zeros(len(model.points), dtype=bool)
    held[model.frames.nodes] = True
    held[model.links.nodes[model.links.weights != 0]] = True
    held[model.supports.nodes[model.supports.stiffness[:, 2] == np.inf]] = True
    return held


def _unit_cross(a: Floats, b: Floats, elements: Ints, fault: str) -> Floats:
    cross = np.cross(a, b)
    size = np.linalg.norm(cross, axis=1)
    sound = size > 1e-9 * np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1)
    if not sound.all():
        raise ValueError(f"shell element {elements[np.argmin(sound)]} {fault}")
    return cross / size[:, None]


def _flatten(model: FeModel, elements: Ints) -> tuple[Floats, Plates, Membranes]:
    shells, axes = model.shells, shell_axes(model, elements)
    corners = model.points[shells.nodes[elements]]
    shape = Triangles((corners - corners[:, :1]) @ axes[:, :2].mT)
    plates = Plates(shape, shells.bending[elements], shells.shear[elements])
    return axes, plates, Membranes(shape, shells.membrane[elements])


def _to_plate(axes: Floats) -> Floats:
    at_node = np.zeros((len(axes), 3, 6))
    at_node[:, 0, :3], at_node[:, 1:, 3:] = axes[:, 2], axes[:, :2]
    return _at_each_node(at_node)


def _to_membrane(axes: Floats) -> Floats:
    at_node = np.zeros((len(axes), 3, 6))
    at_node[:, :2, :3], at_node[:, 2, 3:] = axes[:, :2], axes[:, 2]
    return _at_each_node(at_node)


def _at_each_node(block: Floats) -> Floats:
    whole = np.zeros((len(block), 9, 18))
    for node in range(3):
        whole[:, 3 * node : 3 * node + 3, 6 * node : 6 * node + 6] = block
    return whole
