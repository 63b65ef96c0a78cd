"""The bar bending schedule: a table per storey and kind, and a block of rows per group of alike members."""

import re
from dataclasses import dataclass

from dxf import sketches
from dxf.lettering import LINE_PITCH, wrapped
from dxf.member_groups import MemberGroup, grouped_members
from dxf.pen import FRAME, TEXT, WARNINGS, Pen
from dxf.sheets import LEFT, PADDING, RIGHT, Sheets
from dxf.tables import ROW_HEIGHT, Column, Table
from engine.detailing.shape_codes import bending_of, scheduled_length
from mappings.results import MarkedBars, MemberResult, Result
from mappings.wording import location, spacings

TITLE = "Bar bending schedule"
NO_STOREY = "No storey"
_COLUMNS = (
    Column("Member", 52, "left"),
    Column("No. of\nmbrs", 9, "centre"),
    Column("Location", 31, "left"),
    Column("Mark", 14, "centre"),
    Column("Dia.\nmm", 8, "centre"),
    Column("No. in\neach", 10),
    Column("Total\nno.", 12),
    Column("Spacing\nmm", 12, "centre"),
    Column("Length\nmm", 14),
    Column("Shape\ncode", 9, "centre"),
    Column("r\nmm", 8, "centre"),
    Column("Sketch and dimensions, mm", sketches.WIDTH, "centre"),
    Column("Total\nmass, kg", 15),
)
_MEMBER, _MEMBERS, _LOCATION, _MARK, _DIAMETER, _EACH, _TOTAL = range(7)
_SPACING, _LENGTH, _CODE, _RADIUS, _SKETCH, _MASS = range(7, len(_COLUMNS))
_BANNER_WIDTH = sum(column.width for column in _COLUMNS[_LOCATION:]) - 2 * PADDING
# A block taller than this may be split between sheets; a shorter one moves to the next sheet whole.
_KEPT_WHOLE = 120.0


@dataclass(frozen=True)
class _Row:
    bars: MarkedBars
    location_lines: list[str]
    spacing_lines: list[str]
    height: float


def draw_schedule(sheets: Sheets, result: Result) -> None:
    schedule = _Schedule(sheets)
    for (storey, kind), groups in grouped_members(result, _inner_width(_MEMBER)).items():
        for group in groups:
            schedule.add(group, heading=f"{storey or NO_STOREY}: {kind}s" if group is groups[0] else None)


def _inner_width(column: int) -> float:
    return _COLUMNS[column].width - 2 * PADDING


def _height_of(lines: int) -> float:
    return lines * LINE_PITCH + 2 if lines else 0.0


def _warning_lines(member: MemberResult) -> list[str]:
    if member.status == "pass":
        return []
    verdict = "FAILS" if member.status == "fail" else "NOT DESIGNED"
    advice = "DO NOT CUT OR BEND" if member.bars else "NO BARS SCHEDULED"
    return wrapped(f"{verdict}, {advice}: {member.reason}", _BANNER_WIDTH, 3)


