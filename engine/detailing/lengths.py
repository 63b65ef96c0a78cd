"""Round lengths, and cut long bars into stock that laps."""

import math

import numpy as np

from engine.model.arrays import Floats
from engine.model.regions import Interval

_SHORTEST_PIECE = 1500.0


def round_up(value: float, step: float) -> float:
    return math.ceil(value / step - 1e-3) * step


def round_down(value: float, step: float) -> float:
    return math.floor(value / step + 1e-3) * step


def lapped_pieces(
    start: float, end: float, lap: float, longest: float, stations: Floats, stress: Floats
) -> list[Interval]:
    """Pieces that overlap by `lap`, each lap where `stress` is least."""
    if end - start > longest and lap >= longest:
        raise ValueError(f"bars {longest:.0f} mm long cannot lap by {lap:.0f} mm")
    pieces = []
    while end - start > longest:
        latest = min(longest, end - start - _SHORTEST_PIECE)
        # A piece shorter than two laps would have a third bar beside it.
        earliest = max(latest / 3, lap + max(lap, _SHORTEST_PIECE))
        lengths = np.arange(latest // 250 * 250, earliest - 1, -250)
        within = start + lengths[:, None] - np.linspace(0, lap, 5)
        worst = np.interp(within, stations, stress).max(axis=1) / max(stress.max(), 1e-9)
        further_laps = np.ceil((end - start - lengths) / (longest - lap))
        length = float(lengths[np.argmin((worst + 0.2 * further_laps).round(1))]) if len(lengths) else longest
        pieces.append((start, start + length))
        start += length - lap
    return [*pieces, (start, end)]


def developed_share(stations: Floats, ends: Interval, needed: tuple[float, float]) -> Floats:
    """The share of its strength that a bar has at each station, given the length that each end needs."""
    return np.clip(np.minimum((stations - ends[0]) / needed[0], (ends[1] - stations) / needed[1]), 0, 1)
