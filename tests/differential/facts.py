"""All that a reasoner says about the names of an ontology, as a set of axioms."""

from functools import cache
from itertools import combinations, permutations, product

from reasoner import owl
from tests.differential.data import SAME_VALUE

CONTRADICTION = owl.SubClassOf(owl.OWL_THING, owl.OWL_NOTHING)
INCONSISTENT = frozenset([CONTRADICTION])

_HIERARCHIES = [
    (owl.SubClassOf, owl.OWL_THING, owl.OWL_NOTHING),
    (owl.SubObjectPropertyOf, owl.TOP_OBJECT_PROPERTY, owl.BOTTOM_OBJECT_PROPERTY),
    (owl.SubDataPropertyOf, owl.TOP_DATA_PROPERTY, owl.BOTTOM_DATA_PROPERTY),
]


def candidates(axioms):
    """Every atomic axiom over the names of the ontology that is not true by itself."""
    entities = owl.signature(axioms)

    def names(kind):
        return [e for e in entities if type(e) is kind and not e.iri.startswith(owl.vocabulary.OWL)]

    found = []
    for below, top, bottom in _HIERARCHIES:
        inner = names(type(top))
        found += [below(lower, upper) for lower, upper in permutations(inner, 2)]
        found += [below(name, bottom) for name in inner]
        # OWL 2 DL allows the top data property only on the right.
        found += [below(top, name) for name in inner if top != owl.TOP_DATA_PROPERTY]
    individuals = names(owl.NamedIndividual)
    for kind, *parts in (
        (owl.ClassAssertion, names(owl.Class), individuals),
        (owl.ObjectPropertyAssertion, names(owl.ObjectProperty), individuals, individuals),
        (owl.DataPropertyAssertion, names(owl.DataProperty), individuals, _values(axioms)),
    ):
        found += [kind(*arguments) for arguments in product(*parts)]
    return found + [owl.SameIndividual(pair) for pair in combinations(individuals, 2)]


def _values(axioms):
    literals = []
    for part in (part for axiom in axioms for part in axiom.walk()):
        if isinstance(part, owl.DataOneOf):
            literals += part.literals
        elif isinstance(part, owl.DataHasValue | owl.DataPairAssertion):
            literals.append(part.value)
    return list(dict.fromkeys(SAME_VALUE.get(value, value) for value in literals))


def asked(reasoner, questions):
    """Those of the questions that `entails` confirms, one by one."""
    if not reasoner.is_consistent():
        return INCONSISTENT
    return frozenset(question for question in questions if reasoner.entails(question))


def retrieved(reasoner, questions):
    """Those of the questions that classification, realisation and retrieval confirm."""
    if not reasoner.is_consistent():
        return INCONSISTENT

    @cache
    def answer(method, *arguments):
        return getattr(reasoner, method)(*arguments)

    def holds(question):
        match question:
            case owl.SubClassOf(lower, upper):
                return answer("class_hierarchy").subsumes(upper, lower)
            case owl.SubObjectPropertyOf(lower, upper):
                return answer("object_property_hierarchy").subsumes(upper, lower)
            case owl.SubDataPropertyOf(lower, upper):
                return answer("data_property_hierarchy").subsumes(upper, lower)
            case owl.ClassAssertion(name, individual):
                return name in answer("types", individual)
            case owl.ObjectPropertyAssertion(property, subject, value):
                return (subject, value) in answer("object_pairs", property)
            case owl.DataPropertyAssertion(property, subject, value):
                pairs = answer("data_pairs", property)
                return (subject, value) in {(s, SAME_VALUE.get(v, v)) for s, v in pairs}
            case owl.SameIndividual((first, second)):
                return second in answer("same_individuals", first)
        raise TypeError(question)

    return frozenset(filter(holds, questions))
