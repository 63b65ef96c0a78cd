"""Net volumes and formwork: concrete that two pieces share counts once."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from engine.model.regions import grown, union
from engine.model.solids import Solid, SolidIndex
from mappings.pieces import Piece, Role

# Who owns shared concrete. This is the order in which Revit cuts, so cut and uncut models agree member by member.
_OWNERSHIP = ("footing", "pile", "slab", "column", "wall", "beam", "brace", "stair")
_TOUCHING = 1.0


@dataclass(frozen=True, eq=False)
class Quantity:
    net: Solid
    formwork: float


def quantities(pieces: Sequence[Piece]) -> dict[Piece, Quantity]:
    ranked = sorted(pieces, key=_rank)
    index = SolidIndex(piece.solid for piece in ranked)
    found = {}
    for i, piece in enumerate(ranked):
        touching = [j for j in index.near(piece.solid, _TOUCHING) if j != i]
        owners = [j for j in index.near(piece.solid, -0.1) if j < i]
        net = piece.solid.minus([ranked[j].solid for j in owners]) if owners else piece.solid
        formwork = 0.0
        if piece.material.is_concrete and piece.role is not Role.DEAD_WEIGHT and piece.kind != "pile":
            cast = [
                ranked[j] for j in touching if ranked[j].material.is_concrete and ranked[j].role is not Role.DEAD_WEIGHT
            ]
            on_soil = piece.kind == "footing" or piece.role is Role.GROUND or piece.kind in ("column", "wall")
            formwork = _formwork(net, [piece.solid, *(other.solid for other in cast)], on_soil)
        found[piece] = Quantity(net, formwork)
    return found


def _rank(piece: Piece) -> tuple[bool, bool, int, float]:
    """Steel displaces the concrete that it is drawn in, and not the other way round."""
    size = round(piece.solid.footprint.area, -4) if piece.kind == "slab" else 0.0
    return piece.role is Role.DEAD_WEIGHT, piece.material.kind != "steel", _OWNERSHIP.index(piece.kind), -size


def _formwork(net: Solid, concrete: Sequence[Solid], seated: bool) -> float:
    """Sides and soffits that no concrete is cast against; `concrete` starts with the piece itself."""
    levels = sorted({round(z) for solid in concrete[1:] for layer in solid.layers for z in (layer.low, layer.high)})
    area = 0.0
    for layer in net.layers:
        for low, high in pairwise([layer.low, *(z for z in levels if layer.low + 1 < z < layer.high - 1), layer.high]):
            against = grown(union(solid.at((low + high) / 2) for solid in concrete[1:]), _TOUCHING)
            area += (high - low) * shapely.difference(layer.region.boundary, against).length
        if not (seated and layer.low <= concrete[0].bottom):
            area += layer.region.difference(union(solid.at(layer.low - _TOUCHING) for solid in concrete)).area
    return float(area)
