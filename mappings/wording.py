"""Words and figures that every output must give alike."""

from engine.detailing.shape_codes import scheduled_length
from mappings.results import MarkedBars, MemberResult, Result


def location(bars: MarkedBars) -> str:
    return "; ".join(dict.fromkeys(bar_set.label for bar_set in bars.sets if bar_set.label))


def spacings(bars: MarkedBars) -> list[int]:
    return sorted({round(bar_set.spacing) for bar_set in bars.sets if bar_set.spacing})


def spacing_in_words(bars: MarkedBars) -> str:
    return " / ".join(map(str, spacings(bars)))


def bars_in_words(bars: MarkedBars) -> str:
    """Such as "24 Ø10 B3 x 1320 @ 100 / 200 (stirrups)"."""
    words = f"{bars.count} Ø{bars.shape.diameter:g} {bars.mark} x {scheduled_length(bars.shape)}"
    spacing, where = spacing_in_words(bars), location(bars)
    return words + (f" @ {spacing}" if spacing else "") + (f" ({where})" if where else "")


def steel_grade(result: Result) -> str:
    return f"fy {result.fy:g} MPa"


def quoted_utilization(member: MemberResult) -> float | None:
    """To three decimals, but never rounded down to 1 for a member that fails."""
    ratio = member.utilization
    if ratio is None:
        return None
    return max(round(ratio, 3), 1.001) if member.status == "fail" and ratio > 1 else round(ratio, 3)


def encodable(text: str) -> str:
    """Without the lone surrogates that a badly encoded name or file name leaves, which UTF-8 cannot hold."""
    return text.encode("utf-8", "replace").decode("utf-8")
