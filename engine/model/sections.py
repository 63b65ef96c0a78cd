"""Cross-sections of beams and columns. Width lies along local y, depth along local z."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Section:
    shape: str  # rectangle, circle or other
    width: float
    depth: float
    area: float
    iy: float  # for bending in the plane of the depth
    iz: float
    torsion: float

    @staticmethod
    def rectangle(width: float, depth: float) -> "Section":
        thin, long = sorted((width, depth))
        torsion = long * thin**3 * (1 / 3 - 0.21 * thin / long * (1 - (thin / long) ** 4 / 12))
        return Section("rectangle", width, depth, width * depth, width * depth**3 / 12, depth * width**3 / 12, torsion)

    @staticmethod
    def circle(diameter: float) -> "Section":
        inertia = math.pi * diameter**4 / 64
        return Section("circle", diameter, diameter, math.pi * diameter**2 / 4, inertia, inertia, 2 * inertia)

    @staticmethod
    def other(width: float, depth: float, area: float, iy: float, iz: float) -> "Section":
        """Torsion by Saint-Venant's estimate, which suits solid and open sections."""
        return Section("other", width, depth, area, iy, iz, area**4 / (40 * (iy + iz)))


@dataclass(frozen=True)
class Flange:
    """Overhangs beside the top of a web; left is local +y."""

    left: float = 0.0
    right: float = 0.0
    thickness: float = 0.0

    @property
    def overhang(self) -> float:
        return self.left + self.right


def flanged_inertia(width: float, depth: float, flange: Flange) -> tuple[float, float]:
    """Gross second moment of area, and the centroid's distance from the top."""
    web, wings = width * depth, flange.overhang * flange.thickness
    centroid = (web * depth + wings * flange.thickness) / (2 * (web + wings))
    about_top = (web * depth**2 + wings * flange.thickness**2) / 3
    return about_top - (web + wings) * centroid**2, centroid
