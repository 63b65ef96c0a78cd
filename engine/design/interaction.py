"""Axial load with bending about both axes, by strain compatibility, for sections symmetric about both."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from engine.codes import ConcreteCode
from engine.model.arrays import Floats
from engine.model.bars import bar_area
from engine.model.checks import UNBOUNDED
from engine.model.materials import STEEL_MODULUS
from engine.model.sections import Section

_ANGLES = np.linspace(0, math.pi / 2, 19)
_BLOCK_SHARES = np.concatenate(
    [np.geomspace(0.002, 0.1, 14)[:-1], np.linspace(0.1, 1, 55), [1.1, 1.3, 1.6, 2.2, 4, 20]]
)
_FIBRES = 32

BarPattern = tuple[tuple[float, float], ...]  # y and z of each bar


@dataclass(frozen=True, eq=False)
class Interaction:
    """Design strengths on a quarter of the surface: (neutral axis angles, depths). Compression is positive."""

    axial: Floats
    moment_y: Floats
    moment_z: Floats
    axial_limit: float

    def moments_at(self, axial: Floats, angle: int) -> tuple[Floats, Floats]:
        y, z = (np.interp(axial, self.axial[angle], m[angle], left=0, right=0) for m in (self.moment_y, self.moment_z))
        return y, z

    def ratio(self, axial: Floats, moment_y: Floats, moment_z: Floats) -> Floats:
        """The moment, over the strength in the same direction at the same axial load; or the tension over its own."""
        y, z = np.array([self.moments_at(axial, angle) for angle in range(len(_ANGLES))]).transpose(1, 0, 2)
        dy, dz = np.diff(y, axis=0), np.diff(z, axis=0)
        reach = y[:-1] * dz - z[:-1] * dy
        sound = reach > 1e-6 * (y[0] * z[-1])
        along = (np.abs(moment_y) * dz - np.abs(moment_z) * dy) / np.where(sound, reach, np.inf)
        bending = np.where(sound.any(axis=0), along.max(axis=0), UNBOUNDED)
        return np.minimum(np.maximum(bending, axial / self.axial[0, 0]), UNBOUNDED)


@lru_cache(maxsize=4096)
def interaction(
    section: Section, diameter: float, bars: BarPattern, fc: float, fy: float, code: ConcreteCode
) -> Interaction:
    """At angle 0 the section bends about y, and its +z face is compressed."""
    block, area = code.stress_block(fc), bar_area(diameter)
    directions, reach, concrete = _stress_blocks(section)
    positions = np.array(bars)
    depths = (reach[:, None] - directions @ positions.T)[:, None, :]
    blocks = (2 * reach[:, None] * _BLOCK_SHARES)[:, :, None]
    strains = block.strain * (1 - depths * block.depth_factor / blocks)
    displaced = np.clip((blocks - depths) / diameter + 0.5, 0, 1)
    forces = area * (np.clip(STEEL_MODULUS * strains, -fy, fy) - displaced * block.stress)
    nominal = block.stress * concrete + forces @ np.column_stack([np.ones(len(bars)), positions[:, ::-1]])
    design = nominal * code.bending_factor(-strains.min(axis=2), fy)[..., None]
    pull = np.tile([-code.bending_factor(1.0, fy) * fy * area * len(bars), 0, 0], (len(_ANGLES), 1, 1))
    design = np.concatenate([pull, design], axis=1)
    # Where the falling factor folds the curve back, the inner branch is the one that counts.
    axial = np.minimum.accumulate(design[:, ::-1, 0], axis=1)[:, ::-1]
    limit = code.axial_limit(fc, fy, section.area, area * len(bars))
    return Interaction(axial, np.maximum(design[..., 1], 0), np.maximum(design[..., 2], 0), limit)


@lru_cache(maxsize=256)
def _stress_blocks(section: Section) -> tuple[Floats, Floats, Floats]:
    """For each angle, its direction, the distance to the extreme fibre, and each block's area and first moments."""
    half = np.array([section.width, section.depth]) / 2
    steps = (np.arange(_FIBRES) + 0.5) / _FIBRES * 2 - 1
    fibres = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    # Spaced on the section scaled to a square, so that a blade column is sampled as well as a square one.
    directions = np.column_stack([np.sin(_ANGLES), np.cos(_ANGLES)]) / half
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    areas, reach = np.ones(len(fibres)), directions @ half
    if section.shape == "circle":
        areas, reach = (
            np.clip((1 - np.linalg.norm(fibres, axis=1)) * _FIBRES / 2 + 0.5, 0, 1),
            np.full(len(_ANGLES), half[0]),
        )
    areas, fibres = areas * section.area / areas.sum(), fibres * half
    grain = np.linalg.norm(directions * half, axis=1) * 2 / _FIBRES
    depths = (reach[:, None] - directions @ fibres.T)[:, None, :]
    inside = np.clip(((2 * reach[:, None] * _BLOCK_SHARES)[:, :, None] - depths) / grain[:, None, None] + 0.5, 0, 1)
    return directions, reach, inside @ (areas[:, None] * np.column_stack([np.ones(len(fibres)), fibres[:, ::-1]]))
