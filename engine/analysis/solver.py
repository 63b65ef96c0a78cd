"""Linear statics: one factorisation for all load cases, and the forces that follow from the displacements."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu
from threadpoolctl import threadpool_limits

from engine.analysis import shell_element
from engine.analysis.assembly import ElementMatrix, chunks, load_vectors, stiffness_matrix
from engine.analysis.fe_model import FeLoads, FeModel
from engine.analysis.frame_element import frame_section_forces
from engine.analysis.link_element import link_forces
from engine.analysis.ordering import elimination_order
from engine.model.arrays import Floats, Ints

# The stiffness of a way of moving, over the diagonal stiffness of the freedoms that move. Round-off leaves a
# mechanism about 1e-16 of it, so a structure softer than this limit could not be solved to 1% in any case.
_NEGLIGIBLE_STIFFNESS = 1e-14


class Mechanism(Exception):
    """Part of the model can move without straining anything. `node` is the one that moves most."""

    def __init__(self, node: int) -> None:
        super().__init__(node)
        self.node = node

    def __str__(self) -> str:
        return f"the structure is a mechanism: nothing holds node {self.node}"


@dataclass(frozen=True, eq=False)
class Solution:
    """The methods take an array of element indices, and return all load cases along their first axis."""

    model: FeModel
    loads: FeLoads
    displacements: Floats  # (cases, nodes, 6)
    reactions: Floats  # (cases, supports, 6): of the ground on the structure, global axes, springs included
    order: Ints | None = None  # of elimination; it serves any model with the same mesh

    def frame_forces(self, elements: Ints) -> Floats:
        """(cases, n, 2, 6): N, Vy, Vz, T, My, Mz at the start and the end, in local axes.

        N is positive in tension, My with the -z face in tension and Mz with the -y face in tension. Vz = dMy/dx and
        Vy = dMz/dx. T is positive along the outward normal of the cut.
        """
        elements = _indices(elements)
        return frame_section_forces(self.model, elements, self.displacements, self.loads.frame[:, elements])

    def shell_moments(self, elements: Ints) -> Floats:
        """(cases, n, 3 corners, 3): the tensor mx, my, mxy in local axes, positive with the -z face in tension."""
        return self._recover(shell_element.shell_moment_matrix, elements, (3, 3))

    def shell_membrane(self, elements: Ints) -> Floats:
        """(cases, n, 3 corners, 3): nx, ny, nxy in local axes, positive in tension.

        Bending in the plane is recovered along local x and y, so lay the x axis along or across a pier or lintel.
        """
        return self._recover(shell_element.shell_membrane_matrix, elements, (3, 3))

    def shell_shears(self, elements: Ints) -> Floats:
        """(cases, n, 2): qx = dmx/dx + dmxy/dy and qy, in equilibrium with the load at every unsupported node.

        Two neighbours take the same twisting moment off the edge between them, so equilibrium is kept. A supported
        edge passes its twisting moment to the support; a free edge carries it as a shear along itself, as a slab does.
        """
        elements = _indices(elements)
        facing = self._facing_edges[elements]
        needed = np.union1d(elements, facing[facing >= 0] // 3)
        found = self._recover(shell_element.shell_transverse_matrix, needed, (2, 3))
        own = found[:, np.searchsorted(needed, elements)]
        beyond = found[:, np.searchsorted(needed, facing // 3), 1, facing % 3]
        twists = np.where(facing >= 0, (own[:, :, 1] + beyond) / 2, 0)
        return shell_element.shell_shear(self.model, elements, own[:, :, 0], twists)

    def shell_nodal_forces(self, elements: Ints) -> Floats:
        """(cases, n, 3, 6): what each node exerts on the element, in global axes."""
        return self._recover(shell_element.shell_stiffness, elements, (3, 6))

    def link_forces(self, links: Ints) -> Floats:
        """(cases, n, 6): what side 0 exerts on side 1, about the link's point, in global axes."""
        return link_forces(self.model, _indices(links), self.displacements)

    @cached_property
    def _facing_edges(self) -> Ints:
        return shell_element.shell_facing_edges(self.model)

    def _recover(self, matrix_of: ElementMatrix, elements: Ints, shape: tuple[int, int]) -> Floats:
        elements, cases = _indices(elements), len(self.displacements)
        results = np.empty((cases, len(elements), shape[0] * shape[1]))
        for chunk in chunks(len(elements)):
            nodes = self.model.shells.nodes[elements[chunk]]
            moved = self.displacements[:, nodes].reshape(cases, len(nodes), 18).transpose(1, 0, 2)
            results[:, chunk] = (moved @ matrix_of(self.model, elements[chunk]).mT).transpose(1, 0, 2)
        return results.reshape(cases, len(elements), *shape)


