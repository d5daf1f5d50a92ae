import gzip

import pytest

from reasoner import load
from tests.support import ROOT, eremite
from tests.syntax.shorthand import HOME, axioms, logical

TURTLE = f"""@prefix : <{HOME}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "main.ttl").write_text(
        TURTLE + "<urn:main> a owl:Ontology ; owl:imports <urn:part> . :A rdfs:subClassOf :B ."
    )
    (tmp_path / "part.omn").write_text(
        f"Prefix: : <{HOME}> Ontology: <urn:part> Class: B SubClassOf: C\n"
    )
    (tmp_path / "out").mkdir()
    return tmp_path


def test_through_every_syntax_and_back(tmp_path):
    source = original = ROOT / "queries" / "zoo.ttl"
    for extension in ("omn", "rdf", "owx", "jsonld", "nq", "ofn.gz", "trig", "nt", "ttl"):
        result = eremite("convert", source, "-o", source := tmp_path / f"zoo.{extension}")
        assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert gzip.decompress((tmp_path / "zoo.ofn.gz").read_bytes()).startswith(b"Prefix(")
    assert set(load(source)) >= set(load(original))
    assert logical(load(source)) == logical(load(original))


@pytest.mark.parametrize("name", ["all.ttl", "all.ofn"])
def test_imports_are_merged_or_stay_imports(folder, name):
    out = folder / "out" / name
    assert eremite("convert", folder / "main.ttl", "-o", out).returncode == 0
    merged = load(out, imports="ignore")
    assert (merged.iri, merged.imports) == ("urn:main", ())
    assert logical(merged) == axioms("SubClassOf(:A :B) SubClassOf(:B :C)")
    assert eremite("convert", folder / "main.ttl", "-o", out, "--imports", "ignore").returncode == 0
    alone = load(out, imports="ignore")
    assert (alone.imports, logical(alone)) == (("urn:part",), axioms("SubClassOf(:A :B)"))


def test_rdf_keeps_graphs_and_triples_that_owl_has_no_reading_for():
    text = TURTLE + ":g { :A owl:onProperty :r }"
    result = eremite("convert", "-", "-o", "-", "--syntax", "nquads", input=text)
    on_property = "http://www.w3.org/2002/07/owl#onProperty"
    assert result.stdout == f"<{HOME}A> <{on_property}> <{HOME}r> <{HOME}g> .\n"


@pytest.mark.parametrize(
    ("text", "name", "complaint"),
    [
        (TURTLE + ":g { :a :r :b }", "x.ofn", f"cannot hold the named graph <{HOME}g>"),
        (TURTLE + ":g { :a :r :b }", "x.ttl", "Turtle cannot hold the named graph"),
        (TURTLE + ':x rdfs:label "x" .', "x.omn", "cannot hold AnnotationAssertion(rdfs:label :x"),
        ("Ontology(SubClassOf(<urn:a>", "x.owx", "line 1, column 28: expected a class expression"),
        (TURTLE, "x.obo", "OBO is only read"),
    ],
    ids=range(5),
)
def test_a_failure_leaves_the_file_as_it_was(tmp_path, text, name, complaint):
    (tmp_path / name).write_text("precious")
    result = eremite("convert", "-", "-o", tmp_path / name, input=text)
    assert result.returncode == 2
    assert complaint in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_standard_output_needs_a_syntax(folder):
    result = eremite("convert", folder / "main.ttl", "-o", "-")
    assert (result.returncode, "--syntax" in result.stderr) == (2, True)
