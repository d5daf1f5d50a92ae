"""SWRL rules with built-ins, from axioms to answers."""

import re

import pytest

from reasoner import Reasoner
from reasoner.errors import InputError
from tests.profiles.documents import undeclared


def rule(body, head):
    """Atoms such as `p(?x 1)`: p and q are data properties, r an object one, and A a class."""

    def atom(match):
        name = match[1]
        kinds = {"p": "DataProperty", "q": "DataProperty", "r": "ObjectProperty"}
        kind = "Class" if name[0].isupper() else kinds.get(name, "BuiltIn")
        return f"{kind}Atom({'swrlb' * (kind == 'BuiltIn')}:{name} {match[2]})"

    atoms = [re.sub(r"(\w+)\(([^()]*)\)", atom, part) for part in (body, head)]
    return re.sub(r"\?(\w+)", r"Variable(:\1)", "DLSafeRule(Body({}) Head({}))".format(*atoms))


def ontology(*axioms):
    return undeclared(re.sub(r"(?<= )(\d+)(?=[ )])", r'"\1"^^xsd:integer', " ".join(axioms)))


def members(*axioms):
    return {each.iri[-1] for each in Reasoner(ontology(*axioms)).instances("urn:x:A")}


NUMBERS = """DataPropertyAssertion(:p :a 17) DataPropertyAssertion(:p :b 18)
DataPropertyAssertion(:p :c "18.5"^^xsd:double) DataPropertyAssertion(:p :d "Ann Lee")"""


@pytest.mark.parametrize(
    ("conditions", "expected"),
    [
        ("greaterThanOrEqual(?v 18)", "bc"),
        ("lessThan(?v 18)", "a"),
        ("notEqual(?v 18)", "acd"),
        ("mod(0 ?v 2)", "b"),
        ("equal(?w 37) multiply(?w ?v 2)", "c"),
        ("lessThan(?z 17) subtract(?z ?w 2) add(?w ?v 1)", "a"),
        ("add(?v ?w 1) equal(?w 16)", "a"),
        ('startsWith(?v "Ann")', "d"),
        ('tokenize(?w ?v " ") upperCase("LEE" ?w)', "d"),
        ("p(?y ?w) lessThan(?v ?w)", "ab"),
    ],
)
def test_built_ins_select_individuals(conditions, expected):
    assert members(NUMBERS, rule(f"{conditions} p(?x ?v)", "A(?x)")) == set(expected)


def test_a_computed_value_takes_part_in_reasoning():
    doubling = rule("p(?x ?v) multiply(?w ?v 2)", "q(?x ?w)")
    definition = """EquivalentClasses(:A DataSomeValuesFrom(:q
        DatatypeRestriction(xsd:integer xsd:minExclusive 35)))"""
    assert members(NUMBERS, doubling, definition) == {"b"}
    reasoner = Reasoner(ontology(NUMBERS, doubling))
    assert reasoner.entails(ontology("DataPropertyAssertion(:q :a 34)"))
    assert "34" in {literal.lexical for _, literal in reasoner.data_pairs("urn:x:q")}
    ranged = ontology(NUMBERS, doubling, "DataPropertyRange(:q xsd:integer)")
    assert not Reasoner(ranged).is_consistent()


def test_rules_feed_each_other():
    counting = rule("p(?x ?v) lessThan(?v 50) add(?w ?v 1)", "p(?x ?w)")
    assert members("DataPropertyAssertion(:p :a 1)", counting, rule("p(?x 50)", "A(?x)")) == {"a"}


def test_a_rule_sees_inferred_values():
    axioms = "SubClassOf(:B DataHasValue(:q 20)) SubDataPropertyOf(:q :p) ClassAssertion(:B :b)"
    assert members(axioms, rule("p(?x ?v) greaterThan(?v 18)", "A(?x)")) == {"b"}


def test_a_rule_reasons_by_cases():
    axioms = """ClassAssertion(ObjectUnionOf(DataHasValue(:p 20) DataHasValue(:p 30)) :a)
        ClassAssertion(ObjectUnionOf(DataHasValue(:p 20) DataHasValue(:p 3)) :b)"""
    assert members(axioms, rule("p(?x ?v) greaterThan(?v 18)", "A(?x)")) == {"a"}


def test_a_data_range_is_an_atom():
    typed = rule("p(?x ?v) RANGE", "A(?x)").replace("RANGE", "DataRangeAtom(xsd:int Variable(:v))")
    assert members(NUMBERS, typed) == {"a", "b"}


def test_a_value_that_only_ranges_test_need_not_be_known():
    axioms = """ClassAssertion(DataSomeValuesFrom(:p xsd:byte) :a)
        ClassAssertion(DataSomeValuesFrom(:p xsd:long) :b) ClassAssertion(:B :c)"""
    typed = rule("p(?x ?v) RANGE", "A(?x)").replace("RANGE", "DataRangeAtom(xsd:int Variable(:v))")
    assert members(axioms, typed) == {"a"}
    assert members(axioms, rule("p(?x ?v)", "A(?x)")) == {"a", "b"}


def test_variables_stand_only_for_named_individuals():
    axioms = """ObjectPropertyAssertion(:r :a :c) ClassAssertion(:B :c)
        ClassAssertion(ObjectSomeValuesFrom(:r :B) :b)"""
    assert members(axioms, rule("r(?x ?y) B(?y)", "A(?x)")) == {"a"}


def test_an_empty_head_is_a_constraint():
    for least, consistent in ((17, True), (18, False)):
        constraint = rule(f"p(?x ?v) lessThan(?v {least})", "")
        assert Reasoner(ontology(NUMBERS, constraint)).is_consistent() == consistent


@pytest.mark.parametrize(
    ("conditions", "name"), [("frobnicate(?v)", "frobnicate"), ("lessThan(?v ?free)", "lessThan")]
)
def test_a_built_in_that_cannot_be_evaluated_is_named(conditions, name):
    with pytest.raises(InputError, match=name):
        Reasoner(ontology(rule(f"p(?x ?v) {conditions}", "A(?x)")))
