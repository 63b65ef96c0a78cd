"""The order in which to eliminate the equations, which decides the time and memory that a factorisation takes.

Nested dissection by planes: cut the structure where few nodes join the two parts, put those nodes last, and repeat in
each part. On wide floors this is several times faster than SuperLU's own minimum degree ordering.
"""

import numpy as np
from scipy import sparse

from engine.model.arrays import Bools, Floats, Ints

_SMALLEST_PART = 24  # nodes
_CUT_NORMALS = np.array([[0, 0, 1], [1, 0, 0], [0, 1, 0], [1, 1, 0], [1, -1, 0]], dtype=float)
_CUT_SHARES = np.array([0.4, 0.5, 0.6])  # of the nodes, on one side


def elimination_order(stiffness: sparse.csr_array, points: Floats) -> Ints:
    """Every freedom once, with those of a node together."""
    count = len(points)
    by_node = np.ones(stiffness.nnz, dtype=np.float32), stiffness.indices // 6, stiffness.indptr[::6].copy()
    joined = sparse.csr_array(by_node, shape=(count, count))
    joined.sum_duplicates()
    heights = points @ _CUT_NORMALS.T

    last_first = []
    parts = [(np.arange(count), joined)]
    while parts:
        nodes, joined = parts.pop()
        cut = _best_cut(joined, heights[nodes]) if len(nodes) > _SMALLEST_PART else None
        if cut is None:
            last_first.append(nodes)
            continue
        one, other = cut
        last_first.append(nodes[~(one | other)])
        parts += [(nodes[part], joined[part][:, part]) for part in cut]
    return (6 * np.concatenate(last_first[::-1])[:, None] + np.arange(6)).ravel()


def _best_cut(joined: sparse.csr_array, heights: Floats) -> tuple[Bools, Bools] | None:
    """Two parts that do not touch, as even as can be for the fewest nodes left between them."""
    levels = np.sort(heights, axis=0)[(_CUT_SHARES * len(heights)).astype(int)]
    below = (heights[:, None] <= levels).reshape(len(heights), -1)
    sides = np.hstack([below, ~below])
    between = sides & (joined @ (~sides).astype(np.float32) > 0)
    on_side, in_between = sides.sum(axis=0), between.sum(axis=0)
    merit = (on_side - in_between) * (len(heights) - on_side) / (in_between + 0.1)
    best = merit.argmax()
    return (sides[:, best] & ~between[:, best], ~sides[:, best]) if merit[best] > 0 else None
