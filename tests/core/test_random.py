"""Random ontologies, with each question also put in another form that must get the same answer."""

import random
from itertools import product

import pytest

from reasoner import Budget, Reasoner, owl
from reasoner.errors import LimitError
from tests.core.support import WAYS, entity
from tests.differential.facts import candidates, retrieved
from tests.differential.generator import BOTH, FLAVOURS, Generator, shown

BLOCK = 20
SECONDS = 2
X, Y, Z = VARIABLES = [owl.Variable(f"urn:variable:{name}") for name in "xyz"]
UNNAMED = owl.AnonymousIndividual("_:counterexample")
TRIALS = []


def trial(function):
    TRIALS.append(function)
    return function


def assert_same(found, expected, axioms, *about):
    assert found == expected, f"{shown(axioms)}\nabout\n{shown(about)}"


def named_individuals(axioms):
    return [one for one in owl.signature(axioms) if isinstance(one, owl.NamedIndividual)]


def is_in(expression, individual):
    return owl.ClassAssertion(expression, individual)


def is_not_in(expression, individual):
    return owl.SubClassOf(owl.ObjectOneOf([individual]), owl.ObjectComplementOf(expression))


@trial
def conclusions_against_consistency(generator, axioms, options):
    """A question gets its clauses after the TBox, and an axiom together with it."""
    reasoner = Reasoner(axioms, options)
    for _ in range(6):
        lower, upper = generator.name(), generator.expression(BOTH)
        if generator.random.random() < 0.5:
            lower, upper = upper, generator.expression(BOTH, generator.random.randrange(3))
        individual = generator.individual()
        witness = owl.SubClassOf(owl.ObjectOneOf([UNNAMED]), lower)
        for conclusion, against in (
            (owl.SubClassOf(lower, upper), [witness, is_not_in(upper, UNNAMED)]),
            (is_in(upper, individual), [is_not_in(upper, individual)]),
        ):
            expected = not Reasoner(axioms + against).is_consistent()
            assert_same(reasoner.entails(conclusion), expected, axioms, conclusion)


@trial
def expressions_against_conclusions(generator, axioms, options):
    axioms = axioms + [owl.Declaration(one) for one in generator.individuals]
    reasoner = Reasoner(axioms, options)
    for _ in range(3 if reasoner.is_consistent() else 0):
        asked = generator.expression(BOTH)
        classes = list(reasoner.class_hierarchy())
        above = {name for name in classes if reasoner.entails(owl.SubClassOf(asked, name))}
        below = {name for name in classes if reasoner.entails(owl.SubClassOf(name, asked))}
        members = {one for one in generator.individuals if reasoner.entails(is_in(asked, one))}
        assert_same(reasoner.superclasses(asked), above - below, axioms, asked)
        assert_same(reasoner.subclasses(asked), below - above, axioms, asked)
        assert_same(reasoner.equivalent_classes(asked), above & below, axioms, asked)
        assert_same(reasoner.instances(asked) & set(generator.individuals), members, axioms, asked)


def random_rule(generator):
    rng = generator.random

    def term():
        return generator.individual() if rng.random() < 0.1 else rng.choice([X, X, Y, Y, Z])

    def atom():
        return generator.choose(
            (4, "", lambda: owl.ClassAtom(generator.name(), term())),
            (2, "", lambda: owl.ClassAtom(generator.expression(BOTH, 1), term())),
            (6, "", lambda: owl.ObjectPropertyAtom(generator.role(), term(), term())),
            (0.7, "", lambda: owl.SameIndividualAtom(term(), term())),
            (1, "", lambda: owl.DifferentIndividualsAtom(term(), term())),
        )

    head = [atom() for _ in range(rng.choice([0, 1, 1, 1, 1, 1, 2]))]
    return owl.DLSafeRule([atom() for _ in range(rng.randint(1, 3))], head)


def rule_of_key(key):
    body = [owl.ClassAtom(key.expression, end) for end in (X, Y)]
    body += [
        owl.ObjectPropertyAtom(role, end, Z) for role in key.object_properties for end in (X, Y)
    ]
    return owl.DLSafeRule(body, [owl.SameIndividualAtom(X, Y)])


def grounded(rule, individuals):
    """Its instances as class axioms. A fresh role leads from anywhere to each individual."""
    link = entity("w9")

    def proposition(atom):
        match atom:
            case owl.ClassAtom(expression, subject):
                pass
            case owl.ObjectPropertyAtom(role, subject, value):
                expression = owl.ObjectHasValue(role, value)
            case owl.SameIndividualAtom(subject, value):
                expression = owl.ObjectOneOf([value])
            case owl.DifferentIndividualsAtom(subject, value):
                expression = owl.ObjectComplementOf(owl.ObjectOneOf([value]))
        there = owl.ObjectIntersectionOf([owl.ObjectOneOf([subject]), expression])
        return owl.ObjectSomeValuesFrom(link, there)

    def conjunction(atoms):
        return owl.ObjectIntersectionOf([proposition(atom) for atom in atoms])

    yield from (owl.ObjectPropertyAssertion(link, UNNAMED, one) for one in individuals)
    variables = [variable for variable in VARIABLES if variable in set(rule.walk())]
    for values in product(individuals, repeat=len(variables)):
        instance = owl.substitute(rule, dict(zip(variables, values, strict=True)).get)
        head = conjunction(instance.head) if instance.head else owl.OWL_NOTHING
        body = owl.ObjectIntersectionOf([owl.ObjectOneOf([UNNAMED]), conjunction(instance.body)])
        yield owl.SubClassOf(body, head)


