"""The tableaux that tests on one ontology start from."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.abox.model import Cluster, StoredModel
from reasoner.clauses.abox import ABox
from reasoner.clauses.clausifier import ANONYMOUS, HUB, Clauses
from reasoner.clauses.numbering import class_of, member_of, membership
from reasoner.options import Options
from reasoner.packed.numbers import Concept, Individual, Membership
from reasoner.saturation.contexts import Context
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.anchoring import anchor, known_labels
from reasoner.tableau.storing import Storing
from reasoner.tableau.tableau import Tableau
from reasoner.tableau.verdicts import Outcome, Status

_FEW_RESIDENTS: Final = 16


@final
class Prover:
    """Serves one thread at a time. A model that it returns lasts until the next call.

    A test runs on an empty tableau, which loads the individuals that it disturbs. But where test
    after test would disturb the same ones, those are *residents*: they are solved once, and the
    tests run on top of that kept model. Only a test that clashes with one of its decisions starts
    again, from the facts that need none. The residents are the nominals for the tests of classes,
    a cluster for the tests of its members, or everyone if the data is one cluster.
    """

    def __init__(
        self,
        clauses: Clauses,
        saturation: Saturation,
        options: Options,
        stored: StoredModel,
        residents: vec[Individual],
        is_focused: bool = False,
    ) -> None:
        self._clauses: Final = clauses
        self._saturation: Final = saturation
        self._options: Final = options
        self._stored = stored
        self._residents = residents
        self._is_focused = is_focused or stored.is_one_cluster
        self._reuses_model = options.uses("model-reuse")
        self._bare: Tableau | None = None
        self._kept: Tableau | None = None
        self._undecided: Tableau | None = None
        self._anchored: Tableau | None = None
        self._focus: tuple[Cluster, Prover] | None = None
        self.tableaux: list[Tableau] = []
        """All that it has made, for the account of their costs."""
        self._is_inconsistent = False

    def model(self) -> Tableau | None:
        """The kept model of the residents, or None if the ontology has none."""
        kept = self._kept
        if kept is not None:
            kept.reset()
        elif not self._is_inconsistent:
            kept = self._loaded(self._saturation)
            if kept is None or kept.test(ABox(), vec[Membership]()) is not Outcome.SATISFIABLE:
                self._is_inconsistent = True
                return None
            kept.keep()
            self._kept = kept
        return kept

    def extend(self, stored: StoredModel, touched: list[Individual]) -> None:
        """With everyone resident, go on to data in which some individuals have more assertions."""
        kept = self._kept
        self._stored = stored
        self._kept = self._undecided = self._bare = None
        self.tableaux = []
        if kept is not None:
            kept.reset()
            kept.graph.model = stored
            abox = ABox()
            abox.woken = vec[Individual](touched)
            outcome = kept.test(abox, vec[Membership]())
            self._is_inconsistent = outcome is Outcome.UNSATISFIABLE
            if outcome is Outcome.SATISFIABLE:
                kept.keep()
                self._kept = kept
                self.tableaux.append(kept)

    def around(self, individual: Individual) -> Prover:
        """The prover for a series of tests about an individual."""
        cluster = self._stored.cluster(self._stored.lower.same.representative(individual))
        focus = self._focus
        if self._is_focused or cluster is None or len(cluster.members) <= _FEW_RESIDENTS:
            return self
        if focus is None or focus[0] is not cluster:
            focus = self._focus = cluster, self.with_residents(cluster.members, True)
        return focus[1]

    def with_residents(self, residents: vec[Individual], keeps_model: bool = False) -> Prover:
        if self._is_focused:
            return self
        prover = Prover(
            self._clauses, self._saturation, self._options, self._stored, residents, True
        )
        prover.tableaux = self.tableaux
        prover._reuses_model = self._reuses_model and keeps_model
        return prover

    def another_model(self, model: StoredModel, cluster: Cluster, variation: i64) -> StoredModel:
        """A stored model in which the cluster is solved again, with other merges if it can be."""
        other = model.over(model.lower)
        other.dissolve(cluster)
        tableau, abox = Tableau(self._clauses, self._saturation, self._options, other), ABox()
        tableau.branching.variation = variation
        abox.wakes_everyone, abox.woken = other.is_one_cluster, cluster.members
        outcome = tableau.test(abox, vec[Membership]())
        assert outcome is Outcome.SATISFIABLE
        Storing(tableau, other, False).store()
        return other

    def bare(self) -> Tableau:
        """The tableau without residents."""
        bare = self._bare
        if bare is None:
            bare = self._bare = self._new(self._saturation)
        return bare

    def anchor(self, classes: list[Concept]) -> Saturation:
        """A saturation of these classes, whose contexts tests must use until `drop_anchors`."""
        kept = self.model()
        assert kept is not None
        saturation = Saturation(self._clauses, known_labels(kept))
        for concept in classes:
            saturation.of_concept(concept)
        model = self._loaded(saturation)
        assert model is not None
        model.test(ABox(), vec[Membership]())
        model.keep()
        anchor(model, saturation)
        self._anchored = model
        return saturation

    def drop_anchors(self) -> None:
        self._anchored = None

    def find_model(
        self,
        abox: ABox,
        candidates: vec[Membership],
        context: Context | None = None,
        afresh: bool = False,
    ) -> Tableau | None:
        """A model of a consistent ontology and the assertions. See `Tableau.test`."""
        if not self._uses_residents(abox, candidates):
            bare = self.bare()
            return bare if bare.test(abox, candidates, context) is Outcome.SATISFIABLE else None
        anchored = self._anchored
        if anchored is not None and not afresh:
            outcome = anchored.test(abox, candidates, context)
            if outcome is Outcome.UNSATISFIABLE:
                return None
            if outcome is Outcome.SATISFIABLE and not anchored.has_moved_anchors():
                return anchored
        kept = self.model() if self._reuses_model else None
        if kept is not None and not (afresh and kept.branching.floor > 0):
            outcome = kept.test(abox, candidates, context)
            if outcome is not Outcome.UNDECIDED:
                return kept if outcome is Outcome.SATISFIABLE else None
        undecided = self._undecided
        if undecided is None:
            undecided = self._undecided = self._loaded(self._saturation)
            assert undecided is not None
        return (
            undecided if undecided.test(abox, candidates, context) is Outcome.SATISFIABLE else None
        )

    def is_satisfiable(self, abox: ABox) -> bool:
        return self.find_model(abox, vec[Membership]()) is not None

    def entailed(
        self, abox: ABox, candidates: vec[Membership], context: Context | None = None
    ) -> vec[Membership]:
        """The candidates that follow from satisfiable assertions.

        Each model refutes as many as it can, and proves some. With no decision before it, the
        first candidate of a test is always settled. What is proved is added to the assertions.
        """
        proved = vec[Membership]()
        afresh = False
        while len(candidates):
            model = self.find_model(abox, candidates, context, afresh)
            assert model is not None
            left = vec[Membership]()
            for i in range(i64(len(candidates))):
                individual, concept = member_of(candidates[i]), class_of(candidates[i])
                status = model.status_of(individual, concept)
                if status is Status.KNOWN or model.has_proved(i):
                    proved = append(proved, membership(individual, concept))
                    abox.add_member(individual, concept)
                elif status is Status.POSSIBLE:
                    left = append(left, membership(individual, concept))
            afresh = afresh or len(left) == len(candidates)
            candidates = left
        return proved

    def has_nominals(self) -> bool:
        return self._clauses.absorption.has_nominals

    def steps(self) -> i64:
        """The work that its tableaux have done."""
        steps: i64 = 0
        for tableau in self.tableaux:
            steps += tableau.graph.ticker.steps
        return steps

    def _uses_residents(self, abox: ABox, candidates: vec[Membership]) -> bool:
        is_about_data = len(candidates) > 0 and member_of(candidates[0]) >= HUB
        for individual in abox.individuals:
            is_about_data = is_about_data or individual >= ANONYMOUS
        return self._is_focused if is_about_data else self.has_nominals()

    def _new(self, saturation: Saturation) -> Tableau:
        tableau = Tableau(self._clauses, saturation, self._options, self._stored)
        self.tableaux[:] = [*self.tableaux[-3:], tableau]
        return tableau

    def _loaded(self, saturation: Saturation) -> Tableau | None:
        tableau, abox = self._new(saturation), ABox()
        abox.wakes_everyone = self._stored.is_one_cluster
        abox.woken = vec[Individual]() if abox.wakes_everyone else self._residents
        if not tableau.load(abox):
            return None
        if self._is_focused:
            tableau.loader.forgo_guesses(abox.woken)
        tableau.keep()
        return tableau