class _Schedule:
    def __init__(self, sheets: Sheets) -> None:
        self._sheets = sheets
        self._table = Table(sheets, TITLE, _COLUMNS)
        self._marks: dict[str, tuple[str, float]] = {}

    def add(self, group: MemberGroup, heading: str | None) -> None:
        member = group.members[0]
        warning = _warning_lines(member)
        rows = [self._row(bars, held=bool(warning)) for bars in member.bars]
        names, banner = _height_of(len(group.name_lines)), _height_of(len(warning))
        continued = False
        while rows or not continued:
            whole = banner + sum(row.height for row in rows)
            least = max(whole if whole <= _KEPT_WHOLE else banner + rows[0].height, names + continued * LINE_PITCH)
            if heading and not continued:
                self._table.begin(heading, least)
            self._table.make_room(least)
            fitting, room = 0, self._sheets.room - banner + 1e-6
            while fitting < len(rows) and (rows[fitting].height <= room or not fitting):
                room -= rows[fitting].height
                fitting += 1
            self._draw_block(group, warning, rows[:fitting], continued)
            rows, continued = rows[fitting:], True

    def _row(self, bars: MarkedBars, held: bool) -> _Row:
        # In words as well as in red, for prints in black and for rows read far from the banner.
        where = wrapped(location(bars), _inner_width(_LOCATION), 4) + ["DO NOT BEND"] * held
        pitches = [str(spacing) for spacing in spacings(bars)]
        if len(pitches) > 3:
            pitches = [pitches[0], "to", pitches[-1]]
        height = max(self._mark_block(bars)[1], _height_of(max(len(where), len(pitches))), ROW_HEIGHT)
        return _Row(bars, where, pitches, height)

    def _mark_block(self, bars: MarkedBars) -> tuple[str, float]:
        """The name and height of the block that holds what a mark fixes: its size, length, shape and sketch."""
        if bars.mark not in self._marks:
            blocks, bending = self._sheets.document.blocks, bending_of(bars.shape)
            name = "RB_BAR_" + re.sub(r"[^\w-]", "_", bars.mark, flags=re.ASCII)
            block = blocks.new(f"{name}_{len(self._marks)}" if name in blocks else name)
            fixed = {
                _DIAMETER: f"{bars.shape.diameter:g}",
                _LENGTH: str(scheduled_length(bars.shape)),
                _CODE: bending.code,
                _RADIUS: str(bending.radius or ""),
            }
            for column, text in fixed.items():
                self._table.cell(Pen(block), column, text, 0)
            sketch = sketches.Sketch(bending)
            sketch.draw(Pen(block, self._table.edges[_SKETCH] + sketches.WIDTH / 2))
            self._marks[bars.mark] = block.name, sketch.height
        return self._marks[bars.mark]

    def _draw_block(self, group: MemberGroup, warning: list[str], rows: list[_Row], continued: bool) -> None:
        pen, edges, top = self._sheets.pen, self._table.edges, self._sheets.y
        layer = WARNINGS if warning else TEXT
        names = group.name_lines + ["(continued)"] * continued
        pen.lines(names, LEFT + PADDING, top - 1, _inner_width(_MEMBER), layer)
        self._table.cell(pen, _MEMBERS, str(len(group.members)), top - 1 - LINE_PITCH / 2, layer)
        pen.lines(warning, edges[_LOCATION] + PADDING, top - 1, _BANNER_WIDTH, layer)
        rows_top = y = top - _height_of(len(warning))
        bottom = min(rows_top - sum(row.height for row in rows), top - _height_of(len(names)))
        for row in rows:
            if y < top:
                pen.line(edges[_LOCATION], y, RIGHT, y)
            self._draw_row(row, len(group.members), y - row.height / 2, layer)
            y -= row.height
        for column in range(_MEMBERS, len(_COLUMNS) if rows else _MARK):
            pen.line(edges[column], top if column <= _LOCATION else rows_top, edges[column], bottom)
        pen.line(LEFT, bottom, RIGHT, bottom, FRAME)
        self._sheets.y = bottom

    def _draw_row(self, row: _Row, members: int, middle: float, layer: str) -> None:
        pen, bars = self._sheets.pen, row.bars
        cells = {
            _LOCATION: row.location_lines,
            _MARK: [bars.mark],
            _EACH: [str(bars.count)],
            _TOTAL: [str(bars.count * members)],
            _SPACING: row.spacing_lines,
            _MASS: [f"{bars.mass_kg * members:.1f}"],
        }
        for column, lines in cells.items():
            for number, line in enumerate(lines):
                self._table.cell(pen, column, line, middle + ((len(lines) - 1) / 2 - number) * LINE_PITCH, layer)
        pen.insert(self._mark_block(bars)[0], 0, middle)
