"""Rules, as the OWL API writes them: `Person(?x), age(?x, ?n), swrlb:lessThan(?n, 18) -> ...`."""

from __future__ import annotations

import re

from reasoner import owl
from reasoner.owl.annotated import Annotations
from reasoner.owl.vocabulary import SWRLB
from reasoner.syntax.manchester.expressions import ExpressionParser
from reasoner.syntax.manchester.keywords import VARIABLES
from reasoner.syntax.manchester.scanner import is_literal

_PAIRS = {"sameas": owl.SameIndividualAtom, "differentfrom": owl.DifferentIndividualsAtom}
_LIBRARY = re.compile(r"^http://(www\.w3\.org/2003/11/swrlb#|sq?wrl\.stanford\.edu/)|/built-?ins/")
"""The namespaces of the standard built-ins, and of Protégé's."""


def _is_standard(name: str) -> bool:
    from reasoner.datatypes.builtins import is_builtin

    return is_builtin(SWRLB + name)


class RuleParser(ExpressionParser):
    """The predicate of an atom is told by its kind, or else by its arguments."""

    def rule(self, annotations: Annotations) -> owl.DLSafeRule:
        body = [] if self.peek() == "->" else self.separated(self._atom)
        self.expect("->", "',' or ")
        has_head = self.peek() and not self.peek().endswith(":")
        return owl.DLSafeRule(body, self.separated(self._atom) if has_head else (), annotations)

    def _atom(self) -> owl.Atom:
        token = self.peek()
        named = self.at_name() and self.peek(1) == "(" and not self.at_inverse()
        kinds = self.lexicon.kinds(token) if named else ()
        if named and not kinds and token.lower() in _PAIRS:
            self.at += 1
            return _PAIRS[token.lower()](*self._two_individuals())
        if named and not kinds and (iri := self._built_in()) is not None:
            self.expect("(")
            arguments = [] if self.peek() == ")" else self.separated(self._data_argument)
            self.expect(")", "',' or ")
            return owl.BuiltInAtom(iri, arguments)
        if self.at_inverse() or (named and len(self._arguments_ahead()) > 1):
            return self._property_atom()
        atom: owl.Atom
        if self.looks_like_data():
            range = self.data_range()
            self.expect("(")
            atom = owl.DataRangeAtom(range, self._data_argument())
        else:
            expression = self.description()
            self.expect("(")
            atom = owl.ClassAtom(expression, self._individual_argument())
        self.expect(")")
        return atom

    def _arguments_ahead(self) -> list[str]:
        """The first token of each argument of the named predicate that is next."""
        starts, ahead = [], 1
        while (token := self.peek(ahead)) not in (")", ""):
            ahead += 1
            if token in ("(", ","):
                starts.append(self.peek(ahead))
        return starts

    def _built_in(self) -> str | None:
        """Take an undeclared name if it is of a built-in, or fits neither class nor property."""
        token = self.peek()
        if token.startswith("swrlb:") or _is_standard(token):
            self.at += 1
            return SWRLB + token.removeprefix("swrlb:")
        arguments = self._arguments_ahead()
        if _LIBRARY.search(self.lexicon.iri(token)) or len(arguments) > 2:
            return self.iri()
        return self.iri() if arguments[0] == ")" or is_literal(arguments[0]) else None

    def _property_atom(self) -> owl.Atom:
        value = "?" if self.at_inverse() else self._arguments_ahead()[1]
        property = self.property(None if value.startswith("?") else is_literal(value))
        if not isinstance(property, owl.DataProperty):
            return owl.ObjectPropertyAtom(property, *self._two_individuals())
        self.expect("(")
        subject = self._individual_argument()
        self.expect(",")
        atom = owl.DataPropertyAtom(property, subject, self._data_argument())
        self.expect(")")
        return atom

    def _two_individuals(
        self,
    ) -> tuple[owl.Individual | owl.Variable, owl.Individual | owl.Variable]:
        self.expect("(")
        first = self._individual_argument()
        self.expect(",")
        second = self._individual_argument()
        self.expect(")")
        return first, second

    def _individual_argument(self) -> owl.Individual | owl.Variable:
        return self._variable() or self.individual()

    def _data_argument(self) -> owl.Literal | owl.Variable:
        return self._variable() or self.literal()

    def _variable(self) -> owl.Variable | None:
        token = self.peek()
        if not token.startswith("?"):
            return None
        if token == "?":
            self.at += 1
            return owl.Variable(self.iri())
        name = token[1:]
        variable = owl.Variable(self.lexicon.iri(name) if ":" in name else VARIABLES + name)
        self.at += 1
        return variable
