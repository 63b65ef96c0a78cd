"""The bending strength of a floor from its bars as drawn, by ACI 318-19 and none of the product's code.

A cut across the building is taken as beams and slab side by side, each with its own neutral axis. As one
section it would give every slab bar the lever arm of a beam.
"""

from dataclasses import dataclass
from math import pi, sqrt

import numpy as np
from scipy.optimize import brentq

from tests.acceptance.frames import FC, FY

STEEL_MODULUS, CRUSHING_STRAIN, BETA_1 = 200_000, 0.003, 0.85  # β1 for fc up to 28 MPa


@dataclass(frozen=True)
class CutBar:
    diameter: float
    across: float  # where it lies along the cut
    below_top: float
    embedment: float  # to the nearer end that has no hook; infinite if both have


def cut_floor(bars, axis, station, top, depth):
    """The beam and slab bars that run along the axis through the plane at `station`, in the floor under `top`."""
    found = []
    for group in bars:
        if group.kind not in ("beam", "slab"):
            continue
        beyond = group.paths[:, :, axis] > station
        for bar, piece in np.argwhere(beyond[:, :-1] != beyond[:, 1:]):
            path = group.paths[bar]
            step = path[piece + 1] - path[piece]
            crossing = path[piece] + step * (station - path[piece, axis]) / step[axis]
            if abs(step[axis]) > 0.95 * np.linalg.norm(step) and top - depth < crossing[2] < top:
                embedment = min(
                    _anchorage(crossing, path[piece + 1 :], axis), _anchorage(crossing, path[piece::-1], axis)
                )
                found.append(CutBar(group.diameter, crossing[1 - axis], top - crossing[2], embedment))
    return found


def _anchorage(crossing, onward, axis):
    steps = np.diff([crossing, *onward], axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    hooked = (abs(steps[:, axis]) < 0.3 * lengths).any() or steps[0, axis] * steps[-1, axis] < 0
    return np.inf if hooked else lengths.sum()


def developed_area(bar, depth):
    """The bar's area, reduced in proportion where it has less than its development length (25.4.2.4)."""
    above_soffit = depth - bar.below_top
    confinement = min(min(bar.below_top, above_soffit) / bar.diameter, 2.5)
    casting, size = 1.3 if above_soffit > 300 else 1.0, 0.8 if bar.diameter < 20 else 1.0
    development = max(FY * casting * size / (1.1 * sqrt(FC) * confinement) * bar.diameter, 300)
    return pi * bar.diameter**2 / 4 * min(1, bar.embedment / development)


def design_strength(bars, width, depth, sagging):
    """φMn of the bars in the tension half of a section whose compression face is `width` wide."""
    depths = np.array([bar.below_top if sagging else depth - bar.below_top for bar in bars])
    areas = np.array([developed_area(bar, depth) for bar in bars])
    areas, depths = areas[depths > depth / 2], depths[depths > depth / 2]
    if not areas.sum():
        return 0.0

    def forces(c):
        return areas * np.clip(STEEL_MODULUS * CRUSHING_STRAIN * (depths - c) / c, -FY, FY)

    c = brentq(lambda c: forces(c).sum() - 0.85 * FC * BETA_1 * c * width, 1e-9, depth)
    strain = CRUSHING_STRAIN * (depths.max() - c) / c
    phi = np.interp(strain - FY / STEEL_MODULUS, (0, 0.003), (0.65, 0.9))  # Table 21.2.2
    return phi * forces(c) @ (depths - BETA_1 * c / 2)


def floor_strength(frame, bars, axis, station, top, sagging):
    width = frame.extent(1 - axis)
    if not frame.beam:
        return design_strength(cut_floor(bars, axis, station, top, frame.slab), width, frame.slab, sagging)
    (web, depth), lines = frame.beam, frame.grid_lines(1 - axis)
    cut = cut_floor(bars, axis, station, top, depth)
    in_slab = [bar for bar in cut if all(abs(bar.across - line) > web / 2 for line in lines)]
    strength = design_strength(in_slab, width - len(lines) * web, frame.slab, sagging)
    for line in lines:
        # Table 6.3.2.1, where the span governs; the flange is deep enough to hold the whole stress block.
        overhangs = frame.clear_span(axis) * (1 / 12 if line in (lines[0], lines[-1]) else 2 / 8)
        in_web = [bar for bar in cut if abs(bar.across - line) <= web / 2]
        strength += design_strength(in_web, web + overhangs if sagging else web, depth, sagging)
    return strength


def strength_over_static_moment(frame, bars):
    """For every bay of every floor, each way: (M⁺ + the mean of M⁻ at the two column faces) / (wu l2 ln² / 8)."""
    ratios = {}
    for level in range(1, frame.storeys + 1):
        top = level * frame.height
        for axis, name in enumerate("xy"):
            for bay, line in enumerate(frame.grid_lines(axis)[:-1], start=1):
                # A millimetre short of the faces, so that no cut lies exactly on the end of a bar.
                middle, to_face = line + frame.spans[axis] / 2, frame.clear_span(axis) / 2 - 1
                sagging = floor_strength(frame, bars, axis, middle, top, sagging=True)
                hogging = [floor_strength(frame, bars, axis, middle + s * to_face, top, sagging=False) for s in (-1, 1)]
                ratios[f"level {level}, {name} bay {bay}"] = float(sagging + np.mean(hogging)) / frame.static_moment(
                    axis
                )
    return ratios
