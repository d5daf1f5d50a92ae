"""What the kept model shows about individuals: what is known, and what is only possible."""
# Compiled by mypyc.

from __future__ import annotations

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.abox import ABox
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import DATA_AT_LEAST
from reasoner.hierarchy.classification import Classes
from reasoner.packed.table import ROW
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node
from reasoner.tableau.prover import Prover
from reasoner.tableau.reasons import CERTAIN
from reasoner.tableau.tableau import KNOWN, POSSIBLE, Tableau

Pair = tuple[int, int]


def class_bounds(
    model: Tableau, individuals: list[int], literal: i64
) -> tuple[list[int], list[int]]:
    known: list[int] = []
    possible: list[int] = []
    for individual in individuals:
        model.graph.ticker.tick(1)
        standing = model.standing(individual, literal)
        if standing == KNOWN:
            known.append(individual)
        elif standing == POSSIBLE:
            possible.append(individual)
    return known, possible


def proved(prover: Prover, possible: list[Pair], abox: ABox | None = None) -> list[Pair]:
    """Those pairs of an individual and a literal that are entailed."""
    doubts = vec[i64]()
    for individual, literal in possible:
        doubts = append(append(doubts, individual), literal)
    found = prover.entailed(abox or ABox(), doubts)
    return [(int(found[i]), int(found[i + 1])) for i in range(0, len(found), 2)]


def realise(
    prover: Prover, model: Tableau, individuals: list[int], classes: Classes
) -> dict[int, list[int]]:
    """The positions of all the classes of each individual."""
    types: dict[int, list[int]] = {}
    doubts = vec[i64]()
    for individual in individuals:
        model.graph.ticker.tick(16)
        types[individual], doubts = classes.read(model, individual, doubts)
    found = prover.entailed(ABox(), doubts)
    for i in range(i64(0), len(found), 2):
        types[found[i]].append(classes.position(found[i + 1]))
    return types


def bearers(graph: Graph, individuals: list[int]) -> dict[Node, list[int]]:
    """The individuals that each node stands for."""
    found: dict[Node, list[int]] = {}
    for individual in individuals:
        found.setdefault(graph.canonical(graph.root(individual))[0], []).append(individual)
    return found


def edge_bounds(model: Tableau, individuals: list[int], role: i64) -> tuple[list[Pair], list[Pair]]:
    """For a simple role, whose pairs are all edges."""
    graph = model.graph
    standing_for = bearers(graph, individuals)
    known: list[Pair] = []
    possible: list[Pair] = []
    for node, sources in standing_for.items():
        graph.ticker.tick(len(node.edges))
        for edge in node.edges:
            if graph.roles[edge.role].is_under(role):
                for target in standing_for.get(edge.target, []):
                    is_sure = edge.reasons == CERTAIN and graph.certain(graph.root(target)).is_alive
                    for source in sources:
                        is_known = is_sure and graph.certain(graph.root(source)).is_alive
                        (known if is_known else possible).append((source, target))
    return known, possible


def path_bounds(
    prover: Prover, individuals: list[int], start: i64, marker: i64
) -> tuple[list[Pair], list[Pair]]:
    """For any role r: `start` is ∀r.M, which takes the marker M along every path."""
    known: list[Pair] = []
    possible: list[Pair] = []
    kept = prover.model()
    assert kept is not None
    standing_for = bearers(kept.graph, individuals)
    for source in _may_start(kept.graph, individuals, start):
        abox = ABox()
        abox.add_individual(source)
        abox.add_member(source, start)
        model = prover.find_model(abox, vec[i64]())
        assert model is not None
        graph, targets = model.graph, individuals
        if model is kept and not model.has_merged():
            targets = []
            for row in range(model.base.facts, graph.facts.end, ROW):
                if graph.facts.second(row) == marker:
                    targets.extend(standing_for.get(graph.nodes[graph.facts.first(row)], []))
        sure, doubtful = class_bounds(model, targets, marker)
        known.extend([(source, target) for target in sure])
        possible.extend([(source, target) for target in doubtful])
    return known, possible


def _may_start(graph: Graph, individuals: list[int], start: i64) -> list[int]:
    """The individuals with an edge, or an unbuilt successor, that the automaton can take first."""
    clauses = graph.unfolded(start).universals
    found: list[int] = []
    for individual in individuals:
        node, _ = graph.canonical(graph.root(individual))
        graph.ticker.tick(len(node.edges))
        is_start = False
        for i in range(i64(0), len(clauses), 2):
            for edge in node.edges:
                is_start = is_start or graph.roles[edge.role].is_under(clauses[i])
            for need in node.at_leasts:
                is_start = is_start or graph.roles[graph.table[need].role].is_under(clauses[i])
        if is_start:
            found.append(individual)
    return found


def value_bounds(
    model: Tableau, clauses: Clauses, individuals: list[int], role: i64
) -> tuple[list[Pair], list[Pair], list[int]]:
    """Pairs with constants, and the individuals that have other values too."""
    graph = model.graph
    constants = clauses.ranges.constants
    known: list[Pair] = []
    possible: list[Pair] = []
    others: list[int] = []
    for individual in individuals:
        graph.ticker.tick(4)
        has_others = False
        for literal in model.node(individual).data:
            concept = graph.table[literal]
            if concept.kind == DATA_AT_LEAST and graph.roles[concept.role].is_under(role):
                if concept.filler not in constants:
                    has_others = True
                elif model.standing(individual, literal) == KNOWN:
                    known.append((individual, concept.filler))
                else:
                    possible.append((individual, concept.filler))
        if has_others:
            others.append(individual)
    return known, possible, others
