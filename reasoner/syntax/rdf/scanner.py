"""The ordinary lines of N-Triples and N-Quads, from bytes to ids with no object for a term.

It takes only lines whose meaning is beyond doubt, and reports no errors. Any other line is left
to the full parser.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, TypeAlias, final

from librt.strings import BytesWriter, read_i64_le
from librt.vecs import vec
from mypy_extensions import i64, u8

from reasoner.facts.columns import Id
from reasoner.facts.dictionary import IRI, STRING, UNBOUND, Form
from reasoner.facts.strings import ABSENT, Offset, Strings
from reasoner.facts.triples import Triples
from reasoner.owl.vocabulary import RDF
from reasoner.syntax.rdf.graphs import Graphs

Byte: TypeAlias = i64
ByteClass: TypeAlias = u8
"""A set of bytes. Each has one bit in the table `_classes`."""

_IN_IRI: Final = 1
_IN_STRING: Final = 2
_IN_SCHEME: Final = 4
_IN_LABEL: Final = 8
_LETTER: Final = 16
_LETTER_OR_DIGIT: Final = 32
_SPACE: Final = 64
_HEXADECIMAL: Final = 128

_UNUSUAL: Final[i64] = -1
_DATATYPE_TAG: Final = 1
_LANGUAGE_TAG: Final = 2
_ESCAPED: Final = dict(zip(b"tbnrf\"'\\", b"\t\b\n\r\f\"'\\", strict=True))
_NEED_A_LANGUAGE: Final = RDF + "langString", RDF + "dirLangString"


def _byte_classes() -> vec[u8]:
    letters, digits = bytes([*range(65, 91), *range(97, 123)]), b"0123456789"
    members = {
        _IN_IRI: bytes(range(33, 256)).translate(None, b"<>\\"),
        _IN_STRING: bytes(range(256)).translate(None, b'"\\\n\r'),
        _IN_SCHEME: letters + digits + b"+.-",
        _IN_LABEL: letters + digits + b"_-",
        _LETTER: letters,
        _LETTER_OR_DIGIT: letters + digits,
        _SPACE: b" \t",
        _HEXADECIMAL: digits + b"abcdefABCDEF",
    }
    return vec[u8]([sum([bit for bit in members if byte in members[bit]]) for byte in range(256)])


@final
class Scanner:
    """Each method that reads a term starts at `_at`, and moves it past the spaces after the term.

    It gives the term's id, or `UNBOUND` if the term is unusual.
    """

    def __init__(self, graphs: Graphs, with_graphs: bool) -> None:
        self._graphs: Final = graphs
        self._terms: Final = graphs.terms
        self._with_graphs: Final = with_graphs
        self._classes = _byte_classes()
        self._forms: Final = Strings()
        """The form of each datatype and language tag that has been met."""
        self._named: Final[dict[int, Triples]] = {}
        self._data = b""
        self._at: Offset = 0

    def scan(self, data: bytes, start: Offset) -> Offset:
        """Reads UTF-8 that ends in a line feed, up to the first unusual line, and says how far."""
        self._data = data
        subject: Id = UNBOUND
        subject_start = subject_length = i64(0)
        while start < len(data):
            if subject != UNBOUND and _repeats(data, subject_start, start, subject_length):
                self._at = start + subject_length
            else:
                self._at = start
                subject = self._node()
                subject_start, subject_length = start, self._at - start
            if subject == UNBOUND:
                if data[start] != ord("\n") and data[start] != ord("#"):
                    return start
                end: Offset = data.index(b"\n", start)
                if b"\r" in data[start:end]:
                    return start
                self._at = end
            elif not self._finish_statement(subject):
                return start
            start = self._at + 1
        return start

    def _finish_statement(self, subject: Id) -> bool:
        predicate = self._iri()
        if predicate == UNBOUND:
            return False
        value = self._literal() if self._sees(ord('"')) else self._node()
        if value == UNBOUND:
            return False
        graph: Id = UNBOUND
        if self._with_graphs and not self._sees(ord(".")):
            graph = self._node()
            if graph == UNBOUND:
                return False
        if not self._sees(ord(".")):
            return False
        self._at = self._past(_SPACE, self._at + 1)
        if not self._sees(ord("\n")):
            return False
        triples = self._graphs.default if graph == UNBOUND else self._named_graph(graph)
        triples.add(subject, predicate, value)
        return True

    def _named_graph(self, name: Id) -> Triples:
        triples = self._named.get(name)
        if triples is None:
            triples = self._named[name] = self._graphs.named(str(self._terms.decode(name)))
        return triples

    def _node(self) -> Id:
        return self._blank_node() if self._sees(ord("_")) else self._iri()

    def _iri(self) -> Id:
        start, end = self._at + 1, self._end_of_iri(self._at)
        if end == _UNUSUAL:
            return UNBOUND
        self._at = self._past(_SPACE, end + 1)
        return self._terms.intern_text(IRI, self._data, start, end)

    def _end_of_iri(self, bracket: Offset) -> Offset:
        """Where an absolute IRI without escapes has its closing bracket."""
        data = self._data
        if data[bracket] != ord("<") or not self._is(_LETTER, bracket + 1):
            return _UNUSUAL
        colon = self._past(_IN_SCHEME, bracket + 1)
        end = self._past(_IN_IRI, colon)
        return end if data[colon] == ord(":") and data[end] == ord(">") else _UNUSUAL

    def _blank_node(self) -> Id:
        start = self._at + 2
        if self._data[start - 1] != ord(":") or not self._is(_LETTER_OR_DIGIT, start):
            return UNBOUND
        end = self._past(_IN_LABEL, start)
        if not self._is(_SPACE, end):
            return UNBOUND
        self._at = self._past(_SPACE, end)
        return self._graphs.blank_id(self._data, start, end)

    def _literal(self) -> Id:
        data, start = self._data, self._at + 1
        end = self._past(_IN_STRING, start)
        if data[end] == ord('"'):
            self._at = end + 1
        else:
            unescaped = self._unescaped(start)
            if unescaped is None:
                return UNBOUND
            data, start, end = unescaped, i64(0), i64(len(unescaped))
        form = self._form()
        self._at = self._past(_SPACE, self._at)
        return i64(UNBOUND) if form == _UNUSUAL else self._terms.intern_text(form, data, start, end)

    def _unescaped(self, start: Offset) -> bytes | None:
        """The text of a string. This moves `_at` past its closing quote."""
        data, text = self._data, BytesWriter()
        while True:
            end = self._past(_IN_STRING, start)
            text.write(data[start:end])
            if data[end] == ord('"'):
                self._at = end + 1
                return text.getvalue()
            if data[end] != ord("\\"):
                return None
            letter, start = data[end + 1], end + 2
            if letter in _ESCAPED:
                text.append(_ESCAPED[letter])
                continue
            digits = 4 if letter == ord("u") else 8 if letter == ord("U") else 0
            if digits == 0 or self._past(_HEXADECIMAL, start) < start + digits:
                return None
            code = int(data[start : start + digits], 16)
            if 0xD800 <= code <= 0xDFFF or code > 0x10FFFF:
                return None
            text.write(chr(code).encode())
            start += digits

    def _form(self) -> Form:
        """Reads the language tag or the datatype that may follow a string."""
        data, at = self._data, self._at
        if data[at] == ord("@"):
            end = self._past(_LETTER, at + 1)
            if end == at + 1:
                return _UNUSUAL
            while data[end] == ord("-") and self._is(_LETTER_OR_DIGIT, end + 1):
                end = self._past(_LETTER_OR_DIGIT, end + 1)
            self._at = end
            return self._form_of(_LANGUAGE_TAG, at + 1, end) if self._is(_SPACE, end) else _UNUSUAL
        if data[at] != ord("^"):
            return STRING
        end = self._end_of_iri(at + 2) if data[at + 1] == ord("^") else _UNUSUAL
        if end == _UNUSUAL:
            return _UNUSUAL
        self._at = end + 1
        return self._form_of(_DATATYPE_TAG, at + 3, end)

    def _form_of(self, tag: i64, start: Offset, end: Offset) -> Form:
        form = self._forms.find(tag, self._data, start, end)
        if form == ABSENT:
            name = self._data[start:end].decode()
            if name in _NEED_A_LANGUAGE:
                return _UNUSUAL
            form = self._terms.form(name) if tag == _DATATYPE_TAG else self._terms.form("", name)
            self._forms.put(form, tag, self._data, start, end)
        return form

    def _sees(self, byte: Byte) -> bool:
        return self._data[self._at] == byte

    def _is(self, byte_class: ByteClass, at: Offset) -> bool:
        return self._classes[self._data[at]] & byte_class != 0

    def _past(self, byte_class: ByteClass, at: Offset) -> Offset:
        """The end of a run of bytes. No class holds the line feed, so a run ends on its line."""
        data, classes = self._data, self._classes
        while classes[i64(data[at])] & byte_class != 0:
            at += 1
        return at


def _repeats(data: bytes, earlier: Offset, start: Offset, length: i64) -> bool:
    """Whether a line starts with the same bytes as an earlier one. A short start never counts."""
    if length < 8 or start + length >= len(data):
        return False
    at = length - 8  # Subjects tend to differ at their ends.
    while at > 0 and read_i64_le(data, earlier + at) == read_i64_le(data, start + at):
        at -= 8
    return at <= 0 and read_i64_le(data, earlier) == read_i64_le(data, start)
