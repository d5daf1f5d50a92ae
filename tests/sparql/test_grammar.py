"""Each fault of rdflib's parser that we work around."""

import subprocess
import sys

import pytest
import rdflib

from entailment.sparql import SimpleRegime, parse_query, parse_update
from entailment.sparql.syntax import grammar
from reasoner import Budget
from reasoner.errors import InputError, LimitError
from tests.sparql.support import PREFIXES, rows, run, update
from tests.support import ROOT

TERMS = {
    "-1.5": '"-1.5"^^xsd:decimal',
    "+1.50": '"+1.50"^^xsd:decimal',
    "-1e0": '"-1e0"^^xsd:double',
    "01": "01",
    "+01": "+01",
    "'a\tb'": r'"a\tb"',
    r":a\.b": ":a.b",
    r"""'\"\''""": r'''"\"'"''',
    r'"\\u0041"': r'"\\u0041"',
    r'"\u0022\u00e9cafe"': r'"\"écafe"',
    r"<http://e/\u00e9>": ":é",
    '"a" @en-GB': '"a"@en-GB',
    '"1" ^^ # why\n xsd:byte': '"1"^^xsd:byte',
    "TRUE": '"true"^^xsd:boolean',
}


@pytest.mark.parametrize(("written", "term"), TERMS.items())
def test_a_term_stays_as_written_wherever_it_stands(written, term):
    assert rows(f"SELECT ({written} AS ?x) {{}}") == [term]
    assert rows(f"SELECT * {{ VALUES ?x {{ {written} }} }}") == [term]
    data = update(f"INSERT DATA {{ :s :p {written} }}").dataset
    regime = SimpleRegime(data)
    assert rows(f"SELECT ?x {{ :s :p ?x, {written} }}", regime) == [term]


def test_a_signed_number_after_an_operand_is_added():
    assert rows("SELECT (5 -1 * 2 AS ?x) ((1)+2 AS ?y) (2 * -3 AS ?z) {}") == ["3 3 -6"]


def test_a_negated_inverse_keeps_its_iri():
    assert rows("SELECT ?x { :a !(^:p) ?x }", ":b :p :a . :c :q :a . :a :q :d .") == [":c"]


def test_a_semicolon_after_a_nested_node_returns_to_the_subject():
    data = ":a :p [ :q 1 ], (2) ; :r 3 ."
    assert rows("SELECT * { :a :p [ :q ?x ], (?y) ;; :r ?z ; }", data) == ["1 2 3"]


def test_filter_false_is_kept():
    assert run("ASK { FILTER(false) }") is False


def test_two_prefixes_may_share_a_namespace():
    assert run("PREFIX a: <http://e/> PREFIX b: <http://e/> ASK { FILTER(a:x = b:x) }")


def test_many_triple_patterns():
    chain = " ".join(f"?x{i} :p ?x{i + 1} ." for i in range(300))
    assert rows(f"SELECT ?x300 {{ {chain} }}", ":a :p :a .") == [":a"]
    assert len(run(f"CONSTRUCT {{ {chain} }} {{ {chain} }}", ":a :p :a .").triples) == 1


def test_many_operations():
    request = ";".join(f"INSERT DATA {{ :a :p {i} }}" for i in range(1500))
    assert len(update(request).added) == 1500


@pytest.mark.parametrize(
    ("opening", "middle", "closing"),
    [("(", "1", ")"), ("ABS(", "1", ")"), ("(1 * ", "1", " + 0)"), ("IF(true, ", "1", ", 2)")],
)
def test_deep_expressions(opening, middle, closing):
    assert rows(f"SELECT ({opening * 60}{middle}{closing * 60} AS ?x) {{}}") == ["1"]


@pytest.mark.parametrize("opening", ["{", "OPTIONAL {", "{} UNION {", "FILTER EXISTS {"])
def test_deep_groups(opening):
    assert run(f"ASK {{ {f'?s ?p ?o {opening}' * 40} {'}' * 40} }}", ":a :p :b .")


def test_a_service_inside_a_service():
    query = parse_query("ASK { SERVICE :a { SERVICE :b { SERVICE :c {} } } }", prefixes=PREFIXES)
    assert query.services == ["http://e/a"]


