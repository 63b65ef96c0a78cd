"""The concrete around a piece. Modellers cut shared concrete out of one member or the other; this gives it back."""

from collections.abc import Iterable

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


def _real_area(region: BaseGeometry) -> float:
    return float(opened(region, _NEGLIGIBLE).area)
