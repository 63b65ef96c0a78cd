"""A four-storey clinic, sized for the loads and soil in clinic.toml: `python -m samples.clinic PATH`."""

import argparse
import tomllib
from itertools import count, pairwise, product
from math import ceil, sqrt
from pathlib import Path

import shapely

from samples.building import Building, Opening
from samples.solids import Point

PROJECT_FILE = Path(__file__).with_suffix(".toml")

GRID_X = {"A": 0, "B": 6000, "C": 13000, "D": 17500, "E": 23500, "F": 29000}
GRID_Y = {"1": 0, "2": 6500, "3": 11000, "4": 17000}
GRID: dict[str, Point] = {a + n: (GRID_X[a], GRID_Y[n]) for a, n in product(GRID_X, GRID_Y)}
HEIGHTS = (4000, 3600, 3600, 3600)
ROOF = len(HEIGHTS)
FLOORS = range(1, ROOF)

SLAB, WALL, COLUMN, ROUND_COLUMN = 180, 300, 500, 600
MAIN_BEAM, SECONDARY_BEAM, TRIMMER = (300, 650), (300, 550), (250, 450)

CORE = ("C2", "D2", "D3", "C3")  # the walls stand on the grid lines between these, in place of columns and beams
ENTRANCE = ("C1", "D1", "E1")  # round columns, each with a cantilever beam under the balcony
BALCONY = 1800  # from the face of the round columns
STAIR = (8150, 11150, 10850, 15475)  # clear between the beams that frame it
SHAFT = (GRID_X["C"] + WALL / 2, GRID_Y["2"] + WALL / 2, GRID_X["D"] - WALL / 2, GRID_Y["3"] - WALL / 2)
DOOR = Opening(start=1700, width=1400, height=2200)

BALCONY_TIP = -ROUND_COLUMN / 2 - BALCONY
FLOOR_PLAN = shapely.Polygon(
    [
        (-COLUMN / 2, -COLUMN / 2),
        (GRID_X["C"] - ROUND_COLUMN / 2, -COLUMN / 2),
        (GRID_X["C"] - ROUND_COLUMN / 2, BALCONY_TIP),
        (GRID_X["E"] + ROUND_COLUMN / 2, BALCONY_TIP),
        (GRID_X["E"] + ROUND_COLUMN / 2, -COLUMN / 2),
        (GRID_X["F"] + COLUMN / 2, -COLUMN / 2),
        (GRID_X["F"] + COLUMN / 2, GRID_Y["4"] + COLUMN / 2),
        (-COLUMN / 2, GRID_Y["4"] + COLUMN / 2),
    ]
)


def clinic() -> Building:
    building = Building(*HEIGHTS, name="Clinic")
    _add_columns_and_pads(building)
    _add_core(building)
    _add_beams(building)
    building.slab(FLOOR_PLAN, SLAB, openings=[STAIR, SHAFT], level=FLOORS, name="S-L{level}")
    return building.slab(FLOOR_PLAN, SLAB, openings=[STAIR], level=ROOF, name="S-Roof")


def _add_columns_and_pads(building: Building) -> None:
    for crossing, at in GRID.items():
        if crossing not in CORE:
            diameter = ROUND_COLUMN if crossing in ENTRANCE else None
            building.column(at, COLUMN, diameter=diameter, name=f"C-{crossing}-L{{level}}")
            building.pad(at, *_pad_size(at), name=f"F-{crossing}")


def _add_core(building: Building) -> None:
    """A shaft for a bed lift that opens on both sides."""
    (west, south), (east, north), half = GRID["C2"], GRID["D3"], WALL / 2
    for side, y in (("S", south), ("N", north)):
        building.wall((west - half, y), (east + half, y), WALL, openings=[DOOR], name=f"W-{side}-L{{level}}")
    for side, x in (("W", west), ("E", east)):
        building.wall((x, south + half), (x, north - half), WALL, name=f"W-{side}-L{{level}}")
    # About 7 MN in service, so 150 kPa. The depth carries the shear between opposite walls without links.
    building.pad(((west + east) / 2, (south + north) / 2), 6800, 1200, name="F-Core")


