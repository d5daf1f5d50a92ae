"""Wakes the individuals that a key could make equal, so that its rule sees them."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.abox.assertions import VALUE, role_of
from reasoner.abox.fitting import hides_holders, possible_rivals
from reasoner.abox.keys import Key
from reasoner.clauses.concepts import DATA_AT_LEAST
from reasoner.clauses.numbering import arc_role, arc_target
from reasoner.packed.numbers import Arc, Concept
from reasoner.tableau.graph import Graph
from reasoner.tableau.loading import Loader
from reasoner.tableau.nodes import Node


@final
class Keying:
    """The stored model satisfies the keys, so a match that breaks one has an awake node in it.

    Its partner shares asserted values with it, unless merges or further edges are in play. Those
    wake all that have the value. A data value that is forced but not asserted wakes everyone.
    """

    def __init__(self, graph: Graph, loader: Loader) -> None:
        self._graph: Final = graph
        self._loader: Final = loader
        self.may_match = False
        """Whether, after `load_rivals`, any key may apply to two different nodes."""

    def load_rivals(self) -> bool:
        """Return whether that changed anything."""
        graph, loader = self._graph, self._loader
        keys = loader.model.abstraction.keys
        size = self._size()
        self.may_match = False
        for node in graph.nodes[:]:
            if node.is_alive and node.is_awake and node.parent is None:
                roots = node.stored_roots()
                if self._may_force_value(node, roots):
                    loader.wake_everyone()
                    return True
                if len(roots) > 1 or self._has_extra_key_edge(node):
                    self._wake_holders(roots)
                for key in keys.all:
                    if graph.has(node, key.concept):
                        self._load_for(key, roots)
        return self._size() != size

    def _size(self) -> i64:
        return self._graph.facts.end + len(self._graph.edges) + self._loader.wakes

    def _may_force_value(self, node: Node, roots: list[Node]) -> bool:
        model, table = self._loader.model, self._graph.table
        abstraction, constants = model.abstraction, model.abstraction.values.constants
        restrictions = vec[Concept]()
        for restriction in node.data:
            record = table[restriction]
            is_value = record.kind == DATA_AT_LEAST and record.data_range() in constants
            if not (is_value and self._is_asserted(restriction, roots)):
                restrictions = append(restrictions, restriction)
        return abstraction.keys.may_force_value(restrictions, model.lower.assertions.size)

    def _is_asserted(self, restriction: Concept, roots: list[Node]) -> bool:
        model, graph = self._loader.model, self._graph
        need = graph.table[restriction]
        for root in roots if model.abstraction.keys.uses_value(need.role) else []:
            for value in model.lower.entries_of_sort(root.individual, VALUE):
                if (
                    graph.roles[role_of(value)].is_under(need.role)
                    and graph.table[model.abstraction.values.has_value(value)].data_range()
                    == need.data_range()
                ):
                    return True
        return False

    def _has_extra_key_edge(self, node: Node) -> bool:
        keys = self._loader.model.abstraction.keys
        for edge in node.edges:
            other = edge.target
            if not edge.is_asserted and other.parent is None and keys.uses_edge(edge.role):
                return True
        return False

    def _wake_holders(self, roots: list[Node]) -> None:
        model = self._loader.model
        keys = model.abstraction.keys
        for root in roots:
            for edge in model.lower.edges(root.individual):
                holder = arc_target(edge)
                if keys.uses_edge(arc_role(edge)) and any(
                    model.label(holder).has(key.concept) for key in keys.all
                ):
                    self._loader.wake(holder)

    def _load_for(self, key: Key, roots: list[Node]) -> None:
        loader, model = self._loader, self._loader.model
        is_contested = len(key.object_roles) > 0
        for root in roots:
            for rival in possible_rivals(model, root.individual, key, len(roots) > 1):
                if model.label(rival).has(key.concept) or self._graph.loaded(rival) is not None:
                    is_contested = True
                    loader.wake(rival)
                    loader.load_values(rival)
            for edge in model.lower.edges(root.individual) if key.object_roles else vec[Arc]():
                role, value = arc_role(edge), arc_target(edge)
                if any(self._graph.roles[role].is_under(other) for other in key.object_roles):
                    loader.load_edge(root.individual, role, value)
                    if hides_holders(model, value):
                        loader.wake(value)
        if is_contested:
            self.may_match = loader.has_used_values = True
            for root in roots:
                loader.load_values(root.individual)
