"""An ontology with its imports closure merged."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Final, final

from reasoner.owl.annotated import Annotations, Axiom
from reasoner.owl.annotation_axioms import AnnotationAxiom
from reasoner.owl.class_axioms import Declaration
from reasoner.owl.construct import Construct
from reasoner.owl.entities import Entity


@final
class Omission:
    """Something in the input that takes no part in reasoning, or that was read with a guess."""

    def __init__(self, reason: str, item: str, source: str = "") -> None:
        self.reason: Final = reason
        """Short, and the same for all of a kind: a summary counts by it."""
        self.item: Final = item
        self.source: Final = source

    def __reduce__(self) -> tuple[Any, ...]:
        return Omission, (self.reason, self.item, self.source)

    def __repr__(self) -> str:
        return f"Omission({self.reason!r}, {self.item!r}, {self.source!r})"


@final
class Ontology:
    """Axioms in the order of their documents, with the header of the first document."""

    def __init__(
        self,
        axioms: Iterable[Axiom] = (),
        *,
        iri: str | None = None,
        version_iri: str | None = None,
        imports: Iterable[str] = (),
        annotations: Annotations = (),
        prefixes: dict[str, str] | None = None,
        sources: Iterable[tuple[str, int]] = (),
        omissions: Iterable[Omission] = (),
    ) -> None:
        self.axioms: Final = tuple(axioms)
        self.iri: Final = iri
        self.version_iri: Final = version_iri
        self.imports: Final = tuple(imports)
        """The imports whose axioms are not among `axioms`."""
        self.annotations: Final = annotations
        self.prefixes: Final = dict(prefixes or {})
        """Namespaces by prefix, without the colon."""
        self.sources: Final = tuple(sources)
        """Each document's name, with the number of consecutive axioms that came from it."""
        self.omissions: Final = tuple(omissions)

    def __iter__(self) -> Iterator[Axiom]:
        return iter(self.axioms)

    def __len__(self) -> int:
        return len(self.axioms)

    def source_of(self, axiom: Axiom) -> str | None:
        """The name of the first document that holds the axiom."""
        start = 0
        for source, count in self.sources:
            if axiom in self.axioms[start : start + count]:
                return source
            start += count
        return None


def is_logical(axiom: Axiom) -> bool:
    """Whether the axiom constrains interpretations."""
    return not isinstance(axiom, (Declaration, AnnotationAxiom))


def signature(constructs: Iterable[Construct]) -> list[Entity]:
    """The entities that occur outside axiom annotations, in order of first occurrence."""
    found: dict[Entity, None] = {}
    for construct in constructs:
        _collect(construct.parts()[:-1] if isinstance(construct, Axiom) else construct, found)
    return list(found)


def _collect(start: object, found: dict[Entity, None]) -> None:
    todo = [start]
    while todo:
        part = todo.pop()
        if isinstance(part, Entity):
            found[part] = None
        elif isinstance(part, Construct):
            todo.extend(part.parts()[::-1])
        elif isinstance(part, tuple):
            todo.extend(part[::-1])
