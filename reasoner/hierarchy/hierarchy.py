"""A partial order on groups of equivalent entities, kept as its direct links."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Generic, TypeVar

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.hierarchy.reduction import reduce_subsumers

T = TypeVar("T")


class Hierarchy(Generic[T]):
    """The classes or properties of an ontology. An unknown entity lies between top and bottom."""

    def __init__(
        self, groups: Sequence[Sequence[T]], parents: Sequence[Sequence[int]], top: T, bottom: T
    ) -> None:
        """`parents[i]` numbers the groups directly above group i, and is empty for the bottom."""
        self.top = top
        self.bottom = bottom
        self._groups = groups
        self._parents = list(parents)
        self._number = {entity: i for i, group in enumerate(groups) for entity in group}
        self._children: list[list[int]] = [[] for _ in groups]
        for child, above in enumerate(parents):
            for parent in above:
                self._children[parent].append(child)
        lowest = self._number[bottom]
        leaves = [i for i, below in enumerate(self._children) if not below and i != lowest]
        self._parents[lowest] = leaves
        only_bottom = [lowest]
        for leaf in leaves:
            self._children[leaf] = only_bottom

    @classmethod
    def from_subsumers(cls, subsumers: Mapping[T, Iterable[T]], top: T, bottom: T) -> Hierarchy[T]:
        """Build it from all the subsumers of each entity. For an empty one, `bottom` will do."""
        entities = list(dict.fromkeys([top, bottom, *subsumers]))
        number = {entity: i for i, entity in enumerate(entities)}
        above = [[number[other] for other in subsumers.get(entity, ())] for entity in entities]
        groups, parents = reduce_subsumers(list(map(vec[i64], above)))
        return cls([[entities[i] for i in group] for group in groups], parents, top, bottom)

    def __iter__(self) -> Iterator[T]:
        return iter(self._number)

    def __len__(self) -> int:
        return len(self._number)

    def __contains__(self, entity: object) -> bool:
        return entity in self._number

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Hierarchy)
            and self._number.keys() == other._number.keys()
            and all(self.equivalents(e) == other.equivalents(e) for e in self)
            and all(self.parents(e) == other.parents(e) for e in self)
        )

    def links(self) -> Iterator[tuple[Sequence[T], list[Sequence[T]]]]:
        """Each group of equivalents with the groups directly above it; the bottom with none."""
        groups, lowest = self._groups, self._number[self.bottom]
        for i, group in enumerate(groups):
            yield group, [] if i == lowest else [groups[parent] for parent in self._parents[i]]

    def equivalents(self, entity: T) -> frozenset[T]:
        """The entity and all that are equivalent to it."""
        number = self._number.get(entity)
        return frozenset([entity] if number is None else self._groups[number])

    def parents(self, entity: T) -> frozenset[T]:
        """The entities directly above."""
        return self._members(self._next(entity, self._parents, self.top))

    def children(self, entity: T) -> frozenset[T]:
        """The entities directly below. A leaf has the bottom."""
        return self._members(self._next(entity, self._children, self.bottom))

    def ancestors(self, entity: T) -> frozenset[T]:
        """The entities strictly above."""
        return self._members(self._reach(entity, self._parents, self.top))

    def descendants(self, entity: T) -> frozenset[T]:
        """The entities strictly below."""
        return self._members(self._reach(entity, self._children, self.bottom))

    def subsumes(self, upper: T, lower: T) -> bool:
        """Whether `lower` is below or equivalent to `upper`."""
        high, low = self._number.get(upper), self._number.get(lower)
        if upper == lower or low == self._number[self.bottom]:
            return True
        if high is None:
            return False
        return high == low or high in self._reach(lower, self._parents, self.top)

    def _next(self, entity: T, links: Sequence[Sequence[int]], end: T) -> Sequence[int]:
        number = self._number.get(entity)
        return [self._number[end]] if number is None else links[number]

    def _reach(self, entity: T, links: Sequence[Sequence[int]], end: T) -> set[int]:
        todo = list(self._next(entity, links, end))
        seen = set(todo)
        while todo:
            for number in links[todo.pop()]:
                if number not in seen:
                    seen.add(number)
                    todo.append(number)
        return seen

    def _members(self, numbers: Iterable[int]) -> frozenset[T]:
        return frozenset(entity for number in numbers for entity in self._groups[number])
