"""The TBox as clauses, with the work on it that no assertion changes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from reasoner import owl
from reasoner.abox.model import Abstraction
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.normalisation import Names
from reasoner.clauses.refusals import Refusals
from reasoner.errors import InputError
from reasoner.facts.dictionary import Dictionary
from reasoner.options import Options
from reasoner.packed.numbers import Concept
from reasoner.saturation.saturation import Saturation


class Leaf(NamedTuple):
    """A class that was added to the TBox later, and that only its own superclass axioms mention.

    It is empty in some model, so nothing that is known of the data changes. Its clauses lie under a
    concept of its own, which the states of the ontology without these axioms never see.
    """

    concept: Concept
    axioms: Sequence[owl.SubClassOf]
    names: Names


Leaves = Mapping[owl.Class, Leaf]


class Sealed(NamedTuple):
    """How many of each the TBox has made. Later ones are numbered in the order of their use."""

    concepts: int
    roles: int
    ranges: int


class Terminology:
    """All the states of an ontology that differ only in assertions and leaves share one."""

    def __init__(
        self,
        axioms: list[owl.Axiom],
        terms: Dictionary,
        options: Options,
        refusals: Refusals,
        universal: bool,
    ) -> None:
        self.options = options
        while True:
            # An axiom that is set aside may have shaped the role hierarchy already.
            refused = len(refusals.axioms)
            self.clauses = Clauses(axioms, terms, options, refusals, universal)
            if len(refusals.axioms) == refused:
                break
        concepts = self.clauses.concepts
        self.sealed = Sealed(len(concepts.table), len(concepts.roles), self.clauses.ranges.count)
        self.saturation = Saturation(self.clauses)
        self.abstraction = Abstraction(self.clauses, self.saturation)
        self.shared: dict[str, tuple[object, object]] = {}

    def begin(self, leaves: Leaves) -> Names:
        """Like `Clauses.begin`, for the state of the ontology that has these leaves."""
        self.clauses.normaliser.leaves = {name.iri: leaf.concept for name, leaf in leaves.items()}
        return self.clauses.begin()

    def with_leaves(
        self, leaves: Leaves, defined: Mapping[owl.Class, Sequence[owl.SubClassOf]]
    ) -> Leaves | None:
        """The leaves with these classes defined anew, or None if one of the axioms will not do."""
        clauses = self.clauses
        with clauses.lock:
            result = {name: leaf for name, leaf in leaves.items() if name not in defined}
            for name, axioms in defined.items():
                if axioms:
                    result[name] = Leaf(clauses.concepts.fresh(), axioms, Names())
            for name in defined.keys() & result.keys():
                leaf, names = result[name], self.begin(result)
                try:
                    above = [clauses.normaliser.concept(axiom.sup) for axiom in leaf.axioms]
                except InputError:
                    return None
                if names.individuals or clauses.lacks_universal():
                    return None
                for concept in above:
                    clauses.concepts.imply(leaf.concept, clauses.activate(concept))
                names.classes[name] = leaf.concept
                leaf.names.update(names)
        return result
