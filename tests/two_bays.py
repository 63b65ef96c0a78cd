"""A frame of two bays of 5 by 4 m, with 400 mm columns and 3 m storeys, to be put together in different ways."""

from dataclasses import replace

from samples.building import Building

GRID = [(x, y) for x in (0, 5000, 10_000) for y in (0, 4000)]
FLUSH = (-200, -200, 10_200, 4200)  # with the columns' outer faces


def columns(storeys=1, **options):
    building = Building(*[3000] * storeys)
    for at in GRID:
        building.column(at, 400, **options)
    return building


def with_beams(building, short=0, aside=0, **options):
    """Each stops `short` of the grid lines."""
    for y in (0, 4000):
        for x in (0, 5000):
            building.beam((x + short, y + aside), (x + 5000 - short, y + aside), **options)
    for x in (0, 5000, 10_000):
        building.beam((x + aside, short), (x + aside, 4000 - short), **options)
    return building


def with_pads(building):
    for at in GRID:
        building.pad(at)
    return building


def frame(storeys=1):
    return with_beams(columns(storeys)).slab(FLUSH)


def stretched(building, prefix, foot=0, head=0):
    """With the feet and heads of the members whose names start so moved up."""
    for i, member in enumerate(building.members):
        if member.name.startswith(prefix):
            solid = replace(member.solid, bottom=member.solid.bottom + foot, top=member.solid.top + head)
            building.members[i] = replace(member, solid=solid)
    return building
