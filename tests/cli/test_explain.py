"""explain, and the justification that an inconsistent ontology brings to other commands."""

import json

import pytest

from queries import ONTOLOGY
from reasoner import Budget, Explainer, load, owl
from reasoner.explanation import Report, why_inconsistent
from tests.support import eremite

SCHEMA = """
AnnotationAssertion(rdfs:label :Cat "house cat") SubClassOf(:Cat :Pet) DisjointClasses(:Cat :Dog)
SubClassOf(:Cat :Mammal) SubClassOf(:Pet :Animal) SubClassOf(:Mammal :Animal)
"""
MISTAKES = "SubClassOf(:Mutt :Cat) SubClassOf(:Mutt :Dog) SubClassOf(:Cub :Mutt)"


@pytest.fixture
def files(tmp_path):
    def write(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.ofn").write_text(f"Prefix(:=<urn:x:>) Ontology({text})", "utf-8")
        return [tmp_path / f"{name}.ofn" for name in texts]

    return write


def explain(paths, *words, status=0):
    done = eremite("explain", *paths, *words)
    assert done.returncode == status, done.stderr
    return done.stdout or done.stderr


def test_roots_come_first_with_labels_and_files(files):
    assert explain(files(schema=SCHEMA, more=MISTAKES)).splitlines() == [
        "Mutt is unsatisfiable:",
        "    Mutt SubClassOf 'house cat'  [more.ofn]",
        "    Mutt SubClassOf Dog  [more.ofn]",
        "    'house cat' DisjointWith Dog  [schema.ofn]",
        "",
        "Cub is unsatisfiable, derived from Mutt.",
    ]


def test_one_justification_by_default_and_more_with_a_limit(files):
    paths, question = files(schema=SCHEMA), ["--axiom", "'house cat' SubClassOf Animal"]
    assert explain(paths, *question).count("[schema.ofn]") == 2
    for limit in ("5", "all"):
        text = explain(paths, *question, "--limit", limit, "--no-labels")
        assert text.startswith("Cat SubClassOf Animal is entailed:\n  Justification 1:\n")
        assert text.count("[schema.ofn]") == 4


def test_json(files, tmp_path):
    root, derived = json.loads(explain(files(schema=SCHEMA, more=MISTAKES), "--format", "json"))[
        "explanations"
    ]
    assert root["kind"] == "unsatisfiable"
    assert derived["roots"] == [root["class"]] == [{"iri": "urn:x:Mutt", "name": "Mutt"}]
    assert root["justifications"][0][-1] == {
        "text": "'house cat' DisjointWith Dog",
        "functional": "DisjointClasses(<urn:x:Cat> <urn:x:Dog>)",
        "source": str(tmp_path / "schema.ofn"),
    }


def test_a_label_stays_text_in_markdown(files):
    hostile = 'AnnotationAssertion(rdfs:label :A "`<b>\n# x") SubClassOf(:A owl:Nothing)'
    assert explain(files(one=hostile), "--format", "markdown").splitlines() == [
        "### `` '`<b> # x' `` is unsatisfiable",
        "",
        "1. `` '`<b> # x' SubClassOf owl:Nothing `` (`one.ofn`)",
    ]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ([], 0, "The ontology is consistent, and all its classes are satisfiable."),
        (["--axiom", "Pet SubClassOf Cat"], 1, "Pet SubClassOf 'house cat' is not entailed."),
        (["--axiom", "Pet SubClassOf Pet"], 0, "it needs no axiom"),
        (["--axiom", "Pet SubClassOf Mamal"], 2, "--axiom, column 16: nothing is called"),
        (["--axiom", ""], 2, "--axiom"),
        (["--limit", "0"], 2, "not a positive whole number"),
    ],
)
def test_other_outcomes(files, words, status, message):
    assert message in explain(files(schema=SCHEMA), *words, status=status)


def test_an_inconsistency_is_explained_wherever_it_stops_a_command(files):
    paths = files(schema=SCHEMA, data="ClassAssertion(:Cat :tom) ClassAssertion(:Dog :tom)")
    heading, *reasons = explain(paths).splitlines()
    assert heading == "The ontology is inconsistent:"
    assert len(reasons) == 3
    assert "inconsistent" in eremite("explain", *paths, "--axiom", "Pet SubClassOf Dog").stderr
    for command in ("classify", "realize"):
        done = eremite(command, *paths)
        assert done.returncode == 1
        lines = done.stderr.splitlines()
        assert lines == ["eremite: the ontology is inconsistent:", *reasons]


def test_files_of_one_name_keep_their_folders():
    a, b, c = (owl.Class(f"urn:{name}") for name in "abc")
    links = [owl.SubClassOf(a, b), owl.SubClassOf(b, c), owl.SubClassOf(c, owl.OWL_NOTHING)]
    ontology = owl.Ontology(links, sources=[("x/o.owl", 1), ("y/o.owl", 1), ("y/p.owl", 1)])
    text = Report(ontology).text([Explainer(ontology).explain(owl.SubClassOf(a, owl.OWL_NOTHING))])
    assert [line.split()[-1] for line in text.splitlines()[1:]] == [
        "[x/o.owl]",
        "[y/o.owl]",
        "[p.owl]",
    ]


def test_a_limit_does_not_hide_an_inconsistency():
    with Budget(timeout=0):
        message = why_inconsistent(owl.Ontology([owl.SubClassOf(owl.OWL_THING, owl.OWL_NOTHING)]))
    assert message.startswith("the ontology is inconsistent. ")


def test_the_example_has_one_mistake():
    zoo = load(ONTOLOGY)
    lines = Report(zoo).text(Explainer(zoo).problems()).splitlines()
    assert lines[0] == "'vegetarian lion' is unsatisfiable:"
    assert lines[1].startswith("    'vegetarian lion' SubClassOf ")
    assert all(line.endswith("zoo.ttl]") for line in lines[1:])
