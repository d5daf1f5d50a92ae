"""Each justification entails its conclusion, and none does with an axiom removed."""

import random
from itertools import combinations

import pytest

from reasoner import Budget, Explainer, Options, Reasoner, load, owl
from reasoner.errors import InputError, LimitError
from tests.differential.facts import candidates
from tests.differential.generator import FLAVOURS, generate
from tests.modules.support import CORPUS, axiom, axioms, classes_of, named


def verify(ontology, explanation):
    conclusion, found = explanation.conclusion, explanation.justifications
    assert len(set(map(frozenset, found))) == len(found) > 0
    for justification in found:
        assert set(justification) <= set(ontology)
        assert Reasoner(justification).entails(conclusion)
        for i in range(len(justification)):
            assert not Reasoner(justification[:i] + justification[i + 1 :]).entails(conclusion)


def every_justification(ontology, conclusion):
    found = []
    for size in range(len(ontology) + 1):
        for subset in map(frozenset, combinations(ontology, size)):
            if not any(map(subset.issuperset, found)) and Reasoner(subset).entails(conclusion):
                found.append(subset)
    return set(found)


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_random_entailments(flavour):
    checked = 0
    for seed in range(12):
        ontology, rng = generate(flavour, seed), random.Random(seed)
        whole, explainer = Reasoner(ontology), Explainer(ontology)
        questions = candidates(ontology)
        entailed = [each for each in questions if each not in ontology and whole.entails(each)]
        for question in rng.sample(questions, 3):
            assert explainer.explain(question).is_entailed == whole.entails(question)
        for conclusion in rng.sample(entailed, min(3, len(entailed))) + ontology[:2]:
            verify(ontology, explainer.explain(conclusion, limit=3))
            checked += 1
        for explanation in explainer.problems(limit=2):
            if not explanation.roots:
                verify(ontology, explanation)
    assert checked > 40


def test_all_justifications_are_found():
    rng, classes, counts = random.Random(0), named("A B C D E"), []
    conclusion = owl.SubClassOf(classes[0], classes[-1])
    for _ in range(12):
        links = [owl.SubClassOf(*pair) for pair in combinations(classes, 2)]
        ontology = [*rng.sample(links, 7), owl.DisjointClasses(rng.sample(classes, 2))]
        found = Explainer(ontology).explain(conclusion, limit=None).justifications
        assert len(found) == len(every := every_justification(ontology, conclusion))
        assert set(map(frozenset, found)) == every
        assert list(map(len, found)) == sorted(map(len, found))
        counts.append(len(found))
    assert max(counts) > 4


@pytest.mark.parametrize("name", CORPUS)
def test_real_entailments(shared, name):
    ontology, rng = load(shared / "ontologies" / CORPUS[name]), random.Random(0)
    hierarchy, explainer = Reasoner(ontology).class_hierarchy(), Explainer(ontology)
    links = [
        owl.SubClassOf(lower, upper)
        for lower in classes_of(ontology)
        for upper in sorted(hierarchy.ancestors(lower) - {owl.OWL_THING}, key=repr)
    ]
    for conclusion in rng.sample(links, 4):
        verify(ontology, explainer.explain(conclusion, limit=2))


def test_a_real_inconsistency(shared):
    ontology = load(shared / "ontologies" / "ore-cations-inconsistent.owl")
    (explanation,) = Explainer(ontology).problems()
    assert explanation.conclusion == owl.SubClassOf(owl.OWL_THING, owl.OWL_NOTHING)
    verify(ontology, explanation)


@pytest.mark.parametrize(
    ("conclusion", "argument"),
    [
        (
            "SubClassOf(:A :F)",
            "SubClassOf(:A :B) SubClassOf(:B ObjectSomeValuesFrom(:r :C)) SubClassOf(:C :D)"
            " EquivalentClasses(:E ObjectSomeValuesFrom(:r :D)) SubClassOf(:E :F)",
        ),
        (
            "SubClassOf(:A owl:Nothing)",
            "SubClassOf(:A :B) SubClassOf(:B ObjectIntersectionOf(:C :D)) SubClassOf(:D :E)"
            " DisjointClasses(:C :E)",
        ),
        (
            "SubClassOf(owl:Thing owl:Nothing)",
            "ObjectPropertyAssertion(:r :a :b) SubObjectPropertyOf(:r :s)"
            " ObjectPropertyRange(:s :A) ClassAssertion(:B :b)"
            " SubClassOf(:B :C) DisjointClasses(:A :C)",
        ),
        (
            "SubClassOf(:A :D)",
            "SubClassOf(:A :B) SubClassOf(:B :C) DisjointClasses(:C :E)"
            " EquivalentClasses(:D ObjectIntersectionOf(:B ObjectComplementOf(:E)))",
        ),
        ("ClassAssertion(:C :a)", "ClassAssertion(:A :a) SubClassOf(:A :B) SubClassOf(:B :C)"),
        (
            "SubObjectPropertyOf(:r :t)",
            "InverseObjectProperties(:r :s) SubObjectPropertyOf(ObjectInverseOf(:s) :t)",
        ),
    ],
)
def test_a_justification_reads_as_an_argument(conclusion, argument):
    expected = axioms(argument)
    for seed in range(5):
        shuffled = random.Random(seed).sample(expected, len(expected))
        assert Explainer(shuffled).explain(axiom(conclusion)).justifications == (tuple(expected),)


