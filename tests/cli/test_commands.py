"""classify, realize, consistent and entails."""

import itertools
import subprocess
import sys

import pytest

from reasoner import load, owl
from reasoner.owl.vocabulary import OWL, RDF, RDFS
from tests.support import ROOT, eremite

EX = "http://example.org/pets#"
PETS = """
SubClassOf(:Cat :Animal) SubClassOf(:Dog :Animal) DisjointClasses(:Cat :Dog)
EquivalentClasses(:Dog :Hound) SubClassOf(:CatDog ObjectIntersectionOf(:Cat :Dog))
EquivalentClasses(:Owner ObjectSomeValuesFrom(:keeps :Animal))
SubObjectPropertyOf(:owns :keeps) SubDataPropertyOf(:nickname :name)
ClassAssertion(:Cat :tom) ObjectPropertyAssertion(:owns :ann :tom) ClassAssertion(:Dog _:stray)
Declaration(NamedIndividual(:rock))
"""
CONTRADICTION = "ClassAssertion(:Dog :tom)"
TURTLE_PREFIXES = f"@prefix : <{EX}> . @prefix rdfs: <{RDFS}> .\n"


@pytest.fixture
def document(tmp_path):
    numbers = itertools.count()

    def write(axioms):
        path = tmp_path / f"document{next(numbers)}.ofn"
        path.write_text(f"Prefix(:=<{EX}>)\nOntology(\n{axioms})", "utf-8")
        return path

    return write


