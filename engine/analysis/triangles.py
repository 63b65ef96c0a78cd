"""Plane geometry that the plate and the membrane share. Edge k runs from corner k to the next corner."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.model.arrays import Floats

NEXT = np.array([1, 2, 0])
PREVIOUS = np.array([2, 0, 1])


@dataclass(frozen=True, eq=False)
class Triangles:
    corners: Floats  # (n, 3, 2), anticlockwise

    @cached_property
    def edges(self) -> Floats:
        return self.corners[:, NEXT] - self.corners

    @cached_property
    def lengths(self) -> Floats:
        return np.hypot(self.edges[..., 0], self.edges[..., 1])

    @cached_property
    def tangents(self) -> Floats:
        return self.edges / self.lengths[..., None]

    @cached_property
    def normals(self) -> Floats:
        """Outward, of each edge."""
        return self.tangents[..., ::-1] * [1, -1]

    @cached_property
    def area(self) -> Floats:
        first, second = self.edges[:, 0], self.edges[:, 1]
        return (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2

    @cached_property
    def gradients(self) -> Floats:
        """(n, 3, 2): of the linear function that is one at a corner and zero at the other two."""
        return self.edges[:, NEXT, ::-1] * [-1, 1] / (2 * self.area[:, None, None])


def symmetric_product(a: Floats, b: Floats) -> Floats:
    """The strain (xx, yy, engineering xy) of a field along `a` whose size has the gradient `b`."""
    ax, ay, bx, by = a[..., 0], a[..., 1], b[..., 0], b[..., 1]
    return np.stack([ax * bx, ay * by, ax * by + ay * bx], axis=-1)


def linear_field_stiffness(area: Floats, at_corners: Floats, rigidity: Floats) -> Floats:
    """The exact integral of B'DB where B varies linearly between its values `at_corners` (n, 3, strains, freedoms)."""
    count, _, strains, freedoms = at_corners.shape
    weighted = rigidity[:, None] @ (at_corners + at_corners.sum(axis=1, keepdims=True))
    stacked = (count, 3 * strains, freedoms)
    return at_corners.reshape(stacked).mT @ weighted.reshape(stacked) * (area / 12)[:, None, None]
