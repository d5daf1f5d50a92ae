"""The kinds of undeclared names, as they follow from use.

A property, its range, its values and the properties related to it are all of one sort: object
or data. So each use either fixes a sort or links two names, and sorts spread along the links,
from the firmest evidence to the weakest. A declaration is never overruled.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Final, final

from reasoner.budget import current_budget
from reasoner.owl.entities import Literal
from reasoner.owl.terms import Term, Triple
from reasoner.owl.vocabulary import OWL
from reasoner.syntax.mapping import kinds as k
from reasoner.syntax.mapping import vocabulary as v
from reasoner.syntax.mapping.graph import CHECK_EVERY, Graph, Unreadable, is_blank, is_variable

Place = tuple[str, int]
"""A name, with the kinds among which to choose: `RANGE`, `PROPERTY` or `VALUE`."""

_DOCUMENTING: Final = (
    "http://purl.org/dc/",
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://purl.org/vocab/vann/",
    "http://www.w3.org/2003/06/sw-vocab-status/ns#",
    "http://swrl.stanford.edu/ontologies/3.3/swrla.owl#",
    *[
        "http://www.w3.org/2004/02/skos/core#" + name
        for name in ("prefLabel", "altLabel", "hiddenLabel", "definition", "example", "note")
    ],
)
_RELATING_PROPERTIES: Final = frozenset([v.EQUIVALENT_PROPERTY, v.PROPERTY_DISJOINT_WITH])
_DATATYPE_OPERANDS: Final = frozenset([v.ON_DATATYPE, v.DATATYPE_COMPLEMENT_OF])


def is_documenting(name: str) -> bool:
    """Whether the property is of a vocabulary that is commonly used, undeclared, to annotate."""
    return name.startswith(_DOCUMENTING)


@final
class Inference:
    """Gathers the evidence of some graphs. `conclude` then settles what it leaves open."""

    def __init__(self, graphs: list[Graph], known: Mapping[str, int]) -> None:
        self.kinds: Final[k.Kinds] = {**k.BUILT_IN}
        for name, kind in known.items():
            self.kinds[name] = self.kinds.get(name, 0) | kind
        self.guessed: Final[list[str]] = []
        """The properties whose kind was not certain."""
        self._graphs: Final = graphs
        self._links: Final[dict[Place, list[Place]]] = {}
        """Has every place whose kind was unknown when it was met."""
        self._logical: Final[set[str]] = set()
        self._certain: Final[list[tuple[Place, int]]] = []
        self._likely: Final[list[tuple[Place, int]]] = []
        for graph in graphs:
            self._declare(graph)
        for graph in graphs:
            self._gather(graph)
        for place, sort in self._certain:
            self._spread(place, sort)

    def open_places(self) -> list[Place]:
        """The places whose kind does not follow for certain."""
        return [place for place in self._links if not self._kind(place[0]) & place[1]]

    def is_logical(self, name: str) -> bool:
        """Whether the name is used in a way that no annotation property can be."""
        return name in self._logical

    def conclude(self) -> k.Kinds:
        """The kinds of all names."""
        undecided = [name for name, role in self.open_places() if role == k.PROPERTY]
        self.guessed.extend([name for name in undecided if not is_blank(name)])
        for place, sort in self._likely:
            self._spread(place, sort)
        self._find_annotation_properties()
        for kind in (k.OBJECT_PROPERTY, k.DATA_PROPERTY):
            for graph in self._graphs:
                for name, suggested in graph.values.items():
                    if suggested & kind and (name, k.PROPERTY) in self._links:
                        self._spread((name, k.PROPERTY), _sort_of(kind), widen=True)
        for place in self.open_places():
            self._spread(place, k.OBJECT_SORT)
        return {name: kind for name, kind in self.kinds.items() if not is_blank(name)}

    def _declare(self, graph: Graph) -> None:
        for subject, predicate, value in graph.schema:
            if predicate == v.TYPE and isinstance(value, str) and value in k.DECLARED_BY:
                self.kinds[subject] = self._kind(subject) | k.DECLARED_BY[value]
        for node, parts in graph.parts.items():
            for part in parts:
                if part[1] == v.ON_PROPERTY:
                    self.kinds[node] = self.kinds.get(node, 0) | k.CLASS
                elif part[1] == v.INVERSE_OF:
                    self.kinds[node] = k.OBJECT_PROPERTY

    def _gather(self, graph: Graph) -> None:
        for name in graph.values:
            if not name.startswith(OWL):
                self._meet(name, k.PROPERTY)
        for term in graph.classes:
            self._fix(term, k.RANGE, k.OBJECT_SORT)
        budget = current_budget()
        for count, triples in enumerate([graph.schema, *graph.parts.values()]):
            if count & CHECK_EVERY == 0:
                budget.check()
            for triple in triples:
                try:
                    self._observe(graph, triple)
                except Unreadable:
                    continue  # The reader meets the same fault, and reports it.

    def _observe(self, graph: Graph, triple: Triple) -> None:
        subject, predicate, value = triple
        if predicate == v.TYPE:
            self._observe_type(graph, subject, value)
        elif predicate == v.SUB_CLASS_OF or predicate == v.DISJOINT_WITH:
            self._fix(subject, k.RANGE, k.OBJECT_SORT)
            self._fix(value, k.RANGE, k.OBJECT_SORT)
        elif predicate == v.ON_PROPERTY:
            self._meet(value, k.LOGICAL_PROPERTY)
        elif predicate in v.FILLERS:
            self._link(graph.get(subject, v.ON_PROPERTY), k.LOGICAL_PROPERTY, value, k.RANGE)
            if predicate == v.ON_CLASS or predicate == v.ON_DATA_RANGE:
                self._fix(value, k.RANGE, k.OBJECT_SORT if predicate == v.ON_CLASS else k.DATA_SORT)
        elif predicate == v.HAS_VALUE:
            self._link_value(graph.get(subject, v.ON_PROPERTY), k.LOGICAL_PROPERTY, value)
        elif predicate == v.EQUIVALENT_CLASS or predicate == v.COMPLEMENT_OF:
            self._link(subject, k.RANGE, value, k.RANGE)
        elif predicate == v.INTERSECTION_OF or predicate == v.UNION_OF:
            for member in graph.members(value):
                self._link(subject, k.RANGE, member, k.RANGE)
        elif predicate == v.ONE_OF:
            for member in graph.members(value):
                self._link_value(subject, k.RANGE, member)
        elif predicate in _DATATYPE_OPERANDS:
            self._fix(subject, k.RANGE, k.DATA_SORT)
            self._fix(value, k.RANGE, k.DATA_SORT)
        elif predicate == v.DISJOINT_UNION_OF:
            for member in [subject, *graph.members(value)]:
                self._fix(member, k.RANGE, k.OBJECT_SORT)
        elif predicate != v.FIRST and predicate != v.REST:
            self._observe_properties(graph, subject, predicate, value)

    def _observe_properties(self, graph: Graph, subject: str, predicate: str, value: Term) -> None:
        if predicate == v.SUB_PROPERTY_OF or predicate in _RELATING_PROPERTIES:
            self._link(subject, k.PROPERTY, value, k.PROPERTY)
        elif predicate == v.DOMAIN:
            self._meet(subject, k.PROPERTY)
            self._fix(value, k.RANGE, k.OBJECT_SORT)
        elif predicate == v.RANGE:
            if is_variable(subject) or value == v.RESOURCE:
                self._meet(subject, k.PROPERTY)
                self._meet(value, k.RANGE)
            else:
                self._link(subject, k.PROPERTY, value, k.RANGE)
        elif predicate == v.INVERSE_OF or predicate == v.PROPERTY_CHAIN_AXIOM:
            others = [value] if predicate == v.INVERSE_OF else graph.members(value)
            for member in [subject, *others]:
                self._fix(member, k.LOGICAL_PROPERTY, k.OBJECT_SORT)
        elif predicate == v.HAS_SELF:
            self._fix(graph.get(subject, v.ON_PROPERTY), k.LOGICAL_PROPERTY, k.OBJECT_SORT)
        elif predicate == v.HAS_KEY:
            self._fix(subject, k.RANGE, k.OBJECT_SORT)
            for member in graph.members(value):
                self._meet(member, k.LOGICAL_PROPERTY)
        elif predicate == v.TARGET_INDIVIDUAL or predicate == v.TARGET_VALUE:
            sort = k.DATA_SORT if predicate == v.TARGET_VALUE else k.OBJECT_SORT
            self._fix(graph.get(subject, v.ASSERTION_PROPERTY), k.LOGICAL_PROPERTY, sort)
        elif predicate == v.PROPERTY_PREDICATE:
            data = graph.has_type(subject, v.DATAVALUED_PROPERTY_ATOM)
            self._fix(value, k.LOGICAL_PROPERTY, k.DATA_SORT if data else k.OBJECT_SORT)
        elif predicate == v.CLASS_PREDICATE or predicate == v.ATOM_RANGE:
            self._fix(value, k.RANGE, k.DATA_SORT if predicate == v.ATOM_RANGE else k.OBJECT_SORT)

    def _observe_type(self, graph: Graph, subject: str, type_: Term) -> None:
        if type_ in v.OBJECT_CHARACTERISTICS:
            self._fix(subject, k.LOGICAL_PROPERTY, k.OBJECT_SORT)
        elif type_ == v.FUNCTIONAL_PROPERTY:
            self._meet(subject, k.LOGICAL_PROPERTY)
        elif type_ == v.PROPERTY or type_ == v.DEPRECATED_PROPERTY:
            self._meet(subject, k.PROPERTY)
        elif type_ == v.DATATYPE or type_ == v.DATA_RANGE:
            self._fix(subject, k.RANGE, k.DATA_SORT)
        elif type_ == v.CLASS or type_ == v.RDFS_CLASS or type_ == v.DEPRECATED_CLASS:
            # Authors also give these types to unions of datatypes and lists of literals.
            if self._meet(subject, k.RANGE) == 0:
                evidence = self._likely if is_blank(subject) else self._certain
                evidence.append(((subject, k.RANGE), k.OBJECT_SORT))
        elif type_ == v.ALL_DISJOINT_CLASSES:
            for member in graph.members(graph.get(subject, v.MEMBERS)):
                self._fix(member, k.RANGE, k.OBJECT_SORT)
        elif type_ == v.ALL_DISJOINT_PROPERTIES:
            members = graph.members(graph.get(subject, v.MEMBERS))
            for member in members:
                self._link(members[0], k.LOGICAL_PROPERTY, member, k.LOGICAL_PROPERTY)

    def _kind(self, name: str) -> int:
        kind = self.kinds.get(name, 0)
        if kind == 0:
            kind = k.built_in(name)
            if kind:
                self.kinds[name] = kind
        return kind

    def _meet(self, term: Term, role: int) -> int:
        """The kinds, among those of the role, that the term is known to have."""
        if isinstance(term, Literal):
            raise Unreadable
        kind = self._kind(term) & role
        if kind == 0:
            self._links.setdefault(_place(term, role), [])
            if role == k.LOGICAL_PROPERTY:
                self._logical.add(term)
        return kind

    def _fix(self, term: Term, role: int, sort: int) -> None:
        if isinstance(term, str) and self._meet(term, role) == 0:
            self._certain.append((_place(term, role), sort))

    def _link(self, first: Term, first_role: int, second: Term, second_role: int) -> None:
        first_kind, second_kind = self._meet(first, first_role), self._meet(second, second_role)
        if first_kind and second_kind:
            return
        one, other = _place(str(first), first_role), _place(str(second), second_role)
        if first_kind or second_kind:
            sort = _sort_of(first_kind | second_kind)
            evidence = self._likely if sort == k.ANNOTATION_PROPERTY else self._certain
            evidence.append((other if first_kind else one, sort))
        else:
            self._links[one].append(other)
            self._links[other].append(one)

    def _link_value(self, owner: Term, role: int, value: Term) -> None:
        if isinstance(value, str) and is_variable(value):
            self._link(owner, role, value, k.VALUE)
        else:
            self._fix(owner, role, k.DATA_SORT if isinstance(value, Literal) else k.OBJECT_SORT)

    def _spread(self, start: Place, sort: int, widen: bool = False) -> None:
        """Give the sort to all linked places that have none; to widen, to other properties too."""
        todo = [start]
        while todo:
            place = todo.pop()
            name, role = place
            has = self.kinds.get(name, 0)
            logical = name in self._logical
            if role != k.PROPERTY:
                settled = role
            elif logical:
                settled = k.LOGICAL_PROPERTY if sort != k.ANNOTATION_PROPERTY else -1
            else:
                settled = k.PROPERTY
            if widen and role == k.PROPERTY:
                settled &= sort | k.ANNOTATION_PROPERTY
            if sort & role and settled != -1 and not has & settled:
                self.kinds[name] = has | (sort & role)
                todo.extend(self._links[place])

    def _find_annotation_properties(self) -> None:
        """A property that describes classes, properties or ontologies is an annotation property."""
        candidates = {
            name
            for name, role in self._links
            if role == k.PROPERTY and name not in self._logical and not is_variable(name)
        }
        if not candidates:
            return
        described = {name for name, role in self._links if role != k.VALUE}
        for graph in self._graphs:
            described.update(graph.parts)
            for subject, predicate, value in graph.schema:
                if predicate == v.TYPE and value != v.NAMED_INDIVIDUAL:
                    described.add(subject)
        in_schema = {triple[0] for graph in self._graphs for triple in graph.schema}
        found = {name for name in candidates if name not in in_schema and is_documenting(name)}
        for graph in self._graphs:
            for subject, predicate, _ in graph.facts:
                if predicate in candidates and (
                    subject in described or self.kinds.get(subject, 0) & ~k.VALUE
                ):
                    found.add(predicate)
        for name in found:
            if not self.kinds.get(name, 0) & k.PROPERTY:
                self.kinds[name] = self.kinds.get(name, 0) | k.ANNOTATION_PROPERTY


def _place(name: str, role: int) -> Place:
    return name, k.PROPERTY if role == k.LOGICAL_PROPERTY else role


def _sort_of(kinds: int) -> int:
    """The sort of some kinds; none if they are of both."""
    if kinds & k.OBJECT_SORT:
        return 0 if kinds & k.DATA_SORT else k.OBJECT_SORT
    return k.DATA_SORT if kinds & k.DATA_SORT else k.ANNOTATION_PROPERTY
