import gzip
import io
import sys

import pytest

from reasoner import load
from reasoner.errors import InputError
from reasoner.syntax import limits
from tests.loading.support import TURTLE, E, axioms, logical, parse, rdfxml, read, reasons

EXPECTED = axioms(f"SubClassOf(<{E}Käse> :Food)")
XML = rdfxml(
    f'<rdf:Description rdf:about="{E}Käse">\n'
    f'<rdfs:subClassOf rdf:resource="{E}Food"/></rdf:Description>'
)
DOCUMENTS = {
    "turtle": TURTLE + ":Käse rdfs:subClassOf :Food .\n",
    "trig": TURTLE + ":g { :Käse rdfs:subClassOf :Food }\n",
    "ntriples": f"<{E}Käse> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <{E}Food> .\n",
    "nquads": f"<{E}Käse> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <{E}Food> <{E}g> .\n",
    "rdfxml": XML,
    "jsonld": f'{{"@id": "{E}Käse",\n'
    f'"http://www.w3.org/2000/01/rdf-schema#subClassOf": {{"@id": "{E}Food"}}}}',
    "functional": f"# A comment\nOntology(SubClassOf(<{E}Käse> <{E}Food>))\n",
    "owlxml": '<Ontology xmlns="http://www.w3.org/2002/07/owl#">\n'
    f'<SubClassOf><Class IRI="{E}Käse"/><Class IRI="{E}Food"/></SubClassOf></Ontology>',
    "manchester": f"Prefix: : <{E}>\nOntology:\nClass: Food\nClass: Käse SubClassOf: Food\n",
}
SAVED = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines first": lambda text: ("\n\n  " + text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in two members": lambda text: b"".join(
        gzip.compress(part.encode()) for part in (text[:9], text[9:])
    ),
}


@pytest.mark.parametrize("syntax", DOCUMENTS)
@pytest.mark.parametrize("saved", SAVED)
def test_content_decides_however_the_file_was_saved(syntax, saved):
    assert logical(read(SAVED[saved](DOCUMENTS[syntax]), "misnamed.owl")) == EXPECTED


@pytest.mark.parametrize(
    ("declared", "actual"),
    [
        ("ISO-8859-1", "latin-1"),
        ("windows-1252", "cp1252"),
        ("UTF-16", "utf-16"),
        ("UTF-16", "utf-8"),
        ("UTF-8", "utf-16"),
        ("ISO-8859-1", "utf-8-sig"),
    ],
)
def test_declared_encoding(declared, actual):
    ontology = read(f"\n<?xml version='1.0' encoding='{declared}'?>{XML}".encode(actual))
    assert (logical(ontology), reasons(ontology)) == (EXPECTED, [])


def test_a_declaration_that_is_probably_wrong_is_obeyed_and_reported():
    ontology = read(f'<?xml version="1.0" encoding="ISO-8859-1"?>{XML}'.encode())
    assert logical(ontology) == axioms(f"SubClassOf(<{E}KÃ¤se> :Food)")
    assert "ambiguous encoding" in reasons(ontology)[0]


@pytest.mark.parametrize("name", ["klingon", "zlib", "unicode_escape", "utf-7", "idna"])
def test_unknown_encoding(name):
    with pytest.raises(InputError, match=f"encoding '{name}' is not known"):
        parse(f'<?xml version="1.0" encoding="{name}"?>{XML}'.encode())


def test_an_undeclared_code_page_is_an_error_at_its_first_byte():
    with pytest.raises(InputError, match=r"line 2, column 3: the encoding is ambiguous.*'ä'"):
        parse(DOCUMENTS["turtle"].encode("latin-1"))


def test_obo_may_be_in_a_code_page():
    ontology = read("format-version: 1.2\n[Term]\nid: X:1\nname: Käse\n".encode("latin-1"))
    assert "Käse" in repr(ontology.axioms)
    assert "ambiguous encoding" in reasons(ontology)[0]


def test_line_ends_inside_a_long_string():
    text = TURTLE + ':a rdfs:comment """one\ntwo""" .\n'
    assert read(SAVED["crlf"](text)).axioms == read(text).axioms


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b" \n", "empty"),
        (b"<!DOCTYPE html><html><br></html>", "web page"),
        (b'<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"/>', "web page"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (b"PK\x03\x04\x14\x00", "zip archive"),
        (b"\n404: Not Found", "line 2, column 1: expected RDF/XML.* found '404: Not Found'"),
        ("<a> <b> 'é".encode()[:-1], "cut short"),
        ("<a> <b> <c> .".encode("utf-16")[:-1], "cut short"),
        (gzip.compress(XML.encode())[:-9], "gzip stream is cut short"),
        (gzip.compress(XML.encode())[:-8] + bytes(8), "gzip stream is damaged"),
    ],
)
def test_what_is_no_ontology(content, message):
    with pytest.raises(InputError, match=f"^x.owl.*{message}"):
        parse(content, "x.owl")


def test_turtle_may_be_empty():
    assert read(b"", "x.ttl").axioms == read(b"# nothing yet", "x.owl").axioms == ()
    assert reasons(read(b"", "x.ttl")) == ["a document without triples"]


def test_a_gzip_bomb_is_refused_at_its_start():
    with pytest.raises(InputError, match="expands more than the limit"):
        parse(gzip.compress(b" " * 2**22) * 20_000)


def test_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DOCUMENT_BYTES", 2**20)
    text = DOCUMENTS["turtle"].encode() + b" " * 2**20
    for name, content in (("plain.ttl", text), ("packed.ttl.gz", gzip.compress(text))):
        (tmp_path / name).write_bytes(content)
        with pytest.raises(InputError, match="larger than the limit of 1 MB"):
            load(tmp_path / name)


def test_standard_input(monkeypatch):
    packed = io.BytesIO(gzip.compress(XML.encode()))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(packed))
    ontology = load("-", "-")
    assert (logical(ontology), ontology.sources) == (EXPECTED, (("standard input", 1),))


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"absent\.ttl: there is no such file"):
        load(tmp_path / "absent.ttl")


def test_a_folder(tmp_path):
    (tmp_path / "below").mkdir()
    (tmp_path / ".git").mkdir()
    (tmp_path / "below" / "a.ttl.gz").write_bytes(SAVED["gzip"](DOCUMENTS["turtle"]))
    (tmp_path / "b.xml").write_text(XML.replace("Käse", "Bread"))
    for name in ("README.md", ".git/c.ttl", "catalog-v001.xml", "pom.xml", "package.json"):
        (tmp_path / name).write_text("not an ontology")
    assert logical(load(tmp_path)) == EXPECTED | axioms("SubClassOf(:Bread :Food)")


def test_a_folder_without_documents(tmp_path):
    with pytest.raises(InputError, match="holds no file"):
        load(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        TURTLE + "<#A> rdfs:subClassOf <../B c> .",
        rdfxml('<owl:Class rdf:ID="A"><rdfs:subClassOf rdf:resource="../B c"/></owl:Class>'),
    ],
)
def test_relative_iris_in_a_path_of_any_script(tmp_path, text):
    path = tmp_path / "мои файлы #1" / "зоо 100%.owl"
    path.parent.mkdir()
    path.write_text(text)
    (axiom,) = logical(load(path))
    assert (axiom.sub.iri, axiom.sup.iri) == (path.as_uri() + "#A", tmp_path.as_uri() + "/B c")