def test_a_tautology_needs_no_axiom_and_the_rest_has_no_justification():
    explainer = Explainer(axioms("SubClassOf(:A :B)"))
    assert explainer.explain(axiom("SubClassOf(:A :A)"), limit=5).justifications == ((),)
    assert not explainer.explain(axiom("SubClassOf(:B :A)")).is_entailed
    assert not explainer.inconsistency().is_entailed
    assert explainer.problems() == []


def test_an_axiom_keeps_its_annotations_and_its_copies_count_once():
    ontology = axioms('SubClassOf(Annotation(rdfs:comment "why") :A :B) SubClassOf(:A :B)')
    assert Explainer(ontology).explain(ontology[1], limit=5).justifications == ((ontology[0],),)


def test_a_rule_needs_the_axiom_that_names_an_individual():
    ontology = axioms(
        "DLSafeRule(Body(ClassAtom(owl:Thing Variable(:x))) Head(ClassAtom(:A Variable(:x))))"
        " SubClassOf(:A owl:Nothing) Declaration(NamedIndividual(:a))"
    )
    explanation = Explainer(ontology).inconsistency()
    verify(ontology, explanation)
    assert set(explanation.justifications[0]) == set(ontology)


def test_an_anonymous_individual_of_the_ontology_is_not_just_any():
    ontology = axioms("ClassAssertion(:B :a) ClassAssertion(:A _:x) SubClassOf(:A :B)")
    conclusion = owl.ClassAssertion(*named("B"), ontology[1].individual)
    assert Explainer(ontology).explain(conclusion, None).justifications == (tuple(ontology[1:]),)


def test_what_is_set_aside_is_no_reason():
    ontology = axioms(
        "TransitiveObjectProperty(:t) SubObjectPropertyOf(:t :r)"
        " SubClassOf(:A ObjectMinCardinality(2 :r)) SubClassOf(:A ObjectMaxCardinality(1 :r))"
    )
    conclusion, lenient = axiom("SubClassOf(:A owl:Nothing)"), Options(lenient=True)
    expected = Reasoner(ontology, lenient).entails(conclusion)
    assert Explainer(ontology, lenient).explain(conclusion).is_entailed == expected


@pytest.mark.parametrize("hinted", [False, True])
def test_a_clash_among_many_assertions(hinted):
    (a, b, c, r), people = named("A B C r"), [owl.NamedIndividual(f"urn:{i}") for i in range(1000)]
    links = [
        owl.ObjectPropertyAssertion(r, *pair)
        for pair in zip(people[::2], people[1::2], strict=True)
    ]
    types = [owl.ClassAssertion(a, each) for each in people[::2]]
    schema = [owl.ObjectPropertyRange(r, b), owl.SubClassOf(b, c), owl.DisjointClasses([a, c])]
    wrong = owl.ClassAssertion(a, people[701])
    explainer = Explainer([*links, *schema, *types, wrong])
    (found,) = explainer.inconsistency(suspects=[wrong] if hinted else []).justifications
    assert set(found) == {links[350], wrong, *schema}


def test_a_limit_is_an_error_and_no_answer():
    with pytest.raises(LimitError), Budget() as budget:
        budget.cancel()
        Explainer(axioms("SubClassOf(:A :B)")).explain(axiom("SubClassOf(:A :B)"))


def test_bad_questions():
    with pytest.raises(InputError, match="at least 1"):
        Explainer([]).inconsistency(limit=0)
    with pytest.raises(InputError, match="declaration"):
        Explainer([]).explain(axiom("Declaration(Class(:A))"))
    with pytest.raises(InputError, match="is satisfiable"):
        Explainer([]).unsatisfiable(classes=named("A"))
