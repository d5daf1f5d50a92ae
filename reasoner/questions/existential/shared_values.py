"""Trees in which several elements, the *holders*, have a blank value in common.

A data value has no edges, so a model can give each element values of its own, unless they are
literals of the ontology or lie in a small data range. So the holders share one of those few values,
or else they are all one element. That is a finite disjunction, which a single test decides.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import cast

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.clauses.concepts import DATA_AT_LEAST, DATA_AT_MOST, ConceptRecord
from reasoner.interface import Tree
from reasoner.packed.numbers import Role
from reasoner.questions.counterexamples import X
from reasoner.questions.entailment import Entailment
from reasoner.questions.existential.shapes import (
    as_conclusion,
    binding,
    replaced,
    shared_blanks,
    without_blank_values,
)
from reasoner.questions.knowledge import Knowledge
from reasoner.questions.rolling import Forest, about
from reasoner.questions.spelling import spellings_of
from reasoner.questions.variants import Variants
from reasoner.retrieval.matching import Match


def plenty(knowledge: Knowledge, tree: Tree) -> int:
    """With more values than this, a data range has unmentioned ones for each holder to itself."""
    constants = knowledge.clauses.ranges.constants
    needed = sum(
        record.number
        for record in knowledge.clauses.concepts.table[:]
        if _is_data_restriction(record) and record.data_range() not in constants
    )
    return len(spellings_of(knowledge).all()) + len(tree.assertions) * (1 + needed)


class SharedValues:
    def __init__(self, variants: Variants, tree: Tree) -> None:
        self._knowledge = variants.plain
        self._entailment = Entailment(variants)
        self._tree = tree
        self._blanks = shared_blanks(tree)

    def is_answer(self, candidate: Match) -> bool:
        names = binding(self._tree.variables, candidate, self._knowledge.clauses.terms)
        tree = replaced(self._tree, names)
        # This case is the usual one, and its test needs no universal property.
        if self._entailment.entails(as_conclusion(self._case(tree, [None] * len(self._blanks)))):
            return True
        choices = product([None, *self._values], repeat=len(self._blanks))
        cases = [_as_class(self._case(tree, chosen)) for chosen in choices]
        return self._entailment.entails([owl.ClassAssertion(owl.ObjectUnionOf(cases), X)])

    def _case(self, tree: Tree, values: Sequence[owl.Literal | None]) -> Tree:
        """The tree with a value for each shared blank. With None, its holders are one element."""
        current_budget().check()
        for blank, value in zip(self._blanks, values, strict=True):
            tree = (
                _with_one_holder(tree, blank) if value is None else replaced(tree, {blank: value})
            )
        return tree

    @cached_property
    def _values(self) -> list[owl.Literal]:
        """The values that different holders may be forced to share."""
        from reasoner.datatypes import literal_of, value_of

        knowledge, clauses = self._knowledge, self._knowledge.clauses
        enough = plenty(knowledge, self._tree)
        parts = (part for assertion in self._tree.assertions for part in assertion.walk())
        named = self._tree.blanks.union(self._tree.variables)
        found = {value_of(p): p for p in parts if isinstance(p, owl.Literal) and p not in named}
        found |= {value_of(literal): literal for literal in self._asserted()}
        ranges = [c.data_range() for c in clauses.concepts.table[:] if _is_data_restriction(c)]
        with clauses.lock:
            regions = knowledge.terminology.saturation.solver().regions(ranges)
        for region in regions:
            if region.values.count(enough + 1) <= enough:
                found |= {v: literal_of(v) for v in region.values.take(enough) if v not in found}
        return list(found.values())

    def _asserted(self) -> Iterator[owl.Literal]:
        """The literals of the ontology, but for those of facts that cannot reach the holders.

        A value passes to another property only under a common superproperty, or by a rule.
        """
        knowledge, terms = self._knowledge, self._knowledge.clauses.terms
        roles, numbers = knowledge.clauses.concepts.roles, knowledge.names.data_properties

        def above(property: owl.DataProperty) -> set[Role]:
            return set(roles[numbers[property]].supers) if property in numbers else set()

        assertions = (a for a in self._tree.assertions if isinstance(a, owl.DataPropertyAssertion))
        wanted = set[int]().union(*(above(assertion.property) for assertion in assertions))
        yield from knowledge.names.literals.values()
        for predicate, pairs in knowledge.data.facts.values.items():
            property = owl.DataProperty(str(terms.decode(predicate)))
            if knowledge.clauses.rules is not None or not wanted.isdisjoint(above(property)):
                yield from cast(Iterator[owl.Literal], terms.decode_all(pairs.index(inverse=True)))


def _is_data_restriction(record: ConceptRecord) -> bool:
    return record.is_active and record.kind in (DATA_AT_LEAST, DATA_AT_MOST)


def _with_one_holder(tree: Tree, blank: owl.Literal) -> Tree:
    uses = [
        a for a in tree.assertions if isinstance(a, owl.DataPropertyAssertion) and a.value == blank
    ]
    holders = list(dict.fromkeys(use.subject for use in uses))
    first, *others = sorted(holders, key=tree.blanks.__contains__)
    assertions = [assertion for assertion in tree.assertions if assertion not in uses]
    assertions.append(owl.ClassAssertion(_common_value([use.property for use in uses]), first))
    assertions += [owl.SameIndividual([first, one]) for one in others if one not in tree.blanks]
    merged = Tree(tuple(assertions), tree.blanks - {blank}, ())
    return replaced(merged, {one: first for one in others if one in tree.blanks})


def _common_value(properties: Sequence[owl.DataProperty]) -> owl.ClassExpression:
    """The class of the elements that have one value for all the properties.

    An element has none just if the values can be split into one part for each property, so that no
    property has a value in its own part. Opaque datatypes stand for any such parts.
    """
    *firsts, last = dict.fromkeys(properties)
    parts = [owl.Datatype(f"urn:eremite: part {i}") for i in range(len(firsts))]
    rest = owl.DataIntersectionOf(map(owl.DataComplementOf, parts)) if parts else owl.RDFS_LITERAL
    return owl.ObjectUnionOf(map(owl.DataSomeValuesFrom, [*firsts, last], [*parts, rest]))


def _as_class(tree: Tree) -> owl.ClassExpression:
    """A class that has every element if the assertions hold, and else none."""
    top = owl.TOP_OBJECT_PROPERTY
    return owl.ObjectIntersectionOf(owl.ObjectSomeValuesFrom(top, c) for c in _inhabited(tree))


def _inhabited(tree: Tree) -> Iterator[owl.ClassExpression]:
    """Classes that all have an instance just if the assertions hold."""
    forest = Forest(tree.blanks.__contains__)
    for assertion in without_blank_values(tree):
        if not forest.add(assertion):
            name = _subject(assertion)
            yield owl.ObjectIntersectionOf([owl.ObjectOneOf([name]), about(name, assertion)])
    for expression, root in forest.trees():
        nominal = [] if root is None else [owl.ObjectOneOf([root])]
        yield owl.ObjectIntersectionOf([*nominal, expression])


def _subject(assertion: owl.Axiom) -> owl.Individual:
    match assertion:
        case owl.ClassAssertion(_, individual):
            return individual
        case owl.IndividualSetAxiom(operands):
            return operands[0]
    assert isinstance(assertion, (owl.ObjectPairAssertion, owl.DataPairAssertion))
    return assertion.subject
