"""An expression or an axiom that stands alone, as Protégé shows them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from reasoner import owl
from reasoner.errors import InputError
from reasoner.syntax.manchester.keywords import CHARACTERISTICS, FRAMES, SETS, VERBS
from reasoner.syntax.manchester.names import Names
from reasoner.syntax.manchester.scanner import is_literal
from reasoner.syntax.manchester.sections import SECTIONS, AxiomParser

T = TypeVar("T")

_VERBS = {verb.lower(): f"{verb}:" for verb in VERBS} | {"type": "Types:"}
_OPENERS = {
    keyword.lower().rstrip(":"): keyword.rstrip(":") + ":"
    for keyword in (*FRAMES, *SETS, *CHARACTERISTICS, "Rule")
}


def read_expression(text: str, names: Names) -> owl.ClassExpression:
    """A class expression such as `Pizza and 'has topping' some Cheese`."""
    return _whole(text, names, _SentenceParser.description)


def read_axiom(text: str, names: Names) -> owl.Axiom:
    """An axiom such as `A SubClassOf r some B`, `a Type C`, `a r b` or `Transitive: r`."""
    return _whole(text, names, _SentenceParser.axiom)


def _whole(text: str, names: Names, read: Callable[[_SentenceParser], T]) -> T:
    parser = _SentenceParser(text, names)
    try:
        result = read(parser)
        if parser.peek():
            parser.refuse("'and', 'or' or the end")
    except InputError as error:
        reason = error.reason.replace(" (is it cut short?)", "")
        raise parser.located(InputError(reason), None) from None
    return result


class _SentenceParser(AxiomParser):
    def axiom(self) -> owl.Axiom:
        if opener := self._keyword(0, _OPENERS):
            self.tokens[0] = opener
            if opener in SETS or opener == "Rule:":
                return self.outside_frames()
            self.at += 1
            if opener not in FRAMES:
                return self._characteristic(opener[:-1])
        if "->" in self.tokens:
            return self.rule(())
        for at in range(self.at + 1, len(self.tokens)):
            if verb := self._keyword(at, _VERBS):
                self.tokens[at] = verb
                return self._statement(verb, FRAMES.get(opener))
        return owl.Declaration(self.entity(FRAMES[opener])) if opener else self._assertion()

    def _keyword(self, at: int, keywords: dict[str, str]) -> str:
        """The keyword at a place, whatever its case and with or without its colon."""
        token = self.tokens[at]
        keyword = keywords.get(token.lower().removesuffix(":"), "")
        return keyword if keyword and (token in VERBS or not self.lexicon.kinds(token)) else ""

    def _characteristic(self, keyword: str) -> owl.Axiom:
        property = self.property() if keyword == "Functional" else self.object_property()
        if isinstance(property, owl.DataProperty):
            return owl.FunctionalDataProperty(property)
        return CHARACTERISTICS[keyword](property)

    def _statement(self, verb: str, kind: type[owl.Entity] | None) -> owl.Axiom:
        kind = kind or self._kind_of_subject(verb)
        if kind is owl.ObjectProperty and verb == "SubPropertyOf:":
            chain = self.chain()
            self.expect(verb)
            sub = chain if len(chain.properties) > 1 else chain.properties[0]
            return owl.SubObjectPropertyOf(sub, self.object_property())
        subject = self.subject(kind)
        if verb not in SECTIONS[kind] or not self.accept(verb):
            self.refuse(f"one of {', '.join(each[:-1] for each in SECTIONS[kind])}")
        return SECTIONS[kind][verb](self, subject, ())

    def _kind_of_subject(self, verb: str) -> type[owl.Entity]:
        possible = [kind for kind, sections in SECTIONS.items() if verb in sections]
        if self.at_inverse() and verb in self.tokens[self.at + 2 : self.at + 5]:
            if not any(self.operator(ahead) for ahead in range(1, self.tokens.index(verb))):
                return owl.ObjectProperty
        elif self.peek(1) == verb:
            known = self.lexicon.kinds(self.peek())
            possible = [kind for kind in possible if kind in known] or possible
        return possible[0]

    def _assertion(self) -> owl.Axiom:
        negative = self.operator() == "not"
        self.at += negative
        bracketed = negative and self.accept("(")
        if not self.peek(2) or self.operator(1) not in ("", "inverse"):
            self.description()
            self.refuse("a keyword such as SubClassOf, EquivalentTo or Type")
        axiom: owl.Axiom
        kinds = self.lexicon.kinds(self.peek(1))
        if kinds and not negative and all(kind is owl.AnnotationProperty for kind in kinds):
            about = self.iri()
            property = self.entity(owl.AnnotationProperty)
            return owl.AnnotationAssertion(property, about, self.annotation_value())
        if not kinds and self.at_name(1) and owl.Class in self.lexicon.kinds(self.peek()):
            self.at += 1
            self.refuse("a keyword such as SubClassOf, EquivalentTo or DisjointWith")
        subject = self.individual()
        axiom = self.assertion(negative, subject, self.property(is_literal(self.peek(1))), ())
        if bracketed:
            self.expect(")")
        return axiom
