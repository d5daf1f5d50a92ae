"""The questions that a reasoner answers.

Wherever an entity is expected, its IRI will do. A name that the ontology does not mention is a
fresh name, not an error. Apart from `is_consistent`, `is_satisfiable` and `entails`, questions
about an inconsistent ontology raise `InconsistentOntologyError`. All methods may be called from
several threads, and obey the calling thread's `Budget`.
"""

from collections.abc import Iterable, Set
from typing import Protocol

from reasoner.hierarchy import Hierarchy
from reasoner.owl import (
    Axiom,
    Class,
    ClassExpression,
    DataProperty,
    Individual,
    Literal,
    ObjectProperty,
    ObjectPropertyExpression,
)


class ReasonerInterface(Protocol):
    """What `Reasoner` and the metareasoner offer, and what a delegate must offer."""

    def is_consistent(self) -> bool:
        """Whether the ontology has a model."""

    def is_satisfiable(self, expression: ClassExpression | str) -> bool:
        """Whether the class has an instance in some model."""

    def entails(self, axioms: Axiom | Iterable[Axiom]) -> bool:
        """Whether the axioms hold in every model.

        An anonymous individual is existentially quantified, unless the ontology has its label.
        """

    def class_hierarchy(self) -> Hierarchy[Class]:
        """All named classes, with `owl:Thing` and `owl:Nothing`."""

    def object_property_hierarchy(self) -> Hierarchy[ObjectProperty]:
        """All named object properties, with the top and bottom ones."""

    def data_property_hierarchy(self) -> Hierarchy[DataProperty]:
        """All data properties, with the top and bottom ones."""

    def superclasses(self, expression: ClassExpression | str, direct: bool = False) -> Set[Class]:
        """The named classes strictly above the expression, or only the nearest of them."""

    def subclasses(self, expression: ClassExpression | str, direct: bool = False) -> Set[Class]:
        """The named classes strictly below the expression, or only the nearest of them."""

    def equivalent_classes(self, expression: ClassExpression | str) -> Set[Class]:
        """The named classes equivalent to the expression, itself included if it is one."""

    def types(self, individual: Individual | str, direct: bool = False) -> Set[Class]:
        """The named classes of the individual, or only the most specific ones."""

    def instances(self, expression: ClassExpression | str, direct: bool = False) -> Set[Individual]:
        """The ontology's individuals in the class, anonymous ones included.

        With `direct`, only those that are in no named class strictly below it.
        """

    def same_individuals(self, individual: Individual | str) -> Set[Individual]:
        """The individuals equal to this one, itself included."""

    def object_pairs(
        self, property: ObjectPropertyExpression | str
    ) -> Set[tuple[Individual, Individual]]:
        """The pairs of the ontology's individuals that the property relates."""

    def data_pairs(self, property: DataProperty | str) -> Set[tuple[Individual, Literal]]:
        """The individuals with their values, among the literals of the ontology as written.

        Where several literals denote one value, an individual gets the spellings asserted for it
        or, if there are none, the first in the ontology.
        """
