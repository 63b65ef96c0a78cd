"""Small finite element models for the tests of the analysis core."""

import numpy as np
from scipy.spatial.transform import Rotation

from engine.analysis.fe_model import FeLoads, FeModel, Frames, Links, Shells, Supports
from engine.analysis.link_element import RIGID_ROTATION, RIGID_TRANSLATION

E, POISSON = 30_000.0, 0.2
G = E / (2 * (1 + POISSON))
FIXED = [np.inf] * 6
RIGID = [RIGID_TRANSLATION] * 3 + [RIGID_ROTATION] * 3
SKEW = Rotation.from_rotvec([0.4, -0.9, 0.7]).as_matrix()


def each(value, count, *shape):
    return np.broadcast_to(np.asarray(value, dtype=float), (count, *shape)).copy()


def rectangle(width, depth):
    """EA, GAy, GAz, GJ, EIy, EIz of a section with its depth along local z."""
    area, thin, thick = width * depth, min(width, depth), max(width, depth)
    torsion = thick * thin**3 * (1 / 3 - 0.21 * thin / thick)
    return np.array(
        [E * area, G * area / 1.2, G * area / 1.2, G * torsion, E * area * depth**2 / 12, E * area * width**2 / 12]
    )


def plane_stress(poisson=POISSON):
    return E / (1 - poisson**2) * np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])


def frames(nodes=(), rigidity=0, up=(0, 0, 1)):
    nodes = np.array(nodes, dtype=int).reshape(-1, 2)
    return Frames(nodes, each(up, len(nodes), 3), each(rigidity, len(nodes), 6))


def shells(nodes=(), thickness=200.0, poisson=POISSON, x_axis=(1, 0, 0)):
    nodes = np.array(nodes, dtype=int).reshape(-1, 3)
    count, material = len(nodes), plane_stress(poisson)
    membrane, bending = each(material * thickness, count, 3, 3), each(material * thickness**3 / 12, count, 3, 3)
    return Shells(nodes, each(x_axis, count, 3), membrane, bending, each(material[2, 2] * thickness / 1.2, count, 2))


def links(point=(), pairs=(), stiffness=RIGID):
    """Each joins one node to one node."""
    pairs = np.array(pairs, dtype=int).reshape(-1, 2, 1)
    count = len(pairs)
    point = np.array(point, dtype=float).reshape(count, 3)
    return Links(point, np.repeat(pairs, 3, axis=2), each([1, 0, 0], count, 2, 3), each(stiffness, count, 6))


def supports(nodes=(), stiffness=FIXED, angle=0):
    nodes = np.array(nodes, dtype=int)
    return Supports(nodes, each(stiffness, len(nodes), 6), each(angle, len(nodes)))


def fixing(mask):
    """Supports on every node, from a (nodes, 6) mask of fixed freedoms."""
    return supports(np.arange(len(mask)), np.where(mask, np.inf, 0))


def build(points, **parts):
    empty = {"frames": frames(), "shells": shells(), "links": links(), "supports": supports()}
    return FeModel(np.array(points, dtype=float), **(empty | parts))


def no_loads(model, cases=1):
    return FeLoads(np.zeros((cases, len(model.points), 6)), np.zeros((cases, len(model.frames.nodes), 3)))


def grid(length, width, along, across, distortion=0.0):
    """Points and triangles of a rectangle in the x-y plane; `distortion` moves inner points by that part of a cell."""
    i, j = (index.ravel() for index in np.indices((along + 1, across + 1)))
    inner = (i % along > 0) & (j % across > 0)
    shift = np.random.default_rng(1).uniform(-distortion, distortion, (2, len(i))) * inner
    points = np.column_stack([(i + shift[0]) * length / along, (j + shift[1]) * width / across, 0.0 * i])
    first = np.flatnonzero((i < along) & (j < across))[:, None]
    return points, (first + np.array([0, across + 1, across + 2, 0, across + 2, 1])).reshape(-1, 3)


def pressure(model, intensity):
    """A downward pressure on every shell, a third to each corner."""
    corners = model.points[model.shells.nodes]
    area = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1) / 2
    loads = no_loads(model)
    np.add.at(loads.nodal[0, :, 2], model.shells.nodes, -intensity * area[:, None] / 3)
    return loads


def every(elements):
    return np.arange(len(elements.nodes))


def resultant(points, forces):
    """Total force and moment about the origin of (..., n, 6) forces at n points."""
    moments = forces[..., 3:] + np.cross(points, forces[..., :3])
    return np.concatenate([forces[..., :3], moments], axis=-1).sum(axis=-2)
