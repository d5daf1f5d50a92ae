"""Trees and the names in them."""

from endpoint.cli.names import Names
from endpoint.cli.tree import DRAWN, PLAIN, tree_lines
from reasoner import owl
from reasoner.hierarchy import Hierarchy
from reasoner.owl.vocabulary import RDFS


def named(name):
    return owl.Class(f"http://example.org/{name}")


def lines(subsumers, guides=PLAIN):
    subsumers = {named(name): list(map(named, above)) for name, above in subsumers.items()}
    hierarchy = Hierarchy.from_subsumers(subsumers, owl.OWL_THING, owl.OWL_NOTHING)
    return list(tree_lines(hierarchy, Names(owl.Ontology(), hierarchy, iris=False), guides))


def test_a_class_with_two_parents_lists_its_children_once():
    assert lines({"A": "", "B": "", "C": "AB", "D": "ABC", "E": "AB"}, DRAWN) == [
        "owl:Thing",
        "├─ A",
        "│  ├─ C",
        "│  │  └─ D",
        "│  └─ E",
        "└─ B",
        "   ├─ C ...",
        "   └─ E",
    ]


def test_a_ladder_of_diamonds_takes_a_line_a_link():
    levels = [[f"L{depth}", f"R{depth}"] for depth in range(40)]
    above = [[name for level in levels[:depth] for name in level] for depth in range(40)]
    tree = lines({name: above[depth] for depth, level in enumerate(levels) for name in level})
    assert len(tree) == 1 + 2 + 4 * 39


def test_an_empty_ontology():
    assert lines({}) == ["owl:Thing"]


def test_names():
    def label(entity, text, language=""):
        property = owl.AnnotationProperty(RDFS + "label")
        return owl.AnnotationAssertion(property, entity.iri, owl.Literal(text, language=language))

    entities = list(map(named, ["GO_01", "IceCream", "a#Twin", "b#Twin", "folder/"]))
    labels = [label(entities[0], "Zelle", "de"), label(entities[0], "living\ncell", "en-GB")]
    ontology = owl.Ontology([*labels, label(entities[1], "ice cream")])
    whole = [f"<{entity.iri}>" for entity in entities]
    short = ['GO_01 "living cell"', "IceCream", *whole[2:4], "folder"]
    assert list(map(Names(ontology, entities, iris=False), entities)) == short
    assert list(map(Names(ontology, entities, iris=True), entities)) == whole
