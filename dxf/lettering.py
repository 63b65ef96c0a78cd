"""Text that fits its cell and shows as it was typed."""

import re
import unicodedata
from functools import cache

LETTER_HEIGHT = 2.5  # mm on paper, of a capital
LINE_PITCH = LETTER_HEIGHT * 5 / 3  # what CAD programs put between the lines of an MTEXT


@cache
def _character_width(character: str) -> float:
    """In capital heights. Generous, because the reader's program may put a wider font in the place of Arial."""
    if is_wide(character):
        return 1.5
    if character in " .,:;'|!iIjlJ/\\-ft()[]":
        return 0.55
    if character in "MWmw@%#&+<=>^~…" or not (character.isascii() or character in "°"):
        return 1.4
    return 1.1 if character.isupper() else 0.88


def is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in "WF"


def text_width(text: str, height: float = LETTER_HEIGHT) -> float:
    return height * sum(map(_character_width, text))


def one_line(text: str) -> str:
    """Line breaks and other control characters become spaces."""
    return " ".join("".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text).split())


def _fitting(text: str, width: float) -> int:
    """How many characters from the start fit; at least one."""
    used = 0.0
    for count, character in enumerate(text):
        used += LETTER_HEIGHT * _character_width(character)
        if used > width:
            return max(count, 1)
    return len(text)


def shortened(text: str, width: float) -> str:
    """Cut in the middle, since exported names often differ only at their end."""
    text = one_line(text)
    if text_width(text) <= width:
        return text
    half = (width - text_width("…")) / 2
    return f"{text[: _fitting(text, half)]}…{text[-_fitting(text[::-1], half) :]}"


def wrapped(text: str, width: float, most_lines: int) -> list[str]:
    """Broken after a space or punctuation where there is one. The last line is shortened if it must be."""
    rest, lines = one_line(text), list[str]()
    while len(lines) < most_lines - 1 and (fits := _fitting(rest, width)) < len(rest):
        after_break = max(rest.rfind(" ", 0, fits + 1), *(rest.rfind(sign, 0, fits) for sign in ":-_;")) + 1
        cut = after_break if after_break > fits // 3 else fits
        lines.append(rest[:cut].rstrip())
        rest = rest[cut:].lstrip()
    return [*lines, shortened(rest, width)] if rest else lines


def as_mtext(line: str) -> str:
    """MTEXT that shows these very characters: no formatting, symbol, field or control code is left in force."""
    line = re.sub(r"[\\{}]", r"\\\g<0>", line).replace("^", "^ ")
    # Braces group without showing, and so part a code from its lead-in.
    return re.sub(r"%(?=[%<])|\\\\(?=[UM]\+)", r"{\g<0>}", line)


def is_plain(text: str) -> bool:
    """Whether a TEXT entity, which is lighter than an MTEXT, shows it as it is."""
    return not re.search(r"[^ -~°]|[%^\\]", text)
