"""The regular frames under test, with the sums that an engineer would do for them by hand. N, mm and MPa."""

from dataclasses import dataclass

from samples.frame import regular_frame
from tests.acceptance.command import design

FC, FY, UNIT_WEIGHT = 28, 420, 25e-6


@dataclass(frozen=True)
class Frame:
    beam: tuple[float, float] | None = (300, 600)
    slab: float = 180
    column: float = 450
    superimposed_kpa: float = 2.5
    live_kpa: float = 3.0
    bays: tuple[int, int] = (3, 2)
    spans: tuple[float, float] = (6000, 5000)
    storeys: int = 2
    height: float = 3200

    def building(self):
        return regular_frame(*self.bays, *self.spans, self.storeys, self.height, self.column, self.beam, self.slab)

    def design(self, folder, export=None):
        project = folder / "project.toml"
        project.write_text(
            f'code = "aci318-19"\n[materials]\nfc_mpa = {FC}\nfy_mpa = {FY}\n'
            f"[loads]\nsuperimposed_dead_kpa = {self.superimposed_kpa}\nlive_kpa = {self.live_kpa}\n"
        )
        return design(self.building().write(folder / "frame.ifc", export), folder, project)

    def grid_lines(self, axis):
        return [n * self.spans[axis] for n in range(self.bays[axis] + 1)]

    def extent(self, axis):
        return self.bays[axis] * self.spans[axis] + self.column

    def clear_span(self, axis):
        return self.spans[axis] - self.column

    def loads(self, area, beam_length, columns):
        """Dead and live load of one storey on an area that holds so much beam and so many columns."""
        downstand = self.beam[0] * (self.beam[1] - self.slab) if self.beam else 0
        concrete = area * self.slab + beam_length * downstand + columns * self.column**2 * (self.height - self.slab)
        return {"D": UNIT_WEIGHT * concrete + self.superimposed_kpa / 1e3 * area, "L": self.live_kpa / 1e3 * area}

    def storey_loads(self):
        lines = [len(self.grid_lines(axis)) for axis in (0, 1)]
        beam_length = sum(lines[1 - axis] * self.bays[axis] * self.clear_span(axis) for axis in (0, 1))
        return self.loads(self.extent(0) * self.extent(1), beam_length, lines[0] * lines[1])

    def tributary_loads(self):
        return self.loads(self.spans[0] * self.spans[1], self.clear_span(0) + self.clear_span(1), 1)

    def static_moment(self, axis):
        """wu l2 ln² / 8 of a bay that spans along the axis, over the whole width of the building."""
        per_length = self.loads(self.extent(1 - axis), len(self.grid_lines(1 - axis)), 0)
        return (1.2 * per_length["D"] + 1.6 * per_length["L"]) * self.clear_span(axis) ** 2 / 8
