"""Design a beam: choose its bars, then check the bars that were chosen."""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from engine.design.beam_actions import BeamActions
from engine.design.beam_shear import Web
from engine.design.flexure import BendingSection, Strength
from engine.design.outcome import CannotDesign, Sheet
from engine.detailing import beam_cage
from engine.detailing.beam_faces import BeamEnd, Face, Row
from engine.detailing.context import Detailing
from engine.model.arrays import Floats
from engine.model.bars import bar_area
from engine.model.loading import Peak
from engine.model.members import Beam

_PASSES = 5
_SIDE_BAR_PITCH = 300.0
TOP, BOTTOM = 0, 1


@dataclass(frozen=True, eq=False)
class FaceSteel:
    """The bars of one face, station by station."""

    face: Face
    rows: list[Row]
    area: Floats
    developed: Floats
    inset: Floats  # of their centroid

    @staticmethod
    def of(face: Face, rows: list[Row], stations: Floats) -> "FaceSteel":
        present = np.array([row.present(stations) for row in rows])
        present[0] = rows[0].area
        area = present.sum(axis=0)
        inset = np.array([row.inset for row in rows]) @ present / area
        return FaceSteel(face, rows, area, np.sum([row.developed(stations) for row in rows], axis=0), inset)


@dataclass(frozen=True, eq=False)
class BeamDesign:
    beam: Beam
    actions: BeamActions
    steel: tuple[FaceSteel, FaceSteel]
    sections: tuple[BendingSection, BendingSection]  # with the top, and the bottom, in tension
    sheet: Sheet


def design_beam(beam: Beam, actions: BeamActions, detailing: Detailing) -> BeamDesign:
    cover = detailing.settings.covers.beam
    if min(beam.section.width, beam.section.depth) < 2 * cover + 70:
        raise CannotDesign("too small to hold four bars and a stirrup with their cover")
    steel, web, demands = _choose_bars(beam, actions, detailing)
    sections = _sections(
        beam, actions, detailing, [face.inset for face in steel], [face.rows[0].inset for face in steel]
    )
    web = replace(
        web, d=_shear_depth(actions, sections), cutoff_factor=_cutoff_factor(steel, demands, actions, detailing)
    )
    widest = np.minimum(web.widest_allowed, web.widest_for_strength)
    for side, section in enumerate(sections):
        in_compression = section.compression_for(steel[side].area) > 0
        tied = detailing.code.tie_spacing(steel[1 - side].rows[0].diameter, web.link, beam.section.width)
        widest = np.where(in_compression, np.minimum(widest, tied), widest)
    zones = [zone for bay in actions.bays for zone in beam_cage.link_zones(bay, actions.stations, widest)]

    sheet = Sheet(beam, detailing.code, cover)
    for side in (TOP, BOTTOM):
        _check_face(side, steel, sections, web, demands[side], sheet)
        sheet.bars += beam_cage.main_bars(steel[side].face, steel[side].rows, actions.stations, demands[side])
    _check_other_actions(beam, actions, steel, detailing, sheet)
    legs = web.legs if web.legs == 2 else len(steel[TOP].rows[0].offsets)
    web.check(zones, (beam.section.width - 2 * cover - web.link) / (legs - 1), sheet)
    _refuse_deep_spans(web, sheet)
    sheet.bars += beam_cage.links(steel[TOP].face, steel[TOP].rows[0], zones)
    sheet.bars += beam_cage.side_bars(steel[TOP].face, _side_bar_count(web))
    sheet.bars += beam_cage.flange_bars(beam, detailing)
    for part in np.unique(actions.parts):
        x = actions.stations[actions.parts == part]
        pitch = min((zone.spacing for zone in zones if zone.start <= x[-1] and zone.end >= x[0]), default=widest.min())
        sheet.describe([part], link_pitch=float(pitch), link_diameter=web.link, link_legs=legs)
    return BeamDesign(beam, actions, steel, sections, sheet)


def _sections(
    beam: Beam, actions: BeamActions, detailing: Detailing, insets: list[Floats], outer: list[float]
) -> tuple[BendingSection, BendingSection]:
    width, depth = beam.section.width, beam.section.depth
    shared = detailing.code, beam.material.fc, detailing.settings.fy, width
    return (
        BendingSection(*shared, depth - insets[TOP], insets[BOTTOM], d_outer=depth - outer[TOP]),
        BendingSection(
            *shared, depth - insets[BOTTOM], insets[TOP], actions.overhang, actions.flange, depth - outer[BOTTOM]
        ),
    )


def _moments(actions: BeamActions) -> tuple[Peak, Peak]:
    return actions.hogging, actions.sagging


def _shear_depth(actions: BeamActions, sections: tuple[BendingSection, BendingSection]) -> Floats:
    """To the steel that is in tension, or the lesser where either may be."""
    top, bottom = (
        np.where(moment.value > 0, section.d, np.inf)
        for moment, section in zip(_moments(actions), sections, strict=True)
    )
    return np.minimum(np.minimum(top, bottom), np.maximum(sections[TOP].d, sections[BOTTOM].d))


