"""Text to constructs, in one pass and without recursion."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, NoReturn, final

from mypy_extensions import i64

from reasoner.budget import current_budget
from reasoner.errors import InputError
from reasoner.owl.entities import AnonymousIndividual, Literal
from reasoner.owl.ontology import Ontology
from reasoner.owl.vocabulary import STANDARD_PREFIXES, XSD_STRING
from reasoner.syntax.structure import grammar, lexical
from reasoner.syntax.structure.builder import Builder, Form, Sort, assembled

_END: Final = -1
_FORMS: Final[dict[str, Form]] = grammar.FORMS
_IRI: Final[Sort] = grammar.SORTS["IRI"]
_LITERAL: Final[i64] = grammar.LITERAL


def read(
    text: str, source: str | None = None, base: str | None = None, blank_prefix: str = ""
) -> Ontology:
    """Read one document. Its imports are listed, not followed."""
    reader = _Reader(lexical.with_line_feeds(text), base, blank_prefix)
    try:
        return reader.document(source)
    except InputError as error:
        # A space that is none joins two names, and the error shows only after them.
        hints = [f"; before it stands {lexical.shown(name)}" for name in reader.misleading]
        reason = error.reason + "".join(hints[-1:])
        raise lexical.located(reason, source, reader.text, reader.start) from None


def _ends_word(code: i64) -> bool:
    if code > ord(">"):
        return False
    return (
        code <= ord(" ")
        or code == ord("(")
        or code == ord(")")
        or code == ord('"')
        or code == ord("<")
        or code == ord("=")
    )


@final
class _Reader:
    """The current token is `text[start:end]`."""

    def __init__(self, text: str, base: str | None, blank_prefix: str) -> None:
        self.text: Final = text
        self.size: i64 = len(text)
        self.start: i64 = 0
        self.end: i64 = 0
        self.base: Final = base
        self.blank_prefix: Final = blank_prefix
        self.prefixes: Final[dict[str, str]] = dict(STANDARD_PREFIXES)
        self.misleading: Final[dict[str, None]] = {}
        self.builder: Final = Builder(grammar.ONTOLOGY)
        self.interned: Final[list[dict[str, object]]] = [{} for _ in grammar.SORTS]

    def document(self, source: str | None) -> Ontology:
        while (keyword := self._next_word()) == "Prefix":
            self._prefix()
        if keyword != "Ontology":
            self._expected("Prefix(...) or Ontology(...)")
        self._take("(")
        iri = self._optional_iri()
        version_iri = self._optional_iri()
        self._contents()
        if self._peek() != _END:
            self._expected("nothing after the ')' that ends Ontology(...)")
        warnings = lexical.warnings_about(self.misleading, source)
        return assembled(self.builder.top.arguments, iri, version_iri, self.prefixes, warnings)

    def _prefix(self) -> None:
        self._take("(")
        prefix = self._next_word()
        if not prefix.endswith(":"):
            self._expected("a prefix that ends in ':'")
        self._take("=")
        if self._peek() != ord("<"):
            self._expected("an IRI in <...>")
        self.prefixes[prefix[:-1]] = self._iri(self._bracketed())
        self._take(")")

    def _optional_iri(self) -> str | None:
        if self._peek() == ord("<"):
            return self._iri(self._bracketed())
        if ":" in (word := self._word()):
            return self._iri(word)
        self.end = self.start
        return None

    def _contents(self) -> None:
        builder = self.builder
        budget = current_budget()
        tokens: i64 = 0
        while True:
            tokens += 1
            if tokens & 0x3FFF == 0:
                budget.check()
            code = self._peek()
            if code == ord("<"):
                self._name(self._bracketed())
            elif code == ord(")"):
                self.end += 1
                if builder.depth == 0:
                    return
                builder.close()
            elif code == ord('"'):
                if not builder.allows(_LITERAL):
                    builder.refuse("a literal")
                builder.add(self._literal())
            elif code == ord("("):
                self.end += 1
                builder.open(grammar.KEY_LISTS[builder.allows(grammar.DATA_KEYS)])
            elif code == _END:
                builder.refuse(lexical.END_OF_TEXT)
            else:
                self._unquoted(self._word())

    def _unquoted(self, word: str) -> None:
        """Read a keyword, a prefixed name or a number."""
        builder = self.builder
        form = _FORMS.get(word)
        if form is not None:
            builder.open(form)
            self._take("(")
        elif ":" in word:
            self._name(word)
        elif builder.allows(grammar.INTEGER):
            builder.add(lexical.cardinality(word))
        else:
            builder.refuse(self._found())

    def _name(self, token: str) -> None:
        builder = self.builder
        if ord(token[0]) == ord("_") and token.startswith("_:"):
            if not builder.allows(grammar.ANONYMOUS):
                builder.refuse(f"the anonymous individual {lexical.shown(token)}")
            builder.add(AnonymousIndividual("_:" + self.blank_prefix + token[2:]))
        else:
            builder.add(self._entity(token, builder.top.slot.sort))

    def _entity(self, token: str, sort: Sort) -> object:
        known = self.interned[sort.index]
        entity = known.get(token)
        if entity is None:
            if sort.named is None:
                self.builder.refuse(lexical.shown(token))
            entity = known[token] = sort.named(self._iri(token))
        return entity

    def _iri(self, token: str) -> str:
        if token.startswith("<"):
            return lexical.bracketed(token, self.base)
        return lexical.expanded(token, self.prefixes, self.misleading)

    def _literal(self) -> Literal:
        close = lexical.string_end(self.text, self.start)
        content = lexical.unescaped(self.text[self.start + 1 : close])
        self.end = close + 1
        code = self._peek()
        if code == ord("@"):
            language = self._word()[1:]
            if not lexical.looks_like_language(language):
                self._expected("a language tag")
            return Literal(content, XSD_STRING, language)
        if code != ord("^"):
            return Literal(content)
        self._take("^")
        self._take("^")
        token = self._bracketed() if self._peek() == ord("<") else self._word()
        if ":" not in token and not token.startswith("<"):
            self._expected("a datatype")
        return lexical.typed_literal(content, str(self._entity(token, _IRI)))

    def _peek(self) -> i64:
        """Pass over space and comments to the next token, and give its first character."""
        text, at = self.text, self.end
        while at < self.size:
            code: i64 = ord(text[at])
            if code == ord("#"):
                at = text.find("\n", at)
                if at < 0:
                    break
            elif code > ord(" ") or not (code == ord(" ") or ord("\t") <= code <= ord("\r")):
                self.start = self.end = at
                return code
            at += 1
        self.start = self.end = self.size
        return _END

    def _word(self) -> str:
        text, at = self.text, self.start
        while at < self.size and not _ends_word(ord(text[at])):
            at += 1
        self.end = at
        return text[self.start : at]

    def _next_word(self) -> str:
        self._peek()
        return self._word()

    def _bracketed(self) -> str:
        self.end = self.text.find(">", self.start) + 1
        if self.end == 0:
            raise InputError(f"expected a '>' to close this IRI, but found {lexical.END_OF_TEXT}")
        return self.text[self.start : self.end]

    def _take(self, mark: str) -> None:
        if self._peek() != ord(mark):
            self._expected(repr(mark))
        self.end += 1

    def _found(self) -> str:
        if self.start == self.size:
            return lexical.END_OF_TEXT
        return lexical.shown(self._word() or self.text[self.start])

    def _expected(self, what: str) -> NoReturn:
        raise InputError(f"expected {what}, but found {self._found()}")
