"""The modules of all single names and axioms at once, as paths in one graph.

Extracting each on its own would take quadratic time. Instead each node of the circuit starts from
the closure of a node that it implies, and only adds what is new.
"""
# Compiled by mypyc.

from collections.abc import Iterable
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.budget import current_budget
from reasoner.modules.circuit import ALWAYS, Circuit
from reasoner.modules.digraph import END, Condensation, Digraph
from reasoner.modules.index import FIRST_AXIOM, LocalityIndex
from reasoner.modules.propagation import Propagation
from reasoner.owl import Construct, Entity


@final
class Dependencies:
    """The graph of the labelled atomic decomposition.

    Its nodes are the components of the index's circuit, and a path leads down from each to all that
    it alone makes true. A component with axioms is an atom, and one with names carries labels.
    """

    def __init__(self, index: LocalityIndex) -> None:
        self._nodes = index.nodes
        self._entity_at = {
            node: name for name, node in index.nodes.items() if isinstance(name, Entity)
        }
        self._components = Condensation(_with_conjunctions(index.circuit))
        self.upward = self._components.graph
        self.downward = self.upward.reversed()

    def of_axiom(self, position: int) -> int:
        """The component of an axiom of the index."""
        return self._components.component_of[FIRST_AXIOM + position]

    def of_names(self, names: Iterable[Construct]) -> list[int]:
        """The components of those of the names that the index has."""
        nodes = self._nodes
        return [self._components.component_of[nodes[name]] for name in names if name in nodes]

    def names_above(self, components: Iterable[int]) -> list[Entity]:
        """The names whose own module reaches one of the components."""
        members = self._components.members
        reached = self.upward.reachable(components)
        nodes = sorted([node for component in reached for node in members.successors(component)])
        return [self._entity_at[node] for node in nodes if node in self._entity_at]


def neighbouring_names(index: LocalityIndex) -> list[Construct]:
    """All names, in an order in which neighbours have much the same modules."""
    name_at = {node: name for name, node in index.nodes.items()}
    tour = _tour(index.circuit)
    return [name_at[node] for members in tour for node in members if node in name_at]


def _with_conjunctions(circuit: Circuit) -> Digraph:
    """From effect to cause: the implications, and the conjunctions that a node completes."""
    causes = circuit.implications.reversed()
    propagation = Propagation(circuit)
    for node in propagation.trail():
        causes.add_edge(node, ALWAYS)
        causes.add_edge(ALWAYS, node)
    marks: list[tuple[i64, i64]] = []
    budget = current_budget()
    for step, members in enumerate(_tour(circuit)):
        if step % 256 == 0:
            budget.check()
        if not members:
            propagation.undo(marks.pop())
            continue
        if not marks:
            causes.add_edge(ALWAYS, members[0])
        marks.append(propagation.mark())
        propagation.assume(members)
        for node in propagation.trail(marks[-1][0]):
            if circuit.is_conjunction(node):
                causes.add_edge(node, members[0])
    return causes


def _tour(circuit: Circuit) -> list[list[int]]:
    """Depth first through `_heaviest_paths`: a component's nodes going in, and none going out."""
    components = Condensation(circuit.implications)
    tree = _heaviest_paths(components)
    tour: list[list[int]] = []
    leaving: list[int] = []
    todo = tree.successors(components.graph.size())
    while todo:
        component = todo.pop()
        if component == END:
            tour.append(leaving)
        else:
            tour.append(components.members.successors(component))
            todo.append(END)
            todo.extend(tree.successors(component))
    return tour


def _heaviest_paths(components: Condensation) -> Digraph:
    """A tree in which each component is a child of the successor with the most nodes on a path.

    The root is an extra, last node.
    """
    root = components.graph.size()
    tree = Digraph(root + 1)
    weight = vec[i64]([0] * (root + 1))
    for component in range(root):
        parent = root
        for successor in components.graph.successors(component):
            if weight[successor] > weight[parent]:
                parent = successor
        weight[component] = weight[parent] + len(components.members.successors(component))
        tree.add_edge(parent, component)
    return tree
