"""Entailed triples of each kind, with each choice."""

import pytest

from entailment.materialisation import KINDS
from reasoner.errors import InputError
from tests.regime.support import knowledge, lines, rows, some

PETS = """
:Kitten rdfs:subClassOf :Cat , :Pet . :Cat rdfs:subClassOf :Pet ; owl:disjointWith :Dog .
:Hound owl:equivalentClass :Dog . :Chimera rdfs:subClassOf :Cat , :Dog .
:loves a owl:ObjectProperty ; rdfs:subPropertyOf :likes ; owl:propertyDisjointWith :fears .
:nickname a owl:DatatypeProperty ; rdfs:subPropertyOf :name .
:tom a :Kitten ; owl:sameAs :thomas ; :loves :rex . :rex :nickname "R" ; rdfs:label "Rex" .
"""
SIGNS = {
    "<": "rdfs:subClassOf",
    "=": "owl:equivalentClass",
    "<<": "rdfs:subPropertyOf",
    "!": "owl:disjointWith",
    "!!": "owl:propertyDisjointWith",
    "a": "rdf:type",
}


def triples(text):
    return sorted(" ".join(SIGNS.get(word, word) for word in row.split()) for row in rows(text))


def materialized(kb, include, **choices):
    return lines(quad[:3] for quad in kb.snapshot.materialize(include, **choices))


@pytest.fixture(scope="module")
def pets():
    return knowledge(PETS)


@pytest.mark.parametrize(
    ("kind", "every", "direct"),
    [
        (
            "classes",
            "Kitten < Cat, Kitten < Pet, Cat < Pet, Chimera = owl:Nothing,"
            " Dog = Hound, Hound = Dog, Dog < Hound, Hound < Dog",
            "Kitten < Cat, Cat < Pet, Chimera = owl:Nothing, Hound = Dog",
        ),
        ("properties", "loves << likes, nickname << name", None),
        (
            "equivalences",
            "Dog = Hound, Hound = Dog, Chimera = owl:Nothing",
            "Hound = Dog, Chimera = owl:Nothing",
        ),
        (
            "disjointness",
            "Cat ! Dog, Cat ! Hound, Dog ! Cat, Hound ! Cat, loves !! fears, fears !! loves,"
            " Kitten ! Dog, Kitten ! Hound, Dog ! Kitten, Hound ! Kitten",
            "Cat ! Dog, Cat ! Hound, Dog ! Cat, Hound ! Cat, loves !! fears, fears !! loves",
        ),
        (
            "types",
            "tom a Kitten, tom a Cat, tom a Pet, thomas a Kitten, thomas a Cat, thomas a Pet",
            "tom a Kitten, thomas a Kitten",
        ),
        ("object-values", "tom loves rex, tom likes rex, thomas loves rex, thomas likes rex", None),
        ("data-values", "rex nickname R, rex name R", None),
        ("same-as", "tom owl:sameAs thomas, thomas owl:sameAs tom", None),
    ],
)
def test_each_kind_has_its_triples(pets, kind, every, direct):
    assert materialized(pets, [kind]) == triples(every)
    assert materialized(pets, [kind], direct=True) == triples(direct or every)


def test_trivial_triples_come_only_when_asked_for(pets):
    more = set(materialized(pets, KINDS, trivial=True)) - set(materialized(pets, KINDS))
    assert more > set(
        triples("""Pet < owl:Thing, Cat < Cat, owl:Nothing < Cat, Chimera < Cat, Chimera ! Pet,
            rex a owl:Thing, rex owl:sameAs rex, likes << owl:topObjectProperty""")
    )


def test_the_input_can_be_left_out_or_merged_in(pets):
    asserted = set(lines(pets.snapshot.dataset.triples()))
    plain = set(materialized(pets, KINDS))
    assert set(materialized(pets, KINDS, inferred_only=True)) == plain - asserted != plain
    assert set(materialized(pets, KINDS, merge=True)) == plain | asserted != plain


def test_the_triples_go_into_the_named_graph_and_other_graphs_stay():
    kb = knowledge(":A rdfs:subClassOf :B . :g { :a :p :b }")
    quads = kb.snapshot.materialize(merge=True, graph="http://example.org/out")
    assert lines(quads) == ["A rdfs:subClassOf B out", "a p b g"]
    assert len(kb.materialize(merge=True, graph="http://example.org/out")) == 1


def test_an_edit_changes_only_its_own_lines_even_among_blank_nodes():
    kept = f":A rdfs:subClassOf {some(':r', some(':r', ':B'))} . :a :p [] , [] ."
    edited = f":C rdfs:subClassOf {some(':r', ':B')} . {kept}"
    before, after = (knowledge(text).snapshot.materialize(merge=True) for text in (kept, edited))
    assert len(before) == 9
    assert [quad for quad in after if quad in before] == before


@pytest.mark.parametrize(
    "choices", [{"include": ["colours"]}, {"inferred_only": True, "merge": True}]
)
def test_a_bad_choice_is_an_error(pets, choices):
    with pytest.raises(InputError):
        pets.materialize(**choices)
