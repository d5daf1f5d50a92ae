"""Which literal to report for a value, since many can denote it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from reasoner import owl
from reasoner.memo import Memo, kept
from reasoner.packed.numbers import Range
from reasoner.questions.knowledge import Knowledge

if TYPE_CHECKING:
    from reasoner.datatypes import Value


class Spellings:
    """For the values that an individual has, but not by assertion."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.memo = Memo()
        self._names, self._facts = knowledge.names, knowledge.data.facts
        self._clauses = knowledge.clauses

    def of(self, constant: Range) -> int:
        """The id of the ontology's first. Only a rule can give a value that has none, else 0."""
        from reasoner.datatypes import literal_of

        clauses, literal = self._clauses, self._names.literals.get(constant)
        if literal is not None:
            return clauses.terms.intern(literal)
        value = clauses.ranges.constants[constant]
        found = self.all().get(value, 0)
        return clauses.terms.intern(literal_of(value)) if not found and clauses.rules else found

    def respelled(self, term: int) -> int:
        """The id of the first literal with the same value in the axioms, or else this one."""
        clauses, literal = self._clauses, self._clauses.terms.decode(term)
        assert isinstance(literal, owl.Literal)
        first = self._names.literals.get(clauses.ranges.find_constant(literal))
        return term if first is None else clauses.terms.intern(first)

    @kept
    def all(self) -> Mapping[Value, int]:
        """By value, the id of its first literal."""
        from reasoner.datatypes import value_of

        terms = self._clauses.terms
        ids = sorted({term for pairs in self._facts.values.values() for _, term in pairs})
        found: dict[Value, int] = {}
        for term in [*map(terms.intern, self._names.literals.values()), *ids]:
            literal = terms.decode(term)
            assert isinstance(literal, owl.Literal)
            found.setdefault(value_of(literal), term)
        return found


def spellings_of(knowledge: Knowledge) -> Spellings:
    return knowledge.memo.get(Spellings, lambda: Spellings(knowledge))
