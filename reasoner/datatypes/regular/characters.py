"""Sets of characters, as step functions on code points."""

from __future__ import annotations

from functools import cache

from reasoner.datatypes.steps import Steps

Characters = Steps[bool]
CODE_POINTS = 0x110000


def characters(*ranges: str) -> Characters:
    """The union of single characters, and of ranges that are given as their first and last."""
    changes: list[tuple[int, bool]] = []
    for first, last in sorted((ord(ends[0]), ord(ends[-1])) for ends in ranges):
        if changes and first <= changes[-1][0]:
            changes[-1] = max(changes[-1][0], last + 1), False
        else:
            changes += [(first, True), (last + 1, False)]
    return Steps(False, changes)


BYTES = characters("\x00\xff")
XML_CHARACTERS = characters("\x01\ud7ff", "\ue000\ufffd", "\U00010000\U0010ffff")

_NAME_START = (
    *(":", "AZ", "_", "az", "\xc0\xd6", "\xd8\xf6", "\xf8\u02ff", "\u0370\u037d", "\u037f\u1fff"),
    *("\u200c\u200d", "\u2070\u218f", "\u2c00\u2fef", "\u3001\ud7ff", "\uf900\ufdcf"),
    *("\ufdf0\ufffd", "\U00010000\U000effff"),
)
_NAME_REST = ("-", ".", "09", "\xb7", "\u0300\u036f", "\u203f\u2040")
_LISTED = {"s": tuple(" \t\n\r"), "i": _NAME_START, "c": _NAME_START + _NAME_REST}

_CATEGORIES = {"L": "ultmo", "M": "nce", "N": "dlo", "P": "cdseifo", "Z": "slp", "S": "mcko"}
_CATEGORIES["C"] = "cfon"
_RENAMED_BLOCKS = {
    "Greek": ["GreekAndCoptic"],
    "CombiningMarksforSymbols": ["CombiningDiacriticalMarksForSymbols"],
    "PrivateUse": [
        "PrivateUseArea",
        "SupplementaryPrivateUseAreaA",
        "SupplementaryPrivateUseAreaB",
    ],
}


def escaped_class(letter: str) -> Characters:
    r"""The class `\s`, `\i`, `\c`, `\d` or `\w`."""
    if letter in _LISTED:
        return characters(*_LISTED[letter])
    return _matching(r"\p{Nd}" if letter == "d" else r"[^\p{P}\p{Z}\p{C}]")


def property_class(name: str) -> Characters | None:
    r"""The class `\p{name}` of a Unicode category or block, if there is one."""
    if name[:1] in _CATEGORIES and len(name) <= 2 and name[1:] in _CATEGORIES[name[0]]:
        return _matching(rf"\p{{gc={name}}}")
    block = name.removeprefix("Is").replace("-", "")
    if not (name.startswith("Is") and block.isalnum()):
        return None
    import regex

    blocks = "".join(rf"\p{{Block={each}}}" for each in _RENAMED_BLOCKS.get(block, [block]))
    try:
        return _matching(f"[{blocks}]")
    except regex.error:
        return None


@cache
def _matching(expression: str) -> Characters:
    """The standard library knows no blocks, so Unicode's tables are read through `regex`."""
    from array import array
    from sys import byteorder

    import regex

    runs = regex.compile(expression + "+")
    encoding = "utf-32-le" if byteorder == "little" else "utf-32-be"
    every = array("I", range(CODE_POINTS)).tobytes().decode(encoding, "surrogatepass")
    return characters(*(every[run.start()] + every[run.end() - 1] for run in runs.finditer(every)))
