"""Before 3.11.5, as on Debian 12, a possessive repeat of a group can end in the wrong place."""

import re

from tests.support import ROOT


def test_groups_repeat_inside_an_atomic_group_instead():
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{+[\d,]+\}+)\+")
    sources = [
        p for name in ("reasoner", "entailment", "endpoint") for p in ROOT.glob(f"{name}/**/*.py")
    ]
    lines = [line for path in sources for line in path.read_text("utf-8").splitlines()]
    assert possessive.search("(?:a|b)*+")
    assert [line for line in lines if possessive.search(line) and "$&'()*+" not in line] == []
