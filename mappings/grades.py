"""Concrete grades, as they are written in names, to cylinder strengths."""

import re

_MPA_PER_PSI = 0.00689476
_MPA_PER_KG_CM2 = 0.0980665
_CYLINDER_PER_CUBE = 0.8
_CREDIBLE_MPA = (8.0, 120.0)

_START = r"(?<![a-z0-9.])"
_END = r"(?![0-9]|[.,][0-9]|\s*[x×*]\s*[0-9]|\s*[mc]m)"  # not the first figure of a size
_NUMBER = r"(?<![0-9.])([0-9]+(?:[.,][0-9]{1,2})?)"

# Each pattern with the factor from its number to MPa.
_EXPLICIT = (
    (rf"{_START}l?c ?([0-9]{{2}}) ?/ ?[0-9]{{2,3}}{_END}", 1.0),  # C30/37
    (rf"(?:fcu|cube)\W*{_NUMBER} ?kgf? ?/ ?cm", _MPA_PER_KG_CM2 * _CYLINDER_PER_CUBE),
    (rf"(?:fcu|cube)\W*{_NUMBER}", _CYLINDER_PER_CUBE),
    (rf"{_NUMBER} ?(?:mpa|n ?/ ?mm)", 1.0),
    (r"(?<![0-9.])([0-9]{1,2},?[0-9]{3}) ?psi", _MPA_PER_PSI),
    (rf"{_NUMBER} ?ksi", _MPA_PER_PSI * 1000),
    (rf"{_NUMBER} ?kgf? ?/ ?cm", _MPA_PER_KG_CM2),
    (rf"{_START}f['’ ]?c[k'’]? ?[=:]? ?([0-9]{{2}}(?:\.[0-9])?){_END}", 1.0),  # Fc24, fck 30
    (rf"{_START}f['’]c ?[=:]? ?([1-7][0-9]{{2}}){_END}", _MPA_PER_KG_CM2),  # f'c=210
    (rf"{_START}ha-([2-5][05]){_END}", 1.0),
)
# A letter and a number. Where countries differ on cube or cylinder, the cube gives the lower strength.
_LETTERED = (
    ("c", rf"{_START}c-?(15|[2-8][05]){_END}", _CYLINDER_PER_CUBE),
    ("b", rf"{_START}b[- ]?([1-6][05]0){_END}", _CYLINDER_PER_CUBE / 10),  # in kg/cm², by custom 10 to the MPa
    ("b", rf"{_START}b[- ]?(15|[2-6][05]){_END}", _CYLINDER_PER_CUBE),
    ("m", rf"{_START}m[- ]?(15|[2-8][05]){_END}", _CYLINDER_PER_CUBE),
)


def cylinder_strength(name: str, letters: str = "cbm") -> float | None:
    """MPa, from a lower-case name. `letters` are those that can be trusted to open a grade, and not a mark."""
    lettered = ((pattern, factor) for letter, pattern, factor in _LETTERED if letter in letters)
    for pattern, factor in (*_EXPLICIT, *lettered):
        for figures in re.findall(pattern, name):
            strength = float(re.sub(r",(?=[0-9]{3})", "", figures).replace(",", ".")) * factor
            if _CREDIBLE_MPA[0] <= strength <= _CREDIBLE_MPA[1]:
                return round(strength, 1)
    return None
