"""What a slab must resist, cell by cell."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from engine.analysis.contacts import region_between
from engine.analysis.forces import Analysis
from engine.design.heads import Head
from engine.design.raster import CELL, Raster, carried_to_faces, strip_average
from engine.model.arrays import Bools, Floats
from engine.model.loading import Peak
from engine.model.members import Beam, Slab, Wall
from engine.model.regions import turned, union

# Next to a column, punching is the local check and one-way shear is a check of the whole strip.
_COLUMN_ZONE, _COLUMN_STRIP = 1200.0, 3000.0


def wood_armer(moments: Floats, axis: int, is_top: bool) -> tuple[Floats, Floats]:
    """The design moment is the larger of these two. Each is linear in the loads, so each can be enveloped exactly."""
    bending = moments[..., axis] * (-1 if is_top else 1)
    return bending + moments[..., 2], bending - moments[..., 2]


@dataclass(frozen=True, eq=False)
class SlabActions:
    slab: Slab
    analysis: Analysis
    heads: list[Head]

    @cached_property
    def raster(self) -> Raster:
        return Raster(self.analysis.ideal.surfaces[self.slab])

    @property
    def strip(self) -> float:
        """The width that peaks are averaged over: about that of a column and 1.5 thicknesses each side."""
        return 400 + 3 * self.slab.thickness

    def _peak(self, *options: Floats) -> Peak:
        peaks = [self.analysis.cases.peak(values, self.analysis.ideal.code.combinations) for values in options]
        best = np.argmax([peak.value for peak in peaks], axis=0)
        return self.raster.of_peak(
            Peak(np.choose(best, [p.value for p in peaks]), np.choose(best, [p.combination for p in peaks]))
        )

    @cached_property
    def _moments(self) -> Floats:
        return self.analysis.solution.shell_moments(self.analysis.ideal.elements[self.slab])

    @cached_property
    def tension(self) -> list[Floats]:
        """In the slab's plane, along each axis."""
        forces = self.analysis.solution.shell_membrane(self.analysis.ideal.elements[self.slab]).mean(axis=2)
        found = (self._peak(forces[..., axis]).value for axis in (0, 1))
        return [
            np.maximum(strip_average(force, self.raster.inside, 1 - axis, self.strip), 0)
            for axis, force in enumerate(found)
        ]

    def footprint(self, member: Beam | Wall) -> BaseGeometry:
        return turned(region_between(member.solid, self.slab.solid.bottom, self.slab.solid.top), self.slab.angle)

    @cached_property
    def _support_regions(self) -> list[BaseGeometry]:
        """For each axis, the columns, and the beams and walls that cross it."""
        joined = dict.fromkeys(joint.second for joint in self.analysis.ideal.joints_of[self.slab])
        lines = [
            (member, self.footprint(member))
            for member in joined
            if isinstance(member, Beam | Wall) and member.material.is_concrete
        ]
        columns = [head.patch for head in self.heads if head.columns]
        crossing = (
            [region for member, region in lines if abs(member.axes[0] @ axis) < 0.8] for axis in self.slab.axes[:2]
        )
        return [union([*columns, *regions]) for regions in crossing]

    @cached_property
    def _supports(self) -> list[Bools]:
        """The cells in supports, and in the nibs that reach from them to the slab's edge."""
        found = []
        for axis, region in enumerate(self._support_regions):
            free = self.raster.inside & ~self.raster.covered_by(region)
            wide = ndimage.binary_opening(free, np.ones((3, 1) if axis == 0 else (1, 3)))
            found.append(self.raster.inside & ~wide)
        return found

    def free(self, axis: int) -> Bools:
        return self.raster.inside & ~self._supports[axis]

    def to_face(self, axis: int) -> Floats:
        """For cells just inside a support, how far along the axis its face is; their bars are stressed there."""
        free, region = self.free(axis), self._support_regions[axis]
        distances = np.zeros(free.shape)
        for step in (1, -1):
            first = self._supports[axis] & ndimage.shift(free, -step * np.eye(2)[axis], order=0)
            probes = self.raster.points[first][:, None] + step * np.arange(5, CELL, 10)[:, None] * np.eye(2)[axis]
            within = shapely.contains_xy(region, probes[..., 0], probes[..., 1]).sum(axis=1)
            distances[first] = step * (10 * within + 1) * shapely.contains_xy(region, *self.raster.points[first].T)
        return distances

    def moment(self, axis: int, is_top: bool, lever_arm: float) -> Peak:
        """Per unit width, at the faces of supports. Tension in the plane is shared by the two faces."""
        peak, support = self._peak(*wood_armer(self._moments, axis, is_top)), self._supports[axis]
        values, counted = carried_to_faces(peak.value, self.free(axis), support, axis)
        values = np.maximum(values + self.tension[axis] * lever_arm / 2, 0)
        return Peak(strip_average(values, counted, 1 - axis, self.strip) * self.raster.inside, peak.combination)

    def shears(self, d: float) -> tuple[list[Peak], Bools]:
        """Along each axis, from d beyond the supports; and the cells that are next to a column or a wall's end."""
        forces = self.analysis.solution.shell_shears(self.analysis.ideal.elements[self.slab])
        supports = self._supports[0] | self._supports[1]
        clear = ndimage.distance_transform_edt(~supports, CELL) > d if supports.any() else ~supports
        counted = self.raster.inside & clear
        near = self.raster.covered_by(
            union(shapely.buffer([head.patch for head in self.heads], _COLUMN_ZONE, quad_segs=3))
        )
        found = []
        for axis in (0, 1):
            peaks = [self._peak(sign * forces[..., axis]) for sign in (1, -1)]
            narrow, wide = (
                np.max([strip_average(peak.value, counted, 1 - axis, width) for peak in peaks], axis=0)
                for width in (self.strip, _COLUMN_STRIP)
            )
            combination = np.where(peaks[0].value > peaks[1].value, peaks[0].combination, peaks[1].combination)
            found.append(Peak(np.maximum(np.where(near, wide, narrow), 0) * counted, combination))
        return found, near
