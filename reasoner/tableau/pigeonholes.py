"""Different individuals that have too few names, or too few values of a key, between them.

No search over single choices refutes that in less than exponential time, even one that learns.
A bipartite matching decides it at once.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain, combinations
from typing import NamedTuple

from reasoner.clauses.concepts import NOMINAL
from reasoner.constraints.matching import match
from reasoner.packed.numbers import Concept, Reasons
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.bounds import is_enumeration, most_instances
from reasoner.tableau.graph import Graph, Mark
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import ABSENT, CERTAIN, GIVEN, level_of


class Pigeon(NamedTuple):
    """A node that must take one of some holes, which no different node of its flock can share."""

    node: Node
    holes: Sequence[Hashable]
    reasons: Reasons


Flock = list[Pigeon]


def refute_by_counting(graph: Graph, saturation: Saturation, keyed: Iterable[Flock]) -> None:
    """Clash if some flock is too large. The individuals that were loaded before count too."""
    mark, model = Mark(graph), graph.model
    for individual in set(graph.loads):
        if (
            graph.loaded(individual) is None
            and model is not None
            and len(model.lower.groups(individual))
        ):
            graph.root(individual)
    for flock in chain(_named_flocks(graph, saturation), keyed):
        if (reasons := why_crowded(graph, flock)) != ABSENT:
            graph.fail(reasons)
            return
    graph.undo(mark, CERTAIN)


def _named_flocks(graph: Graph, saturation: Saturation) -> Iterator[Flock]:
    """The nodes that must be some individual, and those with a restriction that few can meet.

    A node that was merged still shows what held for it before, which rests on fewer decisions.
    """
    enumerated: Flock = []
    holders: dict[Concept, list[Node]] = {}
    for node in graph.nodes:
        if len(node.groups) and graph.survivor(node).is_alive:
            graph.ticker.tick(len(node.concepts))
            enumerated += _as_individual(graph, node)
            for concept in node.at_leasts:
                holders.setdefault(concept, []).append(node)
    yield enumerated
    for concept, nodes in holders.items():
        most = most_instances(graph, saturation.of_concept(concept))
        if most < len(nodes):
            yield [Pigeon(node, range(most), graph.why(node, concept)) for node in nodes]


def why_crowded(graph: Graph, flock: Flock) -> Reasons:
    """x₁ … xₙ pairwise different    each in one of its holes    fewer than n holes in all
    ─────────────────────────────────────────────────────────────────────────────────
                                            ⊥

    Return the reasons, or `ABSENT` if the rule does not apply.
    """
    for different in _cliques(graph, flock):
        crowd = [different[i] for i in match([pigeon.holes for pigeon in different]).crowd]
        if crowd:
            apart = (graph.groups.why_different(a.node, b.node) for a, b in combinations(crowd, 2))
            return reduce(graph.reasons.union, {*apart, *(each.reasons for each in crowd)}, GIVEN)
    return ABSENT


def _as_individual(graph: Graph, node: Node) -> Flock:
    """The node as a pigeon, by the nominals that it has to choose from with fewest decisions."""
    table = graph.table
    options = [(x, [x]) for x in node.concepts if table[x].kind == NOMINAL]
    options += [
        (x, list(table[x].operands)) for x in node.choices if is_enumeration(x, graph.concepts)
    ]
    options.sort(key=lambda option: (level_of(graph.why(node, option[0])), len(option[1])))
    return [Pigeon(node, holes, graph.why(node, concept)) for concept, holes in options[:1]]


def _cliques(graph: Graph, flock: Flock) -> Iterator[Flock]:
    """The pigeons of each group, and then some that differ pair by pair."""
    groups: dict[int, Flock] = {}
    for pigeon in flock:
        for group in pigeon.node.groups:
            groups.setdefault(group, []).append(pigeon)
    for group, members in groups.items():
        if len(members) > 2:
            levels = {
                each.node: level_of(graph.groups.why_in(each.node, group)) for each in members
            }
            members.sort(key=lambda each: max(levels[each.node], level_of(each.reasons)))
            yield list(_one_for_each_element(graph, members))
    clique: Flock = []
    ranked = sorted(flock, key=lambda each: (level_of(each.reasons), -len(each.node.groups)))
    for pigeon in _one_for_each_element(graph, [p for p in ranked if len(p.node.groups) > 1]):
        graph.ticker.tick(len(clique))
        if all(graph.groups.are_different(pigeon.node, other.node) for other in clique):
            clique.append(pigeon)
    yield clique


def _one_for_each_element(graph: Graph, flock: Flock) -> Iterator[Pigeon]:
    """A merged node and its survivor are in the same groups, and yet do not differ."""
    elements: set[Node] = set()
    for pigeon in flock:
        if (element := graph.survivor(pigeon.node)) not in elements:
            elements.add(element)
            yield pigeon
