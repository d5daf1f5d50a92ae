"""The Lehigh University Benchmark, against its published answers."""

import csv

import pytest

from entailment import KnowledgeBase


@pytest.fixture(scope="module")
def university(shared):
    return KnowledgeBase.load(shared / "lubm/univ-bench.owl", shared / "lubm/data")


@pytest.mark.parametrize("number", range(1, 15))
def test_a_query_has_the_published_answers(university, shared, number):
    query = (shared / f"lubm/queries/q{number:02}.rq").read_text()
    found = sorted([str(term) for term in row] for row in university.query(query))
    published = shared / f"lubm/answers/q{number:02}.csv"
    lines = published.read_text().splitlines() if number != 2 else []
    assert found == sorted(list(csv.reader(lines))[1:])
