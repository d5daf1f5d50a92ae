"""From assertions, as axioms or as facts, to the columns that `Assertions` takes."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, cast, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner import owl
from reasoner.abox.assertions import (
    EDGE,
    GROUP,
    HOLDER,
    MEMBER,
    SAME,
    VALUE,
    Column,
    object_of,
    subject_of,
)
from reasoner.abox.model import Abstraction
from reasoner.clauses.abox import ABox
from reasoner.clauses.clausifier import HUB, Clauses
from reasoner.clauses.normalisation import Names
from reasoner.clauses.numbering import BOTTOM, NO_ROLE, TOP, class_of, member_of
from reasoner.clauses.refusals import Refusals
from reasoner.errors import InputError
from reasoner.facts.facts import NAMED_INDIVIDUAL, SAME_AS, Facts
from reasoner.packed.numbers import Concept, Individual, Role
from reasoner.packed.pairs import first_of, pair, second_of
from reasoner.packed.stack import Stack
from reasoner.packed.ticker import Ticker


@final
class Translation:
    """An assertion always gives the same entries, so that it can be taken out again.

    It is used under the lock of the clauses, after their `begin`.
    """

    def __init__(self, clauses: Clauses, abstraction: Abstraction) -> None:
        self._clauses: Final = clauses
        self._normaliser: Final = clauses.normaliser
        self._abstraction: Final = abstraction
        self._gathered: Final[dict[int, Stack]] = {}
        self._columns: Final[list[Column]] = []
        self.class_counts: Final[dict[int, int]] = {}
        """By the id of a class, the number of facts that use it."""
        self.has_named_in_concepts = False
        """Whether some concept speaks of an individual, as a nominal or by a marker."""

    def columns(self) -> list[Column]:
        gathered = self._gathered.items()
        return self._columns + [
            Column(first_of(k), Role(second_of(k)), s.copy()) for k, s in gathered
        ]

    def individuals(self) -> set[Individual]:
        """All that get an entry."""
        found: set[Individual] = set()
        for column in self.columns():
            for packed in column.pairs if column.sort != HOLDER else vec[i64]():
                found.add(subject_of(packed))
                if column.is_two_way:
                    found.add(object_of(packed))
        return found

    def introduce(self, names: Names) -> None:
        """The individuals exist, and each is in its own nominal."""
        for individual in names.individuals:
            self._add(MEMBER, NO_ROLE, individual, TOP)
        for individual, nominal in names.nominals.items():
            self._add(MEMBER, NO_ROLE, individual, nominal)

    def introduce_hub(self) -> None:
        """A model is never empty, so even an ontology without individuals has this one."""
        self._add(MEMBER, NO_ROLE, HUB, TOP)

    def add_axioms(self, axioms: list[owl.Axiom], refusals: Refusals) -> None:
        ticker = Ticker()
        for axiom in axioms:
            ticker.tick(4)
            try:
                self._add_axiom(axiom)
            except InputError as error:
                refusals.refuse(axiom, error)

    def add_facts(self, facts: Facts) -> None:
        names, decode = self._normaliser, facts.terms.decode
        self._add_types(facts)
        for predicate, pairs in facts.objects.items():
            iri = cast(str, decode(predicate))
            if iri == SAME_AS:
                self._columns.append(Column(SAME, NO_ROLE, pairs.column()))
            elif len(pairs):
                role = names.role(owl.ObjectProperty(iri))
                self._columns.append(Column(EDGE, role, pairs.column()))
        for predicate, pairs in facts.values.items():
            property = owl.DataProperty(cast(str, decode(predicate)))
            role = names.data_role(property)
            if property == owl.TOP_DATA_PROPERTY or self._abstraction.keys.uses_value(role):
                for packed in pairs.column():
                    self._add_value(subject_of(packed), property, second_of(packed))
            else:
                self._columns.append(Column(VALUE, role, pairs.column()))

    def _add_types(self, facts: Facts) -> None:
        members, ticker = facts.types.column()[:], Ticker()
        concepts: dict[int, Concept] = {}
        for i in range(i64(len(members))):
            ticker.tick(1)
            class_ = second_of(members[i])
            concept = concepts.get(class_)
            if concept is None:
                iri = cast(str, facts.terms.decode(class_))
                concept = TOP if iri == NAMED_INDIVIDUAL else self._concept(owl.Class(iri))
                concepts[class_] = concept
            self.class_counts[class_] = self.class_counts.get(class_, 0) + 1
            members[i] = pair(first_of(members[i]), concept)
        self._columns.append(Column(MEMBER, NO_ROLE, members))

    def _add_axiom(self, axiom: owl.Axiom) -> None:
        names = self._normaliser
        if isinstance(axiom, owl.Declaration):
            names.declare(axiom.entity)
            if isinstance(axiom.entity, owl.NamedIndividual):
                self._add(MEMBER, NO_ROLE, names.individual(axiom.entity), TOP)
        elif isinstance(axiom, owl.ObjectPropertyAssertion):
            source, target = names.individual(axiom.subject), names.individual(axiom.value)
            role = names.role(axiom.property)
            self._add(EDGE, role, source, target)
        elif isinstance(axiom, owl.DataPropertyAssertion):
            names.constant(axiom.value)
            term = self._clauses.terms.intern(axiom.value)
            self._add_value(names.individual(axiom.subject), axiom.property, term)
        elif isinstance(axiom, owl.ClassAssertion) and isinstance(axiom.expression, owl.Class):
            self._add(
                MEMBER, NO_ROLE, names.individual(axiom.individual), self._concept(axiom.expression)
            )
        elif isinstance(axiom, owl.IndividualSetAxiom):
            members: list[Individual] = sorted([names.individual(one) for one in axiom.operands])
            self._add_set(members, isinstance(axiom, owl.SameIndividual))
        else:
            self._add_concepts(axiom)

    def _add_set(self, members: list[Individual], are_same: bool) -> None:
        groups = self._abstraction.groups
        group = 0 if are_same else groups.setdefault(tuple(members), len(groups))
        for i, member in enumerate(members):
            if are_same:
                self._add(SAME, NO_ROLE, member, members[0])
            elif i > 0 and member == members[i - 1]:
                self._add(MEMBER, NO_ROLE, member, BOTTOM)
            else:
                self._add(GROUP, NO_ROLE, member, group)

    def _add_concepts(self, axiom: owl.Axiom) -> None:
        """Any other assertion comes to class assertions, and introduces the names in it."""
        outer, own, abox = self._normaliser.names, Names(), ABox()
        self._normaliser.names = own
        try:
            self._clauses.read_assertion(axiom, abox)
        finally:
            self._normaliser.names = outer
        outer.update(own)
        self.introduce(own)
        for assertion in abox.members:
            self._add(MEMBER, NO_ROLE, member_of(assertion), class_of(assertion))
        if own.nominals or isinstance(axiom, owl.NegativeObjectPropertyAssertion):
            self.has_named_in_concepts = True

    def _add_value(self, individual: Individual, property: owl.DataProperty, term: i64) -> None:
        role = self._normaliser.data_role(property)
        if property == owl.TOP_DATA_PROPERTY:
            self._add(MEMBER, NO_ROLE, individual, TOP)
            return
        self._add(VALUE, role, individual, term)
        if self._abstraction.keys.uses_value(role):
            self._add(
                HOLDER, NO_ROLE, Individual(self._abstraction.values.canonical(term)), individual
            )

    def _concept(self, name: owl.Class) -> Concept:
        return self._clauses.activate(self._normaliser.concept(name))

    def _add(self, sort: i64, role: Role, individual: Individual, target: i64) -> None:
        pairs = self._gathered.get(pair(sort, role))
        if pairs is None:
            pairs = self._gathered[pair(sort, role)] = Stack()
        pairs.push(pair(individual, target))
