"""The concrete around a piece. Modellers cut shared concrete out of one member or the other; this gives it back."""

from collections.abc import Iterable
from dataclasses import replace

from shapely.geometry.base import BaseGeometry

from engine.model.regions import opened
from engine.model.solids import Solid, SolidIndex
from mappings.pieces import Piece

_NEGLIGIBLE = 26.0  # chamfers and modelling gaps stay within the cover


class Neighbours:
    def __init__(self, pieces: Iterable[Piece]) -> None:
        self.pieces = list(pieces)
        self.index = SolidIndex(piece.solid for piece in self.pieces)

    def near(self, solid: Solid, *kinds: str) -> list[Piece]:
        found = (self.pieces[i] for i in self.index.near(solid))
        return [piece for piece in found if piece.solid is not solid and (not kinds or piece.kind in kinds)]

    def void_share(self, solid: Solid) -> float:
        """The share of a solid where there is no concrete."""
        inside = (self.pieces[i] for i in self.index.near(solid, gap=-0.5))
        void = solid.minus([piece.solid for piece in inside if piece.material.is_concrete])
        return sum(_real_area(layer.region) * (layer.high - layer.low) for layer in void.layers) / solid.volume

    def completes(self, piece: Piece, whole: Solid) -> bool:
        """Whether the piece and its neighbours fill `whole`."""
        if piece.solid.volume > 0.9999 * whole.volume:
            return True
        if not piece.material.is_concrete:
            return piece.solid.volume > 0.9 * whole.volume
        return self.void_share(whole) < 0.002


def uncut_by_partitions(column: Piece, everything: Neighbours) -> Piece:
    """Revit lets a brick wall cut the column that it runs into. The column is whole if it is whole at some level."""
    solid = column.solid
    whole = Solid.prism(solid.footprint, solid.bottom, solid.top)
    walls = [wall.solid for wall in everything.near(solid, "wall") if not wall.material.is_concrete]
    if not walls or solid.volume > 0.9999 * whole.volume:
        return column
    if max(layer.region.area for layer in solid.layers) < 0.999 * solid.footprint.area:
        return column
    unexplained = whole.minus(walls)
    return replace(column, solid=whole) if not unexplained.layers or everything.void_share(unexplained) < 0.01 else column


def _real_area(region: BaseGeometry) -> float:
    return float(opened(region, _NEGLIGIBLE).area)
