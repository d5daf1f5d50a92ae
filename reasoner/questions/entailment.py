"""Whether assertions are satisfiable with an ontology, and whether axioms follow from it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, product
from typing import TYPE_CHECKING

from reasoner import owl
from reasoner.clauses.abox import ABox
from reasoner.clauses.refusals import show
from reasoner.errors import InputError
from reasoner.questions.counterexamples import UNKNOWN, Counterexample, X, counterexamples
from reasoner.questions.rolling import Forest
from reasoner.questions.variants import Variants

if TYPE_CHECKING:
    from reasoner.datatypes import Value

_KEYED = [owl.NamedIndividual(f"urn:eremite: keyed {number}") for number in range(2)]


class Entailment:
    """Works on a consistent ontology."""

    def __init__(self, variants: Variants) -> None:
        self._variants = variants
        self._knowledge = variants.plain

    def admits(self, assertions: Counterexample, shares_a_value: bool = False) -> bool:
        """With `shares_a_value`, X has at most one value in `UNKNOWN`, by all its properties."""
        knowledge = self._knowledge
        while True:
            clauses, abox = knowledge.clauses, ABox()
            with clauses.lock:
                names = clauses.begin()
                for assertion in assertions:
                    clauses.read_assertion(assertion, abox)
                clauses.introduce(names, abox)
                if shares_a_value:
                    from reasoner.constraints.data import ANY_PROPERTY

                    unknown = clauses.normaliser.range(UNKNOWN)
                    two = clauses.concepts.data_at_least(2, ANY_PROPERTY, unknown)
                    abox.add_member(0, clauses.activate(two ^ 1))
                if not clauses.lacks_universal():
                    break
            knowledge = self._variants.universal()
        with knowledge.prover() as prover:
            return prover.is_satisfiable(abox)

    def entails(self, axioms: Iterable[owl.Axiom]) -> bool:
        forest = Forest(self._is_variable)
        for axiom in axioms:
            try:
                if owl.is_logical(axiom) and not forest.add(axiom) and not self._entails(axiom):
                    return False
            except InputError as error:
                raise type(error)(f"{error.reason}\n  in the conclusion {show(axiom)}") from None
        for expression, named in forest.trees():
            if named is not None:
                if not self._entails(owl.ClassAssertion(expression, named)):
                    return False
            elif self._variants.plus(owl.SubClassOf(expression, owl.OWL_NOTHING)).is_consistent():
                return False
        return True

    def _is_variable(self, part: owl.Construct) -> bool:
        return isinstance(part, owl.AnonymousIndividual) and self._knowledge.number(part) is None

    def _entails(self, axiom: owl.Axiom) -> bool:
        if isinstance(axiom, owl.DisjointDataProperties):
            return not any(self._share_a_value(*pair) for pair in combinations(axiom.operands, 2))
        if isinstance(axiom, owl.DatatypeDefinition):
            return self._are_equal(axiom.datatype, axiom.range)
        against = (
            self._against_key(axiom) if isinstance(axiom, owl.HasKey) else counterexamples(axiom)
        )
        return not any(map(self.admits, against))

    def _share_a_value(self, *properties: owl.DataProperty) -> bool:
        return self.admits(
            [
                owl.ClassAssertion(owl.DataSomeValuesFrom(property, UNKNOWN), X)
                for property in properties
                if property != owl.TOP_DATA_PROPERTY
            ],
            shares_a_value=True,
        )

    def _are_equal(self, first: owl.DataRange, second: owl.DataRange) -> bool:
        clauses = self._knowledge.clauses
        with clauses.lock:
            one, other = clauses.ranges.number(first), clauses.ranges.number(second)
            overlap = clauses.ranges.overlap
            return not overlap(one, other ^ 1) and not overlap(other, one ^ 1)

    def _against_key(self, key: owl.HasKey) -> Iterator[Counterexample]:
        """Two named instances that differ, and agree on all the properties."""
        common: Counterexample = [owl.DifferentIndividuals(_KEYED)]
        for individual in _KEYED:
            common.append(owl.ClassAssertion(key.expression, individual))
            for i, property in enumerate(key.object_properties):
                value = owl.NamedIndividual(f"urn:eremite: key value {i}")
                common.append(owl.ObjectPropertyAssertion(property, individual, value))
        properties = key.data_properties

        def sharing(property: owl.DataProperty, value: owl.Literal) -> Counterexample:
            return [owl.DataPropertyAssertion(property, one, value) for one in _KEYED]

        if self.admits(common):
            values = self._typical_values(len(properties)) if properties else []
            options = [
                (sharing(p, value) for value in values if self.admits(common + sharing(p, value)))
                for p in properties
            ]
            for chosen in product(*options):
                yield common + [assertion for pair in chosen for assertion in pair]

    def _typical_values(self, count: int) -> list[owl.Literal]:
        """Some of each kind of value that the ontology can tell apart."""
        from reasoner.datatypes import ValueSet

        knowledge = self._knowledge
        ranges, literals = knowledge.clauses.ranges, knowledge.names.literals
        with knowledge.clauses.lock:
            regions = knowledge.terminology.saturation.solver().regions(ranges.numbers())
            unmentioned = ~ValueSet.of([ranges.constants[number] for number in literals])
        found = list(knowledge.clauses.names.literals.values())
        for region in regions:
            fresh = (region.values & unmentioned).take(count)
            found.extend(map(_stand_in, fresh))
            if len(fresh) < count:
                found.extend(v for n, v in literals.items() if ranges.constants[n] in region.values)
        return found


def _stand_in(value: Value) -> owl.Literal:
    """A literal for the value or, where it has none, for one that is in no known datatype."""
    from reasoner.datatypes import literal_of

    try:
        return literal_of(value)
    except ValueError:
        return owl.Literal(repr(value), "urn:eremite: unnamed")
