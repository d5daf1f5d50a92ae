"""Beyond OWL 2: SWRL rules (https://www.w3.org/submissions/SWRL/) and description graphs."""

from __future__ import annotations

from reasoner import owl
from reasoner.errors import InputError
from reasoner.owl.terms import Term
from reasoner.syntax.mapping import vocabulary as v
from reasoner.syntax.mapping.expressions import Expressions, natural_number
from reasoner.syntax.mapping.graph import Unreadable, name_of, node_of


def rule(read: Expressions, node: str) -> owl.DLSafeRule:
    """The rule of a `swrl:Imp`."""
    body, head = (
        [_atom(read, node_of(term)) for term in read.graph.members(atoms)]
        for atoms in (read.graph.find(node, side) or v.NIL for side in (v.BODY, v.HEAD))
    )
    if not body and not head:
        raise Unreadable("a rule without atoms")
    return owl.DLSafeRule(body, head)


def _atom(read: Expressions, node: str) -> owl.Atom:
    graph = read.graph
    if graph.has_type(node, v.BUILTIN_ATOM):
        arguments = [_value(read, term) for term in graph.members(graph.get(node, v.ARGUMENTS))]
        return owl.BuiltInAtom(name_of(graph.get(node, v.ATOM_BUILTIN)), arguments)
    if graph.has_type(node, v.DATA_RANGE_ATOM):
        range_ = read.data_range(graph.get(node, v.ATOM_RANGE))
        return owl.DataRangeAtom(range_, _value(read, graph.get(node, v.ARGUMENT1)))
    first = _individual(read, graph.get(node, v.ARGUMENT1))
    if graph.has_type(node, v.CLASS_ATOM):
        return owl.ClassAtom(read.class_expression(graph.get(node, v.CLASS_PREDICATE)), first)
    if graph.has_type(node, v.DATAVALUED_PROPERTY_ATOM):
        data_property = read.names.data_property(graph.get(node, v.PROPERTY_PREDICATE))
        value = _value(read, graph.get(node, v.ARGUMENT2))
        return owl.DataPropertyAtom(data_property, first, value)
    second = _individual(read, graph.get(node, v.ARGUMENT2))
    if graph.has_type(node, v.INDIVIDUAL_PROPERTY_ATOM):
        role = read.object_property(graph.get(node, v.PROPERTY_PREDICATE))
        return owl.ObjectPropertyAtom(role, first, second)
    if graph.has_type(node, v.SAME_INDIVIDUAL_ATOM):
        return owl.SameIndividualAtom(first, second)
    if graph.has_type(node, v.DIFFERENT_INDIVIDUALS_ATOM):
        return owl.DifferentIndividualsAtom(first, second)
    raise Unreadable("a rule with an atom of no known type")


def _individual(read: Expressions, term: Term) -> owl.Individual | owl.Variable:
    node = node_of(term)
    if node in read.names.rule_variables:
        return owl.Variable(node)
    return read.names.individual(node)


def _value(read: Expressions, term: Term) -> owl.Literal | owl.Variable:
    if isinstance(term, owl.Literal):
        return term
    if term in read.names.rule_variables:
        return owl.Variable(term)
    # Built-ins such as those of SQWRL take names, which then stand for themselves.
    return owl.Literal(term, v.ANY_URI)


def description_graph(read: Expressions, node: str) -> owl.DescriptionGraph:
    """The graph of an `eremite:DescriptionGraph`. The vocabulary is ours, so faults are errors."""
    graph, names = read.graph, read.names
    try:
        vertices = [names.class_(term) for term in graph.members(graph.get(node, v.VERTICES))]
        main = [names.class_(term) for term in graph.members(graph.get(node, v.MAIN_CLASSES))]
        edges = [graph.members(edge) for edge in graph.members(graph.find(node, v.EDGES) or v.NIL)]
        return owl.DescriptionGraph(
            name_of(node), vertices, [_edge(read, edge, len(vertices)) for edge in edges], main
        )
    except Unreadable as fault:
        if names.in_pattern:
            raise
        raise InputError(f"the description graph {node} has {fault}", graph.source) from None


def _edge(read: Expressions, edge: list[Term], size: int) -> tuple[owl.ObjectProperty, int, int]:
    fault = Unreadable(f"an edge that is not (property from to), with vertices 0 to {size - 1}")
    try:
        start, end = (natural_number(term) for term in edge[1:])
    except (Unreadable, ValueError):
        raise fault from None
    if max(start, end) >= size:
        raise fault
    return read.names.object_property(edge[0]), start, end