def _strength(side: int, steel: tuple[FaceSteel, FaceSteel], section: BendingSection, web: Web) -> Strength:
    """Of the developed bars, less those that torsion takes."""
    spare = np.maximum(steel[side].developed - web.torsion.longitudinal / 2, 1e-3)
    return section.strength(spare, steel[1 - side].developed)


def _choose_bars(
    beam: Beam, actions: BeamActions, detailing: Detailing
) -> tuple[tuple[FaceSteel, FaceSteel], Web, list[Floats]]:
    """Bars set the effective depth and the depth sets the bars, so go round until the choice holds."""
    x, code, fy = actions.stations, detailing.code, detailing.settings.fy
    moments, ends = _moments(actions), [_ends(beam, actions, side, detailing) for side in (TOP, BOTTOM)]
    outer = [detailing.settings.covers.beam + 18] * 2
    sections = _sections(beam, actions, detailing, [np.full(len(x), inset) for inset in outer], outer)
    demands = [np.zeros(len(x)), np.zeros(len(x))]
    for _ in range(_PASSES):
        web = _choose_links(beam, actions, _shear_depth(actions, sections), detailing)
        for side, section in enumerate(sections):
            tension, compression = section.required(moments[side].value)
            demands[side] = np.maximum(demands[side], tension + web.torsion.longitudinal / 2)
            demands[1 - side] = np.maximum(demands[1 - side], compression)
        chosen = []
        for side in (TOP, BOTTOM):
            face = Face(beam, side == TOP, ends[side], web.link, web.legs, detailing)
            least = code.least_beam_steel(
                beam.material.fc, fy, _tension_width(beam, actions, side), beam.section.depth - face.cover - 6
            )
            rows = face.choose(x, demands[side], least if _is_stretched(beam, moments[side], detailing) else 0.0)
            if not rows:
                raise CannotDesign("too narrow to hold its bars at the least clear spacing")
            chosen.append(FaceSteel.of(face, rows, x))
        steel = chosen[TOP], chosen[BOTTOM]
        sections = _sections(
            beam, actions, detailing, [face.inset for face in steel], [face.rows[0].inset for face in steel]
        )
        settled = replace(web, d=_shear_depth(actions, sections)).legs_needed <= web.legs
        for side, section in enumerate(sections):
            compression = 1.01 * section.compression_for(steel[side].area) * (moments[side].value > 0)
            demands[1 - side] = np.maximum(demands[1 - side], compression)
            weak = moments[side].value > _strength(side, steel, section, web).moment
            demands[side] = np.where(weak, np.maximum(demands[side], 1.01 * steel[side].developed), demands[side])
            settled &= not weak.any() and bool((compression <= 1.01 * steel[1 - side].developed).all())
        if settled:
            break
    return steel, web, demands


def _ends(beam: Beam, actions: BeamActions, side: int, detailing: Detailing) -> tuple[BeamEnd, BeamEnd]:
    plain = detailing.code.plain_moment(beam.material.fc, beam.section.width, beam.section.depth)
    first, last = (
        replace(beam_cage.beam_end(beam, end, side == TOP, actions.faces[end], detailing), minor=bool(moment <= plain))
        for end, moment in enumerate(_moments(actions)[side].value[[0, -1]])
    )
    return first, last


def _choose_links(beam: Beam, actions: BeamActions, d: Floats, detailing: Detailing) -> Web:
    """The smallest bar and fewest legs that need not be too close together."""
    sizes = detailing.diameters(10, 12 if beam.section.width < 400 else 16)
    first = Web(beam, actions, d, sizes[0], 2, detailing)
    bars = Face(beam, True, _NO_ENDS, sizes[0], 2, detailing).least_count()
    most = max(int((beam.section.width - 2 * detailing.settings.covers.beam - 30) / 60) + 1, 2)
    fewest = min(first.legs_needed, most)
    counts = [legs for legs in range(fewest, most + 1) if legs == 2 or legs >= bars] or [bars]
    options = sorted(product(sizes, counts), key=lambda option: option[0] ** 2 * (option[1] + 1))
    webs = (replace(first, link=size, legs=legs) for size, legs in options)
    return next((web for web in webs if web.is_practical), replace(first, link=sizes[-1], legs=counts[0]))


_NO_ENDS = (BeamEnd(0, 0, 0, held=False),) * 2


def _is_stretched(beam: Beam, moment: Peak, detailing: Detailing) -> bool:
    """Whether the analysis asks for tension steel in a face; round-off at a free end does not."""
    return bool(
        moment.value.max()
        > 0.01 * detailing.code.plain_moment(beam.material.fc, beam.section.width, beam.section.depth)
    )


def _tension_width(beam: Beam, actions: BeamActions, side: int) -> float:
    """For least steel: a flange in tension counts on a cantilever, up to twice the web."""
    width = beam.section.width
    overhangs = [actions.overhang[actions.within(span)].max(initial=0) for span in actions.spans if span.is_cantilever]
    return float(min(width + max(overhangs, default=0), 2 * width)) if side == TOP else width


