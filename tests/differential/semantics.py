"""The Direct Semantics in a finite interpretation, to check a model without any reasoner.

It covers what the tests need of https://www.w3.org/TR/owl2-direct-semantics/, and raises
`TypeError` on the rest.
"""

from functools import reduce
from itertools import combinations, product

from reasoner import owl


class Interpretation:
    """Elements are characters, and names go by their last part.

    In `Interpretation("xy", A="x", r="xy yy", b="y")`, the class A is {x}, the property r has two
    pairs, and the individual b is y. An individual that is left out is the element of its own
    name, and any other name is empty.
    """

    def __init__(self, domain, **extensions):
        self._domain = set(domain)
        self._extensions = extensions

    def satisfies(self, axiom):
        members, pairs, element = self._members, self._pairs, self._element
        match axiom:
            case owl.SubClassOf(lower, upper):
                return members(lower) <= members(upper)
            case owl.EquivalentClasses(operands):
                return all(a == b for a, b in combinations(map(members, operands), 2))
            case owl.DisjointClasses(operands):
                return not any(a & b for a, b in combinations(map(members, operands), 2))
            case owl.SubObjectPropertyOf(lower, upper):
                return pairs(lower) <= pairs(upper)
            case owl.DisjointObjectProperties(operands):
                return not any(a & b for a, b in combinations(map(pairs, operands), 2))
            case owl.InverseObjectProperties(first, second):
                return pairs(first) == pairs(second.inverse())
            case owl.ObjectPropertyDomain(role, expression):
                return {x for x, _ in pairs(role)} <= members(expression)
            case owl.ObjectPropertyRange(role, expression):
                return {y for _, y in pairs(role)} <= members(expression)
            case owl.FunctionalObjectProperty(role):
                return len(dict(pairs(role))) == len(pairs(role))
            case owl.InverseFunctionalObjectProperty(role):
                return self.satisfies(owl.FunctionalObjectProperty(role.inverse()))
            case owl.ReflexiveObjectProperty(role):
                return members(owl.ObjectHasSelf(role)) == self._domain
            case owl.SymmetricObjectProperty(role):
                return pairs(role) == pairs(role.inverse())
            case owl.TransitiveObjectProperty(role):
                return _composed(pairs(role), pairs(role)) <= pairs(role)
            case owl.SameIndividual(operands):
                return len(set(map(element, operands))) == 1
            case owl.ClassAssertion(expression, individual):
                return element(individual) in members(expression)
            case owl.ObjectPropertyAssertion(role, subject, value):
                return (element(subject), element(value)) in pairs(role)
        raise TypeError(axiom)

    def _members(self, expression):
        members, domain = self._members, self._domain
        match expression:
            case owl.OWL_THING:
                return domain
            case owl.Class():
                return set(self._extensions.get(_name(expression), ""))
            case owl.ObjectIntersectionOf(operands):
                return set.intersection(*map(members, operands))
            case owl.ObjectUnionOf(operands):
                return set.union(*map(members, operands))
            case owl.ObjectComplementOf(operand):
                return domain - members(operand)
            case owl.ObjectOneOf(individuals):
                return set(map(self._element, individuals))
            case owl.ObjectHasSelf(role):
                return {x for x, y in self._pairs(role) if x == y}
            case owl.ObjectHasValue(role, value):
                return self._counted(role, owl.ObjectOneOf([value]), bool)
            case owl.ObjectSomeValuesFrom(role, filler):
                return self._counted(role, filler, bool)
            case owl.ObjectAllValuesFrom(role, filler):
                return domain - self._counted(role, owl.ObjectComplementOf(filler), bool)
            case owl.ObjectMinCardinality(n, role, filler):
                return self._counted(role, filler, lambda count: count >= n)
            case owl.ObjectMaxCardinality(n, role, filler):
                return self._counted(role, filler, lambda count: count <= n)
            case owl.ObjectExactCardinality(n, role, filler):
                return self._counted(role, filler, lambda count: count == n)
        raise TypeError(expression)

    def _counted(self, role, filler, fits):
        pairs, members = self._pairs(role), self._members(filler)
        return {x for x in self._domain if fits(sum((x, y) in pairs for y in members))}

    def _pairs(self, role):
        match role:
            case owl.TOP_OBJECT_PROPERTY:
                return set(product(self._domain, repeat=2))
            case owl.ObjectInverseOf(named):
                return {(y, x) for x, y in self._pairs(named)}
            case owl.ObjectPropertyChain(roles):
                return reduce(_composed, map(self._pairs, roles))
        return set(map(tuple, self._extensions.get(_name(role), "").split()))

    def _element(self, individual):
        element = self._extensions.get(_name(individual), _name(individual))
        assert element in self._domain, individual
        return element


def _name(entity):
    return entity.iri.rpartition("#")[2]


def _composed(first, second):
    return {(x, z) for x, y in first for via, z in second if y == via}
