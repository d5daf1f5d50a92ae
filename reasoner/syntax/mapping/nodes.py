"""Expressions, lists and atoms to the blank nodes that describe them."""

from __future__ import annotations

from typing import Any, Final, final

from reasoner import owl
from reasoner.owl.entities import AnonymousIndividual, Entity, Literal
from reasoner.owl.terms import Term, Triple
from reasoner.syntax.mapping import vocabulary as v

_LAYOUTS: Final[dict[type, tuple[str, ...]]] = {
    owl.ObjectInverseOf: ("", v.INVERSE_OF),
    owl.ObjectIntersectionOf: (v.CLASS, v.INTERSECTION_OF),
    owl.ObjectUnionOf: (v.CLASS, v.UNION_OF),
    owl.ObjectComplementOf: (v.CLASS, v.COMPLEMENT_OF),
    owl.ObjectOneOf: (v.CLASS, v.ONE_OF),
    owl.ObjectSomeValuesFrom: (v.RESTRICTION, v.ON_PROPERTY, v.SOME_VALUES_FROM),
    owl.ObjectAllValuesFrom: (v.RESTRICTION, v.ON_PROPERTY, v.ALL_VALUES_FROM),
    owl.ObjectHasValue: (v.RESTRICTION, v.ON_PROPERTY, v.HAS_VALUE),
    owl.ObjectHasSelf: (v.RESTRICTION, v.ON_PROPERTY),
    owl.DataSomeValuesFrom: (v.RESTRICTION, v.ON_PROPERTY, v.SOME_VALUES_FROM),
    owl.DataAllValuesFrom: (v.RESTRICTION, v.ON_PROPERTY, v.ALL_VALUES_FROM),
    owl.DataHasValue: (v.RESTRICTION, v.ON_PROPERTY, v.HAS_VALUE),
    owl.DataIntersectionOf: (v.DATATYPE, v.INTERSECTION_OF),
    owl.DataUnionOf: (v.DATATYPE, v.UNION_OF),
    owl.DataComplementOf: (v.DATATYPE, v.DATATYPE_COMPLEMENT_OF),
    owl.DataOneOf: (v.DATATYPE, v.ONE_OF),
    owl.DatatypeRestriction: (v.DATATYPE, v.ON_DATATYPE, v.WITH_RESTRICTIONS),
    owl.ClassAtom: (v.CLASS_ATOM, v.CLASS_PREDICATE, v.ARGUMENT1),
    owl.DataRangeAtom: (v.DATA_RANGE_ATOM, v.ATOM_RANGE, v.ARGUMENT1),
    owl.ObjectPropertyAtom: (
        v.INDIVIDUAL_PROPERTY_ATOM, v.PROPERTY_PREDICATE, v.ARGUMENT1, v.ARGUMENT2,
    ),
    owl.DataPropertyAtom: (
        v.DATAVALUED_PROPERTY_ATOM, v.PROPERTY_PREDICATE, v.ARGUMENT1, v.ARGUMENT2,
    ),
    owl.BuiltInAtom: (v.BUILTIN_ATOM, v.ATOM_BUILTIN, v.ARGUMENTS),
    owl.SameIndividualAtom: (v.SAME_INDIVIDUAL_ATOM, v.ARGUMENT1, v.ARGUMENT2),
    owl.DifferentIndividualsAtom: (v.DIFFERENT_INDIVIDUALS_ATOM, v.ARGUMENT1, v.ARGUMENT2),
}  # fmt: skip
"""The type of a construct's node, then the predicate of each of its parts."""

_AT_LEAST: Final = (v.MIN_CARDINALITY, v.MIN_QUALIFIED_CARDINALITY)
_AT_MOST: Final = (v.MAX_CARDINALITY, v.MAX_QUALIFIED_CARDINALITY)
_EXACTLY: Final = (v.CARDINALITY, v.QUALIFIED_CARDINALITY)
_CARDINALITIES: Final[dict[type, tuple[str, str]]] = {
    owl.ObjectMinCardinality: _AT_LEAST,
    owl.ObjectMaxCardinality: _AT_MOST,
    owl.ObjectExactCardinality: _EXACTLY,
    owl.DataMinCardinality: _AT_LEAST,
    owl.DataMaxCardinality: _AT_MOST,
    owl.DataExactCardinality: _EXACTLY,
}


@final
class NodeWriter:
    """Hands out a node at once and describes it later, so that depth needs no recursion."""

    def __init__(self, blank_prefix: str) -> None:
        self._triples: Final[list[Triple]] = []
        self._prefix: Final = "_:" + blank_prefix
        self._blanks = 0
        self._pending: Final[list[tuple[str, object]]] = []

    def blank(self) -> str:
        self._blanks += 1
        return self._prefix + str(self._blanks)

    def term(self, value: object) -> Term:
        """The term for a construct, an IRI, or a tuple as a list."""
        return value if isinstance(value, Literal) else self.node(value)

    def node(self, value: object) -> str:
        if isinstance(value, str):
            return value
        if isinstance(value, Entity):
            return value.iri
        if isinstance(value, AnonymousIndividual):
            return value.node
        if isinstance(value, owl.Variable):
            self.add(value.iri, v.TYPE, v.SWRL_VARIABLE)
            return value.iri
        if isinstance(value, tuple) and not value:
            return v.NIL
        node = self.blank()
        self._pending.append((node, value))
        return node

    def add(self, subject: str, predicate: str, value: object) -> None:
        self._triples.append((subject, predicate, self.term(value)))

    def flush(self) -> None:
        """Describe the nodes that were handed out."""
        while self._pending:
            node, value = self._pending.pop()
            if isinstance(value, tuple):
                self._list(node, value)
            else:
                assert isinstance(value, owl.Construct)
                self._describe(node, value)

    def finish(self) -> list[Triple]:
        """All triples, each once."""
        self.flush()
        return list(dict.fromkeys(self._triples))

    def _list(self, cell: str, members: tuple[Any, ...]) -> None:
        for position, member in enumerate(members, 1):
            if isinstance(member, owl.Atom):
                self.add(cell, v.TYPE, v.ATOM_LIST)
            rest = self.blank() if position < len(members) else v.NIL
            self.add(cell, v.FIRST, member)
            self.add(cell, v.REST, rest)
            cell = rest

    def _describe(self, node: str, construct: owl.Construct) -> None:
        if isinstance(construct, owl.FacetRestriction):
            self.add(node, construct.facet, construct.value)
        elif isinstance(construct, owl.ObjectCardinality | owl.DataCardinality):
            filler = construct.filler
            qualified = filler != owl.OWL_THING and filler != owl.RDFS_LITERAL
            number = Literal(str(construct.cardinality), v.NON_NEGATIVE_INTEGER)
            self.add(node, v.TYPE, v.RESTRICTION)
            self.add(node, v.ON_PROPERTY, construct.property)
            plain, with_filler = _CARDINALITIES[type(construct)]
            self.add(node, with_filler if qualified else plain, number)
            if qualified:
                data = isinstance(filler, owl.DataRange)
                self.add(node, v.ON_DATA_RANGE if data else v.ON_CLASS, filler)
        else:
            layout = _LAYOUTS[type(construct)]
            if layout[0]:
                self.add(node, v.TYPE, layout[0])
            for predicate, part in zip(layout[1:], construct.parts(), strict=True):
                self.add(node, predicate, part)
            if isinstance(construct, owl.ObjectHasSelf):
                self.add(node, v.HAS_SELF, Literal("true", v.BOOLEAN))
