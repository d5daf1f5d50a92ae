"""The index and the decomposition against their definitions."""

import random

import pytest

from reasoner import owl
from reasoner.errors import InputError
from reasoner.modules import AtomicDecomposition, ModuleExtractor
from tests.modules.support import axioms, naive_module, named, random_ontologies


def logical(module):
    return [each for each in module if owl.is_logical(each)]


def test_the_index_finds_the_modules_of_the_definition():
    rng = random.Random(0)
    for ontology in random_ontologies(10):
        extractor, entities = ModuleExtractor(ontology), owl.signature(ontology)
        for size in range(4):
            terms = rng.sample(entities, size)
            assert logical(extractor.module(terms)) == naive_module(ontology, terms)
            assert logical(extractor.module(terms, "top")) == naive_module(ontology, terms, True)
            star, larger = ontology, None
            while star != larger:
                star, larger = naive_module(naive_module(star, terms), terms, True), star
            assert logical(extractor.module(terms, "star")) == star


def test_the_atoms_are_those_of_the_definition():
    for ontology in random_ontologies(10):
        ontology = list(dict.fromkeys(ontology))
        decomposition, extractor = AtomicDecomposition(ontology), ModuleExtractor(ontology)
        module = {a: frozenset(logical(extractor.module(owl.signature([a])))) for a in ontology}
        assert decomposition.tautologies == [a for a in ontology if a not in module[a]]
        atoms = decomposition.atoms
        assert {atom.axioms for atom in atoms} == {
            tuple(b for b in ontology if b in module[b] and module[b] == module[a])
            for a in ontology
            if a in module[a]
        }
        below = {x: {y for y in atoms if module[y.axioms[0]] < module[x.axioms[0]]} for x in atoms}
        for position, atom in enumerate(atoms):
            assert below[atom] <= set(atoms[:position])
            assert set(atom.dependencies) == below[atom].difference(*map(below.get, below[atom]))
            assert set(atom.dependents) == {x for x in atoms if atom in x.dependencies}
            lower = owl.signature(a for other in below[atom] for a in other.axioms)
            assert atom.label == set(owl.signature(atom.axioms)) - set(lower)
            assert set(logical(atom.module())) == module[atom.axioms[0]]
        entities = owl.signature(ontology)
        uses = {e: {e, *owl.signature(logical(extractor.module([e])))} for e in entities}
        for entity in entities:
            assert decomposition.atoms_labelled(entity) == [x for x in atoms if entity in x.label]
            dependent = {other for other in entities if entity in uses[other]}
            assert set(decomposition.dependent_names([entity])) == dependent
            parts = {a for atom in decomposition.atoms_for([entity]) for a in atom.axioms}
            assert parts == set(logical(decomposition.module([entity])))


def test_a_name_may_label_several_atoms():
    ontology = axioms("SubClassOf(:A :C) SubClassOf(:B :C) SubClassOf(:D :A)")
    labelled = AtomicDecomposition(ontology).atoms_labelled(*named("C"))
    assert {atom.axioms for atom in labelled} == {(ontology[0],), (ontology[1],)}


def test_a_signature_may_need_more_than_the_modules_of_its_names():
    ontology = axioms("SubClassOf(ObjectIntersectionOf(:A :B) :C)")
    decomposition = AtomicDecomposition(ontology)
    assert decomposition.module(named("A")) == decomposition.module(named("B")) == []
    assert decomposition.module(named("A B")) == ontology


def test_a_long_chain_needs_no_recursion():
    classes = [owl.Class(f"urn:c{i}") for i in range(20_000)]
    decomposition = AtomicDecomposition(map(owl.SubClassOf, classes, classes[1:]))
    assert len(decomposition.atoms) == len(decomposition.module([classes[0]])) == 19_999


def test_an_iri_stands_for_all_its_entities():
    ontology = axioms("SubClassOf(:A :B) FunctionalObjectProperty(:A) SubClassOf(:C :D)")
    assert ModuleExtractor(ontology).module([named("A")[0].iri]) == ontology[:2]


def test_a_module_with_a_key_declares_the_individuals_that_it_applies_to():
    key, _, declaration = ontology = axioms(
        "HasKey(:A (:r) ()) SubClassOf(:B :C) Declaration(NamedIndividual(:a))"
    )
    assert ModuleExtractor(ontology).module(named("A r")) == [key, declaration]


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="use bottom, top or star"):
        ModuleExtractor([]).module([], "bot")
