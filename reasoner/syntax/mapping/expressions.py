"""Nodes to class expressions and data ranges: OWL 2 Mapping to RDF Graphs, tables 11 to 15."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from reasoner.errors import InputError
from reasoner.owl import entities as e
from reasoner.owl import expressions as x
from reasoner.owl import ranges as r
from reasoner.owl.construct import Construct
from reasoner.owl.terms import Term
from reasoner.syntax.limits import MAX_NESTING
from reasoner.syntax.mapping import kinds as k
from reasoner.syntax.mapping import vocabulary as v
from reasoner.syntax.mapping.graph import Graph, Unreadable, is_blank, node_of
from reasoner.syntax.mapping.names import Names
from reasoner.syntax.structure.lexical import MAX_DIGITS

_NESTING: Final = v.FILLERS | {v.COMPLEMENT_OF, v.DATATYPE_COMPLEMENT_OF}
_MAX_INVERSES: Final = 10


@final
class _Node:
    """A blank node: what it stands for, or why it stands for nothing."""

    def __init__(self) -> None:
        self.value: Construct | None = None
        self.fault = "an expression that contains itself"
        self.operands: list[str] = []
        self.next = 0
        self.depth = 1
        self.size = 1
        self.uses = 0


@final
class Expressions:
    """Reads each blank node once, operands first, so that depth needs no recursion."""

    def __init__(self, graph: Graph, names: Names) -> None:
        self.graph: Final = graph
        self.names: Final = names
        self._nodes: Final[dict[str, _Node]] = {}

    def class_expression(self, term: Term) -> e.ClassExpression:
        if not isinstance(term, str) or not is_blank(term):
            return self.names.class_(term)
        value = self._take(term)
        if not isinstance(value, e.ClassExpression):
            raise Unreadable("a data range in the place of a class")
        return value

    def data_range(self, term: Term) -> e.DataRange:
        if not isinstance(term, str) or not is_blank(term):
            return self.names.datatype(term)
        value = self._take(term)
        if not isinstance(value, e.DataRange):
            raise Unreadable("a class expression in the place of a data range")
        return value

    def class_expressions(self, terms: list[Term]) -> list[e.ClassExpression]:
        return [self.class_expression(term) for term in terms]

    def object_property(self, term: Term) -> e.ObjectPropertyExpression:
        node = node_of(term)
        inverted = False
        for _ in range(_MAX_INVERSES):
            if not is_blank(node):
                named = self.names.object_property(node)
                return named.inverse() if inverted else named
            node, inverted = node_of(self.graph.get(node, v.INVERSE_OF)), not inverted
        raise Unreadable("inverses of inverses that reach no name")

    def object_properties(self, terms: list[Term]) -> list[e.ObjectPropertyExpression]:
        return [self.object_property(term) for term in terms]

    def range_kind(self, term: Term) -> int:
        """Whether the term is a class expression, a data range, or a name of both kinds."""
        node = node_of(term)
        if not is_blank(node):
            return self.names.kind(node) & k.RANGE
        return k.DATATYPE if isinstance(self._value(node), e.DataRange) else k.CLASS

    def property_kind(self, term: Term) -> int:
        node = node_of(term)
        return k.OBJECT_PROPERTY if is_blank(node) else self.names.kind(node) & k.PROPERTY

    def is_data(self, property_: Term, filler: Term | None) -> bool:
        """The sort of a property with its filler. As in the OWL API, the filler has the say."""
        kind = 0 if filler is None else self.range_kind(filler)
        if kind == k.CLASS or kind == k.DATATYPE:
            return kind == k.DATATYPE
        return self.property_kind(property_) & k.LOGICAL_PROPERTY == k.DATA_PROPERTY

    def construct(self, node: str, constructor: str, operand: Term) -> Construct:
        """What one constructor of a node stands for."""
        if constructor in v.RESTRICTIONS:
            return self._restriction(node, constructor, operand)
        if constructor == v.INTERSECTION_OF or constructor == v.UNION_OF:
            return self._boolean(node, constructor == v.UNION_OF, operand)
        if constructor == v.ONE_OF:
            return self._enumeration(node, self.graph.distinct_members(operand))
        if constructor == v.WITH_RESTRICTIONS:
            datatype = self.names.datatype(self.graph.get(node, v.ON_DATATYPE))
            facets = [f for term in self.graph.members(operand) for f in self._facets(term)]
            return r.DatatypeRestriction(datatype, facets) if facets else datatype
        if constructor == v.DATATYPE_COMPLEMENT_OF or self.range_kind(operand) == k.DATATYPE:
            return r.DataComplementOf(self.data_range(operand))
        return x.ObjectComplementOf(self.class_expression(operand))

    def _take(self, label: str) -> Construct:
        value = self._value(label)
        node = self._nodes[label]
        node.uses += 1
        if node.uses > 1:
            self.graph.repeat(node.size)
        return value

    def _value(self, label: str) -> Construct:
        node = self._nodes.get(label)
        if node is None:
            node = self._read(label)
        value = node.value
        if value is None:
            raise Unreadable(node.fault)
        return value

    def _read(self, root: str) -> _Node:
        path = [root]
        first = self._open(root)
        while path:
            node = self._nodes[path[-1]]
            if node.next < len(node.operands):
                operand = node.operands[node.next]
                node.next += 1
                if operand not in self._nodes:
                    self._open(operand)
                    path.append(operand)
            else:
                self._close(path.pop(), node)
        return first

    def _open(self, label: str) -> _Node:
        node = self._nodes[label] = _Node()
        for _, predicate, value in self.graph.parts.get(label, []):
            if predicate in _NESTING:
                if isinstance(value, str) and is_blank(value):
                    node.operands.append(value)
            elif predicate == v.INTERSECTION_OF or predicate == v.UNION_OF or predicate == v.ONE_OF:
                try:
                    members = self.graph.members(value)
                except Unreadable:
                    continue  # Closing the node meets the same fault.
                node.size += len(members)
                if predicate != v.ONE_OF:
                    node.operands += [m for m in members if isinstance(m, str) and is_blank(m)]
        return node

    def _close(self, label: str, node: _Node) -> None:
        for operand in node.operands:
            inner = self._nodes[operand]
            node.depth = max(node.depth, inner.depth + 1)
            node.size += inner.size
        if node.depth > MAX_NESTING:
            raise InputError(
                f"expressions are nested more than {MAX_NESTING} deep; name some of their parts",
                self.graph.source or None,
            )
        try:
            value = self._described(label)
        except Unreadable as fault:
            node.fault = str(fault)
        else:
            node.value = self.names.shared(value)

    def _described(self, label: str) -> Construct:
        found = [
            self.construct(label, predicate, value)
            for _, predicate, value in self.graph.parts_of(label)
            if predicate in v.CONSTRUCTORS
        ]
        if len(found) == 1:
            return found[0]
        if not found:
            raise Unreadable("a blank node in the place of a class, with no description")
        classes = [part for part in found if isinstance(part, e.ClassExpression)]
        if len(classes) < len(found):
            raise Unreadable("a data range with several descriptions")
        reason = "several restrictions on one node, read as all"
        self.graph.remarks.append((reason, self.graph.parts[label][0]))
        return x.ObjectIntersectionOf(classes)

    def _boolean(self, node: str, is_union: bool, head: Term) -> Construct:
        members = self.graph.distinct_members(head)
        kinds = {self.range_kind(member) for member in members}
        if k.CLASS not in kinds and (k.DATATYPE in kinds or self._is_typed_datatype(node)):
            ranges = list(dict.fromkeys([self.data_range(member) for member in members]))
            if len(ranges) > 1:
                return r.DataUnionOf(ranges) if is_union else r.DataIntersectionOf(ranges)
            if ranges:
                return ranges[0]
            return r.DataComplementOf(e.RDFS_LITERAL) if is_union else e.RDFS_LITERAL
        classes = list(dict.fromkeys(self.class_expressions(members)))
        if len(classes) > 1:
            return x.ObjectUnionOf(classes) if is_union else x.ObjectIntersectionOf(classes)
        if classes:
            return classes[0]
        return e.OWL_NOTHING if is_union else e.OWL_THING

    def _enumeration(self, node: str, members: list[Term]) -> Construct:
        names = self.names
        if any(names.is_literal(member) for member in members):
            return r.DataOneOf([names.literal(member) for member in members])
        if members:
            return x.ObjectOneOf([names.individual(member) for member in members])
        return (
            r.DataComplementOf(e.RDFS_LITERAL) if self._is_typed_datatype(node) else e.OWL_NOTHING
        )

    def _is_typed_datatype(self, node: str) -> bool:
        if not is_blank(node):
            return self.range_kind(node) == k.DATATYPE
        return self.graph.has_type(node, v.DATATYPE) or self.graph.has_type(node, v.DATA_RANGE)

    def _facets(self, term: Term) -> list[r.FacetRestriction]:
        facets = [
            r.FacetRestriction(facet, self.names.literal(value))
            for _, facet, value in self.graph.parts_of(node_of(term))
            if facet in v.FACETS
        ]
        if not facets:
            raise Unreadable("a datatype restriction without a known facet")
        return facets

    def _restriction(self, node: str, constructor: str, operand: Term) -> e.ClassExpression:
        on = self._restricted_property(node)
        names = self.names
        if constructor == v.SOME_VALUES_FROM or constructor == v.ALL_VALUES_FROM:
            some = constructor == v.SOME_VALUES_FROM
            if self.is_data(on, operand):
                p, range_ = names.data_property(on), self.data_range(operand)
                return x.DataSomeValuesFrom(p, range_) if some else x.DataAllValuesFrom(p, range_)
            role, filler = self.object_property(on), self.class_expression(operand)
            if some:
                return x.ObjectSomeValuesFrom(role, filler)
            return x.ObjectAllValuesFrom(role, filler)
        if constructor == v.HAS_VALUE:
            if names.is_literal(operand):
                return x.DataHasValue(names.data_property(on), names.literal(operand))
            return x.ObjectHasValue(self.object_property(on), names.individual(operand))
        if constructor == v.HAS_SELF:
            if not isinstance(operand, e.Literal) or operand.lexical.strip() not in ("true", "1"):
                raise Unreadable("an owl:hasSelf that is not true")
            return x.ObjectHasSelf(self.object_property(on))
        return self._cardinality(node, constructor, on, natural_number(operand))

    def _restricted_property(self, node: str) -> Term:
        several = self.graph.find(node, v.ON_PROPERTIES)
        if several is None:
            return self.graph.get(node, v.ON_PROPERTY)
        members = self.graph.members(several)
        if len(members) != 1:
            raise Unreadable("a restriction on several properties at once")
        return members[0]

    def _cardinality(self, node: str, constructor: str, on: Term, n: int) -> e.ClassExpression:
        least, most = constructor in v.MIN_CARDINALITIES, constructor in v.MAX_CARDINALITIES
        on_class = self.graph.find(node, v.ON_CLASS)
        on_range = self.graph.find(node, v.ON_DATA_RANGE)
        qualifier = on_class if on_range is None else on_range
        if on_range is not None or self.is_data(on, on_class):
            p = self.names.data_property(on)
            range_ = e.RDFS_LITERAL if qualifier is None else self.data_range(qualifier)
            if least or most:
                return (x.DataMinCardinality if least else x.DataMaxCardinality)(n, p, range_)
            return x.DataExactCardinality(n, p, range_)
        role = self.object_property(on)
        filler = e.OWL_THING if qualifier is None else self.class_expression(qualifier)
        if least or most:
            return (x.ObjectMinCardinality if least else x.ObjectMaxCardinality)(n, role, filler)
        return x.ObjectExactCardinality(n, role, filler)


def natural_number(term: Term) -> int:
    """The value of a literal of any datatype that spells a non-negative integer."""
    if isinstance(term, e.Literal):
        digits, _, fraction = term.lexical.strip().removeprefix("+").partition(".")
        whole = not fraction.strip("0") and len(digits) <= MAX_DIGITS
        if whole and digits.isascii() and digits.isdigit():
            return int(digits)
    raise Unreadable("a cardinality that is not a non-negative integer")
