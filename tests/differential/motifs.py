"""Small arguments, each resting on one mechanism of the calculus, to plant in random ontologies.

A motif is (conjuncts, consequence). Its parts are now and then swapped for others, so that as many
near misses are tested as hits.
"""

from reasoner.owl import (
    OWL_THING,
    DataAllValuesFrom,
    DataMinCardinality,
    DataSomeValuesFrom,
    ObjectAllValuesFrom,
    ObjectComplementOf,
    ObjectHasSelf,
    ObjectHasValue,
    ObjectIntersectionOf,
    ObjectMaxCardinality,
    ObjectMinCardinality,
    ObjectOneOf,
    ObjectSomeValuesFrom,
    ObjectUnionOf,
)
from tests.differential.data import data_range

some, only = ObjectSomeValuesFrom, ObjectAllValuesFrom
at_least, at_most = ObjectMinCardinality, ObjectMaxCardinality


def motif(generator):
    rng = generator.random

    def mostly(make):
        usual = make()
        return lambda: usual if rng.random() < 0.9 else make()

    r, t = mostly(generator.simple_role), mostly(generator.role)
    c, d = (mostly(generator.name) for _ in range(2))
    a, p = mostly(generator.individual), mostly(generator.data_property)
    values, n = mostly(lambda: data_range(rng)), mostly(lambda: rng.randint(1, 2))

    def both(*operands):
        operands = list(dict.fromkeys(operands))
        return ObjectIntersectionOf(operands) if len(operands) > 1 else operands[0]

    def either(*operands):
        operands = list(dict.fromkeys(operands))
        return ObjectUnionOf(operands) if len(operands) > 1 else operands[0]

    def nominal():
        return ObjectOneOf([a()])

    def existential():
        return [some(t(), both(c(), d()))], some(t(), c())

    def path():
        return [some(t(), some(generator.role(), c()))], some(t(), c())

    def loop():
        return [ObjectHasSelf(r()), c()], some(r(), some(r(), c()))

    def universal():
        return [some(t(), c()), only(t(), d())], some(t(), both(c(), d()))

    def there_and_back():
        return [some(t(), only(t().inverse(), c()))], c()

    def merged_successors():
        return [some(r(), c()), some(r(), d()), at_most(1, r())], some(r(), both(c(), d()))

    def merged_with_predecessor():
        return [some(r(), both(at_most(1, r().inverse()), some(r().inverse(), c())))], c()

    def cases():
        return [some(t(), either(c(), d()))], either(some(t(), c()), some(t(), d()))

    def pigeonhole():
        conjuncts = [at_least(n() + 1, r(), OWL_THING), at_most(n(), r(), ObjectComplementOf(c()))]
        return conjuncts, some(r(), c())

    def overlap():
        conjuncts = [at_least(2, r(), c()), at_least(n(), r(), d()), at_most(n() + 1, r())]
        return conjuncts, some(r(), both(c(), d()))

    def shared_nominal():
        return [some(t(), both(nominal(), c())), ObjectHasValue(r(), a())], some(r(), c())

    def nominal_introduction():
        bounded = both(nominal(), at_most(n(), r().inverse()))
        return [some(r(), bounded), some(t(), both(c(), ObjectHasValue(r(), a())))], c()

    def data_values():
        conjuncts = [DataMinCardinality(n(), p()), DataAllValuesFrom(p(), values())]
        return conjuncts, DataSomeValuesFrom(p(), values())

    return generator.choose(
        (1, "", existential),
        (1, "chains", path),
        (0.5, "self", loop),
        (1, "only", universal),
        (1, "only inverses", there_and_back),
        (1, "counting", merged_successors),
        (1, "counting inverses", merged_with_predecessor),
        (1, "or", cases),
        (1, "counting or", pigeonhole),
        (1, "counting or", overlap),
        (1.5, "nominals", shared_nominal),
        (2, "nominals inverses counting", nominal_introduction),
        (1, "data", data_values),
    )