def _add_beams(building: Building) -> None:
    numbers = count(1)

    def add(start: Point, end: Point, size: tuple[float, float]) -> None:
        building.beam(start, end, size, name=f"B-L{{level}}-{next(numbers)}")

    along_x = [(a + n, b + n) for n in GRID_Y for a, b in pairwise(GRID_X)]
    along_y = [(a + m, a + n) for a in GRID_X for m, n in pairwise(GRID_Y)]
    for start, end in along_x + along_y:
        if start not in CORE or end not in CORE:
            add(GRID[start], GRID[end], MAIN_BEAM)

    # One secondary beam halves the largest panel; two more, and a header between them, frame the stair.
    middle = (GRID_X["B"] + GRID_X["C"]) / 2
    add((middle, GRID_Y["1"]), (middle, GRID_Y["2"]), SECONDARY_BEAM)
    west, east, header = STAIR[0] - SECONDARY_BEAM[0] / 2, STAIR[2] + SECONDARY_BEAM[0] / 2, STAIR[3] + TRIMMER[0] / 2
    for x in (west, east):
        add((x, GRID_Y["3"]), (x, GRID_Y["4"]), SECONDARY_BEAM)
    add((west, header), (east, header), TRIMMER)

    for crossing in ENTRANCE:
        add(GRID[crossing], (GRID[crossing][0], BALCONY_TIP), MAIN_BEAM)
    fascia = BALCONY_TIP + TRIMMER[0] / 2
    for start, end in pairwise(ENTRANCE):
        add((GRID[start][0], fascia), (GRID[end][0], fascia), TRIMMER)


def _tributary_m2(at: Point) -> float:
    cells = shapely.voronoi_polygons(shapely.MultiPoint(list(GRID.values())), extend_to=FLOOR_PLAN)
    return next(cell for cell in cells.geoms if cell.contains(shapely.Point(at))).intersection(FLOOR_PLAN).area / 1e6


def _pad_size(at: Point) -> tuple[float, float]:
    """The side and depth of a square pad, from a takedown by tributary area in kN and m."""
    project = tomllib.loads(PROJECT_FILE.read_text("utf-8"))
    loads, area = project["loads"], _tributary_m2(at)
    beams = 3 * sqrt(area) * 25 * MAIN_BEAM[0] * (MAIN_BEAM[1] - SLAB) / 1e6
    column = 25 * COLUMN**2 * sum(HEIGHTS) / 1e9
    dead = ROOF * (area * (25 * SLAB / 1e3 + loads["superimposed_dead_kpa"]) + beams) + column
    live = ROOF * area * loads["live_kpa"]
    margin = 1.3  # for continuity, the moment at the column's foot and the pad's own weight
    side = ceil(5 * sqrt(margin * (dead + live) / project["soil"]["allowable_kpa"])) / 5
    pressure = margin * (1.2 * dead + 1.6 * live) / side**2

    def carries_shear(depth: float) -> bool:
        """ACI 318-19 Table 22.5.5.1(c), with its size effect and no more than the least steel."""
        d = depth - 100
        size_effect = min(1, sqrt(2 / (1 + 0.004 * d)))
        strength = 0.75 * 0.66 * size_effect * 0.0018 ** (1 / 3) * sqrt(project["materials"]["fc_mpa"]) * d
        return strength >= pressure * (side / 2 - COLUMN / 2e3 - d / 1e3)

    # 700 mm develops a 25 mm dowel in compression above the bottom mat.
    return round(1e3 * side), next(depth for depth in count(700, 50) if carries_shear(depth))


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the sample clinic.")
    parser.add_argument("path", type=Path, help="the IFC file to write")
    print(clinic().write(parser.parse_args().path))


if __name__ == "__main__":
    main()
