"""How much concrete there is for a bar to run on into."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from engine.model.arrays import Floats
from engine.model.members import Footing, Member
from engine.model.regions import closed, crossings, merged, union
from engine.model.solids import GAP
from engine.model.structure import Structure

_FURTHEST = 2500.0
_FOOTING_MAT = 50.0  # two layers of bars, which dowels stand on


class Surroundings:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure

    def _concrete(self, region: BaseGeometry, low: float, high: float, kinds: tuple[type[Member], ...]) -> list[Member]:
        found = (self._structure.members[i] for i in self._structure.index.within(region, low, high, 1.0))
        return [member for member in found if member.material.is_concrete and isinstance(member, kinds)]

    def plan(self, near: BaseGeometry, low: float, high: float, kinds: tuple[type[Member], ...]) -> BaseGeometry:
        """Where, within `near`, there is concrete at both levels."""
        members = self._concrete(near, low, high, kinds)
        lower, upper = ([member.solid.at(level) for member in members] for level in (low, high))
        region = union(lower)
        if any(a is not b for a, b in zip(lower, upper, strict=True)):
            region = region.intersection(union(upper))
        return closed(region.intersection(near), GAP)

    def reach(self, points: Floats, direction: Floats, margin: float, kinds: tuple[type[Member], ...]) -> Floats:
        """How far past each of some level points the concrete goes on, `margin` above and below them."""
        inside = points - 2 * GAP * direction
        near = shapely.MultiPoint(np.vstack([inside, points + _FURTHEST * direction])[:, :2]).convex_hull.buffer(200)
        region = self.plan(near, points[0, 2] - margin, points[0, 2] + margin, kinds)
        found = ([b for a, b in crossings(region, point, direction) if a <= GAP and b > -2 * GAP] for point in points)
        return np.array([min(max(ends, default=0.0), _FURTHEST) for ends in found])

    def dowel_depth(self, point: Floats, margin: float, cover: float, footing_cover: float) -> float:
        """How far down from a point a bar can go, with `margin` of concrete all round it."""
        disc = shapely.Point(point[:2]).buffer(margin, quad_segs=2)
        members = self._concrete(disc, point[2] - _FURTHEST, point[2], (Member,))
        layers = [layer for member in members for layer in member.solid.layers if layer.region.contains(disc)]
        for low, high in merged(((layer.low, layer.high) for layer in layers), GAP):
            if low < point[2] <= high + GAP:
                in_footing = any(isinstance(own, Footing) and own.solid.bottom <= low + GAP for own in members)
                lowest = low + (footing_cover + _FOOTING_MAT if in_footing else cover)
                return float(np.clip(point[2] - lowest, 0, _FURTHEST))
        return 0.0
