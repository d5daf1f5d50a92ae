"""The data values of individuals, as the ids of literals."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.abox.assertions import VALUE, entry, role_of, sort_of, target_of
from reasoner.abox.labels import SharedLabel
from reasoner.clauses.clausifier import ANONYMOUS, Clauses
from reasoner.clauses.concepts import DATA_AT_LEAST, DATA_AT_MOST
from reasoner.packed.numbers import Concept, Individual, Range, Role
from reasoner.packed.pairs import first_of, pair, second_of
from reasoner.packed.ticker import Ticker
from reasoner.retrieval.candidates import Candidates, Open
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.verdicts import Status


@final
class ValueRetrieval:
    """An individual gets a value as it is asserted for it or, failing that, as `spell` has it.

    `spell` gives the id of a literal for the number of a constant, or 0 if there is to be none.
    `respell` gives it for the id of an equal individual's literal.
    """

    def __init__(
        self,
        clauses: Clauses,
        saturation: Saturation,
        candidates: Candidates,
        spell: Callable[[Range], int],
        respell: Callable[[int], int],
    ) -> None:
        self._clauses = clauses
        self._concepts = clauses.concepts
        self._saturation = saturation
        self._candidates = candidates
        self._spell = spell
        self._respell = respell
        self._model = candidates.model
        self._values = candidates.model.abstraction.values
        self._scarce: dict[tuple[int, int, int], list[Range]] = {}

    def pairs_of(self, individuals: vec[Individual], role: Role) -> vec[i64]:
        """The given ids may be those of any terms. A pair may come more than once."""
        lower, ticker = self._model.lower, Ticker()
        found = vec[i64]()
        undecided: Open = {}
        unsettled: list[Individual] = []
        for individual in individuals:
            ticker.tick(4)
            if individual < ANONYMOUS or not lower.assertions.mentions(individual):
                continue
            representative = lower.same.representative(individual)
            for term in self._asserted(individual, role):
                found = append(found, pair(individual, term))
            if representative not in undecided:
                possible = self._possible(representative, role, 0)
                if possible:
                    undecided[representative] = possible
            if representative in undecided or not lower.same.is_alone(individual):
                unsettled.append(individual)
        self._candidates.decide(undecided)
        for individual in unsettled:
            ticker.tick(16)
            possible = undecided.get(lower.same.representative(individual), [])
            for term in self._inferred(individual, role, possible):
                found = append(found, pair(individual, term))
        return found

    def upper_bound(self, representative: Individual, role: Role, avoided: i64) -> list[int]:
        """Its values in the stored model, but for those that it is free to choose.

        A choice is free if it can miss any `avoided` values at once. 0 is a value with no literal.
        """
        terms: list[int] = []
        for member in self._model.lower.same.members(representative):
            terms.extend(self._asserted(member, role))
        for concept in self._possible(representative, role, avoided):
            terms.append(self._spell(self._concepts.table[concept].data_range()))
        return terms

    def by_value(self, pairs: vec[i64]) -> vec[i64]:
        """The same pairs, with one id for all the spellings of a value."""
        found, ticker = pairs[:], Ticker()
        for i in range(i64(len(found))):
            ticker.tick(4)
            found[i] = pair(first_of(found[i]), self._values.canonical(second_of(found[i])))
        return found

    def _asserted(self, individual: Individual, role: Role) -> vec[i64]:
        terms = vec[i64]()
        for value in self._model.lower.assertions.of(individual):
            if sort_of(value) == VALUE and self._concepts.roles[role_of(value)].is_under(role):
                terms = append(terms, target_of(value))
        return terms

    def _inferred(self, individual: Individual, role: Role, possible: list[Concept]) -> list[int]:
        """The values that it has from its equals or from the clauses, and not by assertion."""
        lower, values = self._model.lower, self._values
        representative = lower.same.representative(individual)
        terms: list[int] = []
        for member in lower.same.members(individual)[1:]:
            terms += [self._respell(term) for term in self._asserted(member, role)]
        for concept in possible:
            if self._candidates.status(representative, concept) is Status.KNOWN:
                terms.append(self._spell(self._concepts.table[concept].data_range()))
        covered: set[int] = {values.canonical(term) for term in self._asserted(individual, role)}
        found: list[int] = []
        for term in sorted(terms):
            if term != 0 and values.canonical(term) not in covered:
                covered.add(values.canonical(term))
                found.append(term)
        return found

    def _possible(self, individual: Individual, role: Role, avoided: i64) -> list[Concept]:
        """A concept ∃p.{v} for each value that the model may give it beyond the asserted ones."""
        model, table = self._model, self._concepts.table
        label = model.label(individual)
        if not len(label.data) and model.equal.is_alone(individual):
            return []
        known = self._candidates.known_label(individual)
        found: list[Concept] = []
        constants: list[Range] = []
        has_open_need = False
        for restriction in label.data:
            need = table[restriction]
            if need.kind == DATA_AT_LEAST and self._concepts.roles[need.role].is_under(role):
                if need.data_range() not in self._values.constants:
                    has_open_need = True
                elif known.has(restriction):
                    found.append(restriction)
                else:
                    constants.append(need.data_range())
        asserted: i64 = 0
        for other in model.equal.members(individual):
            for value in model.lower.entries_of_sort(other, VALUE) if has_open_need else vec[i64]():
                asserted += 1
                if self._may_take_over(label, role, role_of(value)):
                    found.append(self._values.has_value(entry(VALUE, role, target_of(value))))
            for member in (
                model.lower.same.members(other) if other != individual else vec[Individual]()
            ):
                for term in self._asserted(member, role):
                    found.append(self._values.has_value(entry(VALUE, role, term)))
        if has_open_need:
            constants += self._scarce_values(label, role, asserted + avoided)
        found += [self._clauses.has_value(role, constant) for constant in constants]
        return sorted(set(found))

    def _may_take_over(self, label: SharedLabel, role: Role, asserted: Role) -> bool:
        """Whether an at-most restriction may leave a need of the role only a value of another."""
        table, roles = self._concepts.table, self._concepts.roles
        for restriction in label.data if not roles[asserted].is_under(role) else vec[i64]():
            limit = table[restriction]
            if limit.kind == DATA_AT_MOST and limit.number and roles[asserted].is_under(limit.role):
                for other in label.data:
                    needed = roles[table[other].role]
                    is_need = table[other].kind == DATA_AT_LEAST
                    if is_need and needed.is_under(role) and needed.is_under(limit.role):
                        return True
        return False

    def _scarce_values(self, label: SharedLabel, role: Role, asserted: i64) -> list[Range]:
        """The values that an at-least restriction may have no way to avoid.

        The values of one region are interchangeable, so a model can avoid any one of them unless
        the individual needs, or is barred from, as many as there are.
        """
        key = int(label.number), int(role), int(asserted)
        found = self._scarce.get(key)
        if found is None:
            with self._clauses.lock:
                solver = self._saturation.solver()
                found = solver.unavoidable_values(list(label.data), role, asserted)
            self._scarce[key] = found
        return found
