import pytest

from reasoner.syntax import krss
from tests.syntax.shorthand import axioms, refusal, stated


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(define-primitive-concept A) ; (implies A B)\n#| (x\n |#", ""),
        ("(DEFPRIMCONCEPT A *TOP*)", "SubClassOf(:A owl:Thing)"),
        (
            "(define-concept A (and B (or C (not D)) (and E)))",
            "EquivalentClasses(:A ObjectIntersectionOf(:B"
            " ObjectUnionOf(:C ObjectComplementOf(:D)) :E))",
        ),
        (
            "(implies (some r) (all (inv r) bottom))",
            "SubClassOf(ObjectSomeValuesFrom(:r owl:Thing)"
            " ObjectAllValuesFrom(ObjectInverseOf(:r) owl:Nothing))",
        ),
        (
            "(disjoint (at-least 2 r) (at-most 1 r A) (one-of a))",
            "DisjointClasses(ObjectMinCardinality(2 :r) ObjectMaxCardinality(1 :r :A)"
            " ObjectOneOf(:a))",
        ),
        (
            "(define-disjoint-primitive-concept A (g) C)"
            "(define-disjoint-primitive-concept B (g h) C)",
            "SubClassOf(:A :C) SubClassOf(:B :C) DisjointClasses(:A :B)",
        ),
        (
            "(define-primitive-role r :parents (s t) :transitive t :symmetric nil"
            " :inverse u :range A)",
            "SubObjectPropertyOf(:r :s) SubObjectPropertyOf(:r :t) TransitiveObjectProperty(:r)"
            " InverseObjectProperties(:r :u) ObjectPropertyRange(:r :A)",
        ),
        (
            "(define-primitive-attribute f r)",
            "FunctionalObjectProperty(:f) SubObjectPropertyOf(:f :r)",
        ),
        ("(define-role r (inv s))", "EquivalentObjectProperties(:r ObjectInverseOf(:s))"),
        (
            "(define-primitive-role r :right-identity s)",
            "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)",
        ),
        (
            "(role-inclusion (compose r (compose s t)) u)",
            "SubObjectPropertyOf(ObjectPropertyChain(:r :s :t) :u)",
        ),
        (
            "(in-abox x) (instance a A) (related a b r) (distinct a b)",
            "ClassAssertion(:A :a) ObjectPropertyAssertion(:r :a :b) DifferentIndividuals(:a :b)",
        ),
        (
            "(signature :atomic-concepts (A) :roles ((r :transitive t) s) :features (f))",
            "TransitiveObjectProperty(:r) FunctionalObjectProperty(:f)",
        ),
        ("(implies |a b| http://example.org/B)", "SubClassOf(:a%20b <http://example.org/B>)"),
        (
            "(implies CAT dog) (defprimconcept Cat) (implies DOG cat)",
            "SubClassOf(:Cat :dog) SubClassOf(:dog :Cat)",
        ),
        ("(defprimconcept Cat cat) (defprimconcept cat)", "SubClassOf(:Cat :cat)"),
    ],
)
def test_statements(text, expected):
    assert stated(krss.read(text)) == axioms(expected, "urn:eremite:krss#")


@pytest.mark.parametrize(
    ("text", "column", "reason"),
    [
        ("(implies A (and B C)", 1, "expected a ')' to close this statement"),
        ("(implies A B))", 14, "expected a statement, but found a ')' too many"),
        ("(implies A)", 1, "expected 2 arguments of implies, but found 1"),
        ("(implies A B C)", 14, "expected the end of (implies ...)"),
        ("(implies A (xor B C))", 12, "expected a concept"),
        ("(implies A (at-least r 1))", 22, "expected a non-negative integer"),
        ("(define-primitive-role r :big t)", 26, "expected an option"),
        ("(concept-satisfiable? A)", 1, "expected a statement"),
        ("(implies |A B)", 10, "expected a | to close this"),
    ],
)
def test_errors(text, column, reason):
    line, found, message = refusal(krss.read, f"; first\n{text}")
    assert (line, found, message[: len(reason)]) == (2, column, reason)
