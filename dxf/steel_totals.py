"""What to order: steel by diameter, by storey, and by both."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from dxf.bar_schedule import NO_STOREY
from dxf.lettering import shortened
from dxf.member_groups import storeys_in_order
from dxf.sheets import LEFT, PADDING, RIGHT, Sheets
from dxf.tables import Column, Table
from engine.detailing.shape_codes import scheduled_length
from mappings.results import Result

TITLE = "Steel totals"
_STOREY = Column("Storey", 70, "left")
_FIGURES = (
    Column("Number\nof bars", 30),
    Column("Length\nm", 30),
    Column("Mass\nkg", 30),
    Column("Of which not to be\ncut or bent, kg", 36),
)


@dataclass(frozen=True)
class _Lot:
    count: int
    metres: float
    kg: float
    held: bool


def draw_totals(sheets: Sheets, result: Result) -> None:
    lots: dict[tuple[str, float], list[_Lot]] = defaultdict(list)
    for member in result.members:
        for bars in member.bars:
            metres = bars.count * scheduled_length(bars.shape) / 1000
            lot = _Lot(bars.count, metres, bars.mass_kg, member.status != "pass")
            lots[member.storey, bars.shape.diameter].append(lot)
    diameters = sorted({diameter for _, diameter in lots})
    storeys = [storey for storey in storeys_in_order(result) if any((storey, d) in lots for d in diameters)]
    names = {storey: shortened(storey or NO_STOREY, _STOREY.width - 2 * PADDING) for storey in storeys}

    def among(storeys: Iterable[str], diameters: list[float]) -> list[_Lot]:
        return [lot for storey in storeys for diameter in diameters for lot in lots[storey, diameter]]

    sheets.start(TITLE)
    table = Table(sheets, TITLE, (Column("Diameter", _STOREY.width, "left"), *_FIGURES))
    table.begin("Totals by diameter")
    for diameter in diameters:
        table.add_row([f"{diameter:g} mm", *_figures(among(storeys, [diameter]))])
    table.add_row(["Total", *_figures(among(storeys, diameters))], ruled_off=True)

    table = Table(sheets, TITLE, (_STOREY, *_FIGURES))
    table.begin("Totals by storey")
    for storey in storeys:
        table.add_row([names[storey], *_figures(among([storey], diameters))])
    table.add_row(["Total", *_figures(among(storeys, diameters))], ruled_off=True)

    width = min(25.0, (RIGHT - LEFT - _STOREY.width) / (len(diameters) + 1))
    table = Table(sheets, TITLE, (_STOREY, *(Column(f"{d:g} mm", width) for d in diameters), Column("Total", width)))
    table.begin("Mass by storey and diameter, kg")
    columns = [*([diameter] for diameter in diameters), diameters]
    for storey in storeys:
        table.add_row([names[storey], *(_mass(among([storey], column)) for column in columns)])
    table.add_row(["Total", *(_mass(among(storeys, column)) for column in columns)], ruled_off=True)


def _mass(lots: list[_Lot]) -> str:
    return f"{sum(lot.kg for lot in lots):.1f}" if lots else "-"


def _figures(lots: list[_Lot]) -> list[str]:
    count, metres = sum(lot.count for lot in lots), sum(lot.metres for lot in lots)
    return [str(count), f"{metres:.1f}", _mass(lots), _mass([lot for lot in lots if lot.held])]
