import pytest

from reasoner.errors import InputError
from reasoner.profiles import profiles_of, violations
from tests.profiles.documents import declared, undeclared

CHAIN = "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)"
CASES = {
    "SubClassOf(:A :B)": "EL QL RL",
    "SubClassOf(owl:Thing :B)": "EL QL",
    "SubClassOf(:A owl:Nothing)": "EL QL RL",
    "SubClassOf(ObjectIntersectionOf(:A :B) :C)": "EL RL",
    "SubClassOf(ObjectUnionOf(:A :B) :C)": "RL",
    "SubClassOf(:C ObjectUnionOf(:A :B))": "",
    "SubClassOf(:A ObjectSomeValuesFrom(:r :B))": "EL QL",
    "SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r :B)))": "EL",
    "SubClassOf(ObjectSomeValuesFrom(:r :B) :A)": "EL RL",
    "SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing) :A)": "QL RL",
    "SubClassOf(:A ObjectComplementOf(:B))": "QL RL",
    "SubClassOf(:A ObjectComplementOf(ObjectComplementOf(:B)))": "",
    "SubClassOf(:A ObjectAllValuesFrom(:r ObjectMaxCardinality(1 :r)))": "RL",
    "SubClassOf(:A ObjectMaxCardinality(2 :r))": "",
    "SubClassOf(:A ObjectMinCardinality(1 :r))": "",
    "SubClassOf(:A DataMaxCardinality(0 :p xsd:int))": "RL",
    "SubClassOf(:A ObjectHasSelf(:r))": "EL",
    "SubClassOf(ObjectOneOf(:a) :A)": "EL RL",
    "SubClassOf(ObjectOneOf(:a :b) :A)": "RL",
    "EquivalentClasses(:A ObjectHasValue(:r :a))": "EL RL",
    "EquivalentClasses(:A DataSomeValuesFrom(:p owl:real))": "EL QL",
    "DisjointUnion(:A :B :C)": "",
    'DataPropertyRange(:p DataOneOf("a"))': "EL",
    "DataPropertyRange(:p DataUnionOf(xsd:string xsd:integer))": "",
    'DataPropertyAssertion(:p :a "1"^^xsd:boolean)': "RL",
    'DataPropertyAssertion(:p :a "a"@en)': "EL QL RL",
    'AnnotationAssertion(owl:deprecated :A "true"^^xsd:boolean)': "EL QL RL",
    "ClassAssertion(ObjectComplementOf(:A) :a)": "RL",
    "ClassAssertion(:A _:a)": "RL",
    "SameIndividual(:a :b)": "EL RL",
    "HasKey(:A () (:p))": "EL RL",
    "ReflexiveObjectProperty(:r)": "EL QL",
    "FunctionalObjectProperty(:r)": "RL",
    "FunctionalDataProperty(:p)": "EL RL",
    "SubObjectPropertyOf(:r owl:topObjectProperty)": "EL QL",
    f"{CHAIN} SubObjectPropertyOf(:t :u) ObjectPropertyRange(:u :A)": "RL",
    f"{CHAIN} SubObjectPropertyOf(:t :u) SubObjectPropertyOf(:s :u) ObjectPropertyRange(:u :A)": (
        "EL RL"
    ),
}


@pytest.mark.parametrize("axioms", CASES)
def test_profiles(axioms):
    assert profiles_of(declared(axioms), strict=True) == [*CASES[axioms].split(), "DL"]


def test_a_violation_has_the_axiom_and_the_cause():
    ontology = undeclared("SubClassOf(:A :B) SubClassOf(ObjectSomeValuesFrom(:r :B) :A)")
    ((cause, axiom, *_),) = violations(ontology, "QL")
    assert axiom == ontology.axioms[1]
    assert cause == (
        "QL does not allow a class other than owl:Thing as the filler of a subclass expression"
    )


def test_the_profiles_lie_inside_dl():
    assert profiles_of(declared("TransitiveObjectProperty(:r) FunctionalObjectProperty(:r)")) == []
    assert profiles_of(undeclared("SubClassOf(:A :B)")) == ["EL", "QL", "RL", "DL"]
    assert profiles_of(undeclared("SubClassOf(:A :B)"), strict=True) == []


def test_an_unknown_profile():
    with pytest.raises(InputError, match="unknown profile Full"):
        violations([], "Full")
