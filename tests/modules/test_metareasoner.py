"""The metareasoner gives the answers of the plain reasoner, from parts of the ontology."""

import gc
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from weakref import WeakSet

import pytest

from queries import ONTOLOGY
from reasoner import Budget, Metareasoner, Options, Reasoner, load, owl
from reasoner.errors import InconsistentOntologyError, UnsupportedError
from reasoner.interface import ReasonerInterface
from reasoner.modules.cache import Cache
from tests.differential.facts import candidates
from tests.differential.generator import FLAVOURS, shown
from tests.modules.support import (
    CORPUS,
    axiom,
    axioms,
    expression,
    expressions_over,
    named,
    sparse,
)

FRESH = [owl.Class("urn:fresh"), owl.NamedIndividual("urn:fresh"), owl.ObjectProperty("urn:fresh")]
HIERARCHIES = [(f"{kind}_hierarchy",) for kind in ("class", "object_property", "data_property")]


def questions(ontology, rng):
    entities = [*owl.signature(ontology), *FRESH, owl.OWL_THING, owl.OWL_NOTHING]
    asked = [("is_consistent",)]
    for about in entities + expressions_over(entities, rng, 8):
        if isinstance(about, owl.ClassExpression):
            asked += [("is_satisfiable", about), ("equivalent_classes", about)]
            for method in ("superclasses", "subclasses", "instances"):
                asked += [(method, about), (method, about, True)]
        elif isinstance(about, owl.NamedIndividual):
            asked += [("types", about), ("types", about, True), ("same_individuals", about)]
        elif isinstance(about, owl.ObjectProperty):
            asked += [("object_pairs", about), ("object_pairs", about.inverse())]
        elif isinstance(about, owl.DataProperty):
            asked.append(("data_pairs", about))
    return asked


def answer(reasoner, question):
    try:
        return getattr(reasoner, question[0])(*question[1:])
    except InconsistentOntologyError:
        return "inconsistent"


def compare(ontology, asked):
    whole, lazy = Reasoner(ontology), Metareasoner(ontology)
    for question in asked:
        lazy._hierarchies.clear()  # A kept hierarchy would answer in the place of a module.
        with Budget():
            assert answer(lazy, question) == answer(whole, question), question


class Spy:
    """A delegate that offers only the interface, and records the modules."""

    def __init__(self):
        self.modules, self.alive = [], WeakSet()

    def __call__(self, module):
        self.modules.append([each for each in module if owl.is_logical(each)])
        methods = [name for name in vars(ReasonerInterface) if not name.startswith("_")]
        reasoner, made = Reasoner(module), type("Narrow", (), {})()
        vars(made).update({name: getattr(reasoner, name) for name in methods})
        made.itself = made  # A real reasoner has cycles too.
        self.alive.add(made)
        return made


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_random_ontologies(flavour):
    for seed in range(8):
        ontology, rng = sparse(flavour, seed), random.Random(seed)
        print(seed, shown(ontology))
        entailments = [("entails", each) for each in rng.sample(candidates(ontology), 30)]
        compare(ontology, questions(ontology, rng) + entailments + HIERARCHIES)


@pytest.mark.parametrize("name", CORPUS)
def test_real_ontologies(shared, name):
    ontology, rng = load(shared / "ontologies" / CORPUS[name]), random.Random(0)
    compare(ontology, rng.sample(questions(ontology, rng), 25) + HIERARCHIES)


@pytest.mark.parametrize(
    "text",
    [
        # An inconsistency that no question's names lead to.
        "SubClassOf(:A :B) ClassAssertion(:X :x) SubClassOf(:X owl:Nothing)",
        "SubClassOf(:A :B) EquivalentClasses(:X ObjectComplementOf(:X))",
        # The ABox bears on the classes through a nominal, or the universal property.
        "SubClassOf(:A ObjectOneOf(:a)) ClassAssertion(:B :a)",
        "ClassAssertion(ObjectAllValuesFrom(owl:topObjectProperty :B) :a) Declaration(Class(:A))",
        "SubClassOf(ObjectSomeValuesFrom(owl:topObjectProperty :A) :B) ClassAssertion(:A :a)",
        # An unsatisfiable class is below classes that share no axiom with it.
        "SubClassOf(:A :B) SubClassOf(:X :Y) SubClassOf(:X :Z) DisjointClasses(:Y :Z)",
        # A name in several atoms; a class equivalent to owl:Thing; a subclass of a complement.
        "SubClassOf(:A :C) SubClassOf(:B :C) SubClassOf(:D :A)",
        "SubClassOf(ObjectComplementOf(:A) :A) SubClassOf(:B :C) Declaration(Class(:D))",
        "DisjointClasses(:A :B) SubClassOf(:C :B)",
        # Keys and rules reach individuals that only a declaration or a local axiom names.
        "HasKey(owl:Thing (:r) ()) SubClassOf(owl:Thing ObjectHasValue(:r :a))"
        " Declaration(NamedIndividual(:b)) SubClassOf(:A ObjectOneOf(:c))",
        "DLSafeRule(Body(ClassAtom(owl:Thing Variable(:x))) Head(ClassAtom(:A Variable(:x))))"
        " SubClassOf(:A owl:Nothing) SubClassOf(:B ObjectOneOf(:b))",
        # A value that only an unrelated axiom spells out.
        'ClassAssertion(DataSomeValuesFrom(:p DatatypeRestriction(xsd:integer xsd:minInclusive "5"'
        '^^xsd:integer xsd:maxExclusive "6"^^xsd:integer)) :a)'
        ' SubClassOf(:A DataHasValue(:q "05"^^xsd:int))',
        "ClassAssertion(:A _:x) ClassAssertion(ObjectComplementOf(:B) _:y)",
    ],
)
def test_what_a_plain_module_would_miss(text):
    ontology = axioms(text)
    complements = [("subclasses", expression("ObjectComplementOf(:A)"))]
    compare(ontology, questions(ontology, random.Random(0)) + complements + HIERARCHIES)


