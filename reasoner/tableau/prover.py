"""The tableaux that tests on one ontology start from."""
# Compiled by mypyc.

from __future__ import annotations

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.abox import ABox
from reasoner.clauses.clausifier import ANONYMOUS, Clauses
from reasoner.options import Options
from reasoner.saturation.contexts import Context
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.anchoring import anchor, known_labels
from reasoner.tableau.tableau import (
    KNOWN,
    POSSIBLE,
    SATISFIABLE,
    UNDECIDED,
    UNSATISFIABLE,
    Tableau,
)


@final
class Prover:
    """Serves one thread at a time. A model that it returns lasts until the next call.

    A test that no individual can affect runs without the ABox. Any other runs on top of one kept
    model of the ABox, and touches only what it changes. Only if it clashes with a decision of that
    model does it start again from the facts that need none.
    """

    def __init__(
        self, clauses: Clauses, saturation: Saturation, options: Options, aboxes: list[ABox]
    ) -> None:
        self._clauses = clauses
        self._saturation = saturation
        self._options = options
        self._aboxes = aboxes
        self._reuses_model = options.uses("model-reuse")
        self._bare: Tableau | None = None
        self._kept: Tableau | None = None
        self._undecided: Tableau | None = None
        self._anchored: Tableau | None = None
        self.tableaux: list[Tableau] = []
        """All that it has made, for the account of their costs."""
        self._is_inconsistent = False

    def model(self) -> Tableau | None:
        """The kept model of the ontology, or None if it has none."""
        kept = self._kept
        if kept is not None:
            kept.reset()
        elif not self._is_inconsistent:
            kept = self._loaded(self._saturation)
            if kept is None or kept.test(ABox(), vec[i64]()) != SATISFIABLE:
                self._is_inconsistent = True
                return None
            kept.keep()
            self._kept = kept
        return kept

    def extend(self, abox: ABox) -> None:
        """Add assertions to the ontology, and to the kept model if it admits them."""
        self._aboxes = [*self._aboxes, abox]
        kept = self._kept
        self._kept = self._undecided = None
        self.tableaux = []
        if kept is not None:
            outcome = kept.test(abox, vec[i64]())
            self._is_inconsistent = outcome == UNSATISFIABLE
            if outcome == SATISFIABLE:
                kept.keep()
                self._kept = kept
                self.tableaux.append(kept)

    def anchor(self, classes: list[int]) -> Saturation:
        """A saturation of these classes, whose contexts tests must use until `weigh_anchor`."""
        kept = self.model()
        assert kept is not None
        saturation = Saturation(self._clauses, known_labels(kept))
        for literal in classes:
            saturation.of_literal(literal)
        model = self._loaded(saturation)
        assert model is not None
        model.test(ABox(), vec[i64]())
        model.keep()
        anchor(model, saturation)
        self._anchored = model
        return saturation

    def weigh_anchor(self) -> None:
        self._anchored = None

    def find_model(
        self, abox: ABox, doubts: vec[i64], context: Context | None = None, afresh: bool = False
    ) -> Tableau | None:
        """A model of a consistent ontology and the assertions. See `Tableau.test`."""
        if not self._needs_individuals(abox, doubts):
            bare = self._bare
            if bare is None:
                bare = self._bare = self._new(self._saturation)
            return bare if bare.test(abox, doubts, context) == SATISFIABLE else None
        anchored = self._anchored
        if anchored is not None and not afresh:
            outcome = anchored.test(abox, doubts, context)
            if outcome == UNSATISFIABLE:
                return None
            if outcome == SATISFIABLE and not anchored.has_moved_anchors():
                return anchored
        kept = self.model()
        if kept is None:
            return None
        if self._reuses_model and not (afresh and kept.branching.floor > 0):
            outcome = kept.test(abox, doubts, context)
            if outcome != UNDECIDED:
                return kept if outcome == SATISFIABLE else None
        undecided = self._undecided
        if undecided is None:
            undecided = self._undecided = self._loaded(self._saturation)
            assert undecided is not None
        return undecided if undecided.test(abox, doubts, context) == SATISFIABLE else None

    def is_satisfiable(self, abox: ABox) -> bool:
        return self.find_model(abox, vec[i64]()) is not None

    def entailed(self, abox: ABox, doubts: vec[i64], context: Context | None = None) -> vec[i64]:
        """The pairs of an individual and a literal that follow from satisfiable assertions.

        Each model refutes as many as it can, and proves some. With no decision before it, the
        first doubt of a test is always settled. What is proved is added to the assertions.
        """
        proved = vec[i64]()
        afresh = False
        while len(doubts):
            model = self.find_model(abox, doubts, context, afresh)
            assert model is not None
            left = vec[i64]()
            for i in range(i64(0), len(doubts), 2):
                individual, literal = doubts[i], doubts[i + 1]
                standing = model.standing(individual, literal)
                if standing == KNOWN or model.branching.failed_doubts.get(i, False):
                    proved = append(append(proved, individual), literal)
                    abox.add_member(individual, literal)
                elif standing == POSSIBLE:
                    left = append(append(left, individual), literal)
            afresh = afresh or len(left) == len(doubts)
            doubts = left
        return proved

    def has_nominals(self) -> bool:
        return self._clauses.absorption.has_nominals

    def steps(self) -> i64:
        """The work that its tableaux have done."""
        steps: i64 = 0
        for tableau in self.tableaux:
            steps += tableau.graph.ticker.steps
        return steps

    def _needs_individuals(self, abox: ABox, doubts: vec[i64]) -> bool:
        for individual in abox.individuals:
            if individual >= ANONYMOUS:
                return True
        return self.has_nominals() or (len(doubts) > 0 and doubts[0] >= ANONYMOUS)

    def _new(self, saturation: Saturation) -> Tableau:
        tableau = Tableau(self._clauses, saturation, self._options)
        self.tableaux = [*self.tableaux[-3:], tableau]
        return tableau

    def _loaded(self, saturation: Saturation) -> Tableau | None:
        tableau = self._new(saturation)
        for abox in self._aboxes:
            if not tableau.load(abox):
                return None
        tableau.keep()
        return tableau
