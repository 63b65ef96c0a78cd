"""From the elements as drawn to the structure as built."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from engine.model.members import Column, Member, Part, Wall
from engine.model.settings import Settings
from engine.model.structure import PointLoads, Structure
from mappings import foundations
from mappings.assumptions import model_assumptions
from mappings.carried import Carriers, merged_loads
from mappings.cut_columns import uncut_at_ends, uncut_by_partitions
from mappings.doubts import with_doubts
from mappings.elements import InputError, Skipped, Source
from mappings.faults import BadShape, blaming
from mappings.floors import floors, with_floor_weights
from mappings.line_forms import beam_form, column_form, deepened, is_straight
from mappings.neighbours import Neighbours
from mappings.pieces import Piece, Role, sort_elements
from mappings.plate_forms import is_flat, is_plane, slab_form, wall_form
from mappings.quantities import Quantity, quantities
from mappings.runs import beam_runs, column_stacks

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Building:
    source: Source  # its `unreadable` includes the elements whose shapes were of no use
    pieces: tuple[Piece, ...]  # every one is reported as a member
    quantities: Mapping[Piece, Quantity]
    structure: Structure
    skipped: tuple[Skipped, ...]
    assumptions: tuple[str, ...]


def build(source: Source, settings: Settings) -> Building:
    pieces, skipped, lost = sort_elements(source.elements, settings)
    while any(piece.role is not Role.DEAD_WEIGHT for piece in pieces):
        try:
            return _assembled(replace(source, unreadable=(*source.unreadable, *lost)), pieces, skipped, settings)
        except BadShape as fault:
            bad = [piece for piece in pieces if piece.element.id in fault.ids]
            lost += [Skipped(piece.element.id, piece.element.name, str(fault)) for piece in bad]
            pieces = [piece for piece in pieces if piece not in bad]
    seen = len(source.elements) + len(source.unreadable)
    raise InputError(
        f"{source.name}: no structural members: it has no column, beam, slab, load-bearing wall or footing with a "
        f"solid shape ({seen} building elements were looked at). Export the structural model with its geometry."
    )


def _assembled(source: Source, pieces: Sequence[Piece], skipped: Sequence[Skipped], settings: Settings) -> Building:
    pieces = _with_columns(uncut_by_partitions, pieces)
    base, around = foundations.lowest_foot(pieces), _structure_of(pieces)
    pieces = _with_columns(uncut_at_ends, _each(lambda piece: _placed(piece, around, base), pieces))
    amounts = quantities(pieces)
    members = _members(pieces, amounts)
    on_grade = [piece.solid for piece in pieces if piece.role is Role.GROUND and piece.kind == "slab"]
    structure = with_doubts(Structure(tuple(members), tuple(foundations.grounded(members, on_grade, base))))
    carriers = Carriers(structure.members, on_grade, base) if members else None
    loads, dead_weights = _carried(pieces, amounts, carriers, settings)
    structure = replace(structure, loads=merged_loads(loads))
    reported = tuple(piece for piece in pieces if piece.role is not Role.DEAD_WEIGHT)
    assumptions = (*source.assumptions, *model_assumptions(reported, structure))
    return Building(source, reported, amounts, structure, (*source.unreadable, *skipped, *dead_weights), assumptions)


def _each(function: Callable[[Piece], T], pieces: Sequence[Piece]) -> list[T]:
    results = []
    for piece in pieces:
        with blaming(piece.element.id):
            results.append(function(piece))
    return results


def _with_columns(restored: Callable[[Piece, Neighbours], Piece], pieces: Sequence[Piece]) -> list[Piece]:
    everything = Neighbours(pieces)
    return _each(lambda piece: restored(piece, everything) if piece.kind == "column" else piece, pieces)


def _structure_of(pieces: Sequence[Piece]) -> Neighbours:
    return Neighbours(piece for piece in pieces if piece.role in (Role.STRUCTURE, Role.GROUND))


def _placed(piece: Piece, around: Neighbours, base: float) -> Piece:
    """The piece, with the role that its shape and its neighbours give it."""
    if piece.role is not Role.STRUCTURE:
        return piece
    if piece.kind == "slab":
        if foundations.is_pad(piece, around, base):
            return replace(piece, kind="footing")
        if foundations.is_on_grade(piece, around, base):
            return piece.demoted(Role.GROUND, "slabs on grade and rafts are not designed; its loads go to the ground")
        if not is_flat(piece, around):
            return piece.demoted(Role.CARRIED, "only level slabs of one thickness are analysed; carried as a load")
        if _is_doubling(piece, around):
            return piece.demoted(Role.CARRIED, "drop panels and toppings are not designed; carried as a load")
    if piece.kind in ("beam", "brace") and not is_straight(piece, around):
        return piece.demoted(Role.CARRIED, "curved beams are not analysed; carried as a load")
    if piece.kind == "wall" and not is_plane(piece):
        return piece.demoted(Role.CARRIED, "curved and folded walls are not analysed; carried as a load")
    return piece


def _is_doubling(slab: Piece, around: Neighbours) -> bool:
    """Whether it lies mostly over, under or within a larger slab of another level or thickness."""

    def size(piece: Piece) -> tuple[float, float, float]:
        return round(piece.solid.footprint.area, -5), round(piece.solid.volume, -6), -piece.solid.top

    own = slab.solid
    return any(
        size(other) > size(slab)
        and abs(other.solid.top - own.top) + abs(other.solid.bottom - own.bottom) > 2
        and other.solid.footprint.intersection(own.footprint).area > 0.5 * own.footprint.area
        for other in around.near(own, "slab")
    )


def _members(pieces: Sequence[Piece], amounts: Mapping[Piece, Quantity]) -> list[Member]:
    around = _structure_of(pieces)
    structural = [piece for piece in pieces if piece.role is Role.STRUCTURE]
    parts = {
        piece: Part(piece.element.id, amounts[piece].net.volume * piece.material.unit_weight, piece.solid)
        for piece in structural
    }

    def of(*kinds: str) -> list[Piece]:
        return [piece for piece in structural if piece.kind in kinds]

    slabs = _each(lambda piece: slab_form(piece, parts[piece]), of("slab"))
    beams = _each(lambda piece: deepened(beam_form(piece, parts[piece], around), around), of("beam", "brace"))
    columns = _each(lambda piece: column_form(piece, parts[piece], around), of("column"))
    walls = _each(lambda piece: wall_form(piece, parts[piece], around), of("wall"))
    beams = beam_runs(beams, around)
    level = [beam for beam in beams if beam.is_level]
    columns = column_stacks(columns, [*slabs, *level])
    nets = {piece.element.id: amounts[piece].net for piece in structural}
    slabs, framing = with_floor_weights(floors(slabs, [*level, *columns, *walls]), [*columns, *walls, *beams], nets)
    uprights = [member for member in framing if isinstance(member, Column | Wall)]
    return [*foundations.footings(of("footing"), parts, uprights, around), *framing, *slabs]


def _carried(
    pieces: Sequence[Piece], amounts: Mapping[Piece, Quantity], carriers: Carriers | None, settings: Settings
) -> tuple[list[PointLoads], list[Skipped]]:
    """The loads of what is not analysed, and a note on each piece that is a load and no member."""
    loads, notes = [], []
    for piece in (piece for piece in pieces if piece.role in (Role.CARRIED, Role.DEAD_WEIGHT)):
        with blaming(piece.element.id):
            own, to_ground = carriers.loads(piece, amounts[piece].net, settings) if carriers else ([], 1.0)
        loads += own
        if piece.role is Role.DEAD_WEIGHT:
            note = f"; {to_ground:.0%} of its weight goes straight to the ground" if to_ground > 0.005 else ""
            notes.append(Skipped(piece.element.id, piece.element.name, f"{piece.reason}{note}"))
    return loads, notes
