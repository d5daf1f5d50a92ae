"""Description graphs."""

import pytest

from reasoner import Reasoner, owl
from reasoner.errors import InputError, UnsupportedError
from tests.core.support import axiom, cases, check, entity, reasoner, without


def graph(name, vertices, edges, main):
    """Vertices count from 1, and an edge is `r 1 2`."""
    nodes = (f"NodeAssertion(:{label} {i})" for i, label in enumerate(vertices.split(), 1))
    links = (f"EdgeAssertion(:{edge.strip()})" for edge in edges.split(","))
    return (
        f"DescriptionGraph(:{name} Nodes({' '.join(nodes)}) Edges({' '.join(links)})"
        f" MainClasses({' '.join(':' + label for label in main.split())}))"
    )


DIAMOND = graph("diamond", "A B C D", "u 1 2, u 1 3, v 2 4, v 3 4", "A")
RING = graph("ring", "A A A", "u 1 2, u 2 3, u 3 1", "A")
JOINED = "u(?x, ?y), u(?x, ?z), B(?y), C(?z), v(?y, ?w), v(?z, ?w) -> J(?x)"


@cases(f"""
    # both paths lead to one vertex
    {DIAMOND}
    ⊨ A and u only (not B or v only X) SubClassOf u some (C and v some X)
    ⊭ B SubClassOf v some D
    # a tree does not say so
    A SubClassOf u some (B and v some D) and u some (C and v some D)
    ⊭ A and u only (not B or v only X) SubClassOf u some (C and v some X)
    # a graph rule sees the shape
    {DIAMOND}; {JOINED}; E SubClassOf r some A; r some J SubClassOf F
    ⊨ A SubClassOf J; E SubClassOf F
    ⊭ J SubClassOf A
    # a graph rule does not see a shape that is absent
    {graph("fork", "A B C D D", "u 1 2, u 1 3, v 2 4, v 3 5", "A")}; {JOINED}
    ⊭ A SubClassOf J
    # graph rules derive edges for one another
    {DIAMOND}; u(?x, ?y), v(?y, ?z) -> u(?x, ?z); u(?x, ?y), D(?y) -> J(?x)
    ⊨ A SubClassOf J; A SubClassOf u some D
    # a graph rule applies to assertions
    {DIAMOND}; {JOINED}; a u b; a u c; b Type B; c Type C; b v _:x; c v _:x
    ⊨ a Type J
    ⊭ a Type A
    # a graph rule and cases
    {DIAMOND}; D SubClassOf X or Y; v(?x, ?y), X(?y) -> Z(?x); v(?x, ?y), Y(?y) -> Z(?x)
    u(?x, ?y), Z(?y) -> J(?x)
    ⊨ A SubClassOf J
    # an empty vertex empties the main class
    {DIAMOND}; D SubClassOf r some X and r only Y; X DisjointWith Y
    ⊨ A SubClassOf Nothing
    ⊭ B SubClassOf Nothing
    # a main class at several vertices
    {RING}; u(?x, ?y), u(?y, ?z), u(?z, ?x) -> J(?x); a Type A
    ⊨ A SubClassOf J; a Type u some (u some (u value a))
    ⊭ a u a
    # the vertices of an instance differ
    {DIAMOND}; B SubClassOf {{o}}; C SubClassOf {{o}}
    ⊨ A SubClassOf Nothing
    # instances that share a vertex are one
    {DIAMOND}; D SubClassOf {{o}}; a Type A; b Type A
    ⊨ a SameAs b
    # a vertex is the main class of another graph
    {DIAMOND}; {graph("part", "D E", "w 1 2, w 2 1", "D")}
    u(?x, ?y), v(?y, ?z), w(?z, ?e), w(?e, ?z) -> J(?x)
    ⊨ A SubClassOf J
    # ordinary properties may lead from graph to graph without end
    {DIAMOND}; {JOINED}; D SubClassOf r some A; a Type A; r some J SubClassOf K
    ⊨ a Type u some (v some K)
    ⊭ a Type K
    # a graph rule reaches a clash far down such a chain
    {DIAMOND}; D SubClassOf r some A; u(?x, ?y), v(?y, ?z), K1(?z) -> J1(?x)
    u(?x, ?y), v(?y, ?z), K2(?z) -> J2(?x); u(?x, ?y), v(?y, ?z), K3(?z) -> J3(?x)
    r some A SubClassOf K1; r some J1 SubClassOf K2; r some J2 SubClassOf K3; a Type A and not J3
    ⊨ false
    # a rule with an ordinary property is DL-safe
    {DIAMOND}; u(?x, ?y) -> r(?x, ?y); a Type A; b u c
    ⊨ b r c
    ⊭ a Type r some B
""")
def test_entailments(case):
    check(case)


def test_a_graph_built_in_python_is_the_one_in_the_file():
    a, u = entity("A"), entity("u")
    ring = owl.DescriptionGraph(axiom(RING).iri, [a] * 3, [(u, 0, 1), (u, 1, 2), (u, 2, 0)], [a])
    assert ring == axiom(RING)
    assert Reasoner([ring]).entails(axiom("A SubClassOf u some (u some A)"))


REFUSED = {
    "X SubClassOf u some Y": "may occur only in graphs, property atoms and assertions",
    "Transitive: u": "may occur only in graphs, property atoms and assertions",
    "r SubPropertyOf v": "may occur only in graphs, property atoms and assertions",
    "X HasKey u": "may occur only in graphs, property atoms and assertions",
    "a Type u max 1": "cannot be in a cardinality restriction",
    "u(?x, ?y) -> (u some X)(?y)": "property of a description graph",
    "(u only X)(?x) -> Y(?x)": "property of a description graph",
    "u(?x, ?y) -> SameAs(?x, ?y)": "cannot speak of equality",
    "u(?x, ?y), X(?z) -> u(?x, ?z)": "must connect all its variables",
    graph("back", "D A", "w 1 2", "D"): "must be acyclic",
    graph("headless", "X Y", "w 1 2", "Z"): "labels none of its vertices",
}


@pytest.mark.parametrize("offender", REFUSED)
def test_what_breaks_the_conditions_is_refused_or_set_aside(offender):
    text = f"{DIAMOND}; {JOINED}; {offender}"
    with pytest.raises(InputError, match=REFUSED[offender]):
        reasoner(text)
    lenient = reasoner(text, without(lenient=True))
    assert axiom(offender) not in lenient.axioms
    assert len(lenient.omissions) == 1
    assert lenient.entails(axiom("A SubClassOf J"))


def test_a_cycle_that_only_reasoning_shows_is_refused_when_it_is_met():
    text = f"{DIAMOND}; {graph('back', 'X Y', 'w 1 2', 'X')}; D SubClassOf X; Y SubClassOf A"
    with pytest.raises(UnsupportedError, match="must be acyclic"):
        reasoner(text).class_hierarchy()


def test_an_edge_must_end_at_a_vertex():
    loose = owl.DescriptionGraph("urn:loose", [entity("A")], [(entity("u"), 0, 1)], [])
    with pytest.raises(InputError, match="ends at no vertex"):
        Reasoner([loose])
