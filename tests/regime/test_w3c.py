"""The W3C's tests of the OWL 2 Direct Semantics and RDFS entailment regimes."""

import pytest

from entailment import KnowledgeBase
from entailment.sparql import parse_query
from tests.w3c import assert_same, cases, expected_result, path_of, text_of

REGIMES = {"owl": "OWL-Direct", "rdfs": "RDFS"}


def applies(entry, entailment):
    action = entry.one("mf:action")
    listed = [*action.members("sd:entailmentRegime"), action.one("sd:entailmentRegime")]
    return f"http://www.w3.org/ns/entailment/{REGIMES[entailment]}" in [r.term for r in listed]


CASES = [
    pytest.param(entailment, case.values[0], id=f"{entailment}-{case.id}")
    for case in filter(None, cases("sparql11/entailment/manifest.ttl"))
    for entailment in REGIMES
    if applies(case.values[0], entailment)
]


def test_the_manifest_gives_all_tests(shared):
    regimes = [case.values[0] for case in CASES]
    assert (regimes.count("owl"), regimes.count("rdfs")) == (47, 36)


@pytest.mark.parametrize(("entailment", "entry"), CASES)
def test_a_query_has_the_expected_answers(shared, entailment, entry):
    action = entry.one("mf:action")
    kb = KnowledgeBase.load(*(path_of(data.term) for data in action.all("qt:data")))
    query = action.one("qt:query").term
    result = kb.snapshot.evaluate(parse_query(text_of(query), base=query), entailment)
    assert_same(result, expected_result(entry.one("mf:result").term))