@trial
def rules_and_keys_against_their_grounding(generator, axioms, options):
    rng = generator.random
    plain = [axiom for axiom in axioms if not isinstance(axiom, owl.HasKey)]
    plain = rng.sample(plain, len(plain) * 2 // 3) + [generator.assertion() for _ in range(4)]
    rules = [random_rule(generator) for _ in range(rng.randint(1, 3))]
    keyed = generator.expression(BOTH, rng.randrange(2))
    keys = [owl.HasKey(keyed, [generator.role()], [])] * rng.randrange(2)
    given = plain + rules + keys
    individuals, questions = named_individuals(given), candidates(given)
    ground = [a for rule in [*rules, *map(rule_of_key, keys)] for a in grounded(rule, individuals)]
    declared = [owl.Declaration(name) for name in owl.signature(given)]
    expected = retrieved(Reasoner(plain + ground + declared), questions)
    found = retrieved(Reasoner(given, options), questions)
    assert_same(found, expected, given, *(found ^ expected))


@trial
def updates_against_a_fresh_reasoner(generator, axioms, options):
    rng = generator.random
    axioms = axioms + [random_rule(generator) for _ in range(rng.random() < 0.3)]
    history = [(Reasoner(axioms, options), axioms)]
    for _ in range(5):
        reasoner, axioms = history[-1] if rng.random() < 0.8 else rng.choice(history)
        if rng.random() < 0.7:
            retrieved(reasoner, candidates(axioms))
        make = generator.assertion if rng.random() < 0.9 else generator.class_axiom
        added = [make() for _ in range(rng.randrange(3))]
        assertions = [axiom for axiom in axioms if isinstance(axiom, owl.Assertion)]
        removed = rng.sample(assertions, min(len(assertions), rng.choice([0, 0, 1, 2])))
        now = [axiom for axiom in axioms if axiom not in removed] + added
        history.append((reasoner.updated(added, removed), now))
    for reasoner, axioms in reversed(history):
        questions = candidates(axioms)
        found, expected = retrieved(reasoner, questions), retrieved(Reasoner(axioms), questions)
        assert_same(found, expected, axioms, *(found ^ expected))


@trial
def anonymous_individuals_against_restrictions(generator, axioms, options):
    reasoner = Reasoner(axioms, options)
    first, second = owl.AnonymousIndividual("_:1"), owl.AnonymousIndividual("_:2")
    for _ in range(4):
        start, near, far = generator.individual(), generator.role(), generator.role()
        end = generator.expression(BOTH, generator.random.randrange(2))
        path = [
            owl.ObjectPropertyAssertion(far.inverse(), second, first),
            is_in(end, second),
            owl.ObjectPropertyAssertion(near, start, first),
        ]
        tail = owl.ObjectSomeValuesFrom(far, end)
        rolled = is_in(owl.ObjectSomeValuesFrom(near, tail), start)
        assert_same(reasoner.entails(path), reasoner.entails(rolled), axioms, rolled)
        somewhere = is_in(owl.ObjectSomeValuesFrom(owl.TOP_OBJECT_PROPERTY, tail), UNNAMED)
        anchored = Reasoner([*axioms, is_in(owl.OWL_THING, UNNAMED)])
        assert_same(reasoner.entails(path[:2]), anchored.entails(somewhere), axioms, somewhere)


@trial
def a_graph_against_its_one_instance_written_out(generator, axioms, options):
    rng, main, start = generator.random, entity("Main"), generator.individual()
    axioms = [axiom for axiom in axioms if not isinstance(axiom, owl.HasKey)]
    questions, roles = candidates(axioms), [entity("w0"), entity("w1")]
    labels = [main, *(generator.name() for _ in range(3))]
    edges = [(role, rng.randrange(4), rng.randrange(4)) for role in roles * 3]
    axioms.append(is_in(main, start))
    for _ in range(3):
        body = [owl.ObjectPropertyAtom(rng.choice(roles), *pair) for pair in ((X, Y), (Y, Z))]
        body += [owl.ClassAtom(generator.name(), rng.choice(VARIABLES))] * rng.randrange(2)
        heads = [owl.ClassAtom(generator.name(), term) for term in VARIABLES]
        head = rng.choice([*heads, owl.ObjectPropertyAtom(rng.choice(roles), X, Z)])
        axioms.append(owl.DLSafeRule(body, [head]))
    vertices = [start, *map(entity, ["o1", "o2", "o3"])]
    written = [*map(is_in, labels, vertices), owl.DifferentIndividuals(vertices)]
    written += [owl.ObjectPropertyAssertion(role, vertices[i], vertices[j]) for role, i, j in edges]
    given = [*axioms, owl.DescriptionGraph("urn:graph", labels, edges, [main])]
    found = retrieved(Reasoner(given, options), questions)
    expected = retrieved(Reasoner(axioms + written), questions)
    assert_same(found, expected, given, *(found ^ expected))


def run(function, seed):
    """Whether the trial finished in time."""
    flavour = random.Random(seed).choice([*FLAVOURS, "everything", "everything"])
    generator = Generator(flavour, seed)
    options = WAYS["default" if seed % 3 else generator.random.choice(list(WAYS))]
    try:
        with Budget(timeout=SECONDS):
            function(generator, generator.ontology(), options)
    except LimitError:
        return False
    except AssertionError as error:
        error.add_note(f"seed {seed}, {options}")
        raise
    return True


@pytest.mark.parametrize("function", TRIALS)
@pytest.mark.parametrize(
    "block", [pytest.param(i, marks=[pytest.mark.slow] * (i > 0)) for i in range(30)]
)
def test_both_forms_agree(function, block):
    finished = sum(run(function, seed) for seed in range(block * BLOCK, (block + 1) * BLOCK))
    assert finished > BLOCK / 2, "too many ran out of time for the test to mean much"
