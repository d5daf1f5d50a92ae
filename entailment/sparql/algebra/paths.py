"""Property paths: SPARQL 1.1 Query, section 18.2.2.3. A string is the link of that IRI."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class InversePath:
    path: Path


@dataclass(frozen=True)
class SequencePath:
    paths: tuple[Path, ...]


@dataclass(frozen=True)
class AlternativePath:
    paths: tuple[Path, ...]


@dataclass(frozen=True)
class RepeatedPath:
    path: Path
    modifier: str
    """One of `?`, `*` and `+`."""


@dataclass(frozen=True)
class NegatedPropertySet:
    excluded: tuple[str, ...]


Path = str | InversePath | SequencePath | AlternativePath | RepeatedPath | NegatedPropertySet


def is_nullable(path: Path) -> bool:
    """Whether the path can have length zero."""
    match path:
        case InversePath():
            return is_nullable(path.path)
        case SequencePath():
            return all(map(is_nullable, path.paths))
        case AlternativePath():
            return any(map(is_nullable, path.paths))
        case RepeatedPath():
            return path.modifier != "+" or is_nullable(path.path)
    return False


def links(path: Path) -> Iterator[str]:
    """The predicates that a path names as its steps."""
    match path:
        case str():
            yield path
        case InversePath() | RepeatedPath():
            yield from links(path.path)
        case SequencePath() | AlternativePath():
            for part in path.paths:
                yield from links(part)
