"""Katili's discrete Kirchhoff-Mindlin triangle (DKMT), for thin and thick plates.

The freedoms are w, rx, ry at each corner. The tilt of the normal, (ry, -rx), is linear plus one quadratic bulge along
each edge, whose size follows from treating that edge as a Timoshenko beam.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.analysis.triangles import NEXT, PREVIOUS, Triangles, linear_field_stiffness, symmetric_product
from engine.model.arrays import Floats

_EDGES = np.arange(3)
_TILT_OF_RX, _TILT_OF_RY = np.array([0.0, -1.0]), np.array([1.0, 0.0])


@dataclass(frozen=True, eq=False)
class Plates:
    shape: Triangles
    bending: Floats  # (n, 3, 3)
    shear: Floats  # (n, 2)

    def stiffness(self) -> Floats:
        """(n, 9, 9)."""
        area = self.shape.area
        in_bending = linear_field_stiffness(area, self._curvatures, self.bending)
        return in_bending + linear_field_stiffness(area, self._shear_strains(), self.shear[:, :, None] * np.eye(2))

    def moments(self) -> Floats:
        """(n, 3 corners, 3, 9): mx, my, mxy per unit of each freedom, positive with the -z face in tension."""
        return -self.bending[:, None] @ self._curvatures

    def edge_twists(self) -> Floats:
        """(n, 3 edges, 9): the twisting moment on each edge, as the size of the pair of forces it puts on its ends."""
        moments = self.moments()
        at_middle = (moments + moments[:, NEXT]) / 2
        across = symmetric_product(self.shape.normals, self.shape.tangents) * self._bending_share[..., None]
        return (across[:, :, None] @ at_middle)[:, :, 0]

    @cached_property
    def _bending_share(self) -> Floats:
        """(n, 3): how much of an edge's sway is bending and not shear; one for a thin plate."""
        tangents = self.shape.tangents
        along = symmetric_product(tangents, tangents)
        flexural = 12 * ((along @ self.bending) * along).sum(axis=2)
        shearing = (tangents**2 * self.shear[:, None]).sum(axis=2) * self.shape.lengths**2
        total = flexural + shearing
        return np.divide(shearing, total, out=np.ones_like(total), where=total > 0)

    @cached_property
    def _sways(self) -> Floats:
        """(n, 3 edges, 9): the slope of each edge's chord plus the mean tilt of its ends along it."""
        lengths, tangents = self.shape.lengths, self.shape.tangents
        sways = np.zeros((len(lengths), 3, 9))
        for end, sign in ((_EDGES, -1), (NEXT, 1)):
            sways[:, _EDGES, 3 * end] = sign / lengths
            sways[:, _EDGES, 3 * end + 1] = tangents @ _TILT_OF_RX / 2
            sways[:, _EDGES, 3 * end + 2] = tangents @ _TILT_OF_RY / 2
        return sways

    @cached_property
    def _curvatures(self) -> Floats:
        """(n, 3 corners, 3, 9)."""
        gradients, tangents = self.shape.gradients, self.shape.tangents
        uniform = np.zeros((len(gradients), 3, 9))
        uniform[:, :, 1::3] = symmetric_product(_TILT_OF_RX, gradients).mT
        uniform[:, :, 2::3] = symmetric_product(_TILT_OF_RY, gradients).mT
        # The bulge 4 Ni Nj of an edge has the gradient 4 grad Nj at corner i, and none at the far corner.
        of_bulges = np.zeros((len(gradients), 3, 3, 3))  # corner, edge, component
        of_bulges[:, _EDGES, _EDGES] = 4 * symmetric_product(tangents, gradients[:, NEXT])
        of_bulges[:, NEXT, _EDGES] = 4 * symmetric_product(tangents, gradients)
        bulges = -1.5 * self._bending_share[..., None] * self._sways
        return uniform[:, None] + of_bulges.mT @ bulges[:, None]

    def _shear_strains(self) -> Floats:
        """(n, 3 corners, 2, 9): the linear field whose component along each edge is that edge's own shear strain."""
        slip = ((1 - self._bending_share) * self.shape.lengths)[..., None] * self._sways
        gradients = self.shape.gradients[..., None]
        return gradients[:, NEXT] * slip[:, :, None] - gradients[:, PREVIOUS] * slip[:, PREVIOUS, None]
