"""Space a beam's stirrups, and turn its rows and stirrups into bars."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.detailing.beam_faces import CLOSEST_LINKS, BeamEnd, Face, Row
from engine.detailing.bending import Bent, closed_link, fitted_hook, long_bar
from engine.detailing.context import AMPLE_COVER, CONFINING_COVER, COVER_BEHIND_HOOK, Detailing
from engine.detailing.lengths import lapped_pieces, round_down
from engine.model.arrays import Floats, true_runs
from engine.model.bars import BarSet
from engine.model.members import Beam, Column, Footing, Wall
from engine.model.regions import Interval

SIDE_BAR = 12.0
_FIRST_LINK = 50.0
_SHALLOW_HOOK = 40.0  # it lies almost flat
_HANGER_SPREAD = 250.0
_LEAST_COVER = 20.0  # beside a bar in a support that is narrower than its beam
_FLANGE_BAR, _FLANGE_PITCH = 10.0, 200.0


@dataclass(frozen=True)
class LinkZone:
    start: float
    end: float
    spacing: float
    stations: tuple[float, ...]


def beam_end(beam: Beam, side: int, is_top: bool, face: float | None, detailing: Detailing) -> BeamEnd:
    """`face` is the station of the support's face, or None at a free end."""
    sign, tip, cover = (-1, 1)[side], side * beam.length, detailing.settings.covers.beam + 10
    level = (beam.section.depth / 2 - cover - 10) * (1 if is_top else -1)
    side_covers = np.array([_LEAST_COVER, CONFINING_COVER, AMPLE_COVER / 2, AMPLE_COVER])
    across = np.outer(beam.section.width / 2 - cover + side_covers, [-1, 1]).ravel()
    points = beam.points_at(np.array(tip)) + level * beam.axes[2] + across[:, None] * beam.axes[1]
    reach = detailing.surroundings.reach(points, sign * beam.axes[0], 25, (Beam, Column, Wall, Footing))
    reach = reach.reshape(-1, 2).min(axis=1)
    run_on = max(float(reach[0]), 0.0)
    if face is None:
        return BeamEnd(tip, tip + sign * run_on, cover, held=False)
    side_cover = max(float(side_covers[np.minimum.accumulate(reach) >= run_on - 1].max(initial=0)), cover)
    inside = points[2:4] + (face - tip + sign * 100) * beam.axes[0]
    in_core = detailing.surroundings.reach(inside, sign * beam.axes[0], 25, (Column,)).min() > 0
    return BeamEnd(face, tip + sign * run_on, side_cover, held=True, in_core=bool(in_core))


def link_zones(bay: Interval, stations: Floats, widest: Floats) -> list[LinkZone]:
    """Close links at each end and wider ones between, nowhere further apart than `widest`."""
    first, last = bay[0] + _FIRST_LINK, bay[1] - _FIRST_LINK
    inside = (stations >= bay[0] - 1) & (stations <= bay[1] + 1)
    if not inside.any():
        return []
    x, allowed = stations[inside], np.maximum(np.floor(widest[inside] / 25 + 1e-6) * 25, CLOSEST_LINKS)
    if last - first < CLOSEST_LINKS:
        return [LinkZone(*bay, allowed.min(), ((first + last) / 2,))]

    def evenly(start: float, end: float, spacing: float) -> tuple[float, ...]:
        return tuple(np.linspace(start, end, math.ceil((end - start) / spacing - 1e-6) + 1))

    options = [[LinkZone(*bay, allowed.min(), evenly(first, last, allowed.min()))]]
    for spacing in np.unique(allowed)[1:]:
        i, j = max(true_runs(allowed >= spacing), key=lambda run: x[run[1]] - x[run[0]])
        near, far = allowed[:i].min(initial=spacing), allowed[j + 1 :].min(initial=spacing)
        before = first + near * np.arange(math.ceil(max(x[i] - first, 0) / near) + 1)
        after = last - far * np.arange(math.ceil(max(last - x[j], 0) / far) + 1)[::-1]
        if after[0] - before[-1] >= 2 * spacing:
            middle = evenly(before[-1], after[0], spacing)
            options.append(
                [
                    LinkZone(bay[0], before[-1], near, tuple(before)),
                    LinkZone(before[-1], after[0], spacing, middle[1:-1]),
                    LinkZone(after[0], bay[1], far, tuple(after)),
                ]
            )
    return min(options, key=lambda zones: sum(len(zone.stations) + 1 for zone in zones))


def main_bars(face: Face, rows: Sequence[Row], stations: Floats, demand: Floats) -> Iterator[BarSet]:
    beam, detailing = face.beam, face.detailing
    along, across, up = beam.axes
    inward = -up if face.is_top else up
    for row in rows:
        label = ("top" if face.is_top else "bottom") + ("" if row.through else ", additional")
        pieces = lapped_pieces(*row.ends, row.lap, detailing.longest_piece(row.diameter), stations, demand)
        offsets = np.array(row.offsets)
        for i, (start, end) in enumerate(pieces):
            is_last = i == len(pieces) - 1
            hooked = i == 0 and row.hooked[0], is_last and row.hooked[1]
            is_shallow = any(hook and own.is_shallow for hook, own in zip(hooked, face.ends, strict=True))
            room = _SHALLOW_HOOK if is_shallow else beam.section.depth - row.inset - detailing.settings.covers.beam
            centre = beam.points_at(np.array(start)) - (beam.section.depth / 2 - row.inset) * inward
            for aside, chosen in ((across, offsets[offsets <= 0]), (-across, offsets[offsets > 0])):
                hook, towards = fitted_hook(row.diameter, room, inward, aside, detailing.code)
                hooks, lap = (hook * hooked[0], hook * hooked[1]), 0.0 if is_last else row.lap
                bar = long_bar(
                    row.diameter,
                    round(end - start),
                    along,
                    towards if any(hooked) else inward,
                    detailing.code,
                    hooks,
                    lap,
                )
                if len(chosen):
                    yield bar.at(centre + chosen[:, None] * across, "main", label)


