"""Terms as SPARQL, Turtle and TSV spell them."""

import re
from typing import Final

from reasoner.owl.terms import Term
from reasoner.owl.vocabulary import XSD_STRING

_IN_STRING: Final = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})
_LANGUAGE: Final = re.compile(r"[a-zA-Z]+(?:-[a-zA-Z0-9]+)*")
_NOT_IN_IRI: Final = re.compile(r'[\x00-\x20<>"{}|^`\\]')


def is_variable(term: Term) -> bool:
    return isinstance(term, str) and term.startswith("?")


def is_blank(term: Term) -> bool:
    return isinstance(term, str) and term.startswith("_:")


def is_iri(term: Term) -> bool:
    return isinstance(term, str) and not term.startswith(("?", "_:"))


def fits_iri(text: str) -> bool:
    """Whether the text can stand between angle brackets."""
    return not _NOT_IN_IRI.search(text)


def is_language(text: str) -> bool:
    return bool(_LANGUAGE.fullmatch(text))


def spell(term: Term) -> str:
    if isinstance(term, str):
        if not is_iri(term):
            return term
        return f"<{_NOT_IN_IRI.sub(_escape, term)}>"
    quoted = f'"{term.lexical.translate(_IN_STRING)}"'
    if term.language:
        return f"{quoted}@{term.language}"
    return quoted if term.datatype == XSD_STRING else f"{quoted}^^{spell(term.datatype)}"


def _escape(character: re.Match[str]) -> str:
    return f"\\u{ord(character[0]):04X}"
