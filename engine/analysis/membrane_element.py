"""Felippa's optimal ANDES membrane triangle. The freedoms are u, v and the drilling rotation at each corner.

Its stiffness is a basic part, which takes uniform stress exactly, plus a higher-order part, which resists the corners
turning apart from the element as a whole and is tuned so that a rectangle of two triangles bends exactly.
"""

from dataclasses import dataclass

import numpy as np

from engine.analysis.triangles import NEXT, PREVIOUS, Triangles, linear_field_stiffness, symmetric_product
from engine.model.arrays import Floats

_EDGE_BULGE = 1.5  # Felippa's alpha_b
# Felippa's beta_1 to beta_9: strain along each edge (rows) at the first corner, from the turn of each corner (columns).
_FIRST_CORNER = np.array([[1.0, 2.0, 1.0], [0.0, 1.0, -1.0], [-1.0, -1.0, -2.0]])
_EDGE_STRAINS = np.stack([np.roll(_FIRST_CORNER, corner, axis=(0, 1)) for corner in range(3)])


@dataclass(frozen=True, eq=False)
class Membranes:
    shape: Triangles
    rigidity: Floats  # (n, 3, 3)

    def stiffness(self) -> Floats:
        """(n, 9, 9)."""
        area, mean, turns = self.shape.area, self._mean_strain(), self._corner_turns()
        basic = mean.mT @ (self.rigidity * area[:, None, None]) @ mean
        against_turns = linear_field_stiffness(area * self._higher_order_scale(), self._turn_strains(), self.rigidity)
        return basic + turns.mT @ against_turns @ turns

    def forces(self) -> Floats:
        """(n, 3 corners, 3, 9): nx, ny, nxy per unit of each freedom.

        The element's own strains are tuned for energy: one element deep, they give 0.5 or 1.5 times the extreme
        fibre stress. So the field is fitted afresh, as uniform stress plus pure bending along x and along y, with
        the gradient of the drilling rotation as the two curvatures.
        """
        shape = self.shape
        x, y = (shape.corners - shape.corners.mean(axis=1, keepdims=True)).transpose(2, 0, 1)
        poisson_x, poisson_y = self._poisson_ratios()[..., None]
        zero = np.zeros_like(x)
        # Of a unit curvature along x and along y: the corners' movements, and the strains there.
        moves = np.stack(
            [
                np.stack([-x * y, (x**2 + poisson_x * y**2) / 2, zero], axis=2),
                np.stack([-(y**2 + poisson_y * x**2) / 2, x * y, zero], axis=2),
            ],
            axis=3,
        ).reshape(-1, 9, 2)
        strains = np.stack(
            [np.stack([-y, poisson_x * y, zero], axis=2), np.stack([-poisson_y * x, x, zero], axis=2)], axis=3
        )
        linear = self._linear_strain()
        at_corners = np.repeat(linear[:, None], 3, axis=1)
        at_corners[..., 2::3] = (strains - (linear @ moves)[:, None]) @ shape.gradients.mT[:, None]
        return self.rigidity[:, None] @ at_corners

    def _linear_strain(self) -> Floats:
        """(n, 3, 9): of the displacement field that is linear between the corners."""
        gradients = self.shape.gradients
        strain = np.zeros((len(gradients), 3, 9))
        strain[:, :, 0::3] = symmetric_product(np.array([1.0, 0.0]), gradients).mT
        strain[:, :, 1::3] = symmetric_product(np.array([0.0, 1.0]), gradients).mT
        return strain

    def _mean_strain(self) -> Floats:
        """(n, 3, 9)."""
        shape, strain = self.shape, self._linear_strain()
        # An edge bows outwards as its end turns further than its start.
        outward = shape.normals * shape.lengths[..., None]
        bowing = symmetric_product(outward, outward) * (_EDGE_BULGE / 12 / shape.area)[:, None, None]
        strain[:, :, 2::3] = (bowing[:, PREVIOUS] - bowing).mT
        return strain

    def _corner_turns(self) -> Floats:
        """(n, 3, 9): each drilling rotation less the rotation of the linear displacement field."""
        gradients = self.shape.gradients
        turns = np.empty((len(gradients), 3, 9))
        turns[:, :, 0::3] = gradients[:, None, :, 1] / 2
        turns[:, :, 1::3] = -gradients[:, None, :, 0] / 2
        turns[:, :, 2::3] = np.eye(3)
        return turns

    def _turn_strains(self) -> Floats:
        """(n, 3 corners, 3, 3 turns)."""
        gradients = self.shape.gradients
        # The strain that stretches one edge and leaves the other two as they are, over that edge's length squared.
        of_edges = -symmetric_product(gradients, gradients[:, NEXT]).mT
        return (of_edges * (2 / 3 * self.shape.area)[:, None, None])[:, None] @ _EDGE_STRAINS

    def _higher_order_scale(self) -> Floats:
        """9/4 of Felippa's beta_0; an orthotropic sheet takes the geometric mean of its two Poisson ratios."""
        return 2.25 * np.maximum((1 - 4 * self._poisson_ratios().prod(axis=0)) / 2, 0.01)

    def _poisson_ratios(self) -> Floats:
        """(2, n): under stress along x, and along y."""
        across = self.rigidity[:, [1, 0], [1, 0]].T
        return np.divide(self.rigidity[:, 0, 1], across, out=np.zeros(across.shape), where=across > 0)
