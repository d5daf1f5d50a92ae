"""Syntactic locality: Cuenca Grau, Horrocks, Kazakov and Sattler, JAIR 31 (2008).

An axiom is ⊥-local for a signature if it is plainly a tautology once all other classes and
properties are empty, and ⊤-local if it is once they are full. Each method here returns the node of
a circuit that is true for the signatures where that is *not* plain.
"""
# Compiled by mypyc.

from collections.abc import Container, Iterable
from typing import Final, final

from reasoner import owl
from reasoner.modules.circuit import ALWAYS, NEVER, Circuit
from reasoner.owl.vocabulary import STANDARD_PREFIXES

_FULL: Final = frozenset([owl.OWL_THING, owl.TOP_OBJECT_PROPERTY, owl.TOP_DATA_PROPERTY])
_EMPTY: Final = frozenset([owl.OWL_NOTHING, owl.BOTTOM_OBJECT_PROPERTY, owl.BOTTOM_DATA_PROPERTY])
_RESERVED: Final = tuple(STANDARD_PREFIXES.values())


def is_local(axiom: owl.Axiom, signature: Container[object], top: bool = False) -> bool:
    """Whether the axiom is ⊥-local, or ⊤-local, for the signature."""
    locality = Locality(Circuit(), top)
    for entity in owl.signature([axiom]):
        locality.nodes[entity] = ALWAYS if entity in signature else NEVER
    return locality.may_fail(axiom) == NEVER