def _cutoff_factor(
    steel: tuple[FaceSteel, FaceSteel], demands: list[Floats], actions: BeamActions, detailing: Detailing
) -> Floats:
    x, factor = actions.stations, np.ones(len(actions.stations))
    for face, demand, moment in zip(steel, demands, _moments(actions), strict=True):
        for row in face.rows:
            for end in (end for end, anchored in zip(row.ends, row.anchored, strict=True) if not anchored):
                if np.interp(end, x, moment.value) > 0:
                    needed = detailing.code.cutoff_shear_factor(float(np.interp(end, x, demand)) / face.rows[0].area)
                    factor = np.where(np.abs(x - end) <= 150, np.maximum(factor, needed), factor)
    return factor


def _check_face(
    side: int,
    steel: tuple[FaceSteel, FaceSteel],
    sections: tuple[BendingSection, BendingSection],
    web: Web,
    demand: Floats,
    sheet: Sheet,
) -> None:
    own, section, actions, beam, detailing = steel[side], sections[side], web.actions, web.beam, web.detailing
    code, fy, x, parts, name = (
        detailing.code,
        detailing.settings.fy,
        actions.stations,
        actions.parts,
        ("top", "bottom")[side],
    )
    moment, strength = _moments(actions)[side], _strength(side, steel, section, web)
    sheet.check(
        "beam_flexure", moment, strength.moment, parts, face=name, x=x, steel=own.developed, d=section.d, fy=fy,
        torsion=web.torsion.longitudinal / 2, a=strength.block_depth, phi=strength.factor, b=section.width + section.overhang,
    )  # fmt: skip
    if _is_stretched(beam, moment, detailing):
        stretched = moment.value > 0
        strain = section.strength(own.area, steel[1 - side].developed).tensile_strain
        sheet.check("ductility", code.ductile_strain(fy), strain, parts, stretched, face=name, x=x)
        width = _tension_width(beam, actions, side)
        least = code.least_beam_steel(beam.material.fc, fy, width, 1.0) * section.d
        sheet.check("beam_least_steel", least, own.area, parts, stretched, face=name, b=width, d=section.d)
    for end in (0, 1):
        needed, given = own.face.anchorage(own.rows, end, float(np.interp(own.face.ends[end].face, x, demand)))
        if needed > 0:
            combination = code.combinations[moment.combination[-end]].name
            sheet.check("hook", needed, given, int(parts[-end]), combination=combination, bars=f"{name} bars")
    through = own.rows[0]
    tightest = min(own.rows, key=lambda row: row.spacing - own.face.pitch(row.diameter))
    sheet.check(
        "clear_spacing", detailing.clear_spacing(tightest.diameter), tightest.spacing - tightest.diameter + 1e-3
    )
    sheet.check("crack_spacing", through.spacing, code.crack_spacing(fy, own.face.cover), cover=own.face.cover)


def _check_other_actions(
    beam: Beam, actions: BeamActions, steel: tuple[FaceSteel, FaceSteel], detailing: Detailing, sheet: Sheet
) -> None:
    code, fc, x = detailing.code, beam.material.fc, actions.stations
    limit = code.beam_axial_limit(fc, beam.section.area)
    for part in np.unique(actions.parts[actions.compression.value > limit]):
        sheet.refusals[part] = "its axial compression is above what a beam may take without being designed as a column"
    if actions.lateral is not None:
        corners = sum(bar_area(face.rows[0].diameter) for face in steel)
        d = beam.section.width - max(face.rows[0].inset for face in steel)
        strength = BendingSection(code, fc, detailing.settings.fy, beam.section.depth, d).strength(corners).moment
        sheet.check("lateral_flexure", actions.lateral, strength, actions.parts, x=x, steel=corners, d=d)


def _refuse_deep_spans(web: Web, sheet: Sheet) -> None:
    for span in web.actions.spans:
        inside = web.actions.within(span)
        if span.length <= 2 * web.beam.section.depth and np.isfinite(web.deep_spacing[inside]).any():
            for part in np.unique(web.actions.parts[inside]):
                sheet.refusals[part] = "a deep beam whose concrete cannot take the shear alone; it needs strut and tie"


def _side_bar_count(web: Web) -> int:
    """On each side: for torsion, as skin steel, or as the web steel of a deep span."""
    code, cover = web.detailing.code, web.detailing.settings.covers.beam + web.link
    pitch = float(web.deep_spacing.min())
    if web.twisted.any():
        pitch = min(pitch, _SIDE_BAR_PITCH)
    if code.needs_skin_bars(web.beam.section.depth):
        pitch = min(pitch, code.crack_spacing(web.detailing.settings.fy, cover))
    return max(math.ceil((web.beam.section.depth - 2 * cover - 20) / max(pitch, 50)) - 1, 0)
