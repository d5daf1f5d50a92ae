"""Which axioms of an ontology are enough to answer which question."""

from collections.abc import Iterable
from functools import cached_property

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.modules.contents import has_keys_or_rules, leaves, names
from reasoner.modules.dependencies import Dependencies
from reasoner.modules.index import LocalityIndex, constraints, star_module
from reasoner.modules.locality import is_local

_UNIVERSAL = (owl.TOP_OBJECT_PROPERTY, owl.TOP_DATA_PROPERTY)


class Scope:
    """The modules of some logical axioms.

    Keys, rules and retrieval range over all individuals, and rules over all literals too, so each
    module mentions them.
    """

    def __init__(self, axioms: list[owl.Axiom], declared: Iterable[owl.Construct]) -> None:
        current_budget().begin("modules")
        self.axioms = axioms
        self.index = LocalityIndex(axioms)
        self.names = dict.fromkeys([*self.index.nodes, *declared])
        self._individuals = mentions(n for n in self.names if isinstance(n, owl.Individual))
        self._has_rules = owl.DLSafeRule in map(type, axioms)

    def whole(self) -> list[owl.Axiom]:
        """All the axioms, with all the names."""
        return self.axioms + mentions(self.names)

    def above(self, signature: Iterable[owl.Construct], literals: bool = False) -> list[owl.Axiom]:
        """The ⊥-module: all entailments over the signature, and all superclasses."""
        forced = self._literals if literals or self._has_rules else ()
        return self.index.module(signature, forced) + self._individuals

    def below(self, signature: Iterable[owl.Construct]) -> list[owl.Axiom]:
        """The ⊤-module: all subclasses, unless the class is equivalent to `owl:Thing`."""
        forced = self._literals if self._has_rules else ()
        return self._top.module(signature, forced) + self._individuals

    def core(self) -> list[owl.Axiom]:
        """Axioms that have a model only if all the axioms have one."""
        module = self.above([])
        star = star_module(module, [])
        # Where little is saved, take the module that questions about individuals will need.
        return module if has_keys_or_rules(star) or 2 * len(star) > len(module) else star

    def possible_subclasses(self, expression: owl.ClassExpression) -> set[owl.Class] | None:
        """Classes that include all satisfiable subclasses, or None if any class may be one.

        If the expression is empty without some name, a subclass has that name in its ⊥-module.
        """
        signature = set(owl.signature([expression]))
        emptiness = owl.SubClassOf(expression, owl.OWL_NOTHING)
        found = [
            self._classes_above(self._graph.of_names([name]))
            for name in signature - self._global_names
            if is_local(emptiness, signature - {name})
        ]
        return set.intersection(*found) if found else None

    def possibly_empty_classes(self) -> set[owl.Class]:
        """The classes whose ⊥-module has an axiom that can take part in a contradiction."""
        positions = [i for i in constraints(self.axioms) if i not in self.index.tautologies]
        if not positions:
            return set()
        return self._classes_above(map(self._graph.of_axiom, positions))

    def _classes_above(self, components: Iterable[int]) -> set[owl.Class]:
        return {name for name in self._graph.names_above(components) if isinstance(name, owl.Class)}

    @cached_property
    def _top(self) -> LocalityIndex:
        return LocalityIndex(self.axioms, top=True)

    @cached_property
    def _graph(self) -> Dependencies:
        current_budget().begin("modules")
        return Dependencies(self.index)

    @cached_property
    def _global_names(self) -> set[owl.Entity]:
        return set(owl.signature(self.index.module([])))

    @cached_property
    def _literals(self) -> list[int]:
        """For each literal, the first axiom that has it. A reasoner reads the assertions last."""
        first: dict[owl.Construct, int] = {}
        by_box = sorted(enumerate(self.axioms), key=lambda pair: isinstance(pair[1], owl.Assertion))
        for position, axiom in by_box:
            for leaf in leaves(axiom):
                if isinstance(leaf, owl.Literal):
                    first.setdefault(leaf, position)
        return list(first.values())


class Selector:
    """Chooses between two scopes: all axioms, or those apart from the ABox.

    The whole ABox is in every ⊥-module. But without nominals and universal properties, the disjoint
    union of two models is a model, so a consistent ABox tells nothing about classes and properties.
    """

    def __init__(self, axioms: Iterable[owl.Axiom]) -> None:
        given = list(axioms)
        declared = [axiom.entity for axiom in given if type(axiom) is owl.Declaration]
        self.everything = Scope(list(filter(owl.is_logical, given)), declared)

    def scope(self, question: Iterable[owl.Construct] = ()) -> Scope:
        """The scope for a question about these constructs, given a consistent ontology."""
        for construct in question:
            if isinstance(construct, owl.HasKey | owl.DLSafeRule) or _binds(names(construct)):
                return self.everything
        return self._terminology

    @cached_property
    def _terminology(self) -> Scope:
        everything = self.everything
        if any(name in everything.index.nodes for name in _UNIVERSAL):
            return everything
        impersonal = [name for name in everything.names if not isinstance(name, owl.Individual)]
        if len(impersonal) == len(everything.names):
            return everything
        kept = [axiom for axiom in everything.axioms if not isinstance(axiom, owl.Assertion)]
        terminology = Scope(kept, impersonal)
        return everything if len(terminology.names) > len(impersonal) else terminology


def mentions(names: Iterable[owl.Construct]) -> list[owl.Axiom]:
    """For each name, an axiom that says only that it exists."""
    return [
        owl.ClassAssertion(owl.OWL_THING, name)
        if isinstance(name, owl.AnonymousIndividual)
        else owl.Declaration(name)
        for name in names
        if isinstance(name, (owl.Entity, owl.AnonymousIndividual))
    ]


def _binds(mentioned: list[owl.Construct]) -> bool:
    """Whether a statement with these names can tell a model from a union of two."""
    return any(isinstance(name, owl.Individual) or name in _UNIVERSAL for name in mentioned)
