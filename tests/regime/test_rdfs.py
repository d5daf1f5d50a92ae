"""The RDFS regime, against its rules applied one triple at a time."""

import random

import pytest

from entailment import Snapshot
from reasoner.owl import Literal
from reasoner.owl.vocabulary import RDF, RDFS
from tests.regime.support import answers, knowledge, rows

TYPE, PROPERTY = RDF + "type", RDF + "Property"
BELOW, REFINES = RDFS + "subClassOf", RDFS + "subPropertyOf"
DOMAIN, RANGE, CLASS, RESOURCE = (RDFS + n for n in ("domain", "range", "Class", "Resource"))
BY_TYPE = {
    CLASS: (BELOW, RESOURCE),
    RDFS + "Datatype": (BELOW, RDFS + "Literal"),
    RDFS + "ContainerMembershipProperty": (REFINES, RDFS + "member"),
}


def consequences(triples):
    about = {}
    for s, p, o in triples:
        about.setdefault((s, p), []).append(o)
    for s, p, o in triples:
        yield from [(p, TYPE, PROPERTY), (s, TYPE, RESOURCE), (o, TYPE, RESOURCE)]
        yield from ((s, TYPE, c) for c in about.get((p, DOMAIN), ()))
        yield from ((o, TYPE, c) for c in about.get((p, RANGE), ()))
        yield from ((s, q, o) for q in about.get((p, REFINES), ()))
        if isinstance(o, Literal):
            yield o, TYPE, RDFS + "Literal"
        if p in (BELOW, REFINES):
            yield from ((s, p, upper) for upper in about.get((o, p), ()))
        if p == TYPE:
            yield from ((s, TYPE, upper) for upper in about.get((o, BELOW), ()))
            yield from [(s, *BY_TYPE[o])] if o in BY_TYPE else []
            yield from [(s, BELOW if o == CLASS else REFINES, s)] if o in (CLASS, PROPERTY) else []


def entailed(triples):
    snapshot = Snapshot([(*triple, None) for triple in triples])
    return set(snapshot.evaluate("SELECT * { ?s ?p ?o }", "rdfs").rows)


@pytest.mark.parametrize("seed", range(25))
def test_the_closure_is_that_of_the_rules(seed):
    rng = random.Random(seed)
    predicates = [TYPE, BELOW, REFINES, DOMAIN, RANGE, "urn:x:p", "urn:x:q"]
    nodes = [*predicates, *BY_TYPE, *["urn:x:a", "urn:x:b", "urn:x:p", "urn:x:q", "_:n"] * 4]
    values = [*nodes, Literal("v")]
    given = [(rng.choice(nodes), rng.choice(predicates), rng.choice(values)) for _ in range(8)]
    closure = entailed([]) | set(given)
    while not (more := set(consequences(closure))) <= closure:
        closure |= more
    legal = {t for t in closure if isinstance(t[0], str) and str(t[1]).startswith(("http", "urn"))}
    assert entailed(given) == legal


def test_the_axiomatic_triples_hold_of_an_empty_graph():
    assert answers(knowledge(""), "rdf:Bag rdfs:subClassOf ?c", "rdfs") == rows(
        "rdf:Bag, rdfs:Container, rdfs:Resource"
    )


def test_only_the_membership_properties_in_use_are_answers():
    kb = knowledge(":bag rdf:_7 :apple .")
    assert answers(kb, "?p a rdfs:ContainerMembershipProperty", "rdfs") == ["rdf:_7"]
    assert answers(kb, ":bag rdfs:member ?x", "rdfs") == ["apple"]


def test_owl_means_nothing_here():
    kb = knowledge(":A owl:equivalentClass :B . :a a :A .")
    assert answers(kb, "?x a :B", "rdfs") == []
