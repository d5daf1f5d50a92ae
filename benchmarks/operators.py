"""SPARQL's operators under simple entailment, beside Oxigraph, on LUBM(1). It takes about 20 s."""

import time
from collections.abc import Callable
from functools import partial

import pyoxigraph

from benchmarks.timing import SHARED, figure, markdown
from entailment.dataset import Dataset
from entailment.sparql import SimpleRegime, Solutions, evaluate_query, parse_query
from reasoner.syntax.loading import read_documents

RUNS = 5
PROLOGUE = "PREFIX : <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#> "
QUERIES = {
    "One lookup": "SELECT ?n { <http://www.University0.edu> :name ?n }",
    "Triangle": "SELECT * { ?x :advisor ?y . ?y :teacherOf ?z . ?x :takesCourse ?z }",
    "OPTIONAL": "SELECT * { ?x :memberOf ?d OPTIONAL { ?x :advisor ?a } }",
    "UNION, DISTINCT": "SELECT DISTINCT ?c { { ?x :takesCourse ?c } UNION { ?x :teacherOf ?c } }",
    "MINUS": "SELECT * { ?x :memberOf ?d MINUS { ?x :advisor ?a } }",
    "NOT EXISTS": "SELECT * { ?x :memberOf ?d FILTER NOT EXISTS { ?x :advisor ?a } }",
    "FILTER": "SELECT * { ?x :emailAddress ?e FILTER(STRLEN(?e) > 48 && CONTAINS(?e, '7')) }",
    "REGEX": "SELECT * { ?x :emailAddress ?e FILTER REGEX(?e, '^graduate.*1@', 'i') }",
    "BIND": "SELECT * { ?x :emailAddress ?e BIND(STRBEFORE(?e, '.') AS ?user) }",
    "GROUP BY": "SELECT ?c (COUNT(*) AS ?n) { ?x :takesCourse ?c } GROUP BY ?c",
    "COUNT of all": "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
    "ORDER BY": "SELECT * { ?x :name ?n } ORDER BY ?n ?x",
    "ORDER BY, LIMIT": "SELECT * { ?x :name ?n } ORDER BY DESC(?n) LIMIT 10",
    "LIMIT": "SELECT * { ?s ?p ?o } LIMIT 10",
    "Path": "SELECT * { ?x (:memberOf|:worksFor)/:subOrganizationOf* ?y }",
}


def best(answer: Callable[[], int]) -> tuple[float, int]:
    """The least CPU time in milliseconds, and the number of rows."""
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        rows = answer()
        times.append(time.process_time() - start)
    return 1000 * min(times), rows


def ours(regime: SimpleRegime, query: str) -> int:
    # A comment that changes keeps the query out of the cache.
    result = evaluate_query(parse_query(f"{query} # {time.time_ns()}"), regime)
    assert isinstance(result, Solutions)
    return len(result.rows)


def oxigraph(store: pyoxigraph.Store, query: str) -> int:
    result = store.query(query)
    assert isinstance(result, pyoxigraph.QuerySolutions)
    return len(list(result))


def main() -> None:
    files = sorted((SHARED / "lubm" / "data").glob("*.owl"))
    documents = read_documents(*files, imports="ignore")
    regime = SimpleRegime(Dataset(quad for document in documents for quad in document.quads()))
    store = pyoxigraph.Store()
    for file in files:
        store.load(path=file, format=pyoxigraph.RdfFormat.RDF_XML, base_iri=file.as_uri())
    table = []
    for name, query in QUERIES.items():
        our_time, rows = best(partial(ours, regime, PROLOGUE + query))
        their_time, their_rows = best(partial(oxigraph, store, PROLOGUE + query))
        if rows != their_rows:
            raise SystemExit(f"{name}: {rows} rows, where Oxigraph has {their_rows}")
        table.append([name, f"{rows:,}", figure(our_time), figure(their_time)])
    print(markdown(["Query", "Rows", "Eremite, CPU ms", "Oxigraph, CPU ms"], table))


if __name__ == "__main__":
    main()
