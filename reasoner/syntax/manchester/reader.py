"""A document: prefixes, a header and frames."""

from __future__ import annotations

from collections.abc import Iterable

from reasoner import owl
from reasoner.errors import InputError
from reasoner.syntax.manchester.keywords import FRAMES, SETS
from reasoner.syntax.manchester.lexicon import DocumentLexicon
from reasoner.syntax.manchester.sections import SECTIONS, AxiomParser
from reasoner.syntax.structure import lexical

_GUESSED = "undeclared properties were taken for object properties"
_STARTS = {*FRAMES, *SETS, "Rule:", ""}


def read(
    text: str,
    source: str | None = None,
    base: str | None = None,
    blank_prefix: str = "",
    context: Iterable[owl.Entity] = (),
) -> owl.Ontology:
    """Read one document. `context` has the entities that other documents declare."""
    lexicon = DocumentLexicon(base, blank_prefix, context)
    parser = DocumentParser(lexical.with_line_feeds(text), lexicon)
    try:
        return parser.document(source or "")
    except InputError as error:
        raise parser.located(error, source) from None


class DocumentParser(AxiomParser):
    """A name may be used before its frame, so the declarations are gathered first."""

    lexicon: DocumentLexicon

    def document(self, source: str) -> owl.Ontology:
        lexicon = self.lexicon
        while self.accept("Prefix:"):
            self._prefix()
        names: list[str] = []
        if self.accept("Ontology:"):
            while len(names) < 2 and self.at_name():
                names.append(self.iri())
        prefixes = dict(lexicon.prefixes)
        home = names[0] if names else (lexicon.base or "").partition("#")[0]
        lexicon.prefixes.setdefault("", home if home.endswith(("#", "/")) else home + "#")
        imports: list[str] = []
        annotations: list[owl.Annotation] = []
        while self.peek() in ("Import:", "Annotations:"):
            if self.accept("Import:"):
                imports.append(self.iri())
            annotations += self.annotations()
        start = self.at
        self._gather_declarations()
        self.at = start
        axioms = self.frames()
        if any(lexicon.used.get(iri, kind) is not kind for iri, kind in lexicon.guessed.items()):
            self.at = start
            axioms = self.frames()
        self._check_the_last_word()
        guessed = [iri for iri in lexicon.guessed if iri not in lexicon.used]
        return owl.Ontology(
            axioms,
            iri=names[0] if names else None,
            version_iri=names[1] if len(names) > 1 else None,
            imports=imports,
            annotations=tuple(annotations),
            prefixes=prefixes,
            omissions=[owl.Omission(_GUESSED, f"<{iri}>", source) for iri in guessed],
        )

    def _prefix(self) -> None:
        prefix = self.peek()
        if not prefix.endswith(":"):
            self.refuse("a prefix that ends in ':'")
        self.at += 1
        if not self.peek().startswith("<"):
            self.refuse("an IRI in <...>")
        self.lexicon.prefixes[prefix[:-1]] = self.iri()

    def _gather_declarations(self) -> None:
        for start in [at for at in range(self.at, len(self.tokens)) if self.tokens[at] in FRAMES]:
            self.at = start + 1
            self.annotations()
            named = self.at_name() and not self.peek().startswith("_:")
            if named and self.peek(1)[-1:] in (":", ""):
                self.lexicon.declare(self.iri(), FRAMES[self.tokens[start]])

    def frames(self) -> list[owl.Axiom]:
        """The axioms up to the end. One that shows in two frames comes once."""
        axioms: list[owl.Axiom] = []
        while keyword := self.peek():
            if keyword in FRAMES:
                self.at += 1
                self._frame(FRAMES[keyword], axioms)
            elif keyword in _STARTS:
                axioms.append(self.outside_frames())
            else:
                self.refuse("a frame such as 'Class:' or 'ObjectProperty:'")
        return list(dict.fromkeys(axioms))

    def _frame(self, kind: type[owl.Entity], axioms: list[owl.Axiom]) -> None:
        annotations = self.annotations()
        subject = self.subject(kind)
        if isinstance(subject, owl.Entity):
            axioms.append(owl.Declaration(subject, annotations))
        elif annotations:
            raise InputError("only a name has a declaration to annotate")
        elif not self.peek():
            self.refuse("a section")
        sections = SECTIONS[kind]
        while (keyword := self.peek()) not in _STARTS:
            if keyword == "Annotations:":
                axioms += self._annotation_assertions(subject)
                continue
            if keyword not in sections:
                self.refuse(f"a new frame or one of Annotations:, {', '.join(sections)}")
            self.at += 1
            axioms.append(sections[keyword](self, subject, self.annotations()))
            while self.accept(","):
                axioms.append(sections[keyword](self, subject, self.annotations()))

    def _annotation_assertions(self, subject: owl.Construct) -> list[owl.Axiom]:
        if not isinstance(subject, (owl.Entity, owl.AnonymousIndividual)):
            raise InputError("an expression cannot have annotations; put them on its axioms")
        about = subject.iri if isinstance(subject, owl.Entity) else subject
        return [
            owl.AnnotationAssertion(each.property, about, each.value, each.annotations)
            for each in self.annotations()
        ]

    def _check_the_last_word(self) -> None:
        """Nothing marks the end of a document, so a cut name would pass for another name."""
        last = self.tokens.index("") - 1
        word = self.tokens[last]
        self.at = max(last, 0)
        if not self.text.endswith(word) or not self.at_name() or self.lexicon.kinds(word):
            return
        if sum(token.startswith(word) for token in self.tokens) > self.tokens.count(word) == 1:
            raise InputError(lexical.cut_name(word))
