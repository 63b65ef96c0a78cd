"""Titled A3 sheets, side by side in model space, each with a layout that plots it."""

from collections import Counter

from ezdxf.document import Drawing

from dxf.lettering import shortened
from dxf.pen import FRAME, VIEWPORTS, WARNINGS, Pen
from mappings.results import Result
from mappings.wording import steel_grade

WIDTH, HEIGHT = 297.0, 420.0
# What tables may fill: inside the frame, above the title block.
LEFT, RIGHT, TOP, BOTTOM = 15.0, 287.0, 410.0, 44.0
PADDING = 1.5

_GAP, _SHEETS_IN_A_ROW = 30.0, 10
_FOOT, _TITLE_TOP, _NOTES_TOP, _WARNING_TOP = 10.0, 23.0, 34.0, 41.0
_FIELDS = (("Drawing", LEFT), ("Model", 85.0), ("Design code", 187.0), ("Steel", 219.0), ("Sheet", 255.0))
_NOTES = (
    "Made by rebarbridge. A qualified engineer must check this schedule before any steel is ordered, cut or bent.",
    "Millimetres. Shape codes after BS 8666; bend as sketched. Dimensions are outside; r is the inside radius; "
    "length is along the centre line. Not to scale.",
)


def sheet_corner(index: int) -> tuple[float, float]:
    row, column = divmod(index, _SHEETS_IN_A_ROW)
    return column * (WIDTH + _GAP), -row * (HEIGHT + _GAP)


class Sheets:
    """Hands out room from the top of a sheet down. `finish` adds the frames, once their number is known."""

    def __init__(self, document: Drawing, result: Result) -> None:
        self.document = document
        self.pen = Pen(document.modelspace())
        self.y = BOTTOM
        self._result = result
        self._titles: list[str] = []

    @property
    def room(self) -> float:
        return self.y - BOTTOM

    def start(self, title: str) -> None:
        self.pen = Pen(self.document.modelspace(), *sheet_corner(len(self._titles)))
        self._titles.append(title)
        self.y = TOP

    def finish(self) -> None:
        self._draw_frame(Pen(self.document.blocks.new("RB_SHEET")))
        for index, title in enumerate(self._titles):
            pen = Pen(self.document.modelspace(), *sheet_corner(index))
            pen.insert("RB_SHEET", 0, 0, FRAME)
            pen.text(title, LEFT + PADDING, _FOOT + 4, height=3.5, within=_FIELDS[1][1] - LEFT - 2 * PADDING)
            pen.text(f"{index + 1} of {len(self._titles)}", _FIELDS[-1][1] + PADDING, _FOOT + 4, height=3.5)
            self._add_layout(index)
        self.document.layouts.delete("Layout1")
        self.document.set_modelspace_vport(HEIGHT * 1.05, (WIDTH / 2, HEIGHT / 2))

    def _draw_frame(self, pen: Pen) -> None:
        result = self._result
        pen.box(LEFT, _FOOT, RIGHT, TOP)
        pen.line(LEFT, _TITLE_TOP, RIGHT, _TITLE_TOP, FRAME)
        pen.line(LEFT, _NOTES_TOP, RIGHT, _NOTES_TOP, FRAME)
        values = ("", result.title, result.code.upper(), steel_grade(result), "")
        ends = [*(x for _, x in _FIELDS[1:]), RIGHT]
        for (caption, x), end, value in zip(_FIELDS, ends, values, strict=True):
            pen.line(end, _FOOT, end, _TITLE_TOP, FRAME)
            pen.text(caption, x + PADDING, _TITLE_TOP - 2.7, height=2.0)
            pen.text(shortened(value, end - x - 2 * PADDING), x + PADDING, _FOOT + 4)
        across = RIGHT - LEFT - 2 * PADDING
        pen.text(_NOTES[0], LEFT + PADDING, _NOTES_TOP - 3.2, within=across)
        pen.text(_NOTES[1], LEFT + PADDING, _NOTES_TOP - 7.8, height=2.0, within=across)
        if warning := _warning(result):
            pen.box(LEFT, _NOTES_TOP, RIGHT, _WARNING_TOP, WARNINGS)
            pen.text(shortened(warning, across), LEFT + PADDING, (_NOTES_TOP + _WARNING_TOP) / 2, layer=WARNINGS)

    def _add_layout(self, index: int) -> None:
        layout = self.document.layouts.new(f"Sheet {index + 1}")
        layout.page_setup(size=(WIDTH, HEIGHT), margins=(0, 0, 0, 0), units="mm", name="ISO_full_bleed_A3")
        x, y = sheet_corner(index)
        middle = (WIDTH / 2, HEIGHT / 2)
        layout.add_viewport(
            middle, (WIDTH, HEIGHT), (x + middle[0], y + middle[1]), HEIGHT, dxfattribs={"layer": VIEWPORTS}
        )


def _warning(result: Result) -> str:
    statuses = Counter(member.status for member in result.members)
    counts = {
        "members that fail": statuses["fail"],
        "members not designed": statuses["not_designed"],
        "failed checks of the whole structure": sum(not check.holds for check in result.checks),
    }
    found = "; ".join(f"{what}: {count}" for what, count in counts.items() if count)
    return f"DESIGN INCOMPLETE - {found}." if found else ""
