"""Each example query has its answers, whether the reasoner takes the zoo whole or by modules."""

import pytest

from entailment import KnowledgeBase
from queries import ONTOLOGY, example_queries
from tests.queries.expected import EXPECTED, short


@pytest.fixture(scope="module", params=[False, True], ids=["whole", "lazy"])
def zoo(request):
    return KnowledgeBase.load(ONTOLOGY, lazy=request.param)


@pytest.mark.parametrize("name", example_queries())
def test_an_example_has_its_answers(zoo, name):
    result = zoo.query(example_queries()[name])
    if result.type == "ASK":
        assert result.askAnswer is EXPECTED[name]
    else:
        rows = [tuple(map(short, row)) for row in result]
        assert (rows if result.type == "SELECT" else set(rows)) == EXPECTED[name]


def test_nothing_of_the_zoo_is_set_aside(zoo):
    assert zoo.snapshot.prepare()
    assert zoo.snapshot.omissions == []