TWO_PARTS = "SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:X :Y) ClassAssertion(:X :x)"


def test_a_question_reaches_only_its_own_part():
    ontology, spy, (a, b, c) = axioms(TWO_PARTS), Spy(), named("A B C")
    lazy = Metareasoner(ontology, delegate=spy)
    assert lazy.superclasses(b.iri) == {c, owl.OWL_THING}
    assert lazy.subclasses(c, direct=True) == {b}
    assert lazy.entails(owl.SubClassOf(a, c))
    assert {each for module in spy.modules for each in module} == set(ontology[:2])


def test_a_module_gets_one_reasoner_and_serves_a_slightly_smaller_one():
    spy = Spy()
    lazy = Metareasoner(axioms(TWO_PARTS), delegate=spy)
    for name in named("A A B"):
        assert lazy.is_satisfiable(name)
    assert list(map(len, spy.modules)) == [0, 2]


def test_a_kept_hierarchy_answers_without_further_modules():
    ontology, spy = load(ONTOLOGY), Spy()
    whole, lazy = Reasoner(ontology), Metareasoner(ontology, delegate=spy)
    classes = [*lazy.class_hierarchy(), FRESH[0]]
    spy.modules.clear()
    asked = [("entails", owl.SubClassOf(*pair)) for pair in product(classes, repeat=2)]
    asked += product(["superclasses", "subclasses"], classes, [False, True])
    asked += product(["equivalent_classes"], classes)
    assert [answer(lazy, each) for each in asked] == [answer(whole, each) for each in asked]
    assert spy.modules == []


def test_bounds_from_any_delegate():
    ontology = axioms(f"{TWO_PARTS} ObjectPropertyAssertion(:r :x :x)")
    x, (y, r) = ontology[-1].subject, named("Y r")
    for lazy in Metareasoner(ontology), Metareasoner(ontology, delegate=Spy()):
        assert lazy.instance_bounds(y) == ({x}, set())
        assert lazy.pair_bounds(r) == ({(x, x)}, set())


def islands(count):
    return [owl.SubClassOf(*named(f"A{i} B{i}")) for i in range(count)]


def test_the_reasoners_stay_within_the_memory_bound():
    ontology, spy = islands(100), Spy()
    lazy = Metareasoner(ontology, delegate=spy, cache_bytes=1 << 20)
    gc.disable()  # As the command line does.
    try:
        assert all(map(lazy.entails, ontology))
        assert len(spy.modules) > 100
        assert len(spy.alive) < 25
    finally:
        gc.enable()


def test_the_least_recently_used_leaves_first():
    cache = Cache(capacity=3)
    for key in "abc":
        cache.add(key, key, 1)
    cache.get("a")
    cache.grow("c", 1)
    assert cache.latest(5) == ["c", "a"]
    cache.add("d", "d", 10)
    assert cache.latest(5) == ["d"]


def test_a_request_with_very_many_questions_turns_to_the_whole_ontology():
    ontology, spy = islands(1000), Spy()
    lazy = Metareasoner(ontology, delegate=spy)
    with Budget():
        assert all(map(lazy.entails, ontology))
    assert len(spy.modules) < 500
    assert spy.modules[-1] == ontology
    with Budget():
        assert lazy.entails(ontology[-1])
    assert spy.modules[-1] == ontology[-1:]


def test_an_update_keeps_the_reasoners_of_unchanged_modules_only():
    ontology, spy = axioms(TWO_PARTS), Spy()
    before = Metareasoner(ontology, delegate=spy)
    assert before.entails(axiom("SubClassOf(:A :C)"))
    after = before.updated(axioms("ClassAssertion(:A :y)"), [])
    spy.modules.clear()
    assert after.entails(axiom("SubClassOf(:A :C)"))
    assert spy.modules == []
    assert after.entails(axiom("ClassAssertion(:C :y)"))
    assert not after.updated([], ontology[1:2]).entails(axiom("SubClassOf(:A :C)"))
    assert not before.entails(axiom("ClassAssertion(:C :y)"))


def test_what_the_whole_refuses_is_refused_or_set_aside_in_each_module():
    ontology = axioms(
        "TransitiveObjectProperty(:t) SubObjectPropertyOf(:t :r)"
        " SubClassOf(:A ObjectMinCardinality(2 :r)) SubClassOf(:A ObjectMaxCardinality(1 :r))"
    )
    ontology = owl.Ontology(axioms(TWO_PARTS) + ontology, sources=[("x.owl", 6), ("y.owl", 2)])
    with pytest.raises(UnsupportedError, match=r"^y\.owl: "):
        Metareasoner(ontology)
    whole, lazy = (kind(ontology, Options(lenient=True)) for kind in (Reasoner, Metareasoner))
    assert repr(lazy.omissions) == repr(whole.omissions)
    assert lazy.is_satisfiable(*named("A")) == whole.is_satisfiable(*named("A"))


def test_threads_share_a_metareasoner():
    ontology, rng = load(ONTOLOGY), random.Random(0)
    asked = rng.sample(questions(ontology, rng), 80)
    whole, lazy = Reasoner(ontology), Metareasoner(ontology, cache_bytes=1 << 19)
    with ThreadPoolExecutor(8) as threads:
        found = list(threads.map(lambda question: answer(lazy, question), asked))
    assert found == [answer(whole, question) for question in asked]
