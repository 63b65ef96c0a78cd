"""Bending strength against published examples and a separate strain-compatibility calculation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from engine.codes import CODES
from engine.design.flexure import BendingSection

INCH, PSI, KIP_FT = 25.4, 0.00689476, 1.355818e6
ACI_19, ACI_08 = CODES["aci318-19"], CODES["aci318-08"]
quick = settings(derandomize=True, deadline=None, max_examples=80, database=None)


def in_inches(code, fc, *sizes):
    return BendingSection(code, fc * PSI, 60000 * PSI, *(size * INCH for size in sizes))


@pytest.mark.parametrize(
    "fc, sizes, steel, moment, strain",
    [
        pytest.param(4000, (15, 24), (4.0, 0), 389.6, 0.0100, id="3.2"),
        pytest.param(4000, (10, 15), (3.0, 0), 154.9, 0.00423, id="3.4"),
        pytest.param(4000, (14, 30, 0, 16, 4), (10.12, 0), 1214, 0.00634, id="5.2"),
    ],
)
def test_published_strengths(fc, sizes, steel, moment, strain):
    """McCormac and Brown, Design of Reinforced Concrete, 9th ed., by example number."""
    strength = in_inches(ACI_08, fc, *sizes).strength(*(area * INCH**2 for area in steel))
    assert strength.moment / KIP_FT == pytest.approx(moment, rel=0.005)
    assert strength.tensile_strain == pytest.approx(strain, rel=0.005)


def test_published_doubly_reinforced_strength():
    """McCormac and Brown, Example 5.7, which does not deduct the concrete that the top bars displace."""
    moment = in_inches(ACI_08, 3000, 14, 24, 2.5).strength(6.25 * INCH**2, 2 * INCH**2).moment
    assert 0.99 < moment / KIP_FT / 584.2 <= 1


@pytest.mark.parametrize("width, steel, is_ductile", [(12, 4.68, [False, False]), (10, 3.0, [True, False])])
def test_published_brittle_beams(width, steel, is_ductile):
    """McCormac and Brown, Examples 3.3 and 3.4; the second meets 2008 only."""
    strain = in_inches(ACI_08, 4000, width, 15).strength(steel * INCH**2).tensile_strain
    assert [strain >= code.ductile_strain(60000 * PSI) for code in (ACI_08, ACI_19)] == is_ductile


@pytest.mark.parametrize(
    "fc, d, moment, steel",
    [
        pytest.param(2500, 17.5, 200, (3.0045, 0.7628), id="mento, Test_Etabs_01"),
        pytest.param(4350, 17.56, 201.88, (2.872, 0), id="StructurePoint, simply supported beam"),
    ],
)
def test_published_designs(fc, d, moment, steel):
    required = in_inches(ACI_19, fc, 12, d, 2.5).required(moment * KIP_FT)
    assert np.array(required) / INCH**2 == pytest.approx(steel, rel=0.002)


@pytest.mark.parametrize(
    "web, flange, thickness, d, fc, fy, moment, provided, required, strength, strain",
    [
        (120, 520, 80, 246, 28, 420, 19.6, 226, 213.9, 20.69, 0.07879),
        (120, 120, 0, 246, 28, 420, 23.4, 308, 274.1, 26.0, 0.01085),
        (120, 120, 0, 284, 24, 420, 31.1, 308, 320.8, 29.99, 0.0107),
        (600, 800, 280, 343, 28, 420, 163.4, 1407, 1316, 174.2, 0.02518),
        (500, 1847.5, 280, 440, 24, 400, 271.8, 1527, 1753, 237.4, 0.06623),
        (1000, 1000, 0, 264, 24, 420, 211.7, 2513, 2334, 226.2, 0.01001),
    ],
)
def test_worked_ribs_and_beams(web, flange, thickness, d, fc, fy, moment, provided, required, strength, strain):
    """From the project's worked examples."""
    section = BendingSection(ACI_08, fc, fy, web, d, 0, flange - web, thickness)
    found = section.strength(provided)
    assert (section.required(moment * 1e6)[0], found.moment / 1e6, found.tensile_strain) == pytest.approx(
        (required, strength, strain), rel=1e-3
    )