def side_bars(faces: Sequence[Face], each_side: int) -> Iterator[BarSet]:
    face = faces[0]
    beam, detailing = face.beam, face.detailing
    if not each_side:
        return
    lap = detailing.lap(detailing.development(SIDE_BAR, beam.material.fc, face.side_cover, 100, beam.section.depth))
    start = max(max(own.ends[0].limit for own in faces) + COVER_BEHIND_HOOK, face.ends[0].face - lap)
    end = start + round_down(
        min(min(own.ends[1].limit for own in faces) - COVER_BEHIND_HOOK, face.ends[1].face + lap) - start, 50
    )
    levels = np.linspace(-0.5, 0.5, each_side + 2)[1:-1] * (beam.section.depth - 2 * face.side_cover - SIDE_BAR)
    pieces = lapped_pieces(start, end, lap, detailing.settings.stock_length, np.array([start, end]), np.zeros(2))
    for i, (first, last) in enumerate(pieces):
        bar = long_bar(SIDE_BAR, round(last - first), beam.axes[0], beam.axes[2], detailing.code)
        grid = [(side * face.spread(SIDE_BAR) / 2, level + i % 2 * SIDE_BAR) for side in (-1, 1) for level in levels]
        yield bar.at(beam.points_at(np.array(first)) + np.array(grid) @ beam.axes[1:], "main", "sides")


def links(face: Face, through: Row, zones: Sequence[LinkZone]) -> Iterator[BarSet]:
    beam, code = face.beam, face.detailing.code
    along, across, up = beam.axes
    hoop, depth = _hoop(face)
    leg = long_bar(face.link, depth, up, across, code, (135, 135), link=True)
    inner = np.array(through.offsets[1:-1] if face.legs > 2 else ()) - code.bend_radius(face.link, link=True)
    for zone in (zone for zone in zones if zone.stations):
        centres = _cage_centres(face, np.array(zone.stations))
        yield hoop.at(centres, "link", "stirrups", zone.spacing)
        if len(inner):
            feet = centres[:, None] + inner[:, None] * across - depth / 2 * up + face.link * along
            yield leg.at(feet, "link", "inner legs", zone.spacing)


def further_links(face: Face, stations: Floats, label: str) -> BarSet:
    return _hoop(face)[0].at(_cage_centres(face, stations), "link", label)


def hanger_stations(faces: Interval, count: int, bay: Interval, taken: Floats) -> Floats:
    """The free places nearest to a beam that frames in, as close as links may stand; at most `count`."""
    reach = (faces[1] - faces[0]) / 2 + _HANGER_SPREAD
    offsets = np.arange(0, reach, 5.0)
    chosen: list[float] = []
    for station in sum(faces) / 2 + np.column_stack([offsets, -offsets]).ravel():
        clear = np.abs(np.concatenate([taken, chosen]) - station).min(initial=np.inf) >= CLOSEST_LINKS
        if clear and bay[0] < station < bay[1] and len(chosen) < count:
            chosen.append(float(station))
    return np.array(chosen)


def _hoop(face: Face) -> tuple[Bent, float]:
    """And its depth."""
    beam, cover = face.beam, face.detailing.settings.covers.beam
    sides = round(beam.section.width - 2 * cover), round(beam.section.depth - 2 * cover - sum(face.drops))
    return closed_link(face.link, sides, (beam.axes[1], beam.axes[2]), face.detailing.code), sides[1]


def _cage_centres(face: Face, stations: Floats) -> Floats:
    return face.beam.points_at(stations) + (face.drops[1] - face.drops[0]) / 2 * face.beam.axes[2]


def flange_bars(beam: Beam, detailing: Detailing) -> Iterator[BarSet]:
    """Across and along the top of a flange that is drawn as part of the beam."""
    flange, cover = beam.flange, detailing.settings.covers.beam
    if not flange.overhang:
        return
    along, across, up = beam.axes
    right, left = -beam.section.width / 2 - flange.right + cover, beam.section.width / 2 + flange.left - cover
    level = (beam.section.depth / 2 - cover - _FLANGE_BAR / 2) * up
    stations = np.arange(2 * _FIRST_LINK, beam.length - cover, _FLANGE_PITCH)
    bar = long_bar(_FLANGE_BAR, round(left - right), across, up, detailing.code)
    yield bar.at(beam.points_at(stations) + level + right * across, "link", "across flange", _FLANGE_PITCH)
    offsets = np.linspace(right + _FLANGE_BAR, left - _FLANGE_BAR, math.ceil((left - right) / 300) + 1)
    offsets = offsets[np.abs(offsets) > beam.section.width / 2 - cover]
    lap = detailing.lap(detailing.development(_FLANGE_BAR, beam.material.fc, cover, 100, 0))
    ends = (cover, cover + round_down(beam.length - 2 * cover, 10))
    for i, (first, last) in enumerate(
        lapped_pieces(*ends, lap, detailing.settings.stock_length, np.array(ends), np.zeros(2))
    ):
        bar = long_bar(_FLANGE_BAR, round(last - first), along, up, detailing.code)
        start = beam.points_at(np.array(first)) + level - (1 + i % 2) * _FLANGE_BAR * up
        yield bar.at(start + offsets[:, None] * across, "main", "along flange")
