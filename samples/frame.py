"""A regular frame whose loads can be summed by hand: `python -m samples.frame PATH`."""

import argparse
from itertools import pairwise, product
from pathlib import Path
from string import ascii_uppercase
from typing import Literal

from samples.building import Building


def regular_frame(
    bays_x: int = 3,
    bays_y: int = 2,
    span_x: float = 6000,
    span_y: float = 5000,
    storeys: int = 3,
    height: float = 3200,
    column: float = 450,
    beam: tuple[float, float] | None = (300, 600),
    slab: float = 180,
    pads: tuple[float, float] | None = None,
    edge: Literal["flush", "grid"] = "flush",
) -> Building:
    """Square columns on grid lines A, B, ... along x and 1, 2, ... along y, with A1 at the origin.

    `beam` is a width and depth, or None for a flat slab; `pads` is a side and depth. The slab ends flush with
    the columns' outer faces, or on the outer grid lines. Names run C-B2-L1, B-A1-B1-L1, S-L1 and F-B2.
    """
    building = Building(*[height] * storeys, name="Regular frame")
    letters, numbers = ascii_uppercase[: bays_x + 1], range(1, bays_y + 2)
    grid = {f"{a}{n}": (letters.index(a) * span_x, (n - 1) * span_y) for a, n in product(letters, numbers)}
    for crossing, at in grid.items():
        building.column(at, column, name=f"C-{crossing}-L{{level}}")
        if pads:
            building.pad(at, *pads, name=f"F-{crossing}")
    if beam:
        along_x = [(f"{a}{n}", f"{b}{n}") for n in numbers for a, b in pairwise(letters)]
        along_y = [(f"{a}{m}", f"{a}{n}") for a in letters for m, n in pairwise(numbers)]
        for start, end in along_x + along_y:
            building.beam(grid[start], grid[end], beam, name=f"B-{start}-{end}-L{{level}}")
    beyond = column / 2 if edge == "flush" else 0
    outline = (-beyond, -beyond, bays_x * span_x + beyond, bays_y * span_y + beyond)
    return building.slab(outline, slab, name="S-L{level}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a two-storey frame of two bays each way, on pads.")
    parser.add_argument("path", type=Path, help="the IFC file to write")
    print(regular_frame(bays_x=2, bays_y=2, storeys=2, pads=(2600, 700)).write(parser.parse_args().path))


if __name__ == "__main__":
    main()
