"""Nogoods, restarts and small models, on problems that are hard enough to need them.

Each random problem has an answer that a few lines of brute force find too.
"""

import random
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reasoner import Budget, Reasoner
from reasoner.tableau.reasons import CERTAIN, ImplicationGraph, level_of, vertex_of
from tests.core.support import PATIENCE, axiom, counts, each, expression, reasoner, without

SWITCHES = [(), ("learning",), ("restarts",), ("semantic-branching",), ("saturation",)]


def levels_of(graph, reasons):
    if reasons == CERTAIN:
        return set()
    vertex = vertex_of(reasons)
    if graph.is_assumption(vertex):
        return {level_of(reasons)}
    premises = graph.first_premise(vertex), graph.second_premise(vertex)
    return set().union(*(levels_of(graph, premise) for premise in premises))


@given(st.sets(st.integers(1, 8)), st.sets(st.integers(1, 8)))
def test_undoing_a_decision_keeps_what_a_clash_rests_on_from_before_it(early, late):
    graph = ImplicationGraph()
    decisions = {level: graph.assumption(level) for level in range(1, 9)}

    def derived(reasons, levels):
        for level in levels:
            reasons = graph.fact(0, level, graph.union(reasons, decisions[level]))
        return reasons

    older, size = derived(CERTAIN, early), graph.size()
    clash = derived(graph.union(older, graph.assumption(9)), late)
    assert level_of(clash) == 9
    kept = graph.truncate(size, clash)
    assert graph.size() <= size + len(late)
    assert levels_of(graph, kept) == early | late
    assert level_of(kept) == max(early | late, default=0)


def random_clauses(rng, variables, count):
    return [
        frozenset(v * rng.choice((1, -1)) for v in rng.sample(range(1, variables + 1), 3))
        for _ in range(count)
    ]


def has_solution(clauses):
    if not all(clauses) or not clauses:
        return not clauses
    chosen = min(min(clauses, key=len))
    return any(
        has_solution([clause - {-literal} for clause in clauses if literal not in clause])
        for literal in (chosen, -chosen)
    )


def as_axioms(clauses):
    """C is satisfiable if the clauses are."""
    named = ([f"A{v}" if v > 0 else f"not A{-v}" for v in sorted(clause)] for clause in clauses)
    return "".join(f"C SubClassOf {' or '.join(clause)}\n" for clause in named)


@pytest.mark.parametrize("holder", ["a Type C", "a Type r some (s some C)"])
@pytest.mark.parametrize("seed", range(8))
def test_propositional_problems_at_a_root_and_at_a_blockable_node(seed, holder):
    clauses = random_clauses(random.Random(seed), 40, 172)
    expected = has_solution(clauses)
    for switches in SWITCHES:
        assert counts(as_axioms(clauses) + holder, without(*switches))[0] == expected, switches


@pytest.mark.parametrize("seed", range(6))
def test_the_nogoods_of_one_question_mislead_no_other(seed):
    rng = random.Random(seed)
    clauses = random_clauses(rng, 30, 110)
    asked = reasoner(as_axioms(clauses))
    for _ in range(30):
        more = [v * rng.choice((1, -1)) for v in rng.sample(range(1, 31), 3)]
        text = " and ".join(["C", *(f"A{v}" if v > 0 else f"not A{-v}" for v in more)])
        question = expression(rng.choice([text, f"r some ({text})"]))
        expected = has_solution(clauses + [frozenset([v]) for v in more])
        assert asked.is_satisfiable(question) == expected


@pytest.mark.parametrize("seed", range(10))
def test_colouring_a_graph_of_individuals(seed):
    rng, colours = random.Random(seed), range(3)
    edges = [rng.sample(range(25), 2) for _ in range(55)]
    text = "Symmetric: r; r Domain A0 or A1 or A2\n" + each("A{i} SubClassOf r only not A{i}", 3)
    text += "".join(f"a{x} r a{y}\n" for x, y in edges)
    clauses = [frozenset(3 * x + c + 1 for c in colours) for x in range(25)]
    clauses += [frozenset(-3 * x - c - 1 for x in edge) for edge, c in product(edges, colours)]
    for switches in SWITCHES:
        with Budget(timeout=PATIENCE):
            assert reasoner(text, without(*switches)).is_consistent() == has_solution(clauses)


def test_learning_and_restarts_shorten_a_refutation():
    text = as_axioms(random_clauses(random.Random(1), 60, 300)) + "a Type C"
    (answer, on), (same, off) = (counts(text, without(*s)) for s in ([], ["learning", "restarts"]))
    assert not answer and not same
    assert 5 * on["branches"] < off["branches"]


def test_a_nogood_of_one_successor_serves_the_others():
    text = as_axioms(random_clauses(random.Random(1), 30, 200))
    text += each("B{i} SubClassOf r some (C and D{i})", 20)
    on, off = (
        counts(text, without("guessing", *more), Reasoner.class_hierarchy)[1]["branches"]
        for more in ([], ["learning"])
    )
    assert 5 * on < off


def test_a_restart_spares_the_successors_that_choices_bring():
    text = each("Thing SubClassOf A{i} or B{i}; A{i} SubClassOf r some C{i}", 12)
    text += each("B{i} SubClassOf F and G", 12)
    text += each("C{i} SubClassOf r only D{i}; D{i} SubClassOf r only E{i}", 12) + "a Type Thing"
    (answer, on), (same, off) = (
        counts(text, without("saturation", *s)) for s in ([], ["restarts"])
    )
    assert answer and same
    assert 5 * on["nodes"] < off["nodes"]


def test_no_nogood_keeps_what_an_earlier_test_assumed():
    asked = reasoner("r DisjointWith s; a Type t some (r value a and (s value b or u value b))")
    assert not asked.entails(axiom("a DifferentFrom b"))
    assert not asked.entails(axiom("a Type t some (u value b)"))


def test_a_nogood_does_not_fire_for_a_node_that_was_just_merged():
    text = """
        e Type {f} or B or (s only not D); e Type (r only C) or {d}; a Type (s only A) or D
        e Type (s only C) or (s only not D); g Type (s only D) or not C; a Type {d} or (s only C)
        a Type {b} or (s only D) or D; c Type D or (r only C); a Type not B or not B
        a Type (s only not D) or A; a Type not E or (s only B); d Type {e} or {g}
        e Type {c} or (s only not A) or (s only B); e r d; e r c; e s a; a s c; e s e; g s e
        c s f; B and C SubClassOf (s only not C); C and C SubClassOf (r only B)
    """
    assert reasoner(text).is_consistent()