def output(*arguments, **options):
    result = eremite(*arguments, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()


def triples(path):
    text = path.read_text("utf-8")
    for namespace in (EX, OWL, RDF, RDFS, "<", ">"):
        text = text.replace(namespace, "")
    return sorted(line.removesuffix(" .") for line in text.splitlines())


def test_the_class_tree(document):
    assert output("classify", document(PETS)) == [
        "owl:Thing",
        "  Animal",
        "    Cat",
        "    Dog = Hound",
        "  Owner",
        "owl:Nothing",
        "  CatDog",
    ]


def test_the_property_trees(document):
    assert output("classify", "--properties", document(PETS)) == [
        *("owl:topObjectProperty", "  keeps", "    owns"),
        *("owl:topDataProperty", "  name", "    nickname"),
    ]


def test_the_hierarchy_as_triples(document, tmp_path):
    assert output("classify", document(PETS), "-o", tmp_path / "out.nt") == []
    assert triples(tmp_path / "out.nt") == [
        "Animal subClassOf Thing",
        "Cat subClassOf Animal",
        "CatDog equivalentClass Nothing",
        "Dog subClassOf Animal",
        "Hound equivalentClass Dog",
        "Hound subClassOf Animal",
        "Owner subClassOf Thing",
    ]


@pytest.mark.parametrize("extension", ["ttl", "rdf", "jsonld", "ofn", "owx", "omn"])
def test_the_extension_picks_the_syntax(document, tmp_path, extension):
    path = tmp_path / f"out.{extension}"
    output("classify", document(PETS), "-o", path)
    assert owl.SubClassOf(owl.Class(EX + "Hound"), owl.Class(EX + "Animal")) in load(path).axioms


@pytest.mark.parametrize("target", ["out.docx", "absent/out.nt"])
def test_a_bad_output_file_is_refused_before_the_input_is_read(tmp_path, target):
    result = eremite("classify", tmp_path / "unread.owl", "-o", tmp_path / target)
    assert result.returncode == 2
    assert target in result.stderr


def test_the_result_does_not_replace_an_input(document):
    path = document(PETS)
    result = eremite("classify", path, "-o", path)
    assert (result.returncode, "would replace" in result.stderr) == (2, True)
    assert PETS in path.read_text()


def test_realize(document, tmp_path):
    assert output("realize", document(PETS)) == ["ann: Owner", "rock: owl:Thing", "tom: Cat"]
    output("realize", document(PETS), "-o", tmp_path / "out.nt")
    assert triples(tmp_path / "out.nt") == ["ann type Owner", "rock type Thing", "tom type Cat"]


def test_files_are_merged(document):
    assert output("consistent", document(PETS)) == ["consistent"]
    result = eremite("consistent", document(PETS), "-", input=document(CONTRADICTION).read_text())
    assert (result.returncode, result.stdout) == (1, "inconsistent\n")


@pytest.mark.parametrize("command", [["classify"], ["classify", "--properties"], ["realize"]])
def test_an_inconsistent_ontology_leaves_the_output_file_alone(document, tmp_path, command):
    path = tmp_path / "out.nt"
    path.write_text("earlier")
    result = eremite(*command, document("SubClassOf(owl:Thing owl:Nothing)"), "-o", path)
    assert (result.returncode, result.stdout, path.read_text()) == (1, "", "earlier")
    assert "inconsistent" in result.stderr


@pytest.mark.parametrize(
    ("conclusion", "entailed"),
    [
        (":ann a :Owner ; :keeps :tom .", True),
        (":ann a :Owner , :Cat .", False),
        (":tom :keeps :ann .", False),
        (":keeps rdfs:subPropertyOf :owns .", False),
        (":nickname rdfs:subPropertyOf :name .", True),
        (":ann :keeps [ a :Animal ] .", True),
        (":ann :keeps [ a :Dog ] .", False),
    ],
)
def test_a_conclusion_has_the_names_of_the_premise(document, conclusion, entailed):
    result = eremite("entails", document(PETS), "-", input=TURTLE_PREFIXES + conclusion)
    expected = (0, "entailed\n") if entailed else (1, "not entailed\n")
    assert (result.returncode, result.stdout) == expected


def test_a_blank_node_of_the_conclusion_is_not_that_of_the_premise(document):
    conclusion = document("ClassAssertion(:Cat _:stray)")
    assert output("entails", document(PETS), conclusion) == ["entailed"]


def test_a_rule_of_the_premise_is_entailed_and_any_other_is_refused(document):
    rule = "DLSafeRule(Body(ClassAtom(:Cat Variable(:x))) Head(ClassAtom(:Pet Variable(:x))))"
    assert output("entails", document(PETS + rule), document(rule)) == ["entailed"]
    assert eremite("entails", document(PETS), document(rule)).returncode == 2


def test_an_inconsistent_premise_entails_everything(document):
    conclusion = document("SubClassOf(:Animal :Stone)")
    assert output("entails", document(PETS + CONTRADICTION), conclusion) == ["entailed"]


def test_an_empty_conclusion_gets_a_warning(document):
    result = eremite("entails", document(PETS), document("Declaration(Class(:Fish))"))
    assert result.stdout == "entailed\n"
    assert "no logical axiom" in result.stderr


def test_a_malformed_file_is_named_with_its_line(document):
    path = document("SubClassOf(:A :B)\nSubClassOf(:A)")
    result = eremite("classify", path)
    assert (result.returncode, result.stdout) == (2, "")
    assert f"{path}, line 4" in result.stderr


def test_lenient_sets_aside_what_cannot_be_decided(document):
    path = document("TransitiveObjectProperty(:r) SubClassOf(:A ObjectMaxCardinality(2 :r))")
    assert eremite("consistent", path).returncode == 2
    result = eremite("consistent", path, "--lenient", "--verbose")
    assert result.stdout == "consistent\n"
    assert result.stderr.count("warning:") == 1


def test_an_expression_nested_a_thousand_deep(document):
    deep = "ObjectSomeValuesFrom(:r " * 1000 + ":C" + ")" * 1000
    path = document(f"SubClassOf(:A {deep}) SubClassOf({deep} :B)")
    assert output("classify", path) == ["owl:Thing", "  B", "    A", "  C"]
    assert output("entails", path, path) == ["entailed"]


def test_the_time_limit_is_no_answer(document):
    """Thirty pigeons in twenty-nine holes, said so that no counting helps."""
    pigeons, holes = range(30), range(29)
    homes = [" ".join(f":In{pigeon}-{hole}" for hole in holes) for pigeon in pigeons]
    guests = [" ".join(f":In{pigeon}-{hole}" for pigeon in pigeons) for hole in holes]
    axioms = [f"ClassAssertion(ObjectUnionOf({each}) :loft)" for each in homes]
    axioms += [f"DisjointClasses({each})" for each in guests]
    result = eremite("consistent", document("\n".join(axioms)), "--timeout", "0.7", timeout=60)
    assert (result.returncode, result.stdout) == (3, "")
    assert "time limit" in result.stderr


def test_classifying_imports_nothing_heavy(document, tmp_path):
    def imported(*arguments):
        command = [sys.executable, "-X", "importtime", *arguments]
        log = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
        return {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}

    heavy = {"entailment", "rdflib", "flask", "pyoxigraph", "dataclasses", "inspect"}
    heavy |= {"pathlib", "logging", "urllib", "decimal", "fractions", "json", "tempfile", "shutil"}
    heavy |= {"locale"} if sys.version_info < (3, 14) else set()
    heavy -= imported("-c", "pass")
    for options in [], ["-o", tmp_path / "out.nt"]:
        assert imported("-m", "endpoint", "classify", document(PETS), *options) & heavy == set()


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="annotations are no longer compiled")
def test_classifying_compiles_no_annotation(document):
    """The first of them sets up the whole of Python's syntax tree, which slows every start."""
    program = "import typing, endpoint.cli; typing.ForwardRef.__init__ = None; endpoint.cli.main()"
    axioms = """
        SubClassOf(:Cat DataMaxCardinality(1 :age)) SubClassOf(:Cat DataHasValue(:age "seven"))
        SubClassOf(:Cat ObjectMinCardinality(3 :r)) SubClassOf(:Cat ObjectMaxCardinality(2 :r :Pet))
    """
    command = [sys.executable, "-c", program, "classify", document(axioms)]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_a_slow_start_of_the_limit_on_memory_is_not_interrupted(document):
    """The timer checks the memory too, and must not find psutil half imported."""
    program = """
import runpy, sys, time
class Slow:
    def find_spec(self, name, *_):
        time.sleep(0.3 * (name == "psutil._common"))
sys.meta_path.insert(0, Slow())
runpy.run_module("endpoint", run_name="__main__")
"""
    command = [sys.executable, "-c", program, "consistent", document(PETS), "--max-memory", "8G"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "consistent\n"), result.stderr
