import io
import os
import stat

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reasoner import load, owl, save
from reasoner.errors import InputError, UnsupportedError
from reasoner.owl.vocabulary import OWL, RDF, XSD
from reasoner.syntax.rdf import write_quads
from reasoner.syntax.saving import atomic_output
from reasoner.syntax.syntaxes import MEDIA_TYPES, RDF_SYNTAXES
from tests.loading.support import PREFIXES, TURTLE, E, axioms, isomorphic, logical, parse

blanks = st.sampled_from(["_:a", "_:b", "_:1", "_:é.", "_:x y"])
predicates = st.sampled_from(
    [E + "p", E + "1q", E + "é", "urn:x:r", RDF + "type", RDF + "first", RDF + "rest"]
)
iris = predicates | st.sampled_from([E, E + "a.", E + "%20&'", RDF + "nil", OWL + "Class"])
texts = st.text(" \t\r\n\"'\\<>&]a\u00e9\u2028\U0001f600", max_size=6)
literals = (
    st.builds(owl.Literal, texts)
    | st.builds(owl.Literal, texts, language=st.sampled_from(["en", "en-GB"]))
    | st.builds(owl.Literal, texts, st.sampled_from([XSD + "integer", RDF + "XMLLiteral"]))
)


def written(quads, syntax, prefixes=PREFIXES):
    stream = io.StringIO()
    write_quads(quads, stream, syntax, prefixes)
    return stream.getvalue()


@pytest.mark.parametrize("syntax", RDF_SYNTAXES)
@settings(max_examples=60, deadline=None)
@given(st.data())
def test_quads_survive_and_a_strict_parser_accepts_them(syntax, data):
    graphs = st.none() | blanks | iris if syntax in ("trig", "nquads", "jsonld") else st.none()
    quad = st.tuples(blanks | iris, predicates, blanks | iris | literals, graphs)
    quads = data.draw(st.lists(quad, max_size=12, unique=True))
    text = written(quads, syntax)
    assert isomorphic(parse(text, syntax=syntax).quads(), quads)
    assert len(set(ox.parse(text, ox.RdfFormat.from_media_type(MEDIA_TYPES[syntax])))) == len(quads)


@pytest.mark.parametrize("syntax", RDF_SYNTAXES)
def test_an_iri_stays_one_term_whatever_it_holds(syntax):
    quads = [(E + 'a b> . <c "d" {e} \\ &f;', E + "p", E + "\n<x", None)]
    assert list(parse(written(quads, syntax), syntax=syntax).quads()) == quads


def test_turtle_is_written_as_people_write_it():
    text = ":A a owl:Class ;\n    :p [ :q ( :B [ :r :C ] ) ] .\n"
    assert written(parse(TURTLE + text).quads(), "turtle", {"": E}) == (
        f"@prefix : <{E}> .\n@prefix owl: <{OWL}> .\n\n{text}"
    )


@pytest.mark.parametrize(
    ("syntax", "quad", "message"),
    [
        ("turtle", (E, E + "p", E, E + "g"), f"Turtle cannot hold the named graph {E}g"),
        ("rdfxml", (E, E + "12", E, None), f"the property <{E}12>"),
        ("rdfxml", (E, RDF + "li", E, None), "the property"),
        ("rdfxml", (E, E + "p", owl.Literal("a\x07"), None), "U[+]0007"),
        ("ntriples", (E, E + "p", owl.Literal("a", language="en_US"), None), "'en_US'"),
    ],
)
def test_what_a_syntax_cannot_hold_is_named(syntax, quad, message):
    with pytest.raises(UnsupportedError, match=message):
        written([quad], syntax)


ONTOLOGY = owl.Ontology(axioms("SubClassOf(:A ObjectSomeValuesFrom(:r :B))"))


@pytest.mark.parametrize("name", ["o.ttl", "o.NT.gz", "o.nq", "o.trig", "o.owl", "o.jsonld"])
def test_save(tmp_path, name):
    save(ONTOLOGY, tmp_path / name)
    assert logical(load(tmp_path / name)) == set(ONTOLOGY)
    assert (tmp_path / name).read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")
    assert os.listdir(tmp_path) == [name]


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_failure_leaves_the_old_file(tmp_path, failure):
    path = tmp_path / "o.ttl"
    path.write_text("old")
    with pytest.raises((KeyboardInterrupt, InputError)), atomic_output(path) as stream:
        stream.write("new" * 100_000)
        raise failure
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["o.ttl"])


def test_a_link_and_permissions_are_kept(tmp_path):
    path, link = tmp_path / "o.ttl", tmp_path / "link.ttl"
    path.touch(0o640)
    link.symlink_to(path)
    save(ONTOLOGY, link)
    assert link.is_symlink() and stat.S_IMODE(path.stat().st_mode) == 0o640
    assert logical(load(path)) == set(ONTOLOGY)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    path = tmp_path / "o.nt"
    os.mkfifo(path)
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        save(ONTOLOGY, path)
        assert b"someValuesFrom" in reader.read()
    assert path.is_fifo()


@pytest.mark.parametrize(
    ("name", "message"),
    [("o.obo", "OBO is only read"), ("o.doc", "use .ttl"), ("no/o.ttl", "cannot be written")],
)
def test_bad_names(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        save(ONTOLOGY, tmp_path / name)


def test_a_file_is_on_the_disk_before_it_replaces_another(tmp_path, monkeypatch):
    path, kept = tmp_path / "out.txt", []
    monkeypatch.setattr(os, "fsync", lambda _: kept.append(path.read_text()))
    for text in "old", "new":
        with atomic_output(path) as stream:
            stream.write(text)
    assert (kept, path.read_text()) == (["old"], "new")
