"""Ruled tables that run on over as many sheets as they need."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from dxf.lettering import LINE_PITCH, shortened
from dxf.pen import FRAME, TEXT, Align, Pen
from dxf.sheets import LEFT, PADDING, RIGHT, Sheets

ROW_HEIGHT = 7.0
_HEADING_HEIGHT, _CAPTION_HEIGHT, _HEADING_LETTERS = 10.0, 10.0, 3.5


@dataclass(frozen=True)
class Column:
    caption: str  # one or two lines
    width: float
    align: Align = "right"


class Table:
    def __init__(self, sheets: Sheets, sheet_title: str, columns: Sequence[Column]) -> None:
        self._sheets, self._sheet_title, self.columns = sheets, sheet_title, columns
        self.edges = list(accumulate((column.width for column in columns), initial=LEFT))
        self._heading = ""
        self._captions = ""

    def begin(self, heading: str, first_row: float = ROW_HEIGHT) -> None:
        """A heading and the captions, on a new sheet unless a first row of that height fits under them."""
        self._heading = shortened(heading, (RIGHT - LEFT) * 0.6)
        if self._sheets.room < _HEADING_HEIGHT + _CAPTION_HEIGHT + first_row:
            self._sheets.start(self._sheet_title)
        self._draw_head(self._heading)

    def make_room(self, height: float) -> None:
        if self._sheets.room < height:
            self._sheets.start(self._sheet_title)
            self._draw_head(f"{self._heading} (continued)")

    def add_row(self, cells: Sequence[str], ruled_off: bool = False) -> None:
        self.make_room(ROW_HEIGHT)
        pen, top = self._sheets.pen, self._sheets.y
        for index, text in enumerate(cells):
            self.cell(pen, index, text, top - ROW_HEIGHT / 2)
        if ruled_off:
            pen.line(LEFT, top, self.edges[-1], top, FRAME)
        self._close_band(ROW_HEIGHT)

    def cell(self, pen: Pen, index: int, text: str, y: float, layer: str = TEXT) -> None:
        """Figures and marks are never cut short: what is too wide is lettered smaller."""
        left, right, align = self.edges[index], self.edges[index + 1], self.columns[index].align
        x = {"left": left + PADDING, "centre": (left + right) / 2, "right": right - PADDING}[align]
        pen.text(text, x, y, align, layer, within=right - left - 2 * PADDING)

    def _draw_head(self, heading: str) -> None:
        sheets = self._sheets
        sheets.pen.text(heading, LEFT + PADDING, sheets.y - _HEADING_HEIGHT * 0.6, height=_HEADING_LETTERS)
        sheets.y -= _HEADING_HEIGHT
        sheets.pen.insert(self._captions_block(), 0, sheets.y, TEXT)
        sheets.y -= _CAPTION_HEIGHT

    def _captions_block(self) -> str:
        blocks = self._sheets.document.blocks
        if not self._captions:
            self._captions = f"RB_CAPTIONS_{len(blocks)}"
            pen = Pen(blocks.new(self._captions))
            pen.box(LEFT, 0, self.edges[-1], -_CAPTION_HEIGHT)
            for column, left in zip(self.columns, self.edges, strict=False):
                pen.line(left, 0, left, -_CAPTION_HEIGHT)
                lines = column.caption.split("\n")
                for number, line in enumerate(lines):
                    y = -_CAPTION_HEIGHT / 2 + ((len(lines) - 1) / 2 - number) * LINE_PITCH * 0.9
                    pen.text(line, left + column.width / 2, y, "centre", height=2.0, within=column.width - 1)
        return self._captions

    def _close_band(self, height: float) -> None:
        sheets = self._sheets
        for x in self.edges[1:]:
            sheets.pen.line(x, sheets.y, x, sheets.y - height)
        sheets.y -= height
        sheets.pen.line(LEFT, sheets.y, self.edges[-1], sheets.y)
