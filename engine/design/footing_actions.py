"""The statics of a rigid footing: soil pressure below, and the members on it above."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.analysis.forces import Analysis
from engine.design.soil import Pressure, soil_pressure
from engine.model.arrays import Floats, Ints, plan_axes
from engine.model.loading import Combination
from engine.model.members import Column, Footing, Member
from engine.model.regions import merged, polygons, rectangle, turned
from engine.model.structure import DEAD, LIVE

SERVICE = Combination("D+L", {DEAD: 1.0, LIVE: 1.0})


@dataclass(frozen=True, eq=False)
class FootingActions:
    """In the footing's axes, from its centre. A resultant is a downward force and that force times its x and y."""

    footing: Footing
    analysis: Analysis

    @property
    def sides(self) -> tuple[float, float]:
        return self.footing.length, self.footing.width

    def patch(self, member: Member) -> BaseGeometry:
        footprint = member.solid.layers[0].region
        if isinstance(member, Column) and member.section.shape == "circle":
            footprint = rectangle(member.start, self.footing.angle, *[footprint.area**0.5] * 2)
        return turned(shapely.transform(footprint, lambda points: points - self.footing.centre[:2]), self.footing.angle)

    def _resultant(self, forces: Floats, points: Floats) -> Floats:
        """From forces and moments on the footing, (cases, n, 6), about the middle of its underside."""
        moments = (forces[..., 3:] + np.cross(points - self.footing.centre, forces[..., :3])) @ plan_axes(
            self.footing.angle
        ).T
        return np.stack([-forces[..., 2], moments[..., 1], -moments[..., 0]], axis=-1)

    @cached_property
    def _on_soil(self) -> Floats:
        return self._resultant(-self.analysis.soil_reaction(self.footing)[:, None], self.footing.centre)[:, 0]

    @cached_property
    def applied(self) -> dict[Member, tuple[Floats, Floats]]:
        """By member: where it is joined, (n, 2), and the resultants there, (cases, n, 3)."""
        found = {}
        for joint in self.analysis.ideal.joints_of[self.footing]:
            places = (joint.points - self.footing.centre) @ plan_axes(self.footing.angle)[:2].T
            found[joint.first] = places, self._resultant(self.analysis.joint_forces(joint, self.footing), joint.points)
        return found

    @cached_property
    def service(self) -> Pressure:
        return soil_pressure(self.sides, self.analysis.cases.patterns(self._on_soil, SERVICE) @ self._on_soil)

    @cached_property
    def _patterns(self) -> tuple[Floats, Ints]:
        blocks = [self.analysis.cases.patterns(self._on_soil, own) for own in self.analysis.ideal.code.combinations]
        return np.vstack(blocks), np.repeat(np.arange(len(blocks)), [len(block) for block in blocks])

    @property
    def factors(self) -> Floats:
        return self._patterns[0]

    @property
    def combinations(self) -> Ints:
        return self._patterns[1]

    @cached_property
    def _factored(self) -> Pressure:
        return soil_pressure(self.sides, self.factors @ self._on_soil)

    @cached_property
    def net_pressure(self) -> Floats:
        """(patterns, along x, along y): the soil's, less the footing's own weight."""
        cells = self._factored.cells
        weight = self.factors[:, self.analysis.cases.fixed[DEAD]] * self.footing.weight / np.prod(self.sides)
        return (self._factored.at(cells.reshape(-1, 2)) - weight[:, None]).reshape(-1, *cells.shape[:2])

    def pressure_within(self, region: BaseGeometry) -> Floats:
        """The net upward force on a part of the footing."""
        pad = shapely.box(*(-np.array(self.sides) / 2), *(np.array(self.sides) / 2))
        cells = self._factored.cells
        inside = shapely.contains_xy(region, cells[..., 0], cells[..., 1])
        return self.net_pressure[:, inside].sum(axis=1) / max(inside.sum(), 1) * region.intersection(pad).area

    def faces(self, axis: int) -> list[tuple[float, float]]:
        """The stations that columns and walls take up."""
        patches = (part for member in self.footing.carries for part in polygons(self.patch(member)))
        return merged((part.bounds[axis], part.bounds[axis + 2]) for part in patches)

    def across(self, axis: int, cuts: Floats) -> tuple[Floats, Floats]:
        """Shear, and moment that stretches the bottom, on whole cuts square to an axis: (patterns, cuts)."""
        length, width = self.sides[axis], self.sides[1 - axis]
        strips = self.net_pressure.mean(axis=2 - axis) * width
        edges = np.linspace(-length / 2, length / 2, strips.shape[1] + 1)
        # Each cut is worked out from its nearer end, so that an overhang never depends on how a wall sheds its load.
        side = np.where(cuts >= np.mean([sum(face) / 2 for face in self.faces(axis)]), 1.0, -1.0)[:, None]
        beyond = np.maximum(side * (edges - cuts[:, None]), 0)
        shear, moment = strips @ np.abs(np.diff(beyond)).T, strips @ np.abs(np.diff(beyond**2 / 2)).T
        for places, resultants in self.applied.values():
            acting = np.tensordot(self.factors, resultants, axes=1)
            outside = side * (places[:, axis] - cuts[:, None]) > 0
            shear -= acting[..., 0] @ outside.T
            moment -= acting[..., 1 + axis] @ (side * outside).T - acting[..., 0] @ (side * outside * cuts[:, None]).T
        return np.abs(shear), moment
