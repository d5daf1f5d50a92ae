"""Updates: whole or not at all, refused if inconsistent, and equal to a fresh load."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from entailment import KnowledgeBase
from entailment.sparql import NotAllowedError
from reasoner import Budget, owl
from reasoner.errors import InconsistentOntologyError, InputError, LimitError
from reasoner.syntax.mapping import ontology_triples, to_triples
from tests.differential.generator import FLAVOURS, generate
from tests.regime.support import answers, knowledge, some

PETS = f"""
:Cat a owl:Class ; rdfs:subClassOf :Pet ; owl:disjointWith :Dog . :Dog a owl:Class .
:owns a owl:ObjectProperty . :Owner owl:equivalentClass {some(":owns", ":Pet")} .
:tom a :Cat .
"""
PROBES = [
    "SELECT * { ?s ?p ?o }",
    "SELECT * { ?c a owl:Class }",
    "SELECT * { ?x owl:differentFrom ?y }",
    "SELECT * { ?x <http://www.openrdf.org/schema/sesame#directType> ?c }",
    "SELECT * { GRAPH <urn:eremite:hierarchy> { ?s ?p ?o } }",
]


@pytest.fixture(params=[False, True], ids=["whole", "lazy"])
def pets(request):
    kb = knowledge(PETS, lazy=request.param)
    assert answers(kb, "?x a :Pet") == ["tom"]
    return kb


def test_what_follows_comes_and_goes_with_what_is_asserted(pets):
    pets.update("INSERT DATA { :ann :owns :tom }")
    assert answers(pets, "?x a :Owner") == ["ann"]
    pets.update("DELETE DATA { :tom a :Cat }")
    assert answers(pets, "?x a :Owner") == []
    pets.update("INSERT DATA { :owns rdfs:range :Cat }")
    assert answers(pets, "?x a :Owner") == ["ann"]


def test_deleting_an_entailed_triple_changes_nothing(pets):
    before = pets.snapshot
    assert not pets.update("DELETE DATA { :tom a :Pet }")
    assert pets.snapshot is before


def test_where_sees_the_entailments_of_the_operations_before_it(pets):
    pets.update("INSERT DATA { :ann :owns :tom } ; INSERT { ?x a :Kind } WHERE { ?x a :Owner }")
    assert answers(pets, "?x a :Kind", "simple") == ["ann"]
    assert not pets.update("INSERT { ?x a :Soft } WHERE { ?x a :Pet }", entailment="simple")


def test_a_snapshot_stays_as_it_was(pets):
    before = pets.snapshot
    pets.update("INSERT DATA { :kit a :Cat }")
    assert len(before.evaluate("SELECT * { ?x a :Pet }").rows) == 1
    assert answers(pets, "?x a :Pet") == ["kit", "tom"]


def test_an_inconsistent_update_is_refused_with_its_justification(pets):
    before, commits = pets.snapshot, []
    with pytest.raises(InconsistentOntologyError) as caught:
        pets.update("INSERT DATA { :tom a :Dog . :rex a :Dog }", commit=commits.append)
    for part in "tom Type Dog  [an update]", "tom Type Cat  [test.ttl]", "DisjointWith":
        assert part in str(caught.value)
    assert "rex" not in str(caught.value)
    assert pets.snapshot is before
    assert commits == []
    assert answers(pets, "?x a :Dog") == []


def test_a_named_graph_is_kept_consistent_too(pets):
    with pytest.raises(InconsistentOntologyError, match=r"<http://example\.org/g>"):
        pets.update("INSERT DATA { GRAPH :g { :a a owl:Nothing } }")
    assert pets.update("INSERT DATA { GRAPH :g { :tom a :Dog } }")


def test_only_the_end_of_a_request_must_be_consistent(pets):
    pets.update("INSERT DATA { :tom a :Dog } ; DELETE DATA { :tom a :Cat }")
    assert answers(pets, "?x a :Dog") == ["tom"]


def test_an_inconsistent_ontology_can_be_mended_step_by_step(pets):
    pets.update("INSERT DATA { :tom a :Dog . :kit a :Cat , :Dog }", allow_inconsistent=True)
    pets.update("DELETE DATA { :tom a :Dog }")
    with pytest.raises(InconsistentOntologyError, match="kit"):
        answers(pets, "?x a :Pet")
    pets.update("DELETE DATA { :kit a :Dog }")
    assert answers(pets, "?x a :Pet") == ["kit", "tom"]


def test_an_update_that_could_not_be_decided_is_refused(pets):
    with pytest.raises(InputError, match="owns"):
        pets.update("INSERT DATA { :owns a owl:TransitiveProperty , owl:FunctionalProperty }")
    assert answers(pets, "?x a :Pet") == ["tom"]


def test_nothing_changes_if_the_commit_fails(pets):
    def commit(changes):
        assert len(changes.added) == 1
        assert answers(pets, "?x a :Pet") == ["tom"]
        raise OSError("the disk is full")

    with pytest.raises(OSError, match="full"):
        pets.update("INSERT DATA { :kit a :Cat }", commit=commit)
    assert answers(pets, "?x a :Pet") == ["tom"]


def test_a_writer_waits_only_as_long_as_its_budget(pets):
    def other():
        with Budget(timeout=0.05):
            pets.update("INSERT DATA { :rex a :Dog }")

    def commit(_):
        with ThreadPoolExecutor() as pool, pytest.raises(LimitError):
            pool.submit(other).result()

    pets.update("INSERT DATA { :kit a :Cat }", commit=commit)
    assert answers(pets, "?x a :Dog") == []


def test_the_hierarchy_graph_is_read_only(pets):
    quad = "urn:x:a", "urn:x:b", "urn:x:c", "urn:eremite:hierarchy"
    with pytest.raises(NotAllowedError):
        pets.change(lambda snapshot: snapshot.dataset.changes([quad]))


@pytest.mark.parametrize(
    "update",
    [
        "INSERT DATA { :ann :owns :tom . :kit a :Cat }",
        "DELETE DATA { :tom a :Cat }",
        "INSERT DATA { :ann :owns [ a :Cat ] }",
        'INSERT DATA { :Cat rdfs:label "cat" }',
    ],
)
def test_assertions_do_not_classify_again(update):
    kb = knowledge(PETS)
    hierarchy = kb.snapshot.reasoner().class_hierarchy()
    kb.update(update)
    assert kb.snapshot.reasoner().class_hierarchy() is hierarchy


def test_an_axiom_that_is_said_twice_survives_losing_one_triple():
    kb = knowledge(":C a owl:Class ; rdfs:subClassOf :D . :a a :C , [ owl:unionOf ( :C ) ] .")
    assert answers(kb, "?x a :D") == ["a"]
    kb.update("DELETE DATA { :a a :C }")
    assert answers(kb, "?x a :D") == ["a"]


@pytest.mark.parametrize(
    "update",
    [
        "INSERT DATA { :c :knows :d }",
        "INSERT DATA { :Cat :knows :d }",
        'INSERT DATA { :c :knows "d" }',
        "DELETE DATA { :a :knows :b }",
        "DELETE DATA { :a a :Lone }",
    ],
)
def test_undeclared_names_get_the_kinds_of_a_fresh_load(update):
    kb = knowledge(":Cat a owl:Class . :a :knows :b ; a :Lone .")
    kb.snapshot.prepare()
    kb.update(update)
    assert outcome(kb.snapshot) == outcome(KnowledgeBase(list(kb.snapshot.dataset)).snapshot)


def test_an_import_that_an_update_adds_is_reported(pets):
    pets.update("INSERT DATA { :o owl:imports :elsewhere }")
    assert [each.item for each in pets.snapshot.omissions] == ["http://example.org/elsewhere"]


def test_answers_survive_the_renewal_of_the_dictionary(pets):
    terms = pets.snapshot.dataset.terms
    for round_ in range(5):
        quads = [(f"urn:x:{round_}:{i}", "urn:x:p", "urn:x:o", "urn:x:g") for i in range(6000)]
        pets.change(
            lambda s, quads=quads: s.dataset.changes(quads, s.dataset.quads("urn:x:g")),
            allow_inconsistent=True,
        )
    assert pets.snapshot.dataset.terms is not terms
    assert answers(pets, "?x a :Pet") == ["tom"]


def test_readers_see_each_update_whole(pets):
    def write(number):
        pets.update(f"INSERT DATA {{ :o{number} :owns :c{number} . :c{number} a :Cat }}")

    def read(_):
        query = "SELECT ?c (COUNT(*) AS ?n) { VALUES ?c { :Owner :Pet } ?x a ?c } GROUP BY ?c"
        counts = dict(line.split() for line in answers(pets, query))
        assert int(counts["Pet"]) == int(counts.get("Owner", 0)) + 1

    with ThreadPoolExecutor(8) as pool:
        for job in [pool.submit(task, i) for i in range(20) for task in (write, read, read)]:
            job.result()
    assert len(answers(pets, "?x a :Owner")) == 20


def outcome(snapshot):
    try:
        return [Counter(snapshot.evaluate(query).rows) for query in PROBES]
    except InconsistentOntologyError:
        return "inconsistent"


def follow_random_updates(flavour, seed):
    """Switches axioms and declarations on and off, assertions most often."""
    rng = random.Random(seed)
    own = generate(flavour, seed)
    more = [
        a for n in (1, 2, 3) for a in generate(flavour, seed + n) if isinstance(a, owl.Assertion)
    ]
    axioms = list(dict.fromkeys(own + more))
    groups = [{(*t, None) for t in to_triples([a], f"n{i}-")} for i, a in enumerate(axioms)]
    everything = ontology_triples(owl.Ontology(axioms))
    types = ("#Class", "#ObjectProperty", "#DatatypeProperty")
    declarations = [t for t in everything if str(t[2]).endswith(types) and t[0][0] != "_"]
    groups += [{(*triple, None)} for triple in declarations]
    weights = [8 if isinstance(a, owl.Assertion) else 1 for a in axioms] + [0.5] * len(declarations)
    present = {*range(len(own)), *range(len(axioms), len(groups))}
    kb = KnowledgeBase([q for i in present for q in groups[i]], lazy=seed % 4 == 3)
    consistent = 0
    for step in range(8):
        present ^= set(rng.choices(range(len(groups)), weights, k=rng.randint(1, 3)))
        wanted = [quad for i in sorted(present) for quad in sorted(groups[i], key=repr)]
        kb.change(lambda s, q=wanted: s.dataset.changes(q, s.dataset), allow_inconsistent=True)
        found = outcome(kb.snapshot)
        assert found == outcome(KnowledgeBase(wanted).snapshot), f"seed {seed}, step {step}"
        consistent += found != "inconsistent"
    return consistent


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_random_updates_give_the_answers_of_a_fresh_load(flavour):
    assert sum(follow_random_updates(flavour, seed) for seed in (2, 3)) > 2


@pytest.mark.slow
@pytest.mark.parametrize("flavour", FLAVOURS)
def test_many_more_random_updates(flavour):
    assert sum(follow_random_updates(flavour, seed) for seed in range(4, 60)) > 60
