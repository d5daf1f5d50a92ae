"""The subsumers of classes: what saturation knows, then one model, then tests of the rest.

The method is that of Glimm, Horrocks, Motik, Shearer and Stoilos (2012).
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner import jobs
from reasoner.budget import current_budget
from reasoner.clauses.abox import ABox
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.numbering import BOTTOM, TESTED, TOP, class_of, complement, membership
from reasoner.options import Options
from reasoner.packed.numbers import Concept, Individual, Membership
from reasoner.packed.sets import Bits, Marks
from reasoner.packed.stack import Stack
from reasoner.saturation.contexts import Context
from reasoner.saturation.label import Label
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.prover import Prover
from reasoner.tableau.tableau import Tableau
from reasoner.tableau.verdicts import Status

_BATCH: Final = 64
"""How many classes are saturated between two reports of progress."""


@final
class Classes:
    """Some classes, each with its position. The first two are ⊤ and ⊥."""

    def __init__(self, concepts: list[Concept], clauses: Clauses) -> None:
        self.concepts: Final = concepts
        self._positions = vec[i64]([-1] * (max(concepts) + 1))
        for position, concept in enumerate(concepts):
            self._positions[concept] = position
        self._guarded: Final[dict[Concept, list[Concept]]] = {}
        self._guards: Final = Bits()
        for name in clauses.lazy:
            if self.position(name) >= 0:
                guard = clauses.concepts.table[name].guard
                self._guarded.setdefault(guard, []).append(name)
                self._guards.add(guard)

    def suspects(self, label: Label) -> list[Concept]:
        """The lazily unfolded classes that the label leaves open, but has the guard of."""
        if not self._guarded:
            return []
        return [
            name
            for concept in label.concepts
            if self._guards.has(concept)
            for name in self._guarded[concept]
            if not label.holds(name) and not label.holds(complement(name))
        ]

    def position(self, concept: Concept) -> i64:
        """-1 for any other concept."""
        return self._positions[concept] if concept < len(self._positions) else i64(-1)

    def read(
        self, model: Tableau, individual: Individual, candidates: vec[Membership]
    ) -> tuple[list[int], vec[Membership]]:
        """The positions of the individual's known classes. Possible ones join the candidates."""
        node = model.node(individual)
        known: list[int] = []
        for concept in node.concepts:
            if self.position(concept) >= 0:
                if model.status_of(individual, concept) is Status.KNOWN:
                    known.append(self.position(concept))
                else:
                    candidates = append(candidates, membership(individual, concept))
        for concept in self.suspects(node):
            if model.status_of(individual, concept) is Status.POSSIBLE:
                candidates = append(candidates, membership(individual, concept))
        return known, candidates


@final
class Classifier:
    """Works on a consistent ontology."""

    def __init__(
        self,
        classes: Classes,
        saturation: Saturation,
        prover: Prover,
        options: Options,
    ) -> None:
        self._classes: Final = classes
        self._saturation = saturation
        self._prover: Final = prover
        self._saturates = options.uses("saturation")
        self._anchors = self._saturates and options.uses("anchoring")
        self._guesses = options.uses("guessing")
        self._found: Final[dict[int, list[i64]]] = {}
        self._marks: Final = Marks()
        self._scratch: Final = Stack()
        self.costs: Final[dict[int, int]] = {}
        """By position, the steps that each class has taken in the tableau."""

    def classify(self, cores: int = 1) -> list[vec[i64]]:
        """For each class, the positions of its subsumers."""
        current_budget().begin("saturate", len(self._classes.concepts))
        try:
            if self._anchors and self._prover.has_nominals():
                self._saturation = self._prover.anchor(self._classes.concepts)
            return self._classify(cores)
        finally:
            self._prover.drop_anchors()

    def _classify(self, cores: int) -> list[vec[i64]]:
        """Only the tests are shared among the cores.

        The contexts of the classes build on each other, so each process would derive most of them.
        """
        budget = current_budget()
        subsumers: list[vec[i64]] = []
        unfinished: list[tuple[int, int]] = []
        for position, concept in enumerate(self._classes.concepts):
            context = self._context(concept)
            subsumers.append(self._known(context))
            if context is None or not self._is_final(context):
                unfinished.append((len(subsumers[position]), position))
            if position % _BATCH == _BATCH - 1:
                budget.advance(_BATCH)
        budget.begin("tableau", len(unfinished))
        # Superclasses come first, and what their tests prove is inherited.
        order = [position for _, position in sorted(unfinished)]
        tested = jobs.run(lambda turn: self._test(order[turn]), len(order), cores)
        for turn, found in enumerate(tested):
            subsumers[order[turn]] = vec[i64](found)
        return subsumers

    def _test(self, position: int) -> list[i64]:
        self.costs[position] = -self._prover.steps()
        try:
            found = self._found[position] = self.subsumers(self._classes.concepts[position])
        finally:
            self.costs[position] += self._prover.steps()
        current_budget().advance()
        return found

    def subsumers(self, concept: Concept, abox: ABox | None = None) -> list[i64]:
        """Those of any active concept. `abox` introduces the individuals that it mentions."""
        classes = self._classes
        context = self._context(concept)
        if context is not None and self._is_final(context):
            return list(self._known(context))
        if context is not None and abox is None:
            found = self._by_cached_label(context)
            if found is not None:
                return found
        abox = ABox() if abox is None else abox
        abox.add_member(TESTED, concept)
        if context is not None:
            for held in context.concepts:
                abox.add_member(TESTED, held)
                for inherited in self._found.get(classes.position(held), []):
                    abox.add_member(TESTED, classes.concepts[inherited])
        model = self._prover.find_model(abox, vec[Membership](), context)
        if model is None:
            return [BOTTOM]
        known, candidates = classes.read(model, TESTED, vec[Membership]())
        proved = self._prover.entailed(abox, candidates, context)
        for assertion in proved:
            known.append(classes.position(class_of(assertion)))
        return known

    def _by_cached_label(self, context: Context) -> list[i64] | None:
        """The subsumers, if some model shows no class beyond those known or inherited."""
        if self._guesses and not context.cached_labels:
            self._saturation.guess_model(context)
        if not context.cached_labels:
            return None
        told = self._known(context)
        known: list[i64] = []
        marks = self._marks
        marks.clear()
        for position in told:
            marks.add(position)
            known.append(position)
        for position in told:
            for inherited in self._found.get(position, []):
                if not marks.has(inherited):
                    marks.add(inherited)
                    known.append(inherited)
        for cached in context.cached_labels:
            has_more = any(not marks.has(position) for position in self._known(cached))
            if not has_more and not self._classes.suspects(cached):
                return known
        return None

    def _context(self, concept: Concept) -> Context | None:
        return self._saturation.of_concept(concept) if self._saturates else None

    def _known(self, context: Context | None) -> vec[i64]:
        if context is None or context.is_unsatisfiable:
            return vec[i64]([TOP if context is None else BOTTOM])
        known = self._scratch
        known.size = 0
        for concept in context.concepts:
            position = self._classes.position(concept)
            if position >= 0:
                known.push(position)
        return known.copy()

    def _is_final(self, context: Context) -> bool:
        return context.is_unsatisfiable or not (context.is_open or self._classes.suspects(context))
