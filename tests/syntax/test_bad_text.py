"""Damaged, deep and long documents in the syntaxes of OWL: a located error, or a result."""

import io
import random
import re
from pathlib import Path

import pytest

from reasoner import owl
from reasoner.budget import Budget
from reasoner.errors import InputError, LimitError
from reasoner.syntax import functional, krss, manchester, obo, owlxml
from reasoner.syntax.limits import MAX_NESTING
from tests.syntax.shorthand import logical

SAMPLES = Path(__file__).with_name("samples")
EVERYTHING = functional.read((SAMPLES / "everything.ofn").read_text())
WRITTEN = [functional, owlxml, manchester]
ODD = [*"()[]{}<>\"'\\#!|:,?@^=\n\r\t\0²é", "", "9" * 5000, "http://[", "_:", "nil"]


def name(syntax):
    return syntax.__name__.rpartition(".")[2]


def written(syntax, ontology):
    syntax.write(ontology, stream := io.StringIO())
    return stream.getvalue()


def sample(syntax):
    if syntax in WRITTEN:
        return written(syntax, EVERYTHING)
    return (SAMPLES / f"everything.{name(syntax)}").read_text()


def mutants(text, count):
    """Words and marks dropped, swapped for others and put in, and sometimes the end cut off."""
    rng, pieces = random.Random(1), re.findall(r"\w+:?\s*|.", text, re.DOTALL)
    for _ in range(count):
        changed = list(pieces)
        for _ in range(rng.choice([1, 1, 2, 4])):
            at = rng.randrange(len(changed) + 1)
            changed[at : at + rng.choice([0, 1, 1, 3])] = [rng.choice(rng.choice([pieces, ODD]))]
        yield "".join(changed[: at + 1] if rng.random() < 0.15 else changed)


@pytest.mark.parametrize("count", [600, pytest.param(20_000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("syntax", [*WRITTEN, obo, krss], ids=name)
def test_mutants_are_read_or_refused_with_a_place(syntax, count):
    refused = 0
    for text in mutants(sample(syntax), count):
        try:
            syntax.read(text, "mutant", "http://example.org/base")
        except InputError as error:
            assert (error.source, error.line > 0, error.column > 0) == ("mutant", True, True), text
            refused += 1
    assert 0 < refused < count


@pytest.mark.parametrize("count", [60, pytest.param(3000, marks=pytest.mark.slow)])
def test_mutants_of_single_axioms(count):
    names, refused = manchester.Names(EVERYTHING), 0
    for axiom in EVERYTHING:
        for text in mutants(manchester.render(axiom, names), count):
            try:
                manchester.read_axiom(text, names)
            except InputError:
                refused += 1
    assert 0 < refused < count * len(EVERYTHING)


@pytest.mark.parametrize("syntax", [functional, owlxml], ids=name)
def test_every_cut_is_an_error(syntax):
    text = sample(syntax).rstrip()
    for end in range(0, len(text), 7):
        with pytest.raises(InputError):
            syntax.read(text[:end])


@pytest.mark.parametrize("syntax", [*WRITTEN, obo, krss], ids=name)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_line_ends_do_not_matter(syntax, line_end):
    text = sample(syntax)
    assert syntax.read(text.replace("\n", line_end)).axioms == syntax.read(text).axioms


def nested(syntax, depth):
    if syntax is krss:
        return f"(implies A {'(some r ' * depth}B{')' * depth})"
    expression = owl.Class("urn:B")
    for _ in range(depth):
        expression = owl.ObjectSomeValuesFrom(owl.ObjectProperty("urn:r"), expression)
    return written(syntax, owl.Ontology([owl.SubClassOf(owl.Class("urn:A"), expression)]))


@pytest.mark.parametrize("syntax", [*WRITTEN, krss], ids=name)
def test_nesting(syntax):
    (axiom,) = logical(syntax.read(nested(syntax, MAX_NESTING - 1)))
    found = sum(isinstance(part, owl.ObjectSomeValuesFrom) for part in axiom.walk())
    assert found == MAX_NESTING - 1
    with pytest.raises(InputError, match=f"nested more than {MAX_NESTING} deep"):
        syntax.read(nested(syntax, MAX_NESTING))


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        (manchester, "Class: A SubClassOf: " + "(" * 100_000),
        (manchester, "Class: A SubClassOf: " + "not " * 100_000),
        (manchester, "Class: A SubClassOf: " + "not not (" * 100_000),
        (manchester, "Class: A " + "Annotations: " * 100_000),
        (functional, "Ontology(" + "Annotation(" * 100_000),
        (krss, "(" * 100_000),
    ],
    ids=range(6),
)
def test_endless_openings(syntax, text):
    with pytest.raises(InputError, match="nested more than"):
        syntax.read(text)


@pytest.mark.parametrize("syntax", WRITTEN, ids=name)
def test_a_long_list(syntax):
    members = owl.ObjectOneOf(owl.NamedIndividual(f"urn:i{n}") for n in range(100_000))
    axiom = owl.SubClassOf(owl.Class("urn:A"), members)
    assert logical(syntax.read(written(syntax, owl.Ontology([axiom])))) == {axiom}


@pytest.mark.parametrize("syntax", [*WRITTEN, obo, krss], ids=name)
def test_reading_stops_when_cancelled(syntax):
    text = sample(syntax)
    if syntax is functional:
        text = text.rstrip()[:-1] + "SubClassOf(:A :B)" * 10_000 + ")"
    with Budget() as budget, pytest.raises(LimitError):
        budget.cancel()
        syntax.read(text)