def solve(model: FeModel, loads: FeLoads, order: Ints | None = None) -> Solution:
    """Raises Mechanism if any part of the model is free to move, whether or not a load pushes it."""
    supports, cases, size = model.supports, len(loads.nodal), 6 * len(model.points)
    supported = (6 * supports.nodes[:, None] + np.arange(6)).ravel()
    is_fixed = np.isinf(supports.stiffness).ravel()
    forces = load_vectors(model, loads).reshape(cases, size)
    if not np.isfinite(forces).all():
        raise ValueError("a load is not a finite number")

    displacements = np.zeros((cases, size))
    with threadpool_limits(1, "blas"):  # the dense blocks are small, and threads wait on each other
        springs = _support_springs(model)
        stiffness = stiffness_matrix(model) + springs
        at_supports = stiffness[supported]
        order = elimination_order(stiffness, model.points) if order is None else order
        free = order[~np.isin(order, supported[is_fixed])]
        stiffness = stiffness[free][:, free]
        if len(free):
            displacements[:, free] = _factorise(stiffness, free).solve(forces[:, free].T).T

    moved = displacements.T
    held = np.where(is_fixed, (at_supports @ moved).T - forces[:, supported], 0)
    reactions = (held - (springs[supported] @ moved).T).reshape(cases, len(supports.nodes), 6)
    return Solution(model, loads, displacements.reshape(cases, len(model.points), 6), reactions, order)


def _indices(elements: Ints) -> Ints:
    """An empty list would otherwise be an array of floats."""
    return np.asarray(elements, dtype=np.int64)


def _support_springs(model: FeModel) -> sparse.csr_array:
    supports, size = model.supports, 6 * len(model.points)
    if len(np.unique(supports.nodes)) < len(supports.nodes):
        raise ValueError("a node has more than one support")
    fixed = np.isinf(supports.stiffness)
    if ((fixed[:, [0, 3]] != fixed[:, [1, 4]]).any(axis=1) & (supports.angle != 0)).any():
        raise ValueError("a turned support must fix x and y together or not at all")
    turn = np.tile(np.eye(6), (len(supports.nodes), 1, 1))
    for x, y in ((0, 1), (3, 4)):
        turn[:, x, x] = turn[:, y, y] = np.cos(supports.angle)
        turn[:, x, y], turn[:, y, x] = np.sin(supports.angle), -np.sin(supports.angle)
    blocks = turn.mT @ (np.where(fixed, 0, supports.stiffness)[:, :, None] * turn)
    support, row, column = np.nonzero(blocks)
    first = 6 * supports.nodes[support]
    return sparse.csr_array((blocks[support, row, column], (first + row, first + column)), shape=(size, size))


def _factorise(stiffness: sparse.csr_array, freedoms: Ints) -> SuperLU:
    """SuperLU factorises a mechanism without complaint, so the softest way of moving is found and measured.

    Single pivots do not tell: round-off from a rigid link can leave a mechanism a larger pivot, beside its diagonal,
    than a sound slender member has.
    """
    if not np.isfinite(stiffness.data).all():
        raise ValueError("a stiffness is not a finite number")
    diagonal = stiffness.diagonal()
    if diagonal.min() <= 0:
        raise Mechanism(int(freedoms[diagonal.argmin()] // 6))
    try:
        factors, singular = _lu(stiffness), False
    except RuntimeError as error:
        if "singular" not in str(error):
            raise
        factors, singular = _lu(stiffness + sparse.diags_array(diagonal * _NEGLIGIBLE_STIFFNESS)), True

    # Two steps of inverse iteration from a start that has some of every mode.
    scale = np.sqrt(diagonal)
    mode = np.random.default_rng(0).standard_normal(len(scale))
    for _ in range(2):
        mode = scale * factors.solve(scale * mode / np.linalg.norm(mode))
    if singular or not np.linalg.norm(mode) < 1 / _NEGLIGIBLE_STIFFNESS:
        # Radians beside millimetres: a rotation decides only where nothing travels.
        raise Mechanism(int(freedoms[np.abs(mode / scale).argmax()] // 6))
    return factors


def _lu(stiffness: sparse.csr_array) -> SuperLU:
    by_column = stiffness.T  # the same matrix, being symmetric, with no copy
    return splu(by_column, permc_spec="NATURAL", diag_pivot_thresh=0, options={"SymmetricMode": True})
