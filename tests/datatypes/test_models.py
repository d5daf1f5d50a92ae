"""Random data constraints on two individuals, against a search through all their models."""

import random
from itertools import product

import pytest

from reasoner import Reasoner, owl
from tests.datatypes.notation import data_range, literal

LITERALS = [literal(0), literal(1), literal("true^^boolean")]
ALL = frozenset(range(len(LITERALS)))
RANGES = [
    (owl.RDFS_LITERAL, ALL),
    (data_range("decimal"), {0, 1}),
    (data_range("boolean"), {2}),
    (data_range("integer", gt=0), {1}),
    (owl.DataComplementOf(data_range("positiveInteger")), {0, 2}),
    (owl.DataOneOf([literal("1.0^^decimal"), literal("1^^boolean")]), {1, 2}),
]
PROPERTIES = [owl.DataProperty("urn:p"), owl.DataProperty("urn:q")]
INDIVIDUALS = [owl.NamedIndividual("urn:a"), owl.NamedIndividual("urn:b")]
SUBSETS = [frozenset(i for i in ALL if bits >> i & 1) for bits in range(2 ** len(ALL))]
STATES = set(product(SUBSETS, repeat=2))
"""What one individual can be: its values of each property."""


def random_class(rng, depth):
    """A class expression, and the states that satisfy it."""
    if depth:
        (a, in_a), (b, in_b) = random_class(rng, depth - 1), random_class(rng, 0)
        return rng.choice(
            [
                (owl.ObjectUnionOf([a, b]), in_a | in_b),
                (owl.ObjectIntersectionOf([a, b]), in_a & in_b),
                (owl.ObjectComplementOf(a), STATES - in_a),
            ]
        )
    index, n = rng.randrange(2), rng.randrange(3)
    property, (filler, inside) = PROPERTIES[index], rng.choice(RANGES)
    expression, holds = rng.choice(
        [
            (owl.DataSomeValuesFrom(property, filler), lambda own: own & inside),
            (owl.DataAllValuesFrom(property, filler), lambda own: own <= inside),
            (owl.DataHasValue(property, LITERALS[n]), lambda own: n in own),
            (owl.DataMinCardinality(n, property, filler), lambda own: len(own & inside) >= n),
            (owl.DataMaxCardinality(n, property, filler), lambda own: len(own & inside) <= n),
        ]
    )
    return expression, {state for state in STATES if holds(state[index])}


def random_problem(rng):
    """Axioms, and their models: the states of both individuals, and whether they are the same."""
    p, q = PROPERTIES
    axioms = [owl.DataPropertyRange(each, owl.DataOneOf(LITERALS)) for each in PROPERTIES]
    allowed = STATES
    for axiom, holds in [
        (owl.SubDataPropertyOf(p, q), lambda ps, qs: ps <= qs),
        (owl.DisjointDataProperties([p, q]), lambda ps, qs: not ps & qs),
        (owl.FunctionalDataProperty(q), lambda ps, qs: len(qs) <= 1),
    ]:
        if rng.random() < 0.25:
            axioms.append(axiom)
            allowed = {state for state in allowed if holds(*state)}
    own = [allowed, allowed]
    for index in (0, 0, 1, 1):
        expression, states = random_class(rng, rng.randrange(3))
        axioms.append(owl.ClassAssertion(expression, INDIVIDUALS[index]))
        own[index] = own[index] & states
    models = [(a, b, same) for a, b in product(*own) for same in {False, a == b}]
    if keys := rng.choice([[], [0], [1], [0, 1]]):
        axioms.append(owl.HasKey(owl.OWL_THING, [], [PROPERTIES[key] for key in keys]))
        models = [
            (a, b, same) for a, b, same in models if same or not all(a[k] & b[k] for k in keys)
        ]
    return axioms, models


@pytest.mark.parametrize("first_seed", range(0, 400, 100))
def test_answers_are_those_of_all_models(first_seed):
    for seed in range(first_seed, first_seed + 100):
        rng = random.Random(seed)
        axioms, models = random_problem(rng)
        reasoner = Reasoner(axioms)
        assert reasoner.is_consistent() == bool(models), seed
        if not models:
            continue
        same = [model[2] for model in models]
        assert reasoner.entails(owl.SameIndividual(INDIVIDUALS)) == all(same), seed
        assert reasoner.entails(owl.DifferentIndividuals(INDIVIDUALS)) == (not any(same)), seed
        expression, states = random_class(rng, 1)
        certain = {
            each for i, each in enumerate(INDIVIDUALS) if all(m[i] in states for m in models)
        }
        assert reasoner.instances(expression) == certain, seed
        for index, property in enumerate(PROPERTIES):
            assert reasoner.data_pairs(property) == {
                (individual, LITERALS[value])
                for (i, individual), value in product(enumerate(INDIVIDUALS), ALL)
                if all(value in model[i][index] for model in models)
            }, seed