@st.composite
def sections(draw):
    code, fc, fy = draw(st.sampled_from([ACI_19, ACI_08])), draw(st.integers(17, 70)), draw(st.integers(280, 550))
    width, d = draw(st.integers(150, 1000)), draw(st.integers(350, 1200))
    overhang, flange = draw(st.sampled_from([(0, 0), (300, 60), (1500, 150)]))
    return BendingSection(code, fc, fy, width, d, draw(st.integers(40, 65)), overhang, flange)


def separate_strength(section, tension, compression):
    """Mn about the compressed face, and the tensile strain."""
    fc, fy = section.fc, section.fy
    beta1 = 0.65 if fc >= 55 else min(0.85, 0.85 - (fc - 28) / 140)

    def forces(c):
        a, wing = beta1 * c, min(beta1 * c, section.flange)
        stress = np.clip(600 * (c - np.array([section.d, section.d_compression])) / c, -fy, fy)
        stress[1] -= 0.85 * fc * (section.d_compression < a)
        concrete = 0.85 * fc * np.array([section.width * a, section.overhang * wing])
        return np.r_[concrete, stress * [tension, compression]], [a / 2, wing / 2, section.d, section.d_compression]

    c = brentq(lambda c: forces(c)[0].sum(), 1e-6, section.d)
    return -np.dot(*forces(c)), 0.003 * (section.d - c) / c


@quick
@given(sections(), st.floats(0.01, 0.45))
def test_required_steel_just_carries_the_moment_and_is_tension_controlled(section, share):
    moment = share * section.fc * section.width * section.d**2
    steel = section.required(moment)
    nominal, strain = separate_strength(section, *steel)
    assert 0.9 * nominal == pytest.approx(moment, rel=1e-3)
    assert strain >= 0.999 * (0.005 if section.code is ACI_08 else section.fy / 2e5 + 0.003)
    assert section.strength(*steel).moment == pytest.approx(moment, rel=1e-3)


@quick
@given(sections(), st.floats(0.002, 0.08), st.floats(0, 0.02))
def test_strength_of_any_steel_is_never_overstated(section, tension, compression):
    steel = np.array([tension, compression]) * section.width * section.d
    strength = section.strength(*steel)
    assert strength.moment / strength.factor <= 1.005 * separate_strength(section, *steel)[0]


@quick
@given(sections())
def test_more_moment_never_needs_less_steel(section):
    steel = section.required(np.linspace(-0.1, 1, 300) * section.fc * section.width * section.d**2)
    assert (np.diff(steel) >= -1e-9).all()


def test_published_cracked_inertia():
    """McCormac and Brown, Example 6.1, which takes n = 9."""
    section = BendingSection(ACI_08, (2e5 / 9 / 4700) ** 2, 420, 12 * INCH, 17 * INCH)
    assert section.cracked_inertia(3 * INCH**2) / INCH**4 == pytest.approx(4067, rel=1e-3)


@pytest.mark.parametrize("steel", [400, 6000])
def test_cracked_inertia_of_a_tee_by_slices(steel):
    depths = np.arange(0.05, 600, 0.1)
    areas, transformed = 0.1 * np.where(depths < 80, 900, 300), steel * 2e5 / (4700 * 5)
    axis = brentq(lambda c: areas @ np.maximum(c - depths, 0) - transformed * (600 - c), 0, 600)
    inertia = areas @ np.maximum(axis - depths, 0) ** 2 + transformed * (600 - axis) ** 2
    assert BendingSection(ACI_19, 25, 420, 300, 600, 0, 600, 80).cracked_inertia(steel) == pytest.approx(inertia)
