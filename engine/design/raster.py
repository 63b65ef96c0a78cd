"""A plate's results on a regular grid, where they can be averaged over strips."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
import shapely
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from engine.analysis.meshes import SurfaceMesh
from engine.model.arrays import Bools, Floats, Ints
from engine.model.loading import Peak

CELL = 100.0

Grid = TypeVar("Grid", Floats, Bools)


@dataclass(frozen=True, eq=False)
class Raster:
    """Arrays are indexed [u, v]."""

    mesh: SurfaceMesh

    @cached_property
    def lines(self) -> tuple[Floats, Floats]:
        u0, v0, u1, v1 = self.mesh.member.outline.bounds
        u, v = (
            (a + b) / 2 + CELL * (np.arange(n) - (n - 1) / 2)
            for a, b in ((u0, u1), (v0, v1))
            for n in [math.ceil((b - a) / CELL - 0.01)]
        )
        return u, v

    def covered_by(self, region: BaseGeometry) -> Bools:
        shapely.prepare(region)
        return np.asarray(shapely.contains_xy(region, self.lines[0][:, None], self.lines[1]))

    @cached_property
    def inside(self) -> Bools:
        return self.covered_by(self.mesh.member.outline)

    @cached_property
    def points(self) -> Floats:
        """(u, v, 2)."""
        return np.stack(np.meshgrid(*self.lines, indexing="ij"), axis=-1)

    @cached_property
    def _located(self) -> tuple[Ints, Floats]:
        """The element of each cell inside, and its barycentric weights. Each element tries the cells in its box."""
        corners, origin = self.mesh.corners, self.points[0, 0]
        first = np.maximum(np.ceil((corners.min(axis=1) - origin) / CELL).astype(int), 0)
        after = np.minimum(np.floor((corners.max(axis=1) - origin) / CELL).astype(int) + 1, self.inside.shape)
        sides = np.maximum(after - first, 0)
        counts = sides.prod(axis=1)
        element = np.repeat(np.arange(len(corners)), counts)
        rank = np.arange(len(element)) - np.repeat(np.cumsum(counts) - counts, counts)
        cells = first[element] + np.column_stack(np.divmod(rank, sides[element, 1]))
        spokes = corners[element] - (origin + CELL * cells)[:, None]
        ahead, behind = spokes[:, [1, 2, 0]], spokes[:, [2, 0, 1]]
        shares = (ahead[..., 0] * behind[..., 1] - ahead[..., 1] * behind[..., 0]) / (
            2 * self.mesh.areas[element, None]
        )
        hit = shares.min(axis=1) > -1e-9
        elements, weights = np.full(self.inside.shape, -1), np.zeros((*self.inside.shape, 3))
        elements[*cells[hit].T], weights[*cells[hit].T] = element[hit], shares[hit]
        missed = self.inside & (elements < 0)  # the mesh smooths over small steps in the edge
        elements[missed], weights[missed] = self.mesh.locate(self.points[missed])
        return elements[self.inside], weights[self.inside]

    def of(self, values: Floats) -> Floats:
        """From a value for each element, or for each of its corners. Zero outside the plate."""
        element, weights = self._located
        grid = np.zeros(self.inside.shape)
        grid[self.inside] = values[element] if values.ndim == 1 else (values[element] * weights).sum(axis=1)
        return grid

    def of_peak(self, peak: Peak) -> Peak:
        combination = peak.combination.reshape(len(peak.combination), -1)[:, 0]
        return Peak(self.of(peak.value), self.of(combination.astype(float)).astype(int))

    def cells_at(self, points: Floats) -> tuple[Ints, Ints]:
        u, v = (
            np.clip(np.rint((points[..., i] - line[0]) / CELL).astype(int), 0, len(line) - 1)
            for i, line in enumerate(self.lines)
        )
        return u, v


def strip_total(values: Floats, axis: int, width: float) -> Floats:
    """The sum of the cells within `width` along an axis."""
    size = 2 * round(width / CELL / 2) + 1
    return np.asarray(size * ndimage.uniform_filter1d(values, size, axis, mode="constant"))


def strip_average(values: Floats, counted: Bools, axis: int, width: float) -> Floats:
    """The mean of the counted cells within `width` along an axis; zero where there are none."""
    weight = strip_total(counted * 1.0, axis, width)
    return np.where(weight > 0.5, strip_total(values * counted, axis, width) / np.maximum(weight, 0.5), 0.0)


def line_of_cells(count: int, axis: int) -> Bools:
    return np.ones((count, 1) if axis == 0 else (1, count), bool)


def shifted(grid: Grid, cells: int, axis: int) -> Grid:
    """Moved along an axis, with zeros coming in."""
    moved = np.roll(grid, cells, axis)
    np.moveaxis(moved, axis, 0)[slice(0, cells) if cells > 0 else slice(cells, None)] = 0
    return moved


def carried_to_faces(values: Floats, free: Bools, support: Bools, axis: int) -> tuple[Floats, Bools]:
    """Extend values one cell into each support, since the peak at its face lies between cells."""
    values, counted = values * free, free.copy()
    carried = values
    for step in (1, -1):
        near, far = shifted(values, step, axis), shifted(values, 2 * step, axis)
        beside = support & shifted(free, step, axis)
        reached = np.where(shifted(free, 2 * step, axis), np.maximum(2 * near - far, near), near)
        carried = np.where(beside, np.where(counted, np.maximum(carried, reached), reached), carried)
        counted |= beside
    return carried, counted
