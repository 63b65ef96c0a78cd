"""From the elements as drawn to the structure as built."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from engine.model.members import Column, Footing, Member, Part, Wall
from engine.model.settings import DEFAULT_FC, Settings
from engine.model.structure import Structure
from mappings import foundations
from mappings.carried import Carriers, merged_loads
from mappings.elements import InputError, Skipped, Source
from mappings.line_forms import beam_form, column_form, deepened, is_straight
from mappings.neighbours import Neighbours, uncut_by_partitions
from mappings.pieces import Piece, Role, sort_elements
from mappings.plate_forms import floors, is_flat, is_plane, slab_form, wall_form
from mappings.quantities import Quantity, quantities
from mappings.runs import beam_runs, column_stacks


@dataclass(frozen=True, eq=False)
class Building:
    source: Source
    pieces: tuple[Piece, ...]  # every one is reported as a member
    quantities: Mapping[Piece, Quantity]
    structure: Structure
    skipped: tuple[Skipped, ...]
    assumptions: tuple[str, ...]


def build(source: Source, settings: Settings) -> Building:
    pieces, skipped = sort_elements(source.elements, settings)
    if all(piece.role is Role.DEAD_WEIGHT for piece in pieces):
        seen = len(source.elements) + len(source.unreadable)
        raise InputError(
            f"{source.name}: no structural members: it has no column, beam, slab, load-bearing wall or footing with a "
            f"solid shape ({seen} building elements were looked at). Export the structural model with its geometry."
        )
    everything = Neighbours(pieces)
    pieces = [uncut_by_partitions(piece, everything) if piece.kind == "column" else piece for piece in pieces]
    base = foundations.lowest_foot(pieces)
    around = _structure_of(pieces)
    pieces = [_placed(piece, around, base) for piece in pieces]
    amounts = quantities(pieces)
    members = _members(pieces, amounts)
    on_grade = [piece.solid for piece in pieces if piece.role is Role.GROUND and piece.kind == "slab"]
    grounded = foundations.grounded(members, on_grade, base)

    loads = []
    carriers = Carriers(members, on_grade, base) if members else None
    for piece in pieces:
        if piece.role in (Role.CARRIED, Role.DEAD_WEIGHT):
            own, to_ground = carriers.loads(piece, amounts[piece].net, settings) if carriers else ([], 1.0)
            loads += own
            if piece.role is Role.DEAD_WEIGHT:
                note = f"; {to_ground:.0%} of its weight goes straight to the ground" if to_ground > 0.005 else ""
                skipped.append(Skipped(piece.element.id, piece.element.name, f"{piece.reason}{note}"))
    reported = tuple(piece for piece in pieces if piece.role is not Role.DEAD_WEIGHT)
    structure = Structure(tuple(members), tuple(grounded), merged_loads(loads))
    return Building(
        source, reported, amounts, structure, (*source.unreadable, *skipped), _assumptions(source, pieces, structure)
    )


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
    if piece.kind in ("beam", "brace") and not is_straight(piece):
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

    slabs = [slab_form(piece, parts[piece]) for piece in of("slab")]
    beams = beam_runs(
        [deepened(beam_form(piece, parts[piece], around), around) for piece in of("beam", "brace")], around
    )
    level = [beam for beam in beams if beam.is_level]
    columns = column_stacks([column_form(piece, parts[piece], around) for piece in of("column")], [*slabs, *level])
    walls = [wall_form(piece, parts[piece], around) for piece in of("wall")]
    uprights: list[Column | Wall] = [*columns, *walls]
    footings = foundations.footings(of("footing"), parts, uprights, around)
    return [*footings, *columns, *walls, *beams, *floors(slabs, [*level, *uprights])]


def _assumptions(source: Source, pieces: Sequence[Piece], structure: Structure) -> tuple[str, ...]:
    notes = list(source.assumptions)
    members = [piece for piece in pieces if piece.role is not Role.DEAD_WEIGHT]
    for kind in ("concrete", "steel"):
        if unnamed := [piece for piece in members if piece.material_assumed and piece.material.kind == kind]:
            notes.append(f"{_some(unnamed)} name no known material and are taken as {kind}.")
    if ungraded := [piece for piece in members if piece.strength_assumed]:
        notes.append(
            f"f'c is taken as {DEFAULT_FC:g} MPa for {len(ungraded)} members with no grade (materials.fc_mpa)."
        )
    if named := sorted({piece.material.fc for piece in members if piece.strength_from_model}):
        notes.append(
            f"The model's own concrete grades are used where it has them: f'c {', '.join(f'{fc:.3g}' for fc in named)} MPa."
        )
    if unflagged := [p for p in members if p.role is Role.STRUCTURE and p.element.load_bearing is False]:
        notes.append(f"{_some(unflagged)} are flagged as not load-bearing and are taken as structure all the same.")
    if structure.grounded:
        count = len(structure.grounded)
        notes.append(
            f"{count} columns and walls have no footing; their feet are taken as fixed, and get no starter bars."
            if structure.of_kind(Footing)
            else f"The model has no foundations: it stands on its {count} lowest columns and walls, fixed at their feet."
        )
    if any(piece.role is Role.CARRIED for piece in pieces):
        notes.append(
            "Members that are not analysed load the structure where they touch it, or else at the nearest member, "
            "and support nothing. Stairs and roofs among them take the floor loads too."
        )
    return tuple(notes)


def _some(pieces: Sequence[Piece]) -> str:
    return f"{len(pieces)} members (such as {pieces[0].element.name})"
