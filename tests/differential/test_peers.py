"""How the peers' output is read, and how a peer that stalls is stopped."""

import sys

from reasoner import owl
from reasoner.owl.vocabulary import RDF, RDFS
from tests.differential.facts import INCONSISTENT
from tests.differential.peers import Answer, log_of

A, B, C, D = (owl.Class(f"http://example.org/{name}") for name in "ABCD")
THING, NOTHING = owl.OWL_THING, owl.OWL_NOTHING
ONE = owl.NamedIndividual("http://example.org/one")


def links(*pairs, predicate=RDFS + "subClassOf"):
    return "".join(f"<{lower.iri}> <{predicate}> <{upper.iri}> .\n" for lower, upper in pairs)


def test_direct_links_are_closed_with_the_top_and_the_bottom():
    text = links((A, B), (THING, C), (D, NOTHING)) + links((ONE, A), predicate=RDF + "type")
    true = [owl.SubClassOf(*pair) for pair in [(A, B), (A, C), (D, A), (D, NOTHING)]]
    true += [owl.ClassAssertion(B, ONE), owl.ClassAssertion(C, ONE)]
    false = [owl.SubClassOf(B, A), owl.SubClassOf(A, NOTHING), owl.ClassAssertion(D, ONE)]
    assert Answer(text).confirmed(true + false) == set(true)


def test_inconsistency():
    assert Answer(links((THING, NOTHING))).confirmed([]) == INCONSISTENT


def test_a_peer_that_spins_or_sleeps_is_stopped():
    for stall in "while True: pass", "import time; time.sleep(1000)":
        program = f"import os; os.write(2, b'first file')\n{stall}"
        assert log_of([sys.executable, "-c", program], limit=0.5, start_up=0) == "first file"
