"""The four formats of SPARQL 1.1 for the answers to SELECT and ASK."""

import re
from collections.abc import Callable, Iterator
from itertools import chain
from json.encoder import encode_basestring as _quote
from typing import Final

from entailment.sparql.results import Solutions
from entailment.sparql.spelling import is_blank, spell
from reasoner.errors import InputError
from reasoner.owl.terms import Term
from reasoner.owl.vocabulary import XSD, XSD_STRING
from reasoner.syntax.xml import NOT_IN_XML

MEDIA_TYPES: Final = {
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
}

_ROWS_IN_CHUNK: Final = 2048
_NEEDS_QUOTES: Final = re.compile(r'[",\r\n]')
_NUMBER: Final = re.compile(r"[+-](?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
# A spreadsheet may trim a cell, and in many countries it starts a new one at each semicolon.
_BEFORE_FORMULA: Final = re.compile(r'\A(?=[\t\r])|(?:\A|(?<=;))(?=[\s"]*+[=@+-])')
_BARE: Final = {
    XSD + "integer": re.compile(r"[+-]?[0-9]+"),
    XSD + "decimal": re.compile(r"[+-]?[0-9]*\.[0-9]+"),
    XSD + "double": re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+"),
}


def write_results(
    result: Solutions | bool, syntax: str, *, spreadsheet: bool = False
) -> Iterator[bytes]:
    """A result in UTF-8, in chunks. Any error is raised by this call, before the first chunk.

    With `spreadsheet`, a CSV cell that a spreadsheet would run as a formula gets a leading `'`.
    """
    if syntax == "json":
        chunks = _json(result)
    elif syntax == "xml":
        _check_xml(result)
        chunks = _xml(result)
    elif syntax == "csv":
        chunks = _separated(result, ",", "\r\n", "", _inert_cell if spreadsheet else _csv_cell)
    elif syntax == "tsv":
        chunks = _separated(result, "\t", "\n", "?", _tsv_cell)
    else:
        raise InputError(f"{syntax} is no format for results: use {', '.join(MEDIA_TYPES)}")
    return map(str.encode, chunks)


def _cells(
    result: Solutions, write: Callable[[Term], str], frames: list[tuple[str, str]] | None = None
) -> Iterator[list[tuple[str, ...]]]:
    """Chunks of rows as text, each cell in its column's frame. An unbound cell is empty."""
    for start in range(0, len(result.rows), _ROWS_IN_CHUNK):
        rows = result.rows[start : start + _ROWS_IN_CHUNK]
        columns = []
        for index, column in enumerate(zip(*rows, strict=True)):
            before, after = frames[index] if frames else ("", "")
            text = {t: "" if t is None else f"{before}{write(t)}{after}" for t in set(column)}
            columns.append(map(text.__getitem__, column))
        yield list(zip(*columns, strict=True)) or [()] * len(rows)


def _json(result: Solutions | bool) -> Iterator[str]:
    if isinstance(result, bool):
        yield f'{{"head":{{}},"boolean":{str(result).lower()}}}\n'
        return
    names = [_quote(name) for name in result.variables]
    yield f'{{"head":{{"vars":[{",".join(names)}]}},"results":{{"bindings":['
    opening = "\n{"
    for rows in _cells(result, _json_term, [(f"{name}:", "") for name in names]):
        yield opening + "},\n{".join([",".join(filter(None, row)) for row in rows]) + "}"
        opening = ",\n{"
    yield "\n]}}\n"


def _json_term(term: Term) -> str:
    if isinstance(term, str):
        if term.startswith("_:"):
            return f'{{"type":"bnode","value":{_quote(term[2:])}}}'
        return f'{{"type":"uri","value":{_quote(term)}}}'
    more = ""
    if term.language:
        more = f',"xml:lang":{_quote(term.language)}'
    elif term.datatype != XSD_STRING:
        more = f',"datatype":{_quote(term.datatype)}'
    return f'{{"type":"literal","value":{_quote(term.lexical)}{more}}}'


def _check_xml(result: Solutions | bool) -> None:
    terms = () if isinstance(result, bool) else set(chain.from_iterable(result.rows))
    texts = [t if isinstance(t, str) else t.lexical + t.datatype for t in terms if t is not None]
    if found := NOT_IN_XML.search("".join(texts)):
        raise InputError(
            f"the result has the character U+{ord(found[0]):04X}, which XML cannot carry:"
            " ask for JSON, CSV or TSV"
        )


def _xml(result: Solutions | bool) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n'
    if isinstance(result, bool):
        yield f"<head/>\n<boolean>{str(result).lower()}</boolean>\n</sparql>\n"
        return
    names = [_escaped(name) for name in result.variables]
    head = "".join(f'<variable name="{name}"/>' for name in names)
    yield f"<head>{head}</head>\n<results>\n"
    frames = [(f'<binding name="{name}">', "</binding>") for name in names]
    for rows in _cells(result, _xml_term, frames):
        yield "".join([f"<result>{''.join(row)}</result>\n" for row in rows])
    yield "</results>\n</sparql>\n"


def _xml_term(term: Term) -> str:
    if isinstance(term, str):
        if is_blank(term):
            return f"<bnode>{_escaped(term[2:])}</bnode>"
        return f"<uri>{_escaped(term)}</uri>"
    more = ""
    if term.language:
        more = f' xml:lang="{_escaped(term.language)}"'
    elif term.datatype != XSD_STRING:
        more = f' datatype="{_escaped(term.datatype)}"'
    return f"<literal{more}>{_escaped(term.lexical)}</literal>"


def _escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    # A parser would read a bare carriage return as a line feed.
    return text.replace('"', "&quot;").replace("\r", "&#13;")


def _separated(
    result: Solutions | bool, separator: str, end: str, sigil: str, write: Callable[[Term], str]
) -> Iterator[str]:
    if isinstance(result, bool):
        yield str(result).lower() + end
        return
    yield separator.join(sigil + name for name in result.variables) + end
    for rows in _cells(result, write):
        yield end.join(map(separator.join, rows)) + end


def _csv_cell(term: Term) -> str:
    text = term if isinstance(term, str) else term.lexical
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _inert_cell(term: Term) -> str:
    text = term if isinstance(term, str) else term.lexical
    return _csv_cell(text if _NUMBER.fullmatch(text) else _BEFORE_FORMULA.sub("'", text))


def _tsv_cell(term: Term) -> str:
    if isinstance(term, str) or term.datatype not in _BARE:
        return spell(term)
    return term.lexical if _BARE[term.datatype].fullmatch(term.lexical) else spell(term)
