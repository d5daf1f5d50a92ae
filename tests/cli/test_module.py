"""module."""

import pytest

from reasoner import load, owl
from tests.support import eremite

OBO = "http://purl.obolibrary.org/obo/"
TERMS = """format-version: 1.4
ontology: x

[Term]
id: X:1
name: animal

[Term]
id: X:2
name: big cat
def: "A cat that roars." [ISBN:1]
is_a: X:1

[Term]
id: X:3
name: lion
is_a: X:2

[Term]
id: X:4
name: plant
"""


@pytest.fixture
def extract(tmp_path):
    (tmp_path / "x.obo").write_text(TERMS)

    def run(*words, terms=None, output="out.ofn"):
        if terms is not None:
            (tmp_path / "terms.txt").write_bytes(terms)
            words = (*words, "--term-file", tmp_path / "terms.txt")
        done = eremite("module", tmp_path / "x.obo", *words, "-o", tmp_path / output)
        assert done.stdout == ""
        return done, load(tmp_path / output) if done.returncode == 0 else None

    return run


def numbers(module):
    names = [name for name in owl.signature(module) if isinstance(name, owl.Class)]
    return "".join(sorted(name.iri.removeprefix(OBO + "X_") for name in names))


@pytest.mark.parametrize("term", [OBO + "X_2", f"<{OBO}X_2>", "X:2", "X_2", "big cat"])
def test_the_ways_to_name_a_term(extract, term):
    assert numbers(extract("--term", term)[1]) == "12"


@pytest.mark.parametrize(
    ("method", "kept"), [("bottom", "124"), ("BOT", "124"), ("top", "234"), ("STAR", "24")]
)
def test_the_methods(extract, method, kept):
    assert numbers(extract("--term", "X:2", "plant", "--method", method)[1]) == kept


def test_the_names_of_a_module_keep_their_annotations(extract, tmp_path):
    done, module = extract("-t", "X:2", "--output-iri", "urn:part", output="out.ttl")
    assert "1 of 2 logical axioms" in done.stderr
    assert module.iri == "urn:part"

    def remarks(ontology, *terms):
        notes = [each for each in ontology if isinstance(each, owl.AnnotationAssertion)]
        return {each for each in notes if each.subject in [OBO + term for term in terms]}

    expected = remarks(load(tmp_path / "x.obo"), "X_1", "X_2", "IAO_0000115")
    assert remarks(module, "X_1", "X_2", "X_3", "IAO_0000115") == expected
    assert any(each.annotations for each in expected)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_term_file(extract, encoding):
    text = "# wanted\r\n\r\nX:2 # big cat\r\n  plant\r\nY:9\r\n"
    done, module = extract(terms=text.encode(encoding))
    assert numbers(module) == "124"
    assert "term not in the ontology: Y:9" in done.stderr


@pytest.mark.parametrize(
    ("words", "settings", "message"),
    [
        (["--term", "lino"], {}, "did you mean"),
        ([], {"terms": b"\nY:9\n"}, "terms.txt, line 2: nothing is called"),
        ([], {"terms": b"# none\n"}, "there is no term"),
        (["--term-file", "absent.txt"], {}, "no such file"),
        (["--term", "lion", "--method", "mireot"], {}, "invalid choice"),
        (["--term", "lion", "--output-iri", "no iri"], {}, "IRI"),
        (["--term", "lion"], {"output": "out.pdf"}, "out.pdf"),
    ],
)
def test_bad_input_writes_nothing(extract, tmp_path, words, settings, message):
    done, _ = extract(*words, **settings)
    assert done.returncode == 2
    assert message in done.stderr
    assert not list(tmp_path.glob("out*"))
