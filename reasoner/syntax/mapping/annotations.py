"""Annotations of axioms, annotations and ontologies: OWL 2 Mapping to RDF Graphs, 3.2.2."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from reasoner.errors import InputError
from reasoner.owl.annotated import Annotation, Annotations
from reasoner.owl.assertions import Assertion
from reasoner.owl.terms import Triple
from reasoner.syntax.limits import MAX_ANNOTATION_NESTING
from reasoner.syntax.mapping import vocabulary as v
from reasoner.syntax.mapping.graph import Graph, Unreadable, name_of, node_of
from reasoner.syntax.mapping.names import Names


@final
class AnnotationIndex:
    """The nodes whose facts are annotations of something else, and the triples that they reify."""

    def __init__(self, graph: Graph, names: Names) -> None:
        self.reified: Final[dict[Triple, list[str]]] = {}
        """For a triple, the nodes that annotate it."""
        self.carried: Final[dict[str, list[Triple]]] = {}
        """For each node that stands for an axiom, an annotation or the ontology, its facts."""
        self._graph: Final = graph
        self._names: Final = names
        self._done: Final[dict[str, Annotations]] = {}

    def collect(self, header: str | None) -> list[Triple]:
        """Find the annotations, and return the other facts."""
        graph = self._graph
        if header is not None:
            self.carried[header] = []
        for subject, predicate, value in graph.schema:
            if predicate == v.TYPE and value in v.AXIOM_TYPES:
                self.carried[subject] = []
        for node in graph.reifications:
            try:
                self._add_reification(node)
            except Unreadable:
                continue  # The node stays unused, which is reported.
        if not self.carried:
            return graph.facts
        others: list[Triple] = []
        for triple in graph.facts:
            facts = self.carried.get(triple[0])
            if (
                facts is None
                or triple[1] == v.TYPE
                or (triple[0] == header and self._asserts(triple))
            ):
                others.append(triple)
            else:
                facts.append(triple)
        return others

    def _asserts(self, triple: Triple) -> bool:
        """An ontology may also be an individual, as a dataset that has a publisher is."""
        axiom = self._names.property_assertion(triple[0], triple[1], triple[2])
        return isinstance(axiom, Assertion)

    def _add_reification(self, node: str) -> None:
        graph = self._graph
        source = node_of(graph.get(node, v.ANNOTATED_SOURCE))
        predicate = name_of(graph.get(node, v.ANNOTATED_PROPERTY))
        triple = (source, predicate, graph.get(node, v.ANNOTATED_TARGET))
        self.reified.setdefault(triple, []).append(node)
        self.carried[node] = []

    def of(self, node: str, depth: int = 0) -> Annotations:
        """The annotations that the node carries."""
        done = self._done.get(node)
        if done is not None:
            return done
        if depth > MAX_ANNOTATION_NESTING:
            reason = f"annotations are nested more than {MAX_ANNOTATION_NESTING} deep"
            raise InputError(reason, self._graph.source)
        self._done[node] = ()  # Ends a cycle.
        annotations: list[Annotation] = []
        for triple in self.carried.get(node, []):
            property_ = self._names.annotation_property(triple[1])
            value = self._names.annotation_value(triple[2])
            reifiers = self.reified.get(triple)
            if reifiers is None:
                annotations.append(Annotation(property_, value))
                continue
            for reifier in reifiers:
                annotations.append(Annotation(property_, value, self.of(reifier, depth + 1)))
                self._graph.use(reifier)
        done = self._done[node] = tuple(annotations)
        return done
