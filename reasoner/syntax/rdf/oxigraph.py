"""Turtle, TriG, N-Triples, N-Quads and JSON-LD, through Oxigraph's parsers."""

from __future__ import annotations

import re
from collections import deque

import pyoxigraph as ox

from reasoner.errors import InputError, UnsupportedError
from reasoner.owl.ontology import Omission
from reasoner.syntax import limits
from reasoner.syntax.rdf.conversion import Converter, has_scheme
from reasoner.syntax.rdf.graphs import Graphs
from reasoner.syntax.structure.lexical import END_OF_TEXT, located, shown, with_line_feeds

_FORMATS = {
    "turtle": ox.RdfFormat.TURTLE,
    "trig": ox.RdfFormat.TRIG,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "nquads": ox.RdfFormat.N_QUADS,
    "jsonld": ox.RdfFormat.JSON_LD,
}
_REMOTE_CONTEXT = (
    "a JSON-LD context at another address is not opened; "
    "put it into the document, or allow the download with --imports fetch"
)


def read_text(
    text: str, syntax: str, source: str, base: str, blank_prefix: str, sniffed: bool
) -> Graphs:
    """Parse a document. TriG includes Turtle and N-Triples, so with N-Quads it covers a guess."""
    text = with_line_feeds(text)
    if syntax == "jsonld":
        check_json_nesting(text, source)
    syntaxes = [syntax]
    if sniffed and syntax != "jsonld":
        syntaxes = list(dict.fromkeys([syntax, "trig", "nquads"]))
    errors: list[InputError] = []
    for candidate in syntaxes:
        try:
            return _read(text, candidate, source, base, blank_prefix)
        except SyntaxError as error:
            errors.append(_explained(_first_fault(error, text, candidate, base), text, source))
        except UnsupportedError as error:
            raise UnsupportedError(error.reason, source) from None
    raise max(errors, key=lambda error: error.line or 0)


def check_json_nesting(text: str, source: str) -> None:
    """The parser recurses, and takes time by the square of the depth."""
    if text.count("{") + text.count("[") <= limits.MAX_JSON_NESTING:
        return
    depth = 0
    for token in re.finditer(r'"(?:[^"\\]++|\\.)*+"?|([\[{])|([\]}])', text, re.DOTALL):
        if token.lastindex:
            depth += 1 if token.lastindex == 1 else -1
            if depth > limits.MAX_JSON_NESTING:
                reason = f"JSON is nested more than {limits.MAX_JSON_NESTING:,} deep; flatten it"
                raise located(reason, source, text, token.start())


def _read(text: str, syntax: str, source: str, base: str, blank_prefix: str) -> Graphs:
    graphs = Graphs(blank_prefix)
    converter = Converter(graphs, {} if syntax == "jsonld" else _language_spellings(text))
    try:
        parser = ox.parse(text, _FORMATS[syntax], base_iri=_legal(base), lenient=True)
    except ValueError as error:
        raise InputError(f"the base IRI {shown(base)} is not valid: {error}", source) from None
    converter.convert(parser, syntax == "nquads" or "{" in text)
    graphs.prefixes = dict(parser.prefixes)
    graphs.base = parser.base_iri
    if syntax == "jsonld":
        _drop_undefined(graphs, {iri for iri in converter.suspects if not has_scheme(iri)}, source)
        return graphs
    for iri in converter.suspects:
        # What is not in the text as it stands was written with escapes, and so on purpose.
        cut = min((at for at in (iri.find("<"), iri.find("\n")) if at >= 0), default=None)
        found = text.find(f"<{iri}>" if cut is None else iri[max(0, cut - 3) :] + ">")
        if found >= 0 or not has_scheme(iri):
            reason = (
                "expected an absolute IRI" if cut is None else "expected a '>' to close this IRI"
            )
            place = located(reason, source, text, max(0, text.rfind("<", 0, found + 1)))
            raise SyntaxError(reason, (None, place.line, place.column, None))
    return graphs


def _legal(base: str) -> str:
    return re.sub(r'[\x00-\x20<>"{}|\\^`]', lambda match: f"%{ord(match[0]):02X}", base)


def _language_spellings(text: str) -> dict[str, str]:
    """Oxigraph puts language tags in lower case. Where the document has one spelling, keep it."""
    spellings: dict[str, str] = {}
    for tag in set(re.findall(r'"@([A-Za-z0-9-]+)', text)) if '"@' in text else ():
        spellings[tag.lower()] = tag.lower() if tag.lower() in spellings else tag
    return spellings


def _drop_undefined(graphs: Graphs, relative: set[str], source: str) -> None:
    """JSON-LD leaves out the keys that its context does not map to an IRI."""
    if not relative:
        return
    for triples in graphs.graphs.values():
        triples[:] = [
            (s, p, o)
            for s, p, o in triples
            if relative.isdisjoint((s, p, o if isinstance(o, str) else o.datatype))
        ]
    reason = "set aside: a JSON-LD name that the context does not define"
    graphs.omissions.extend(Omission(reason, repr(name), source) for name in sorted(relative))


def _first_fault(error: SyntaxError, text: str, syntax: str, base: str) -> SyntaxError:
    """The lenient parser runs on past a missing quote or bracket, and the strict one does not."""
    try:
        deque(ox.parse(text, _FORMATS[syntax], base_iri=_legal(base)), maxlen=0)
    except SyntaxError as strict:
        earlier = (strict.lineno or 0) < (error.lineno or 0)
        unclosed = "Line jumps" in strict.msg or (strict.end_lineno or 0) > (strict.lineno or 0)
        if earlier and unclosed:
            return strict
    return error


def _explained(error: SyntaxError, text: str, source: str) -> InputError:
    reason = re.sub(r"^Parser error (at|between) line [^:]*: ", "", error.msg)[:300]
    line, column = error.lineno, error.offset
    if "LoadDocumentCallback" in reason:
        remote = re.search(r'"@(context|import)"\s*:\s*(\[\s*)?"', text)
        if remote:
            return located(_REMOTE_CONTEXT, source, text, remote.end() - 1)
        reason = _REMOTE_CONTEXT
    elif reason.startswith("Unexpected end"):
        reason = f"expected the rest of this statement, but found {END_OF_TEXT}"
    elif reason.startswith("Line jumps"):
        reason = "expected a closing quote before the end of the line"
    elif reason[1:2].islower():
        reason = reason[0].lower() + reason[1:]
    return InputError(" ".join(reason.split()), source, line, column)
