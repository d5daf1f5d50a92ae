"""A directed graph on numbered nodes, packed into arrays."""
# Compiled by mypyc.

from collections.abc import Iterable
from typing import Final, final

from librt.vecs import append, pop, vec
from mypy_extensions import i32, i64

END: Final = -1


@final
class Digraph:
    """The edges of a node are `first[node]`, `following[edge]`, … up to `END`."""

    def __init__(self, size: i64 = 0) -> None:
        self.first = vec[i64]([END] * size)
        self.following = vec[i64]()
        self.target = vec[i64]()

    def size(self) -> i64:
        return len(self.first)

    def add_node(self) -> i64:
        self.first = append(self.first, END)
        return len(self.first) - 1

    def add_edge(self, source: i64, target: i64) -> None:
        self.following = append(self.following, self.first[source])
        self.first[source] = len(self.target)
        self.target = append(self.target, target)

    def remove_last_edge(self, source: i64) -> None:
        """Undo the latest `add_edge`, which started at `source`."""
        self.following, earlier = pop(self.following)
        self.target, _ = pop(self.target)
        self.first[source] = earlier

    def successors(self, node: i64) -> list[int]:
        """The targets of the node's edges, the latest first."""
        found: list[int] = []
        edge = self.first[node]
        while edge != END:
            found.append(self.target[edge])
            edge = self.following[edge]
        return found

    def rows(self) -> tuple[vec[i32], vec[i32]]:
        """A copy that is quicker to read: where each node's targets start, and all the targets."""
        starts = vec[i32]([0])
        targets = vec[i32]()
        for node in range(self.size()):
            edge = self.first[node]
            while edge != END:
                targets = append(targets, i32(self.target[edge]))
                edge = self.following[edge]
            starts = append(starts, i32(len(targets)))
        return starts, targets

    def reversed(self) -> "Digraph":
        """A new graph with each edge turned round."""
        graph = Digraph(self.size())
        for node in range(self.size()):
            edge = self.first[node]
            while edge != END:
                graph.add_edge(self.target[edge], node)
                edge = self.following[edge]
        return graph

    def reachable(self, starts: Iterable[int]) -> set[int]:
        """The starts, and all nodes that a path leads to from one of them."""
        seen = set(starts)
        todo = list(seen)
        while todo:
            edge = self.first[todo.pop()]
            while edge != END:
                target: int = self.target[edge]
                if target not in seen:
                    seen.add(target)
                    todo.append(target)
                edge = self.following[edge]
        return seen


@final
class Condensation:
    """The strongly connected components of a graph, by Tarjan's algorithm, and their edges.

    An edge always leads to a component with a lower number.
    """

    def __init__(self, graph: Digraph) -> None:
        self.component_of = vec[i64]([END] * graph.size())
        self.members = Digraph()
        """From each component to its nodes."""
        self._find_components(graph)
        self.graph = Digraph(self.members.size())
        self._link_components(graph)

    def _find_components(self, graph: Digraph) -> None:
        # A node's position on the stack stands in for its number in the depth-first order.
        position = vec[i64]([END] * graph.size())
        low = vec[i64]([0] * graph.size())
        next_edge = graph.first[:]
        stack = vec[i64]()
        path = vec[i64]()
        for root in range(graph.size()):
            if position[root] == END:
                path = append(path, root)
            while len(path):
                node = path[len(path) - 1]
                if position[node] == END:
                    position[node] = low[node] = len(stack)
                    stack = append(stack, node)
                edge = next_edge[node]
                if edge == END:
                    path, _ = pop(path)
                    if low[node] == position[node]:
                        component = self.members.add_node()
                        while len(stack) > position[node]:
                            stack, member = pop(stack)
                            self.component_of[member] = component
                            self.members.add_edge(component, member)
                    continue
                target = graph.target[edge]
                if position[target] == END:
                    path = append(path, target)
                else:
                    next_edge[node] = graph.following[edge]
                    if self.component_of[target] == END and low[target] < low[node]:
                        low[node] = low[target]

    def _link_components(self, graph: Digraph) -> None:
        linked_from = vec[i64]([END] * self.members.size())
        for component in range(self.members.size()):
            linked_from[component] = component
            for member in self.members.successors(component):
                edge = graph.first[member]
                while edge != END:
                    target = self.component_of[graph.target[edge]]
                    if linked_from[target] != component:
                        linked_from[target] = component
                        self.graph.add_edge(component, target)
                    edge = graph.following[edge]