@final
class Locality:
    """Writes the conditions of ⊥-locality or of ⊤-locality into a circuit."""

    def __init__(self, circuit: Circuit, top: bool) -> None:
        self._circuit = circuit
        self._top = top
        self._exact: dict[tuple[int, owl.Construct, owl.Construct], tuple[int, int]] = {}
        self.nodes: dict[owl.Construct, int] = {}
        """For each name, the node that says that it is in the signature."""

    def node(self, name: owl.Construct) -> int:
        node = self.nodes.get(name)
        if node is None:
            node = self.nodes[name] = self._circuit.add_node()
        return node

    def may_fail(self, axiom: owl.Axiom) -> int:
        """When the axiom is not local."""
        circuit = self._circuit
        if isinstance(axiom, (owl.SubClassOf, owl.SubObjectPropertyOf, owl.SubDataPropertyOf)):
            return self._not_included(axiom.sub, axiom.sup)
        if isinstance(
            axiom,
            (owl.EquivalentClasses, owl.EquivalentObjectProperties, owl.EquivalentDataProperties),
        ):
            return self._not_equal(axiom.operands)
        if isinstance(
            axiom, (owl.DisjointClasses, owl.DisjointObjectProperties, owl.DisjointDataProperties)
        ):
            return circuit.two_of(self._each_nonempty(axiom.operands))
        if isinstance(axiom, owl.DisjointUnion):
            unequal = self._not_equal([axiom.union, owl.ObjectUnionOf(axiom.operands)])
            return circuit.any_of([unequal, circuit.two_of(self._each_nonempty(axiom.operands))])
        if isinstance(axiom, owl.Assertion):
            return self._assertion_may_fail(axiom)
        if isinstance(axiom, owl.InverseObjectProperties):
            return self._not_equal([axiom.first, axiom.second])
        if isinstance(axiom, (owl.ObjectPropertyDomain, owl.DataPropertyDomain)):
            return self._not_included(axiom.property, axiom.domain)
        if isinstance(axiom, (owl.ObjectPropertyRange, owl.DataPropertyRange)):
            return self._not_included(axiom.property, axiom.range)
        if isinstance(axiom, (owl.SymmetricObjectProperty, owl.TransitiveObjectProperty)):
            return self._not_included(axiom.property, axiom.property)
        if isinstance(axiom, owl.ReflexiveObjectProperty):
            return self._nonfull(axiom.property)
        if isinstance(axiom, (owl.ObjectPropertyCharacteristic, owl.FunctionalDataProperty)):
            return self._nonempty(axiom.property)
        if isinstance(axiom, owl.HasKey):
            parts = [axiom.expression, *axiom.object_properties, *axiom.data_properties]
            return circuit.all_of(self._each_nonempty(parts))
        if isinstance(axiom, owl.DatatypeDefinition):
            # A datatype outside the signature is free to mean what its definition says.
            return self.node(axiom.datatype)
        if isinstance(axiom, owl.DLSafeRule):
            body = circuit.all_of([self._atom_may_hold(atom) for atom in axiom.body])
            head = [self._atom_may_fail(atom) for atom in axiom.head] or [ALWAYS]
            return circuit.all_of([body, circuit.any_of(head)])
        if isinstance(axiom, owl.DescriptionGraph):
            # Without an instance of a main class there need be no copy of the graph. But the graph
            # also decides how rules on its properties are read, so it comes with them.
            properties = [self.node(edge[0]) for edge in axiom.edges]
            return circuit.any_of(self._each_nonempty(axiom.main_classes) + properties)
        return ALWAYS if owl.is_logical(axiom) else NEVER

    def _assertion_may_fail(self, axiom: owl.Assertion) -> int:
        if isinstance(axiom, owl.ClassAssertion):
            return self._nonfull(axiom.expression)
        if isinstance(axiom, (owl.ObjectPropertyAssertion, owl.DataPropertyAssertion)):
            return self._nonfull(axiom.property)
        if isinstance(axiom, (owl.ObjectPairAssertion, owl.DataPairAssertion)):
            return self._nonempty(axiom.property)
        return ALWAYS

    def _atom_may_hold(self, atom: owl.Atom) -> int:
        if isinstance(atom, owl.ClassAtom):
            return self._nonempty(atom.expression)
        if isinstance(atom, (owl.ObjectPropertyAtom, owl.DataPropertyAtom)):
            return self._nonempty(atom.property)
        return ALWAYS

    def _atom_may_fail(self, atom: owl.Atom) -> int:
        if isinstance(atom, owl.ClassAtom):
            return self._nonfull(atom.expression)
        if isinstance(atom, (owl.ObjectPropertyAtom, owl.DataPropertyAtom)):
            return self._nonfull(atom.property)
        return ALWAYS

    def _not_included(self, sub: owl.Construct, sup: owl.Construct) -> int:
        return self._circuit.all_of([self._nonempty(sub), self._nonfull(sup)])

    def _not_equal(self, operands: Iterable[owl.Construct]) -> int:
        nonempty = self._circuit.any_of(self._each_nonempty(operands))
        return self._circuit.all_of([nonempty, self._circuit.any_of(self._each_nonfull(operands))])

    def _each_nonempty(self, operands: Iterable[owl.Construct]) -> list[int]:
        return [self._nonempty(operand) for operand in operands]

    def _each_nonfull(self, operands: Iterable[owl.Construct]) -> list[int]:
        return [self._nonfull(operand) for operand in operands]

    def _nonempty(self, term: owl.Construct) -> int:
        """When a class expression, property expression or data range may have a member."""
        circuit = self._circuit
        if isinstance(term, owl.DataRange):
            return ALWAYS
        if isinstance(term, owl.Entity):
            if term in _EMPTY:
                return NEVER
            return ALWAYS if self._top or term in _FULL else self.node(term)
        if isinstance(term, owl.ObjectIntersectionOf):
            return circuit.all_of(self._each_nonempty(term.operands))
        if isinstance(term, owl.ObjectUnionOf):
            return circuit.any_of(self._each_nonempty(term.operands))
        if isinstance(term, owl.ObjectComplementOf):
            return self._nonfull(term.operand)
        if isinstance(term, (owl.ObjectSomeValuesFrom, owl.DataSomeValuesFrom)):
            return self._may_have(1, term.property, term.filler)
        if isinstance(term, (owl.ObjectQuantifier, owl.DataQuantifier)):
            return circuit.any_of([self._nonfull(term.property), self._nonempty(term.filler)])
        if isinstance(term, (owl.ObjectMinCardinality, owl.DataMinCardinality)):
            return self._may_have(term.cardinality, term.property, term.filler)
        if isinstance(term, (owl.ObjectMaxCardinality, owl.DataMaxCardinality)):
            return self._may_lack(term.cardinality + 1, term.property, term.filler)
        if isinstance(term, (owl.ObjectCardinality, owl.DataCardinality)):
            return self._exactly(term.cardinality, term.property, term.filler)[0]
        if isinstance(
            term, (owl.ObjectInverseOf, owl.ObjectHasValue, owl.ObjectHasSelf, owl.DataHasValue)
        ):
            return self._nonempty(term.property)
        if isinstance(term, owl.ObjectPropertyChain):
            return circuit.all_of(self._each_nonempty(term.properties))
        return ALWAYS

    def _nonfull(self, term: owl.Construct) -> int:
        """When a class expression, property expression or data range may miss something."""
        circuit = self._circuit
        if isinstance(term, owl.DataRange):
            return NEVER if term == owl.RDFS_LITERAL else ALWAYS
        if isinstance(term, owl.Entity):
            if term in _FULL:
                return NEVER
            return ALWAYS if not self._top or term in _EMPTY else self.node(term)
        if isinstance(term, owl.ObjectIntersectionOf):
            return circuit.any_of(self._each_nonfull(term.operands))
        if isinstance(term, owl.ObjectUnionOf):
            return circuit.all_of(self._each_nonfull(term.operands))
        if isinstance(term, owl.ObjectComplementOf):
            return self._nonempty(term.operand)
        if isinstance(term, (owl.ObjectSomeValuesFrom, owl.DataSomeValuesFrom)):
            return self._may_lack(1, term.property, term.filler)
        if isinstance(term, (owl.ObjectQuantifier, owl.DataQuantifier)):
            return self._not_included(term.property, term.filler)
        if isinstance(term, (owl.ObjectMinCardinality, owl.DataMinCardinality)):
            return self._may_lack(term.cardinality, term.property, term.filler)
        if isinstance(term, (owl.ObjectMaxCardinality, owl.DataMaxCardinality)):
            return self._may_have(term.cardinality + 1, term.property, term.filler)
        if isinstance(term, (owl.ObjectCardinality, owl.DataCardinality)):
            return self._exactly(term.cardinality, term.property, term.filler)[1]
        if isinstance(
            term, (owl.ObjectInverseOf, owl.ObjectHasValue, owl.ObjectHasSelf, owl.DataHasValue)
        ):
            return self._nonfull(term.property)
        return ALWAYS

    def _exactly(self, n: int, property: owl.Construct, filler: owl.Construct) -> tuple[int, int]:
        """When =n r.C may have a member, and when it may miss something.

        Each looks at the filler twice, so they are kept, or nesting would take exponential time.
        """
        key = n, property, filler
        if key not in self._exact:
            within = [self._may_have(n, property, filler), self._may_lack(n + 1, property, filler)]
            beyond = [self._may_lack(n, property, filler), self._may_have(n + 1, property, filler)]
            self._exact[key] = self._circuit.all_of(within), self._circuit.any_of(beyond)
        return self._exact[key]

    def _may_have(self, count: int, property: owl.Construct, filler: owl.Construct) -> int:
        """When an individual may have `count` successors in the filler."""
        if count == 0:
            return ALWAYS
        return self._circuit.all_of([self._nonempty(property), self._nonempty(filler)])

    def _may_lack(self, count: int, property: owl.Construct, filler: owl.Construct) -> int:
        """When an individual may have fewer than `count` successors in the filler."""
        if count == 0:
            return NEVER
        if isinstance(filler, owl.DataRange):
            built_in = isinstance(filler, owl.Datatype) and filler.iri.startswith(_RESERVED)
            enough = filler == owl.RDFS_LITERAL or (built_in and count == 1)
            return self._nonfull(property) if enough else ALWAYS
        if count > 1:
            return ALWAYS  # The whole domain may be a single individual.
        return self._circuit.any_of([self._nonfull(property), self._nonfull(filler)])
