"""An ontology made ready for reasoning, shared by all threads that ask about it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TypeVar, cast

from librt.vecs import vec

from reasoner import owl
from reasoner.abox.model import StoredModel
from reasoner.budget import current_budget
from reasoner.clauses.clausifier import rules_among, split
from reasoner.clauses.refusals import Refusals
from reasoner.collector import Uncollected
from reasoner.errors import InconsistentOntologyError
from reasoner.facts.facts import Facts
from reasoner.memo import Memo
from reasoner.options import Options
from reasoner.packed.numbers import Individual
from reasoner.questions.data import Basis, Change, Data, Difference, Indexer, indexed
from reasoner.questions.lending import Provers, Work
from reasoner.questions.terminology import Leaves, Terminology
from reasoner.tableau.building import ModelBuilder, unsolved_model
from reasoner.tableau.prover import Prover

T = TypeVar("T")

_MANY_NOMINALS = 32


class Knowledge:
    """A terminology with data."""

    def __init__(self, terminology: Terminology, leaves: Leaves, data: Data) -> None:
        self.terminology = terminology
        self.clauses = terminology.clauses
        self.leaves = leaves
        self.data = data
        self.names = data.names
        self.memo = Memo()
        self._basis: Basis | None = None
        self._provers: Provers | None = None

    @classmethod
    def read(
        cls,
        axioms: tuple[owl.Axiom, ...],
        facts: Facts,
        options: Options,
        refusals: Refusals,
        universal: bool = False,
        prepare: Callable[[Terminology], None] = lambda terminology: None,
        index: Indexer = indexed,
    ) -> Knowledge:
        """`prepare` sees the clauses before any assertion has been put in their terms."""
        current_budget().begin("clauses")
        tbox, assertions = split(axioms)
        refusals.screen_rules(rules_among(tbox))
        with Uncollected():
            terminology = Terminology(tbox, facts.terms, options, refusals, universal)
            prepare(terminology)
        data = Data.read(terminology, Change(assertions, facts), refusals, index)
        if data is None:
            return cls.read(axioms, facts, options, refusals, True, prepare, index)
        return cls(terminology, {}, data)

    def with_assertions(
        self, added: Change, removed: Change, facts: Facts, refusals: Refusals
    ) -> Knowledge | None:
        """The next state, which will repair this one's model. None if it needs other clauses."""
        changed = self.data.changed(self.terminology, self.leaves, added, removed, facts, refusals)
        if changed is None:
            return None
        data, difference = changed
        following = Knowledge(self.terminology, self.leaves, data)
        if difference is not None and self.terminology.options.uses("maintenance"):
            following._inherit(self, difference)
        return following

    def extended(self, added: Change, facts: Facts, refusals: Refusals) -> Knowledge | None:
        """Like `with_assertions`. It builds this state's model first, for many to start from."""
        self.is_consistent()
        return self.with_assertions(added, Change([], Facts.none(facts.terms)), facts, refusals)

    def with_leaves(self, added: list[owl.Axiom], removed: list[owl.Axiom]) -> Knowledge | None:
        """The state with other TBox axioms, if they are only about `Leaf` classes."""
        defined: dict[owl.Class, list[owl.SubClassOf]] = {}
        for axiom in [*added, *removed]:
            if not (isinstance(axiom, owl.SubClassOf) and isinstance(axiom.sub, owl.Class)):
                return None
            leaf = self.leaves.get(axiom.sub)
            axioms = defined.setdefault(axiom.sub, list(leaf.axioms) if leaf else [])
            axioms[:] = [other for other in axioms if other != axiom] + [axiom] * (axiom in added)
        if not self.terminology.options.uses("maintenance") or self._uses_any(defined):
            return None
        leaves = self.terminology.with_leaves(self.leaves, defined)
        if leaves is None:
            return None
        following = Knowledge(
            self.terminology, leaves, self.data.with_leaves(self.terminology, leaves)
        )
        following._inherit(self, Difference(frozenset(), frozenset()))
        return following

    def number(self, individual: owl.Individual) -> Individual | None:
        """None for an individual that the ontology does not mention."""
        number = self.clauses.normaliser.find_individual(individual)
        return number if self.data.assertions.mentions(number) else None

    def of_terminology(self, task: str, names: Collection[object], compute: Callable[[], T]) -> T:
        """A result about these names. Without nominals, it holds for any consistent ABox."""

        def share() -> T:
            shared = self.terminology.shared
            if self.clauses.absorption.has_nominals:
                return compute()
            known, result = shared.get(task, (None, None))
            if known is not names and known != names:
                result = compute()
                shared[task] = names, result
            return cast(T, result)

        return self.memo.get(task, share)

    def provers(self) -> Provers:
        """They exist once the ontology is known to be consistent."""
        if not self.is_consistent():
            raise InconsistentOntologyError()
        assert self._provers is not None
        return self._provers

    def prover(self) -> Work[Prover]:
        """A prover for one `with` block."""
        return self.provers().lend()

    def is_consistent(self) -> bool:
        def solve() -> bool:
            current_budget().begin("tableau")
            with Uncollected():
                provers = self._provers or self._new_provers()
                if provers is not None and provers.model.is_one_cluster and not provers.is_solved:
                    with provers.lend() as prover:
                        provers = provers if prover.model() is not None else None
            self._provers = provers
            if provers is not None:
                self._basis = None
            return provers is not None

        return self.memo.get("consistent", solve)

    def solved_model(self) -> StoredModel | None:
        """The stored model, if it has been built."""
        provers = self._provers
        return provers.model if provers is not None and provers.is_solved else None

    def adopt(self, model: StoredModel) -> None:
        """Take a solved model of these very assertions, in place of building one."""
        self._provers = Provers(self.terminology, model, self._nominals(), is_solved=True)

    def require_consistent(self) -> None:
        self.provers()

    def _new_provers(self) -> Provers | None:
        terminology, assertions, basis = self.terminology, self.data.assertions, self._basis
        abstraction, nominals = terminology.abstraction, self._nominals()
        if self._needs_everyone():
            return Provers(terminology, unsolved_model(abstraction, assertions, None, []), nominals)
        builder = ModelBuilder(
            self.clauses, terminology.saturation, terminology.options, abstraction
        )
        with Work(terminology, builder):
            if basis is None or basis.model.is_one_cluster:
                model = builder.build(assertions)
            else:
                touched, losers = map(sorted, basis.difference)
                model = builder.repair(basis.model, assertions, touched, losers)
        return None if model is None else Provers(terminology, model, nominals, is_solved=True)

    def _nominals(self) -> vec[Individual]:
        return vec[Individual](self.clauses.names.nominals)

    def _needs_everyone(self) -> bool:
        """Whether tests would load most of the individuals anyway, so that all stay loaded."""
        terminology, nominals = self.terminology, len(self.clauses.names.nominals)
        return (
            not terminology.options.uses("abstraction")
            or not terminology.abstraction.keys.are_all_rules
            or (
                nominals >= _MANY_NOMINALS
                and 2 * nominals >= self.data.assertions.statistics().individual_count
            )
        )

    def _inherit(self, earlier: Knowledge, difference: Difference) -> None:
        provers, basis = earlier._provers, earlier._basis
        if provers is None:
            self._basis = basis and Basis(basis.model, basis.difference.then(difference))
        elif provers.is_solved:
            self._basis = Basis(provers.model, difference)
        elif not difference.losers and self._needs_everyone():
            self._provers = provers.extended(self.data.assertions, sorted(difference.touched))

    def _uses_any(self, classes: Collection[owl.Class]) -> bool:
        """Whether any logical axiom, other than their own as leaves, mentions one of them."""
        data, lookup = self.data, self.clauses.terms.lookup
        others = [leaf.names for name, leaf in self.leaves.items() if name not in classes]
        return any(
            name in (owl.OWL_THING, owl.OWL_NOTHING)
            or lookup(name.iri) in data.class_counts
            or any(name in names.classes for names in [self.clauses.names, *others])
            for name in classes
        ) or any(
            part in classes
            for axiom in data.axioms
            if isinstance(axiom, owl.ClassAssertion)
            for part in axiom.expression.walk()
        )
