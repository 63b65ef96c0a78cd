"""What an element is made of, from the names and properties that its file gives it."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files

from mappings.elements import Element, MaterialUse
from mappings.grades import cylinder_strength

_CONCRETE_LAYER_WEIGHT = 25e-6  # of a concrete layer in something that is mainly not concrete
_TIE_ORDER = ("concrete", "masonry", "timber", "steel", "other")
_LINE_MEMBERS_AND_FOUNDATIONS = ("column", "beam", "brace", "footing", "pile")
# "Concrete with screed" is concrete, and "brick on concrete" is brick.
_ADDITION = re.compile(r" (?:with|w/|on|con|com|sobre|avec|sur|mit|auf) |\+")


@dataclass(frozen=True)
class Identified:
    kind: str | None  # concrete, steel, timber, masonry or other; None when nothing says
    fc: float | None = None  # cylinder strength of concrete, MPa
    unit_weight: float | None = None  # N/mm³; None for concrete and the unknown, which take the project's
    modulus: float = 0.0  # MPa, of steel, timber and masonry
    evidence: str = ""
    structural_share: float = 1.0  # of the thickness: this kind of material, and layers that nothing identifies


@dataclass(frozen=True)
class _Rule:
    name: str
    kind: str
    pattern: re.Pattern[str]
    unit_weight: float
    modulus: float
    material_names_only: bool


def identify_material(element: Element) -> Identified:
    """Material names decide; the names of the element and its type speak only where they are silent."""
    layers = [(use, _rule_for_material(use)) for use in element.materials]
    if any(rule and rule.kind == "concrete" for _, rule in layers):
        layers = [(use, rule) for use, rule in layers if not rule or rule.name != "reinforcement"]
    known = [(use, rule) for use, rule in layers if rule]
    unknown_share = sum(use.share for use, rule in layers if not rule)
    structural = [(use, rule) for use, rule in known if rule.kind != "other"]
    # An unnamed core under a coat of plaster is not plaster.
    if not known or (not structural and unknown_share > sum(use.share for use, _ in known)):
        return _from_names(element, unknown_share / sum(use.share for use, _ in layers) if known else 1.0)

    use, rule = min(structural or known, key=lambda layer: (-round(layer[0].share, 6), _TIE_ORDER.index(layer[1].kind)))
    own_share = sum(layer.share for layer, layer_rule in known if layer_rule.kind == rule.kind)
    known_share = sum(layer.share for layer, _ in known)
    share = (own_share + unknown_share) / (known_share + unknown_share)
    evidence = f'material "{use.name}"'
    if rule.kind == "concrete":
        fc = use.strength or cylinder_strength(_folded(use.name)) or _strength_in_names(element)
        return Identified("concrete", fc=fc, evidence=evidence, structural_share=share)
    weight = sum(layer.share * layer_rule.unit_weight for layer, layer_rule in known) / known_share
    return Identified(rule.kind, None, weight, rule.modulus, evidence, share)


def _from_names(element: Element, share: float) -> Identified:
    stated = next((use.strength for use in element.materials if use.strength), None)
    fc = stated or _strength_in_names(element)
    for source, name in (("type name", element.type_name), ("name", element.name)):
        rule = _rule_for_name(name, of_material=False)
        # "Column at glass front" says where the column is.
        if rule is None or (rule.kind == "other" and element.category in _LINE_MEMBERS_AND_FOUNDATIONS):
            continue
        evidence = f'{source} "{name}"'
        if rule.kind == "concrete":
            return Identified("concrete", fc=fc, evidence=evidence, structural_share=share)
        return Identified(rule.kind, None, rule.unit_weight, rule.modulus, evidence, share)
    if fc:
        evidence = "a stated compressive strength" if stated else f'the grade in "{element.name}"'
        return Identified("concrete", fc=fc, evidence=evidence, structural_share=share)
    return Identified(None, evidence="no name says what it is made of", structural_share=share)


def _strength_in_names(element: Element) -> float | None:
    for name in (element.type_name, element.name):
        # B300 and M20 are marks as often as grades, and so is C25 on a column, except in Chinese, where it is KZ25.
        is_chinese = re.search(r"[\u4e00-\u9fff]", name)
        letters = "c" if element.category not in ("column", "footing", "pile") or is_chinese else ""
        if strength := cylinder_strength(_folded(name), letters):
            return strength
    return None


def _rule_for_material(use: MaterialUse) -> _Rule | None:
    rule = _rule_for_name(use.name, of_material=True) or _rule_for_name(use.category, of_material=True)
    if rule is None and cylinder_strength(_folded(use.name)):
        return _rule_for_name("concrete", of_material=True)
    return rule


@lru_cache(maxsize=4096)
def _rule_for_name(name: str, *, of_material: bool) -> _Rule | None:
    words = _folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name))
    for phrase in _ADDITION.split(words):
        for rule in _rules():
            if (of_material or not rule.material_names_only) and rule.pattern.search(phrase):
                return rule
    return None


def _folded(name: str) -> str:
    return _without_accents(name).lower().replace("_", " ").strip()


def _without_accents(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))


@cache
def _rules() -> tuple[_Rule, ...]:
    table = tomllib.loads(files("mappings").joinpath("materials.toml").read_text(encoding="utf-8"))
    return tuple(
        _Rule(
            name=rule["name"],
            kind=rule["kind"],
            pattern=re.compile(_without_accents("|".join(rule["words"]))),
            unit_weight=_CONCRETE_LAYER_WEIGHT if rule["kind"] == "concrete" else rule["weight_kn_m3"] / 1e6,
            modulus=float(rule.get("modulus_mpa", 0)),
            material_names_only=rule.get("material_names_only", False),
        )
        for rule in table["rule"]
    )
