"""Gathers elements and loads onto the model's freedoms, numbered 6 * node + direction."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from engine.analysis.fe_model import FeLoads, FeModel
from engine.analysis.frame_element import frame_nodal_loads, frame_stiffness
from engine.analysis.link_element import link_stiffness
from engine.analysis.shell_element import shell_stiffness
from engine.model.arrays import Floats, Ints

ElementMatrix = Callable[[FeModel, Ints], Floats]

_CHUNK = 1024  # elements at a time: their matrices then stay in the processor's cache


def chunks(count: int) -> Iterator[slice]:
    return (slice(first, first + _CHUNK) for first in range(0, count, _CHUNK))


def stiffness_matrix(model: FeModel) -> sparse.csr_array:
    """Of the frames, shells and links, without the supports. No zero is stored."""
    frames = _assemble(model, model.frames.nodes, frame_stiffness)
    return _assemble(model, model.shells.nodes, shell_stiffness) + (frames + link_stiffness(model))


def load_vectors(model: FeModel, loads: FeLoads) -> Floats:
    """(cases, nodes, 6): the nodal loads plus the equivalent of the loads on frames."""
    total = loads.nodal.astype(float)
    loaded = np.flatnonzero(loads.frame.any(axis=(0, 2)))
    if len(loaded):
        at_ends = frame_nodal_loads(model, loaded, loads.frame[:, loaded])
        np.add.at(total.transpose(1, 0, 2), model.frames.nodes[loaded], at_ends.transpose(1, 2, 0, 3))
    return total


def _assemble(model: FeModel, nodes: Ints, stiffness_of: ElementMatrix) -> sparse.csr_array:
    """Sums 6 by 6 blocks by pair of nodes, which leaves 36 times fewer indices to sort than single entries would."""
    count, size = len(model.points), 6 * len(model.points)
    if not len(nodes):
        return sparse.csr_array((size, size))
    elements, corners = np.arange(len(nodes)), nodes.shape[1]
    pairs, slots = np.unique(nodes[:, :, None].astype(np.int64) * count + nodes[:, None, :], return_inverse=True)
    slots = slots.reshape(len(nodes), corners, 1, corners, 1)
    within_block = np.arange(36).reshape(6, 1, 6)
    blocks = np.zeros(36 * len(pairs))
    for chunk in chunks(len(nodes)):
        np.add.at(blocks, (36 * slots[chunk] + within_block).ravel(), stiffness_of(model, elements[chunk]).ravel())
    row_starts = np.searchsorted(pairs, np.arange(count + 1) * count).astype(np.int32)
    columns = (pairs % count).astype(np.int32)
    matrix = sparse.bsr_array((blocks.reshape(-1, 6, 6), columns, row_starts), shape=(size, size)).tocsr()
    matrix.eliminate_zeros()
    return matrix
