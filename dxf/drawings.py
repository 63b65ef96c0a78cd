"""drawings.dxf: bar bending schedules and steel totals, on titled sheets."""

from pathlib import Path

from dxf.bar_schedule import draw_schedule
from dxf.pen import new_document
from dxf.sheets import Sheets
from dxf.steel_totals import draw_totals
from mappings.results import Result


def write_drawings(result: Result, path: Path) -> None:
    document = new_document()
    sheets = Sheets(document, result)
    draw_schedule(sheets, result)
    draw_totals(sheets, result)
    sheets.finish()
    document.saveas(path)