def test_bulk_data_never_reaches_the_grammar(monkeypatch):
    skeletons, parsed = [], grammar._cached
    monkeypatch.setattr(grammar, "_cached", lambda *x: skeletons.append(x[1]) or parsed(*x))
    triples = " ".join(f":s{i} :p {i} ." for i in range(8000))
    assert len(update(f"INSERT DATA {{ {triples} GRAPH :g {{ {triples} }} }}").added) == 16000
    values = " ".join(f"(:s{i} 'v' UNDEF)" for i in range(8000))
    assert len(run(f"SELECT * {{ VALUES (?a ?b ?c) {{ {values} }} }}").rows) == 8000
    assert 0 < sum(map(len, skeletons)) < 200


def test_long_lists_come_from_a_few_skeletons():
    misses = grammar._cached.cache_info().misses
    members, tests = ", ".join(map(str, range(900))), " || ".join(f"?x = {i}" for i in range(900))
    filters = f"FILTER(?x IN ({members})) FILTER({tests}) " + "FILTER(?x) " * 900
    assert rows(f"SELECT * {{ VALUES ?x {{ 3 899 900 }} {filters} }}") == ["3", "899"]
    assert 0 < grammar._cached.cache_info().misses - misses < 10


def test_queries_and_skeletons_are_cached():
    assert parse_query("ASK { <a:b> ?p 1 }") is parse_query("ASK { <a:b> ?p 1 }")
    misses = grammar._cached.cache_info().misses
    parse_query("ASK { ?s <a:c> 2, 3 }")
    assert grammar._cached.cache_info().misses == misses


def test_a_long_parse_obeys_the_budget_and_frees_the_grammar():
    class Stopping(Budget):
        def check(self):
            if grammar._LOCK.locked():
                raise LimitError("stopped inside the grammar")

    with Stopping(), pytest.raises(LimitError, match="inside the grammar"):
        parse_query("ASK { FILTER(" + " + ".join(["?x"] * 300) + ") }")
    assert not grammar._LOCK.locked()


def test_concurrent_first_use():
    program = """
import sys
from concurrent.futures import ThreadPoolExecutor
from entailment.sparql import parse_query
sys.setswitchinterval(1e-5)
texts = [f"SELECT {'?x ' * n} {{ ?x ?y ?z FILTER(STR(?x) > {'1+' * n}1) }}" for n in range(1, 17)]
print(sum(query.form == "SELECT" for query in ThreadPoolExecutor(16).map(parse_query, texts)))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, cwd=ROOT)
    assert (done.stdout.strip(), done.stderr) == (b"16", b"")


@pytest.mark.parametrize("normalize", [True, False])
def test_global_settings_neither_matter_nor_change(monkeypatch, normalize):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", normalize)
    limit = sys.getrecursionlimit()
    assert rows(f"SELECT (007 AS ?x) {'?x ' * normalize}{{}} LIMIT 01") == ["007"]
    assert (normalize, limit) == (rdflib.NORMALIZE_LITERALS, sys.getrecursionlimit())


@pytest.mark.parametrize(
    ("parse", "text", "reason"),
    [
        (parse_query, "SELECT ?s { ?s ?p ?o } GROUP BY ?p", "?s is not grouped"),
        (parse_query, "SELECT (?s + COUNT(*) AS ?n) { ?s ?p ?o }", "?s is not grouped"),
        (parse_query, "SELECT * { ?s ?p ?o } GROUP BY ?p", "SELECT * cannot"),
        (parse_query, "SELECT (1 AS ?s) { ?s ?p ?o }", "AS needs a new variable"),
        (parse_query, "ASK { ?s ?p ?o BIND(1 AS ?o) }", "BIND needs a new variable"),
        (parse_query, "ASK { _:a ?p ?o OPTIONAL { _:a ?q ?r } }", "_:a is used in two"),
        (parse_query, "ASK { VALUES (?x ?y) { (1) } }", "1 values for 2 variables"),
        (parse_query, "ASK { VALUES (?x ?x) { } }", "lists ?x twice"),
        (parse_query, "ASK { FILTER(COUNT(*)) }", "an aggregate belongs"),
        (parse_query, "SELECT (SUM(COUNT(*)) AS ?n) {}", "an aggregate belongs"),
        (parse_update, "INSERT DATA { ?s :p 1 }", "cannot have the variable ?s"),
        (parse_update, "INSERT DATA { 1 :p 1 }", "cannot be a subject"),
        (parse_update, "DELETE WHERE { [] :p 1 }", "cannot have a blank node"),
        (parse_update, "INSERT DATA { _:a :p 1 }; INSERT DATA { _:a :p 2 }", "_:a is used in two"),
    ],
)
def test_rules_beyond_the_grammar(parse, text, reason):
    with pytest.raises(InputError) as caught:
        parse(text, prefixes=PREFIXES)
    assert reason in str(caught.value)
