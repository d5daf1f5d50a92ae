"""Builds the stored model, and repairs it after an update. No model means inconsistency."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec

from reasoner.abox.assertions import Assertions
from reasoner.abox.deletion import Overdeletion
from reasoner.abox.fitting import first_fitting
from reasoner.abox.lower import LowerBound
from reasoner.abox.materialisation import Materialisation
from reasoner.abox.model import Abstraction, StoredModel
from reasoner.clauses.abox import ABox
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.numbering import arc_role, arc_target
from reasoner.options import Options
from reasoner.packed.numbers import Arc, Individual, Membership
from reasoner.packed.paged import PagedArray
from reasoner.packed.queue import Queue
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.loading import CostlyWake
from reasoner.tableau.spending import Spending
from reasoner.tableau.storing import Storing
from reasoner.tableau.tableau import Tableau
from reasoner.tableau.verdicts import Outcome

_MOST_SOLUTIONS: Final = 8
"""An individual that has been solved so often is spared until the last test."""


def unsolved_model(
    abstraction: Abstraction,
    assertions: Assertions,
    old: StoredModel | None,
    touched: list[Individual],
) -> StoredModel:
    """A model of nothing but told labels, for a tableau that is to load everyone."""
    lower = (
        LowerBound(assertions, abstraction.labels) if old is None else old.lower.over(assertions)
    )
    materialisation = Materialisation(lower, abstraction.values, abstraction.keys)
    for individual in assertions.individuals() if old is None else vec[Individual](touched):
        lower.known.set(individual, materialisation.told(individual).number)
    model = StoredModel(abstraction, lower)
    model.is_one_cluster = True
    return model


@final
class ModelBuilder:
    """Each pending individual takes a kind that fits it, or else gets a test of its own.

    A test only ever turns pending individuals into solved ones, so this ends. The tests that would
    solve the same individuals again and again are put off, and made as one.
    """

    def __init__(
        self, clauses: Clauses, saturation: Saturation, options: Options, abstraction: Abstraction
    ) -> None:
        self._clauses: Final = clauses
        self._saturation: Final = saturation
        self._options: Final = options
        self._abstraction: Final = abstraction
        self._pending: Final = Queue()
        self._spared: Final = PagedArray()
        self._solutions: Final = PagedArray()
        self.tableaux: list[Tableau] = []
        """The one that it uses, for the account of its costs."""

    def build(self, assertions: Assertions) -> StoredModel | None:
        abstraction = self._abstraction
        lower = LowerBound(assertions, abstraction.labels)
        materialisation = Materialisation(lower, abstraction.values, abstraction.keys)
        individuals = assertions.individuals()
        for individual in individuals:
            materialisation.tell(individual)
        if not materialisation.run():
            return None
        model = StoredModel(abstraction, lower)
        for individual in individuals:
            if lower.same.representative(individual) == individual:
                self._start_afresh(model, individual)
        return model if self._solve(model) else None

    def repair(
        self,
        old: StoredModel,
        assertions: Assertions,
        touched: list[Individual],
        losers: list[Individual],
    ) -> StoredModel | None:
        """`touched` are the individuals whose assertions differ. The `losers` have lost some."""
        abstraction = self._abstraction
        lower = old.lower.over(assertions)
        materialisation = Materialisation(lower, abstraction.values, abstraction.keys)
        for individual in touched:
            materialisation.tell(individual)
        overdeletion = Overdeletion(old.lower, lower, abstraction.keys)
        overdeletion.run(losers)
        for individual in overdeletion.suspects:
            materialisation.rederive(individual)
        if not materialisation.run():
            return None
        model = old.over(lower)
        model.era += 1 if losers else 0
        while not materialisation.changed.is_empty():
            self._note_change(old.lower, model, materialisation.changed.take())
        for individual in touched:
            self._make_pending(model, lower.same.representative(individual))
        self._recheck_scarce_values(old, model)
        return model if self._solve(model) else None

    def _start_afresh(self, model: StoredModel, individual: Individual) -> None:
        model.assign(individual, self._abstraction.kinds.bare(model.lower.label(individual)), True)
        self._pending.put(individual)

    def _make_pending(self, model: StoredModel, individual: Individual) -> None:
        """Make an individual pending, with its cluster. Its neighbours still rely on its label."""
        cluster = model.cluster(individual)
        if cluster is not None:
            model.dissolve(cluster)
            for member in cluster.members:
                self._make_pending(model, member)
        lower = model.lower
        if lower.same.representative(individual) != individual or not lower.assertions.mentions(
            individual
        ):
            model.assign(individual, self._abstraction.kinds.all[0])
        elif model.kind(individual).number == 0:
            self._start_afresh(model, individual)
        else:
            model.assign(individual, model.kind(individual), True)
            self._pending.put(individual)

    def _note_change(self, old: LowerBound, model: StoredModel, individual: Individual) -> None:
        lower, labels = model.lower, model.labels
        representative = lower.same.representative(individual)
        before, after = old.label(old.same.representative(individual)), lower.label(representative)
        has_equals = not (old.same.is_alone(individual) and lower.same.is_alone(individual))
        if before is after and not has_equals:
            return
        self._make_pending(model, individual)
        self._make_pending(model, representative)
        # A merge changes both representatives, so the edges of the others need no look.
        for edge in lower.edges(individual) if individual == representative else vec[Arc]():
            # The neighbour may have been checked against another label, or against other roles.
            if has_equals or len(before.at_mosts) or labels.limits(after, arc_role(edge)):
                self._make_pending(model, arc_target(edge))

    def _recheck_scarce_values(self, old: StoredModel, model: StoredModel) -> None:
        """As the data grows, it may use up the values that a key's role was free to take."""
        keys, size = self._abstraction.keys, model.lower.assertions.size
        if keys.all and int(size).bit_length() > int(old.lower.assertions.size).bit_length():
            kinds = [kind for kind in model.kinds() if keys.may_force_value(kind.label.data, size)]
            for individual in model.of_kinds(kinds):
                self._make_pending(model, individual)

    def _solve(self, model: StoredModel) -> bool:
        kinds, shares = self._abstraction.kinds, self._options.uses("kinds")
        tableau = Tableau(self._clauses, self._saturation, self._options, model)
        self.tableaux.append(tableau)
        tableau.loader.spared = self._spared
        postponed, spending = vec[Individual](), Spending()
        while not self._pending.is_empty():
            individual = self._pending.take()
            tableau.graph.ticker.tick(4 + model.lower.assertions.degree(individual))
            if not model.is_pending(individual):
                continue
            spending.note_individual()
            candidates = kinds.candidates(model.lower.label(individual))
            kind = first_fitting(model, individual, candidates) if shares else None
            if kind is not None:
                model.assign(individual, kind)
                continue
            if spending.is_better_together(self._pending.size()):
                postponed = append(postponed, individual)
                continue
            steps = tableau.graph.ticker.steps
            try:
                if not self._test(tableau, model, vec[Individual]([individual])):
                    return False
            except CostlyWake:
                postponed = append(postponed, individual)
            spending.note_test(tableau.graph.ticker.steps - steps)
        tableau.loader.spared = None
        postponed = vec[Individual]([one for one in postponed if model.is_pending(one)])
        return not len(postponed) or self._test(tableau, model, postponed)

    def _test(self, tableau: Tableau, model: StoredModel, individuals: vec[Individual]) -> bool:
        abox = ABox()
        abox.woken = individuals
        if tableau.test(abox, vec[Membership]()) is not Outcome.SATISFIABLE:
            return False
        storing = Storing(tableau, model)
        storing.store()
        for node in storing.nodes:
            for root in node.stored_roots():
                solutions = self._solutions.get(root.individual) + 1
                self._solutions.set(root.individual, solutions)
                cluster = model.cluster(root.individual)
                if solutions >= _MOST_SOLUTIONS or (
                    cluster is not None and len(cluster.members) > _MOST_SOLUTIONS
                ):
                    self._spared.set(root.individual, 1)
        return True
