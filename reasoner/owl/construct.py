"""What every object of the structural specification shares: identity by structure."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast


class Construct:
    """An immutable, hashable part of an ontology. `type(x)(*x.parts()) == x` always holds."""

    def __init__(self) -> None:
        self._hash = 0

    def parts(self) -> tuple[Any, ...]:
        """The arguments of the constructor."""
        raise NotImplementedError

    def _key(self) -> object:
        """What equality compares. Where operands form a set, it forgets their order."""
        return self.parts()

    def __hash__(self) -> int:
        if self._hash == 0:
            # Small enough to stay an unboxed integer.
            self._hash = (hash(self._key()) ^ hash(type(self))) >> 3 | 1
        return self._hash

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not isinstance(other, Construct) or type(self) is not type(other):
            return False
        if self.__hash__() != other.__hash__():
            return False
        try:
            return self._key() == other._key()
        except RecursionError:
            # Nested too deep for Python. That all their parts hash alike is no accident.
            return sorted(map(hash, self.walk())) == sorted(map(hash, other.walk()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.parts()

    def __repr__(self) -> str:
        shown = [repr(part) for part in self.parts() if part != ()]
        return f"{type(self).__name__}({', '.join(shown)})"

    def walk(self) -> Iterator[Construct]:
        """This construct and all inside it, parents first, with repetitions."""
        todo: list[object] = [self]
        while todo:
            part = todo.pop()
            if isinstance(part, Construct):
                yield part
                todo.extend(part.parts()[::-1])
            elif isinstance(part, tuple):
                todo.extend(part[::-1])


_C = TypeVar("_C", bound=Construct)


def unordered(operands: tuple[Construct, ...]) -> object:
    """The key of a set of operands. A repetition counts: `DisjointClasses(A A)` empties A."""
    return frozenset(operands), len(operands)


def substitute(construct: _C, replacement: Callable[[Construct], Construct | None]) -> _C:
    """Rebuild a construct, with each part for which `replacement` gives another replaced."""
    return cast(_C, _substituted(construct, replacement))


def _substituted(part: object, replacement: Callable[[Construct], Construct | None]) -> object:
    if isinstance(part, tuple):
        return tuple([_substituted(item, replacement) for item in part])
    if not isinstance(part, Construct):
        return part
    other = replacement(part)
    if other is not None:
        return other
    kind: Any = type(part)
    return kind(*[_substituted(item, replacement) for item in part.parts()])
