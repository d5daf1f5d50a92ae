"""`eremite check`, as a process."""

import json

import pytest

from tests.profiles.documents import document
from tests.support import eremite

NOT_SIMPLE = """TransitiveObjectProperty(:partOf) SubObjectPropertyOf(:partOf :within)
SubClassOf(:Room ObjectMaxCardinality(1 :within))"""
EMPTY = "SubClassOf(:A :B) DisjointClasses(:A :B) SubClassOf(:C :A)"


@pytest.fixture
def check(tmp_path):
    def run(axioms, *options):
        (tmp_path / "o.ofn").write_text(document(axioms), encoding="utf-8")
        done = eremite("check", tmp_path / "o.ofn", *options)
        assert "Traceback" not in done.stderr
        return done.returncode, json.loads(done.stdout) if "json" in options else done.stdout

    return run


def test_a_faultless_ontology(check):
    assert check("Declaration(Class(:A)) ClassAssertion(:A :a)") == (
        0,
        "profiles: EL, QL, RL, DL\nconsistency: consistent\n"
        "unsatisfiable classes: 0\ncheck passed\n",
    )


def test_warnings_fail_only_a_strict_check(check):
    code, text = check("SubClassOf(:A :B)")
    assert code == 0 and "<urn:x:A> is not declared" in text and "apart from the warnings" in text
    assert check("SubClassOf(:A :B)", "--strict")[0] == 1


def test_a_required_profile(check):
    axioms = "SymmetricObjectProperty(:r) SymmetricObjectProperty(:s)"
    assert check(axioms, "--profile", "ql")[0] == 0
    code, text = check(axioms, "--profile", "EL")
    assert code == 1 and text.count("EL does not allow SymmetricObjectProperty") == 2


def test_unsatisfiable_classes_come_with_a_justification(check):
    code, text = check(EMPTY)
    assert code == 1 and "A is unsatisfiable:" in text and "unsatisfiable classes: 2" in text
    code, report = check(EMPTY, "--format", "json")
    assert (code, report["passed"], report["consistent"]) == (1, False, True)
    assert report["unsatisfiable"] == ["urn:x:A", "urn:x:C"]
    assert len(report["explanations"][0]["justifications"][0]) == 2


def test_an_inconsistency_comes_with_a_justification(check):
    code, text = check(f"{EMPTY} ClassAssertion(:C :c)")
    assert code == 1 and "The ontology is inconsistent:" in text
    assert "consistency: inconsistent" in text


def test_what_reasoning_refuses_leaves_consistency_unknown(check):
    code, text = check(NOT_SIMPLE)
    assert code == 1 and "given partOf SubPropertyOf within" in text
    assert "consistency: unknown" in text
    code, report = check(NOT_SIMPLE, "--format", "json")
    (error,) = (each for each in report["violations"] if "not simple" in each["cause"])
    assert error["axiom"]["source"].endswith("o.ofn") and len(error["related"]) == 2
    assert (report["profiles"], report["consistent"], report["unsatisfiable"]) == ([], None, None)


def test_a_lenient_check_goes_on_and_still_fails(check):
    code, text = check(NOT_SIMPLE, "--lenient")
    assert code == 1 and "consistency: consistent" in text


def test_a_rewritten_cardinality_is_reported_and_accepted(check):
    code, text = check(NOT_SIMPLE.replace("Max", "Min"))
    assert code == 1 and "reasoning accepts this one" in text and "consistency: consistent" in text


def test_an_ill_typed_literal_is_named_with_its_subject(check):
    code, text = check('DataPropertyAssertion(:age :ann "old"^^xsd:integer)')
    assert code == 1 and 'on <urn:x:ann>, the literal "old"^^xsd:integer is ill-typed' in text


def test_a_malformed_file_is_bad_input(check):
    assert check("SubClassOf(:A") == (2, "")
