"""The assertions of one state of an ontology, with the names that they bring."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar, cast

from reasoner import owl
from reasoner.abox.assertions import Assertions, Column
from reasoner.abox.model import StoredModel
from reasoner.abox.translation import Translation
from reasoner.clauses.normalisation import Names
from reasoner.clauses.refusals import Refusals
from reasoner.collector import Uncollected
from reasoner.facts.facts import NAMED_INDIVIDUAL, SAME_AS, Facts
from reasoner.packed.numbers import Individual
from reasoner.questions.terminology import Leaves, Terminology

_K = TypeVar("_K")
_V = TypeVar("_V")


class Change(NamedTuple):
    """The assertions that come, or those that go."""

    axioms: list[owl.Axiom]
    facts: Facts


class Difference(NamedTuple):
    """The individuals whose assertions differ between two states, and those that have lost any."""

    touched: frozenset[Individual]
    losers: frozenset[Individual]

    def then(self, later: "Difference") -> "Difference":
        return Difference(self.touched | later.touched, self.losers | later.losers)


class Basis(NamedTuple):
    """The model of an earlier state, and how the assertions have changed since."""

    model: StoredModel
    difference: Difference


Indexer = Callable[[list[Column]], Assertions]


def indexed(columns: list[Column]) -> Assertions:
    """The assertions of the columns, by individual."""
    return Assertions().changed(columns, [])


class Data(NamedTuple):
    """It is immutable, and shares with the state before it whatever has not changed."""

    axioms: Sequence[owl.Axiom]
    """The assertions and declarations that are not facts, without any that were set aside."""
    facts: Facts
    assertions: Assertions
    """Both of them, by individual."""
    axiom_names: Names
    """Those of the TBox and of `axioms`."""
    class_counts: Mapping[int, int]
    names: Names
    """With the classes, properties and opaque datatypes of the facts too."""

    @staticmethod
    def read(
        terminology: Terminology, given: Change, refusals: Refusals, index: Indexer
    ) -> "Data | None":
        """None if the assertions need the universal role, and the terminology lacks it."""
        own = terminology.clauses.names
        read = _translate(terminology, {}, given, refusals, own)
        if read is None:
            return None
        translation, names = read
        translation.introduce(own)
        translation.introduce_hub()
        assertions = index(translation.columns())
        counts, facts = translation.class_counts, given.facts
        all_names = _with_facts(terminology, {}, names, facts, counts)
        return Data(refusals.accepted(given.axioms), facts, assertions, names, counts, all_names)

    def changed(
        self,
        terminology: Terminology,
        leaves: Leaves,
        added: Change,
        removed: Change,
        facts: Facts,
        refusals: Refusals,
    ) -> "tuple[Data, Difference | None] | None":
        """The next state, and how it differs, unless a model of this one is of no use to it."""
        gained = _translate(terminology, leaves, added, refusals, Names())
        lost = _translate(terminology, leaves, removed, refusals, Names())
        if gained is None or lost is None:
            return None
        axioms, names = self.axioms, self.axiom_names
        if removed.axioms:
            gone = set(removed.axioms)
            axioms = [axiom for axiom in axioms if axiom not in gone]
        if added.axioms:
            axioms = [*axioms, *refusals.accepted(added.axioms)]
        if added.axioms or removed.axioms:
            names = names_of(terminology, leaves, axioms, None if removed.axioms else names)
            names.update(gained[1])
        counts = dict(self.class_counts)
        for translation, sign in (gained[0], 1), (lost[0], -1):
            for class_, count in translation.class_counts.items():
                counts[class_] = counts.get(class_, 0) + sign * count
                if counts[class_] <= 0:
                    del counts[class_]
        all_names = self.names
        if names is not self.axiom_names or _vocabulary(facts, counts) != _vocabulary(
            self.facts, self.class_counts
        ):
            all_names = _with_facts(terminology, leaves, names, facts, counts)
        assertions = self.assertions.changed(gained[0].columns(), lost[0].columns())
        data = Data(axioms, facts, assertions, names, counts, all_names)
        if lost[0].has_named_in_concepts:
            # The labels of a model would go on speaking of an individual that may be gone.
            return data, None
        losers = frozenset(lost[0].individuals())
        return data, Difference(losers.union(gained[0].individuals()), losers)

    def with_leaves(self, terminology: Terminology, leaves: Leaves) -> "Data":
        """The same assertions, under a TBox that has other leaves."""
        names = names_of(terminology, leaves, self.axioms, None)
        all_names = _with_facts(terminology, leaves, names, self.facts, self.class_counts)
        return self._replace(axiom_names=names, names=all_names)


def names_of(
    terminology: Terminology, leaves: Leaves, axioms: Sequence[owl.Axiom], known: Names | None
) -> Names:
    """A copy of the names of the TBox and the axioms, which are found again unless known."""
    clauses = terminology.clauses
    with clauses.lock:
        names = terminology.begin(leaves)
        names.update(clauses.names if known is None else known)
        if known is None:
            for leaf in leaves.values():
                names.update(leaf.names)
            Translation(clauses, terminology.abstraction).add_axioms(list(axioms), Refusals(None))
    return names


def _translate(
    terminology: Terminology, leaves: Leaves, given: Change, refusals: Refusals, known: Names
) -> tuple[Translation, Names] | None:
    clauses = terminology.clauses
    while True:
        translation, refused = Translation(clauses, terminology.abstraction), len(refusals.axioms)
        with Uncollected(), clauses.lock:
            names = terminology.begin(leaves)
            names.update(known)
            translation.add_axioms(refusals.accepted(given.axioms), refusals)
            # An assertion that is set aside must leave no name behind.
            if len(refusals.axioms) == refused:
                refusals.raise_if_strict()
                clauses.normaliser.names = Names()
                translation.add_facts(given.facts)
                return None if clauses.lacks_universal() else (translation, names)


def _vocabulary(facts: Facts, class_counts: Mapping[int, int]) -> list[Iterable[object]]:
    return [class_counts.keys(), facts.objects.keys(), facts.values.keys(), facts.datatypes]


def _with_facts(
    terminology: Terminology, leaves: Leaves, known: Names, facts: Facts, counts: Mapping[int, int]
) -> Names:
    if not facts.size():
        return known
    from reasoner.datatypes import is_known

    entities = [
        kind(iri)
        for kind, ids in (
            (owl.Class, counts),
            (owl.ObjectProperty, facts.objects),
            (owl.DataProperty, facts.values),
        )
        for iri in cast(Iterable[str], map(facts.terms.decode, ids))
        if iri not in (NAMED_INDIVIDUAL, SAME_AS)
    ]
    with terminology.clauses.lock:
        names = terminology.begin(leaves)
        for entity in entities:
            terminology.clauses.normaliser.declare(entity)
    opaque = {iri: None for iri in sorted(facts.datatypes) if not is_known(iri)}
    # The tables that gain nothing are shared, since a large schema may serve thousands of graphs.
    names.classes = _extended(known.classes, names.classes)
    names.object_properties = _extended(known.object_properties, names.object_properties)
    names.data_properties = _extended(known.data_properties, names.data_properties)
    names.opaque_datatypes = _extended(known.opaque_datatypes, opaque)
    names.individuals, names.nominals = known.individuals, known.nominals
    names.literals = known.literals
    return names


def _extended(table: dict[_K, _V], more: dict[_K, _V]) -> dict[_K, _V]:
    return table if more.items() <= table.items() else table | more
