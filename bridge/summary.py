"""The few lines that close a design run."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from bridge.console import one_line
from mappings.results import MemberResult, Result

_MOST_CAUSES = 6
_MOST_NAMES = 3
_MOST_ASSUMPTIONS = 8
_MOST_DEFAULTS = 6
_LONGEST_NAME = 48
_STATUSES = ("pass", "fail", "not_designed")


def summarise(result: Result, defaults: Sequence[str] = ()) -> str:
    """`defaults` are those of the result's assumptions that come from the project file's silence."""
    sections = (
        _counts(result),
        _failures(result),
        _not_designed(result),
        _skipped(result),
        _quantities(result),
        _assumptions(result, defaults),
        ["A qualified engineer must check this design before it is used."],
    )
    return "\n\n".join("\n".join(map(one_line, lines)) for lines in sections if lines)


def _counts(result: Result) -> list[str]:
    counts = Counter((member.kind, member.status) for member in result.members)
    passed = sum(member.status == "pass" for member in result.members)
    lines = [
        f"{result.title} to {result.code}: {passed} of {len(result.members)} members pass",
        f"  {'':8}{'passed':>8}{'failed':>8}{'not designed':>14}",
    ]
    for kind in sorted({kind for kind, _ in counts}):
        passes, fails, undesigned = (counts[kind, status] for status in _STATUSES)
        lines.append(f"  {kind:8}{passes:8}{fails:8}{undesigned:14}")
    return lines


def _failures(result: Result) -> list[str]:
    """Each failed member once, under its worst check, and the worst members first."""
    groups: dict[str, list[MemberResult]] = defaultdict(list)
    failed = (member for member in result.members if member.status == "fail")
    for member in sorted(failed, key=lambda member: -(member.utilization or 0.0)):
        worst = max((check for check in member.checks if not check.holds), key=lambda check: check.ratio)
        groups[f"{member.kind}, {worst.name} ({worst.clause})"].append(member)
    lines = [f"  whole structure, {check.name} ({check.clause})" for check in result.checks if not check.holds]
    lines += _grouped({cause: list(map(_label, members)) for cause, members in groups.items()})
    return ["Failed", *lines] if lines else []


def _not_designed(result: Result) -> list[str]:
    groups: dict[str, list[str]] = defaultdict(list)
    for member in result.members:
        if member.status == "not_designed":
            groups[member.reason or ""].append(_label(member))
    return ["Not designed", *_grouped(groups)] if groups else []


def _skipped(result: Result) -> list[str]:
    groups: dict[str, list[str]] = defaultdict(list)
    for skipped in result.skipped:
        groups[skipped.reason].append(_shortened(skipped.name or skipped.id))
    return ["Skipped", *_grouped(groups)] if groups else []


def _grouped(names_by_cause: dict[str, list[str]]) -> list[str]:
    causes = sorted(names_by_cause.items(), key=lambda cause: -len(cause[1]))
    lines = []
    for cause, names in causes[:_MOST_CAUSES]:
        more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
        lines += [f"  {len(names)} × {cause}", f"      {', '.join(names[:_MOST_NAMES])}{more}"]
    if others := sum(len(names) for _, names in causes[_MOST_CAUSES:]):
        lines.append(f"  {others} more for other reasons, in results.json")
    return lines


def _label(member: MemberResult) -> str:
    name = _shortened(member.name or member.id)
    return f"{name} ({member.storey})" if member.storey else name


def _shortened(name: str) -> str:
    """Keeps the end, where Revit puts the size and the element's number."""
    return name if len(name) <= _LONGEST_NAME else f"...{name[3 - _LONGEST_NAME :]}"


def _quantities(result: Result) -> list[str]:
    reinforced_m3 = sum(member.volume_m3 for member in result.members if member.bars)
    rate = f", {result.rebar_kg / reinforced_m3:.0f} kg/m³ in the members that have bars" if reinforced_m3 else ""
    return [f"Steel     {result.rebar_kg / 1000:,.2f} t{rate}", f"Concrete  {result.concrete_m3:,.1f} m³"]


def _assumptions(result: Result, defaults: Sequence[str]) -> list[str]:
    # Two allowances, so that a long list of either sort cannot hide the other.
    of_model = [sentence for sentence in result.assumptions if sentence not in defaults]
    of_project = [sentence for sentence in result.assumptions if sentence in defaults]
    shown = of_model[:_MOST_ASSUMPTIONS] + of_project[:_MOST_DEFAULTS]
    lines = [f"  {sentence}" for sentence in shown]
    if hidden := len(result.assumptions) - len(shown):
        lines.append(f"  {hidden} more in results.json")
    return ["Assumed", *lines] if lines else []
