"""What a wall must resist, as strips: averaged along the wall for its vertical bars, and up it for the horizontal."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.analysis.forces import Analysis
from engine.design.raster import Raster, strip_average
from engine.model.arrays import Bools, Floats
from engine.model.loading import Peak
from engine.model.members import Beam, Column, Footing, Slab, Wall
from engine.model.regions import Interval, merged
from engine.model.solids import GAP

_STRIP = 1000.0
_LINTEL_STRIP = 400.0
_BUCKLING_STRIP = 2000.0
_SHORTEST_LIFT = 1500.0


@dataclass(frozen=True, eq=False)
class WallActions:
    """Per unit length, on the wall's raster. Pairs are horizontal, then vertical."""

    raster: Raster
    compression: Peak
    least_compression: Floats  # negative in tension
    buckling_compression: Floats
    horizontal_tension: Peak
    moments: tuple[Peak, Peak]
    shear: Peak  # in its plane
    cross_shear: Peak
    floors: list[Interval]  # levels
    clear: Bools  # the cells between floors
    is_held: bool  # at its head

    def lifts(self) -> list[Interval]:
        _, bottom, _, top = self.raster.mesh.member.outline.bounds
        splices = [bottom]
        for _, level in self.floors:
            if level - splices[-1] >= _SHORTEST_LIFT and top - level >= _SHORTEST_LIFT:
                splices.append(level)
        return list(pairwise([*splices, top]))

    def effective_heights(self) -> Floats:
        """For each row of cells."""
        _, bottom, _, top = self.raster.mesh.member.outline.bounds
        levels, heights = self.raster.lines[1], np.zeros(len(self.raster.lines[1]))
        for low, high in zip([bottom, *(b for _, b in self.floors)], [*(a for a, _ in self.floors), top], strict=True):
            heights[(levels >= low) & (levels <= high)] = (high - low) * (1 if self.is_held or high < top else 2)
        return heights


def wall_actions(wall: Wall, analysis: Analysis) -> WallActions:
    ideal, cases, combinations = analysis.ideal, analysis.cases, analysis.ideal.code.combinations
    raster, elements = Raster(ideal.surfaces[wall]), ideal.elements[wall]
    forces, moments = analysis.solution.shell_membrane(elements), analysis.solution.shell_moments(elements)
    shears = analysis.solution.shell_shears(elements)

    def averaged(values: Floats, axis: int, width: float, only_positive: bool = False) -> Peak:
        peak = raster.of_peak(cases.peak(values, combinations))
        value = np.maximum(peak.value, 0) if only_positive else peak.value
        return Peak(strip_average(value, raster.inside, axis, width), peak.combination)

    def largest(*peaks: Peak) -> Peak:
        best = np.argmax([peak.value for peak in peaks], axis=0)
        return Peak(
            np.choose(best, [peak.value for peak in peaks]), np.choose(best, [peak.combination for peak in peaks])
        )

    def bending(axis: int) -> Peak:
        signed = (a * moments[..., axis] + b * moments[..., 2] for a in (1, -1) for b in (1, -1))
        return largest(*(averaged(values, 1 - axis, _STRIP, only_positive=True) for values in signed))

    def spread(peak: Peak) -> Peak:
        return Peak(strip_average(peak.value, raster.inside, 1, _STRIP), peak.combination)

    neighbours = [joint.first if joint.second is wall else joint.second for joint in ideal.joints_of[wall]]
    slabs = [other for other in neighbours if isinstance(other, Slab | Footing)]
    floors = merged(
        ((other.solid.bottom, other.solid.top) for other in slabs or [b for b in neighbours if isinstance(b, Beam)]),
        GAP,
    )
    levels = raster.lines[1]
    in_slab = np.any(
        [(levels > slab.solid.bottom) & (levels < slab.solid.top) for slab in slabs] or [levels < -np.inf], axis=0
    )
    is_held = any(
        other.solid.top >= wall.solid.top - 2 * GAP
        and (not isinstance(other, Wall | Beam) or abs(other.axes[0] @ wall.axes[0]) < 0.9)
        for other in neighbours
        if not isinstance(other, Column)
    )
    tension = averaged(forces[..., 1], 0, _STRIP).value
    pulled = averaged(forces[..., 1], 0, _LINTEL_STRIP, only_positive=True).value
    return WallActions(
        raster,
        averaged(-forces[..., 1], 0, _STRIP),
        -np.where(pulled > 0, np.maximum(pulled, tension), tension),
        averaged(-forces[..., 1], 0, _BUCKLING_STRIP).value,
        averaged(forces[..., 0], 1, _LINTEL_STRIP, only_positive=True),
        (bending(0), bending(1)),
        largest(*(spread(averaged(sign * forces[..., 2].mean(axis=2), 0, _LINTEL_STRIP)) for sign in (1, -1))),
        largest(*(averaged(sign * shears[..., 1], 0, _BUCKLING_STRIP) for sign in (1, -1))),
        floors,
        raster.inside & ~in_slab if (raster.inside & ~in_slab).any() else raster.inside,
        is_held,
    )
