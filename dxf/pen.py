"""The document's layers and text styles, and drawing on them in paper millimetres."""

from collections.abc import Iterable, Sequence
from typing import Literal

from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts import BaseLayout

from dxf.lettering import LETTER_HEIGHT, LINE_PITCH, as_mtext, is_plain, is_wide, text_width

FRAME, RULES, TEXT, BARS = "RB-FRAME", "RB-TABLE", "RB-TEXT", "RB-BARS"
DIMENSIONS, WARNINGS, VIEWPORTS = "RB-DIMENSIONS", "RB-WARNINGS", "RB-VIEWPORTS"
# Colour index, and line weight in hundredths of a millimetre.
_LAYERS = {FRAME: (7, 50), RULES: (8, 18), TEXT: (7, 25), BARS: (7, 50), DIMENSIONS: (7, 13), WARNINGS: (1, 35)}
# Arial has Latin, Greek, Cyrillic and Arabic; no font that comes with every system has Chinese as well.
STYLE, CJK_STYLE = "RB-TEXT", "RB-TEXT-CJK"

Align = Literal["left", "centre", "right"]
_COLUMN_OF = {"left": 0, "centre": 1, "right": 2}


def new_document() -> Drawing:
    document = new("R2013", units=4)
    for name, (colour, weight) in _LAYERS.items():
        document.layers.add(name, color=colour, lineweight=weight)
    document.layers.add(VIEWPORTS, plot=False)
    document.styles.add(STYLE, font="arial.ttf").set_extended_font_data("Arial")
    document.styles.add(CJK_STYLE, font="msyh.ttc").set_extended_font_data("Microsoft YaHei")
    document.header["$LWDISPLAY"] = 1
    return document


class Pen:
    """Draws in a layout or block, measuring from a corner of its own."""

    def __init__(self, layout: BaseLayout, x: float = 0.0, y: float = 0.0) -> None:
        self._layout, self._x, self._y = layout, x, y

    def _at(self, x: float, y: float) -> tuple[float, float]:
        return round(self._x + x, 2), round(self._y + y, 2)

    def line(self, x0: float, y0: float, x1: float, y1: float, layer: str = RULES) -> None:
        self._layout.new_entity("LINE", {"layer": layer, "start": self._at(x0, y0), "end": self._at(x1, y1)})

    def box(self, x0: float, y0: float, x1: float, y1: float, layer: str = FRAME) -> None:
        corners = [self._at(x, y) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
        self._layout.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    def path(self, points_and_bulges: Iterable[Sequence[float]], layer: str) -> None:
        points = [(*self._at(x, y), round(bulge, 5)) for x, y, bulge in points_and_bulges]
        self._layout.add_lwpolyline(points, format="xyb", dxfattribs={"layer": layer})

    def insert(self, block: str, x: float, y: float, layer: str = BARS) -> None:
        self._layout.new_entity("INSERT", {"layer": layer, "name": block, "insert": self._at(x, y)})

    def text(
        self,
        text: str,
        x: float,
        y: float,
        align: Align = "left",
        layer: str = TEXT,
        height: float = LETTER_HEIGHT,
        within: float | None = None,
    ) -> None:
        """One line, with the middle of its capitals at y. It is made smaller if it would be wider than `within`."""
        if not text:
            return
        if within is not None and (width := text_width(text, height)) > within:
            height = round(height * within / width, 2)
        if is_plain(text):
            at = self._at(x, y - height / 2)
            attributes = {"layer": layer, "style": STYLE, "text": text, "height": height, "insert": at}
            if align != "left":
                attributes |= {"halign": _COLUMN_OF[align], "align_point": at}
            self._layout.new_entity("TEXT", attributes)
            return
        style = CJK_STYLE if any(map(is_wide, text)) else STYLE
        attributes = {"layer": layer, "style": style, "char_height": height, "insert": self._at(x, y)}
        # Wide enough for the whole line: some readers take a width of zero as the place to wrap.
        attributes |= {"attachment_point": 4 + _COLUMN_OF[align], "width": round(text_width(text, height) + 1, 2)}
        self._layout.add_mtext(as_mtext(text), attributes)

    def lines(self, lines: Sequence[str], x: float, top: float, width: float, layer: str = TEXT) -> None:
        for number, line in enumerate(lines):
            self.text(line, x, top - (number + 0.5) * LINE_PITCH, layer=layer, within=width)
