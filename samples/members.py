"""A member as it was modelled, and what is left of it once its neighbours have cut it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from samples.solids import Point, Prism, subtract

Kind = Literal["column", "beam", "slab", "wall", "pad"]
Joins = Literal["overlap", "slab_cuts", "frame_cuts"]

# Where two members overlap, the one named first keeps the concrete.
PRECEDENCE: dict[Joins, tuple[Kind, ...]] = {
    "slab_cuts": ("pad", "slab", "wall", "column", "beam"),
    "frame_cuts": ("pad", "wall", "column", "beam", "slab"),
}


@dataclass(frozen=True, eq=False)
class Member:
    kind: Kind
    name: str
    type_name: str
    storey: int  # the level that contains it: a column's or wall's foot, a beam's or slab's top
    solid: Prism
    material: str | None
    load_bearing: bool | None
    angle: float = 0.0  # of its own x axis in plan, radians
    axis: tuple[Point, Point] | None = None
    diameter: float | None = None
    openings: tuple[Prism, ...] = ()


def cutters_of(members: Sequence[Member], joins: Joins) -> dict[Member, list[Prism]]:
    """For each member, the concrete of other members that takes the place of its own."""
    if joins == "overlap":
        return {member: [] for member in members}

    def rank(member: Member) -> tuple[int, float]:
        """Within a kind the deeper member wins, and then the one that was added first."""
        return PRECEDENCE[joins].index(member.kind), member.solid.bottom - member.solid.top

    cutters, placed = {}, list[Prism]()
    for member in sorted(members, key=rank):
        cutters[member] = [prism for prism in placed if prism.overlaps(member.solid)]
        placed += subtract(member.solid, member.openings)
    return cutters
