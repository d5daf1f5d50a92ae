"""The W3C's SPARQL 1.0 and 1.1 suites for queries, results and updates, under simple entailment."""

import csv
import io

import pytest

from entailment.dataset import Dataset
from entailment.sparql import (
    SimpleRegime,
    Solutions,
    evaluate_query,
    evaluate_update,
    parse_query,
    parse_update,
    write_results,
)
from reasoner.errors import InputError
from tests.w3c import (
    assert_same,
    by_value,
    cases,
    expected_result,
    quads_of,
    read_quads,
    read_results,
    text_of,
)

QUERIES = "sparql10/manifest.ttl", "sparql11/manifest-sparql11-query.ttl"
RESULTS = "sparql11/manifest-sparql11-results.ttl"
UPDATES = "sparql11/manifest-sparql11-update.ttl"
ALL = (*QUERIES, UPDATES, "sparql11/syntax-fed/manifest.ttl")
VALID = "PositiveSyntaxTest", "PositiveSyntaxTest11", "PositiveUpdateSyntaxTest11"
INVALID = "NegativeSyntaxTest", "NegativeSyntaxTest11", "NegativeUpdateSyntaxTest11"

pytestmark = pytest.mark.usefixtures("shared")


# The specification fixes the type and the value of a computed number, but not its spelling (17.3
# and 17.5 defer to XPath, which has only values), and these files spell one value in several ways.
RESPELLED = {
    *("agg-sum-02", "agg-avg-02", "agg-err-02", "plus-1-corrected", "coalesce01"),
    *("cast-float", "cast-double", "cast-decimal"),
    # These expect a number of the data in another spelling, which is another term (RDF 1.1, 3.3).
    *("agg-min-02", "tsv03"),
}


def is_respelled(entry):
    return entry.term.rpartition("#")[2] in RESPELLED


def parsed(iri):
    return (parse_update if iri.endswith(".ru") else parse_query)(text_of(iri), base=iri)


def answer(entry):
    action = entry.one("mf:action")
    query, quads = parsed(action.one("qt:query").term), quads_of(action)
    if query.dataset:
        loaded = {quad[3] for quad in quads}
        for name in {*query.dataset.default, *query.dataset.named} - loaded:
            quads += read_quads(name, name)
    return query, evaluate_query(query, SimpleRegime(Dataset(quads)))


@pytest.mark.parametrize("entry", cases(*ALL, kinds=VALID))
def test_valid_syntax(entry):
    assert parsed(entry.one("mf:action").term)


@pytest.mark.parametrize("entry", cases(*ALL, kinds=INVALID))
def test_invalid_syntax(entry):
    with pytest.raises(InputError) as caught:
        parsed(entry.one("mf:action").term)
    assert caught.value.line


@pytest.mark.parametrize("entry", cases(*QUERIES, RESULTS, kinds=["QueryEvaluationTest"]))
def test_query(entry):
    query, actual = answer(entry)
    file = entry.one("mf:result").term
    expected = expected_result(file)
    if entry.one("mf:resultCardinality"):
        expected = Solutions(expected.variables, list(dict.fromkeys(expected.rows)))
    if query.form in ("SELECT", "ASK"):
        syntax = {"srj": "json", "tsv": "tsv"}.get(file[-3:], "xml")
        actual = read_results(b"".join(write_results(actual, syntax)), syntax)
    ordered = query.form == "SELECT" and bool(query.pattern.modifiers.order)
    assert_same(actual, expected, ordered, by_value if is_respelled(entry) else None)


@pytest.mark.parametrize("entry", cases(RESULTS, kinds=["CSVResultFormatTest"]))
def test_csv(entry):
    actual = b"".join(write_results(answer(entry)[1], "csv")).decode()
    texts = actual, text_of(entry.one("mf:result").term)
    assert_same(*(list(csv.reader(io.StringIO(text))) for text in texts), ordered=True)


@pytest.mark.parametrize("entry", cases(UPDATES, kinds=["UpdateEvaluationTest"]))
def test_update(entry):
    action = entry.one("mf:action")
    before = Dataset(quads_of(action))
    changes = evaluate_update(parsed(action.one("ut:request").term), SimpleRegime(before))
    assert_same(list(changes.dataset), list(dict.fromkeys(quads_of(entry.one("mf:result")))))
    assert set(changes.added) == set(changes.dataset) - set(before)
    assert set(changes.removed) == set(before) - set(changes.dataset)
