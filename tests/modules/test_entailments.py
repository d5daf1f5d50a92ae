"""A module keeps the entailments over its signature."""

import random
from itertools import product

import pytest

from reasoner import Reasoner, load, owl
from reasoner.modules import ModuleExtractor
from tests.differential.facts import candidates
from tests.differential.generator import FLAVOURS, shown
from tests.modules.support import CORPUS, classes_of, expressions_over, sparse

METHODS = ["bottom", "top", "star"]


def questions_over(terms, rng):
    expressions = classes_of(map(owl.Declaration, terms)) + expressions_over(terms, rng, 3)
    subsumptions = [owl.SubClassOf(*pair) for pair in product(expressions, repeat=2)]
    return candidates([owl.Declaration(term) for term in terms]) + subsumptions


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_random_modules(flavour):
    rng, entailed, proper = random.Random(0), 0, 0
    for seed in range(15):
        ontology = sparse(flavour, seed)
        whole, extractor = Reasoner(ontology), ModuleExtractor(ontology)
        terms = rng.sample(owl.signature(ontology), 5)
        questions = questions_over(terms, rng)
        expected = [whole.entails(question) for question in questions]
        entailed += sum(expected)
        for method in METHODS:
            module = extractor.module(terms, method)
            proper += len(module) < len(ontology)
            found = list(map(Reasoner(module).entails, questions))
            assert found == expected, (seed, method, terms, shown(ontology))
    assert entailed > 100
    assert proper > 15


@pytest.mark.parametrize("name", CORPUS)
def test_modules_of_real_ontologies(shared, name):
    ontology = load(shared / "ontologies" / CORPUS[name])
    whole, extractor = Reasoner(ontology).class_hierarchy(), ModuleExtractor(ontology)
    empty = whole.equivalents(owl.OWL_NOTHING)
    rng = random.Random(0)
    for _ in range(3):
        term = rng.choice([name for name in classes_of(ontology) if whole.ancestors(name)])
        terms = [term, *rng.sample(classes_of(ontology), 3)]
        terms.append(min(whole.ancestors(term), key=lambda above: above.iri))
        parts = {
            m: Reasoner(extractor.annotated_module(terms, m)).class_hierarchy() for m in METHODS
        }
        for part, (upper, lower) in product(parts.values(), product(terms, repeat=2)):
            assert part.subsumes(upper, lower) == whole.subsumes(upper, lower)
        for term in set(terms) - empty - whole.equivalents(owl.OWL_THING):
            assert parts["bottom"].ancestors(term) == whole.ancestors(term)
            assert parts["top"].descendants(term) == whole.descendants(term)
