"""One graph, with all that is computed from it. Each part is made when it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from entailment.dataset import Dictionary, Graph
from entailment.edition import Edition, read_graph
from entailment.materialisation import HIERARCHIES, Inferences
from entailment.patterns import Entailments, Ids, Vocabulary
from entailment.rdfs import rdfs_closure
from entailment.sparql.tables import checked
from reasoner.errors import InconsistentOntologyError, InputError
from reasoner.memo import Memo, kept
from reasoner.options import Options
from reasoner.owl import AnnotationAxiom, Axiom, Omission, Ontology
from reasoner.owl.terms import Triple

if TYPE_CHECKING:
    from reasoner.modules import Metareasoner
    from reasoner.reasoner import Reasoner


class Settings(NamedTuple):
    """What all graphs of a knowledge base share."""

    options: Options
    lazy: bool
    prefixes: Mapping[str, str]


class Theory:
    """`read` gives the graph's ontology, where there is a better way than from its triples."""

    def __init__(
        self,
        graph: Graph,
        terms: Dictionary,
        settings: Settings,
        read: Callable[[], Ontology] | None = None,
    ) -> None:
        self.graph = graph
        self.memo = Memo()
        self._terms = terms
        self._ids = Ids(terms)
        self._settings = settings
        self._read = read
        self._edition: Edition | None = None
        self._reasoner: Reasoner | Metareasoner | None = None
        self._suspects: Sequence[Axiom] = ()
        self._why = ""

    @kept
    def edition(self) -> Edition:
        if self._edition is None:
            graph, terms, prefixes = self.graph, self._terms, self._settings.prefixes
            ontology = self._read() if self._read else read_graph(graph, terms, prefixes)
            self._edition, self._read = Edition(ontology), None
        return self._edition

    @kept
    def reasoner(self) -> Reasoner | Metareasoner:
        if self._reasoner is None:
            ontology, options = self.edition().ontology(), self._settings.options
            if self._settings.lazy:
                from reasoner.modules import Metareasoner

                self._reasoner = Metareasoner(ontology, options)
            else:
                from reasoner.reasoner import Reasoner

                self._reasoner = Reasoner(ontology, options)
        return self._reasoner

    def omissions(self) -> list[Omission]:
        """What has been set aside so far, in reading and in reasoning."""
        steps = self._edition, self._reasoner
        return [omission for step in steps if step is not None for omission in step.omissions]

    @kept
    def entailments(self) -> Entailments:
        reasoner, edition = self.reasoner(), self.edition()
        if not reasoner.is_consistent():
            raise InconsistentOntologyError(self.why_inconsistent())
        vocabulary = Vocabulary(edition, reasoner)
        return Entailments(self.graph, self._ids, reasoner, vocabulary)

    def why_inconsistent(self) -> str:
        """The message for an inconsistent graph. It is kept once it has the axioms at fault."""
        from reasoner.explanation import why_inconsistent

        if "\n" not in self._why:
            ontology = self.edition().ontology()
            self._why = why_inconsistent(ontology, self._settings.options, self._suspects)
        return self._why

    @kept
    def rdfs(self) -> Graph:
        return rdfs_closure(self.graph, self._terms)

    @kept
    def hierarchy(self) -> Graph:
        """The materialised class and property hierarchies."""
        intern = self._terms.intern
        triples = checked(Inferences(self.entailments()).triples(HIERARCHIES))
        return Graph.from_triples((intern(s), intern(p), intern(o)) for s, p, o in triples)

    def updated(
        self, graph: Graph, terms: Dictionary, added: Sequence[Triple], removed: Sequence[Triple]
    ) -> Theory:
        """The theory of the changed graph, with as much of the work so far as still holds."""
        theory = Theory(graph, terms, self._settings)
        if terms is self._terms:
            theory._ids = self._ids
        if self._edition is None:
            return theory
        # An ontology that cannot be read or decided says so again when it is next asked.
        with suppress(InputError):
            theory._edition, new, gone = self._edition.revised(graph, terms, added, removed)
            theory._suspects = new
            if all(isinstance(axiom, AnnotationAxiom) for axiom in (*new, *gone)):
                theory._reasoner = self._reasoner
            elif self._reasoner is not None:
                theory._reasoner = self._reasoner.updated(new, gone)
        return theory
