"""IRIs and language tags as N-Triples, Turtle and SPARQL allow them."""
# Compiled by mypyc.

import re

from mypy_extensions import i64


def fits_iri(text: str) -> bool:
    """Whether the text can stand between angle brackets."""
    for place in range(i64(len(text))):
        if _is_excluded(ord(text[place])):
            return False
    return True


def is_absolute_iri(text: str) -> bool:
    return re.match("[A-Za-z][A-Za-z0-9+.-]*:", text) is not None and fits_iri(text)


def is_language(text: str) -> bool:
    return re.fullmatch("[a-zA-Z]+(?:-[a-zA-Z0-9]+)*", text) is not None


def spell_iri(iri: str) -> str:
    """The IRI in angle brackets, with escapes for what cannot stand there."""
    if not fits_iri(iri):
        iri = "".join([by_number(each) if _is_excluded(ord(each)) else each for each in iri])
    return f"<{iri}>"


def by_number(character: str) -> str:
    """The escape of a character."""
    return f"\\u{ord(character):04X}"


def _is_excluded(code: i64) -> bool:
    """The controls, the space, and <>"{}|^`\\."""
    if code >= ord("a"):
        return ord("{") <= code <= ord("}")
    if code > ord(">"):
        return code == ord("\\") or code == ord("^") or code == ord("`")
    return code <= ord(" ") or code == ord('"') or code == ord("<") or code == ord(">")
