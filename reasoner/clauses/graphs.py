"""Description graphs (Motik, Cuenca Grau, Horrocks and Sattler, 2009), as axioms and graph rules.

An instance of a graph is an individual of its own, with one role to each vertex. Those roles are
functional both ways, so two instances that share a vertex are one. The paper's conditions for
decidability are that the graphs are acyclic, and that their properties are strongly separated:
they occur in graphs, rules and assertions, but in no other axiom.
"""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from reasoner import owl
from reasoner.clauses.concepts import Concepts
from reasoner.clauses.inclusions import Inclusions
from reasoner.clauses.normalisation import Normaliser
from reasoner.clauses.numbering import BOTTOM, TOP, both_ways, complement, inverse
from reasoner.clauses.refusals import cyclic_graph
from reasoner.errors import InputError, UnsupportedError
from reasoner.packed.numbers import Role


class Graphs:
    """The description graphs of an ontology."""

    def __init__(
        self, concepts: Concepts, normaliser: Normaliser, axioms: Sequence[owl.Axiom]
    ) -> None:
        self._concepts = concepts
        self._normaliser = normaliser
        self._read: list[owl.DescriptionGraph] = []
        self.properties = {
            edge[0]
            for axiom in axioms
            if isinstance(axiom, owl.DescriptionGraph)
            for edge in axiom.edges
        }
        for property in self.properties:
            self._make_structural(normaliser.role(property))

    def check_separation(self, construct: owl.Construct) -> None:
        for entity in owl.signature([construct]) if self.properties else ():
            if entity in self.properties:
                raise UnsupportedError(
                    "a property of a description graph may occur only in graphs, property atoms and"
                    f" assertions\n  <{entity.iri}> is one"
                )

    def read(
        self, graph: owl.DescriptionGraph, inclusions: Inclusions
    ) -> Iterator[tuple[Role, Role, Role]]:
        """Add its axioms. Yield each edge as its role and the roles of its two vertices."""
        self._check(graph)
        concepts, names = self._concepts, self._normaliser
        instance = concepts.fresh()
        concepts.graphs[instance] = graph.iri
        roles = [self._make_structural(concepts.hierarchy.fresh()) for _ in graph.vertices]
        for role, vertex in zip(roles, graph.vertices, strict=True):
            inclusions.include(instance, concepts.some(role, names.concept(vertex)))
            inclusions.include(instance, complement(concepts.at_least(2, role, TOP)))
            inclusions.include(concepts.at_least(2, inverse(role), TOP), BOTTOM)
        places = [concepts.some(inverse(role), TOP) for role in roles]
        inclusions.disjoint.append((places, inclusions.axiom))
        for main in graph.main_classes:
            starts = [
                concepts.some(inverse(role), instance)
                for role, vertex in zip(roles, graph.vertices, strict=True)
                if vertex == main
            ]
            inclusions.include(names.concept(main), concepts.disjunction(starts))
        for property, source, target in graph.edges:
            yield names.role(property), roles[source], roles[target]

    def _make_structural(self, role: Role) -> Role:
        for way in both_ways(role):
            self._concepts.roles[way].is_structural = True
        return role

    def _check(self, graph: owl.DescriptionGraph) -> None:
        if not all(0 <= end < len(graph.vertices) for edge in graph.edges for end in edge[1:]):
            raise InputError("an edge of the description graph ends at no vertex")
        if not set(graph.main_classes) <= set(graph.vertices):
            raise InputError("a main class of the description graph labels none of its vertices")
        graphs = [*self._read, graph]
        parts = {
            whole: [
                part
                for part in graphs
                if part is not whole
                and (set(whole.vertices) - set(whole.main_classes)) & set(part.main_classes)
            ]
            for whole in graphs
        }
        try:
            TopologicalSorter(parts).prepare()
        except CycleError:
            raise cyclic_graph(graph.iri) from None
        self._read.append(graph)
