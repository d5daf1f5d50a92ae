"""Description graphs: Motik, Cuenca Grau, Horrocks and Sattler, Artificial Intelligence 173(14)."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Final, final

from reasoner.owl.annotated import Annotations, Axiom
from reasoner.owl.entities import Class, ObjectProperty


@final
class DescriptionGraph(Axiom):
    """Each instance of a main class is a vertex of its own copy of this graph.

    Vertex i is labelled with the class `vertices[i]`. An edge is (property, from, to).
    """

    __match_args__: ClassVar = ("iri", "vertices", "edges", "main_classes")

    def __init__(
        self,
        iri: str,
        vertices: Iterable[Class],
        edges: Iterable[tuple[ObjectProperty, int, int]],
        main_classes: Iterable[Class],
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.iri: Final = iri
        self.vertices: Final = tuple(vertices)
        self.edges: Final = tuple(edges)
        self.main_classes: Final = tuple(main_classes)

    def parts(self) -> tuple[Any, ...]:
        return self.iri, self.vertices, self.edges, self.main_classes, self.annotations
