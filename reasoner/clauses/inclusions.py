"""What each axiom of a TBox says about classes, as inclusions between concepts."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner import owl
from reasoner.clauses.concepts import NAME, Concepts
from reasoner.clauses.normalisation import Normaliser
from reasoner.clauses.numbering import ANY_VALUE, BOTTOM, TOP, complement, complement_range, inverse
from reasoner.errors import UnsupportedError
from reasoner.packed.numbers import Concept


@final
class Inclusions:
    """Collects them. An axiom that fails to translate leaves nothing behind."""

    def __init__(self, concepts: Concepts, normaliser: Normaliser) -> None:
        self._concepts: Final = concepts
        self._normaliser: Final = normaliser
        self.axiom: i64 = -1
        """The number of the axiom being read."""
        self.all: Final[list[tuple[Concept, Concept, int]]] = []
        """Each subclass, its superclass and the number of their axiom."""
        self.definitions: Final[dict[Concept, Concept]] = {}
        """The first C of an axiom A ≡ C for each class A."""
        self.definition_origins: Final[dict[Concept, int]] = {}
        self.disjoint: Final[list[tuple[list[Concept], int]]] = []

    def include(self, sub: Concept, sup: Concept) -> None:
        self.all.append((sub, sup, self.axiom))

    def read(self, axiom: owl.Axiom) -> None:
        concepts, names = self._concepts, self._normaliser
        if isinstance(axiom, owl.SubClassOf):
            self.include(names.concept(axiom.sub), names.concept(axiom.sup))
        elif isinstance(axiom, owl.EquivalentClasses):
            members: list[Concept] = [names.concept(operand) for operand in axiom.operands]
            for member in members[1:]:
                self._equate(members[0], member)
        elif isinstance(axiom, owl.DisjointClasses):
            members = [names.concept(operand) for operand in axiom.operands]
            self.disjoint.append((members, self.axiom))
        elif isinstance(axiom, owl.DisjointUnion):
            members = [names.concept(operand) for operand in axiom.operands]
            self._equate(names.concept(axiom.union), concepts.disjunction(members))
            self.disjoint.append((members, self.axiom))
        elif isinstance(axiom, owl.ObjectPropertyDomain):
            self.include(names.at_least(1, axiom.property, TOP), names.concept(axiom.domain))
        elif isinstance(axiom, owl.ObjectPropertyRange):
            back = axiom.property.inverse()
            self.include(names.at_least(1, back, TOP), names.concept(axiom.range))
        elif isinstance(axiom, owl.ObjectPropertyCharacteristic):
            self._read_characteristic(axiom)
        elif isinstance(axiom, owl.DisjointObjectProperties):
            for property in axiom.operands:
                names.simple_role(property, "a disjointness axiom")
        elif isinstance(axiom, owl.DataPropertyDomain):
            self.include(
                names.data_at_least(1, axiom.property, ANY_VALUE), names.concept(axiom.domain)
            )
        elif isinstance(axiom, owl.DataPropertyRange):
            outside = names.data_at_least(
                1, axiom.property, complement_range(names.range(axiom.range))
            )
            self.include(names.data_at_least(1, axiom.property, ANY_VALUE), complement(outside))
        elif isinstance(axiom, owl.FunctionalDataProperty):
            self.include(names.data_at_least(2, axiom.property, ANY_VALUE), BOTTOM)
        else:
            self._read_hierarchy(axiom)

    def _read_characteristic(self, axiom: owl.ObjectPropertyCharacteristic) -> None:
        concepts, names, property = self._concepts, self._normaliser, axiom.property
        if isinstance(axiom, (owl.FunctionalObjectProperty, owl.InverseFunctionalObjectProperty)):
            role = names.simple_role(property, "a functionality axiom")
            if isinstance(axiom, owl.InverseFunctionalObjectProperty):
                role = inverse(role)
            self.include(concepts.at_least(2, role, TOP), BOTTOM)
        elif isinstance(axiom, owl.ReflexiveObjectProperty):
            self.include(TOP, concepts.has_self(names.role(property)))
        elif isinstance(axiom, owl.IrreflexiveObjectProperty):
            role = names.simple_role(property, "an irreflexivity axiom")
            self.include(concepts.has_self(role), BOTTOM)
        elif isinstance(axiom, owl.AsymmetricObjectProperty):
            names.simple_role(property, "an asymmetry axiom")
        else:
            names.role(property)

    def _read_hierarchy(self, axiom: owl.Axiom) -> None:
        """The role hierarchy has read these already."""
        entities = owl.signature([axiom])
        is_trivial = isinstance(axiom, owl.SubDataPropertyOf) and axiom.sup == owl.TOP_DATA_PROPERTY
        if owl.TOP_DATA_PROPERTY in entities and not is_trivial:
            raise UnsupportedError("OWL 2 DL allows owl:topDataProperty only as a superproperty")
        for entity in entities:
            self._normaliser.declare(entity)

    def _equate(self, first: Concept, second: Concept) -> None:
        if not self._define(first, second) and not self._define(second, first):
            self.include(first, second)
            self.include(second, first)

    def _define(self, name: Concept, body: Concept) -> bool:
        if name == TOP or self._concepts.table[name].kind != NAME or name in self.definitions:
            return False
        self.definitions[name] = body
        self.definition_origins[name] = self.axiom
        return True
