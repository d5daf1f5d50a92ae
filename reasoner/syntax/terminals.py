"""IRIs and language tags as N-Triples, Turtle and SPARQL allow them."""

import re
from typing import Final

_EXCLUDED: Final = r'\x00-\x20<>"{}|^`\\'
_NOT_IN_IRI: Final = re.compile(f"[{_EXCLUDED}]")
_LANGUAGE: Final = re.compile(r"[a-zA-Z]+(?:-[a-zA-Z0-9]+)*")


def fits_iri(text: str) -> bool:
    """Whether the text can stand between angle brackets."""
    return not _NOT_IN_IRI.search(text)


def is_absolute_iri(text: str) -> bool:
    return re.fullmatch(f"[A-Za-z][A-Za-z0-9+.-]*:[^{_EXCLUDED}]*", text) is not None


def is_language(text: str) -> bool:
    return _LANGUAGE.fullmatch(text) is not None


def spell_iri(iri: str) -> str:
    """The IRI in angle brackets, with escapes for what cannot stand there."""
    return f"<{_NOT_IN_IRI.sub(by_number, iri)}>"


def by_number(character: re.Match[str]) -> str:
    """The escape of a character."""
    return f"\\u{ord(character[0]):04X}"
