"""What an update request changes."""

import pytest

from entailment.sparql import DatasetClause, NotAllowedError, OperationError, SimpleRegime
from reasoner.errors import InputError
from tests.sparql.support import HiddenRegime, dataset, lines, update

DATA = ":a :p 0 . :g { :a :p 1 } :h { :a :p 2 }"


def after(request, data=DATA, **options):
    """Each graph's name, with its objects."""
    quads = update(request, data, **options).dataset
    return " ".join(sorted(line.replace(" ", "") for line in lines((g, o) for _, _, o, g in quads)))


@pytest.mark.parametrize(
    ("request_", "expected"),
    [
        ("", "-0 :g1 :h2"),
        ("INSERT DATA { :a :p 3 GRAPH :g { :a :p 4 } :a :p 5 };", "-0 -3 -5 :g1 :g4 :h2"),
        ("DELETE DATA { :a :p 00 . GRAPH :g { :a :p 1 } }", "-0 :h2"),
        ("DELETE WHERE { GRAPH ?g { ?s :p ?x } ?s :p 0 }", ""),
        ("DELETE { ?s :p ?x } INSERT { ?s :p ?x, 7 } WHERE { ?s :p ?x }", "-0 -7 :g1 :h2"),
        ("WITH :g INSERT { :a :p ?y } WHERE { :a :p ?x BIND(?x + 5 AS ?y) }", "-0 :g1 :g6 :h2"),
        ("WITH :g INSERT { :a :p ?x } USING :h WHERE { :a :p ?x }", "-0 :g1 :g2 :h2"),
        ("INSERT { GRAPH ?g { :a :p 3 } } WHERE { VALUES ?g { 1 UNDEF :g } }", "-0 :g1 :g3 :h2"),
        ("CLEAR NAMED", "-0"),
        ("DROP ALL", ""),
        ("CREATE GRAPH :new; DROP GRAPH :new; CLEAR DEFAULT", ":g1 :h2"),
        ("ADD :g TO :h", "-0 :g1 :h1 :h2"),
        ("COPY DEFAULT TO :h", "-0 :g1 :h0"),
        ("MOVE :g TO DEFAULT; MOVE :h TO :h", "-1 :h2"),
        ("MOVE SILENT :typo TO :g; CREATE SILENT GRAPH :g; LOAD SILENT :x", "-0 :g1 :h2"),
        ("PREFIX x: <http://e/g> DROP GRAPH x:; PREFIX x: <http://e/h> DROP GRAPH x:", "-0"),
    ],
)
def test_operations(request_, expected):
    assert after(request_) == expected


def test_the_changes_are_net():
    changes = update(
        "INSERT DATA { :a :p 0, 3, 4 }; DELETE DATA { :a :p 4, 5 }; DROP GRAPH :g", DATA
    )
    assert (lines(changes.added), lines(changes.removed)) == ([":a :p 3 -"], [":a :p 1 :g"])


def test_a_failure_leaves_the_dataset_as_it_was():
    regime = SimpleRegime(dataset(DATA))
    for failing in "CREATE GRAPH :g", "COPY :typo TO :g":
        with pytest.raises(OperationError):
            update(f"CLEAR DEFAULT; {failing}", regime)
    assert set(regime.dataset) == set(dataset(DATA))


def test_blank_nodes_are_new_each_time():
    request = "INSERT DATA { _:b :p 1 . GRAPH :g { _:b :p 2 } }"
    once = update(request, "_:b :p 0 .").dataset
    twice = update(request, SimpleRegime(once)).dataset
    assert [len({quad[0] for quad in quads}) for quads in (once, twice)] == [2, 3]


def test_a_regime_is_made_only_for_a_where_that_follows_a_change():
    seen = []

    def advance(changes):
        seen.append(lines(changes.added))
        return SimpleRegime(changes.dataset)

    copy = "INSERT { :b :q ?x } WHERE { :a :p ?x }"
    request = f"{copy}; INSERT DATA {{ :a :p 3 }}; {copy}; INSERT DATA {{ :a :p 4 }}"
    assert after(request, "", advance=advance) == "-3 -3 -4"
    assert seen == [[":a :p 3 -"]]


def test_the_protocols_dataset_stands_for_using():
    clause = DatasetClause(default=["http://e/h"])
    assert after("INSERT { :a :p ?x } WHERE { :a :p ?x }", dataset=clause) == "-0 -2 :g1 :h2"
    with pytest.raises(InputError, match="using-graph-uri"):
        update("WITH :g INSERT { :a :p ?x } WHERE { :a :p ?x }", DATA, dataset=clause)


def test_load_goes_through_the_callers_reader():
    def load(iri):
        if iri != "http://e/doc":
            raise InputError("no such document")
        return dataset("_:b :p 5 .")

    request = "LOAD :doc; LOAD :doc; LOAD :doc INTO GRAPH :g; LOAD SILENT :x"
    assert after(request, "", load=load) == "-5 -5 :g5"
    with pytest.raises(InputError, match="no such document"):
        update("LOAD :x", load=load)
    with pytest.raises(NotAllowedError, match="--imports fetch"):
        update("LOAD :doc")


@pytest.mark.parametrize(
    "request_",
    [
        "INSERT DATA { GRAPH :hidden { :a :p 1 } }",
        "DELETE WHERE { GRAPH :hidden { ?s ?p ?o } }",
        "INSERT { GRAPH ?g { :a :p 1 } } WHERE { BIND(:hidden AS ?g) }",
        "DROP GRAPH :hidden",
        "COPY :g TO :hidden",
        "MOVE :hidden TO :g",
    ],
)
def test_a_hidden_graph_is_read_only(request_):
    with pytest.raises(NotAllowedError, match="read-only"):
        update(request_, HiddenRegime(dataset(DATA)))


def test_a_hidden_graph_can_be_copied_and_all_passes_over_it():
    assert after("COPY :hidden TO :g", HiddenRegime(dataset(DATA))) == "-0 :g9 :h2"
    assert after("DROP ALL", HiddenRegime(dataset(DATA))) == ""
