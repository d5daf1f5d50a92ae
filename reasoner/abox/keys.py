"""Keys, as far as the asserted values can make them apply."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner import owl
from reasoner.abox.assertions import VALUE, neighbour_of, role_of, target_of
from reasoner.abox.lower import LowerBound
from reasoner.abox.values import Values
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import DATA_AT_LEAST, DATA_AT_MOST
from reasoner.clauses.numbering import arc_role, arc_target, inverse
from reasoner.packed.numbers import Concept, Individual, Role
from reasoner.saturation.saturation import Saturation


@final
class Key:
    """Named instances of the concept that share a value of each of the roles are equal."""

    def __init__(self, concept: Concept) -> None:
        self.concept = concept
        self.object_roles: list[Role] = []
        self.data_roles: list[Role] = []
        self.first_role: Key | None = None
        """If it has several roles, the key of only one of them."""


@final
class Keys:
    """The keys of an ontology, and what else its rules ask of the data."""

    def __init__(self, clauses: Clauses, saturation: Saturation, values: Values) -> None:
        self._saturation: Final = saturation
        self._forcing: Final[dict[tuple[int, ...], bool]] = {}
        self._clauses: Final = clauses
        self._roles: Final = clauses.concepts.roles
        self._values: Final = values
        self.all: Final[list[Key]] = []
        self.are_all_rules = True
        """False if some rule can join any individuals, so that a test must load them all."""
        self._object_roles: list[Role] = []
        self._data_roles: list[Role] = []
        if clauses.rules is not None:
            self._read()

    def uses_edge(self, role: Role) -> bool:
        """Whether an edge of this role can give a key a value, in either direction."""
        for other in self._object_roles:
            if self._roles[role].is_under(other) or self._roles[inverse(role)].is_under(other):
                return True
        return False

    def uses_value(self, role: Role) -> bool:
        """Whether any rule or key looks at the values of this data role."""
        for other in self._data_roles:
            if self._roles[role].is_under(other):
                return True
        return False

    def may_supply_value(self, role: Role) -> bool:
        """Whether an at-most restriction could pass a value of this role to one that rules see."""
        for other in self._data_roles:
            for sub in self._roles[other].subs:
                for shared in self._roles[sub].supers:
                    if self._roles[role].is_under(shared):
                        return True
        return False

    def _may_take_over(self, role: Role, restrictions: vec[Concept]) -> bool:
        """Whether a value of the role may have to be one that is asserted where no key sees it."""
        for restriction in restrictions:
            limit = self._clauses.concepts.table[restriction]
            if (
                limit.kind == DATA_AT_MOST
                and limit.number
                and self._roles[role].is_under(limit.role)
            ):
                for other in self._data_roles:
                    if self._roles[role].is_under(other) and not self._roles[limit.role].is_under(
                        other
                    ):
                        return True
        return False

    def may_force_value(self, restrictions: vec[Concept], assertions: i64) -> bool:
        """Whether these data restrictions may give a key a value that another individual has.

        They may if they name it, share it with another role, or leave too few to choose from.
        """
        table, demand = self._clauses.concepts.table, 0
        for restriction in restrictions:
            need = table[restriction]
            if need.kind == DATA_AT_LEAST and self.uses_value(need.role):
                if need.data_range() in self._clauses.ranges.constants or self._may_take_over(
                    need.role, restrictions
                ):
                    return True
                demand += need.number
        if demand == 0:
            return False
        plenty = (1 + demand) << int(assertions).bit_length()
        concepts: list[Concept] = list(restrictions)
        question = tuple([plenty, *concepts])  # noqa: C409
        if question not in self._forcing:
            with self._clauses.lock:
                solver = self._saturation.solver()
                self._forcing[question] = any(
                    next(solver.scarce_values(concepts, role, plenty), None) is not None
                    for role in self._data_roles
                )
        return self._forcing[question]

    def rivals(
        self, lower: LowerBound, individual: Individual, key: Key, is_strict: bool
    ) -> list[Individual]:
        """The other representatives that share a value of each role with this one.

        With `is_strict`, only named individuals count, as the semantics of a key demands.
        """
        roles = key.data_roles + key.object_roles
        own: list[set[Individual]] = []
        for place in range(i64(len(roles))):
            own.append(self._shared_values(lower, individual, key, place, is_strict))
            if not own[-1]:
                return []
        costs = [sum([lower.assertions.degree(value) for value in values]) for values in own]
        cheapest = costs.index(min(costs))
        return [
            rival
            for rival in sorted(self._holders(lower, own[cheapest], key, cheapest))
            if rival != individual
            and (not is_strict or self.is_named(lower, rival))
            and all(
                not values.isdisjoint(self._shared_values(lower, rival, key, place, False))
                for place, values in enumerate(own)
            )
        ]

    def is_named(self, lower: LowerBound, representative: Individual) -> bool:
        for member in lower.same.members(representative):
            if self._clauses.normaliser.is_named(member):
                return True
        return False

    def _shared_values(
        self, lower: LowerBound, individual: Individual, key: Key, place: i64, is_strict: bool
    ) -> set[Individual]:
        """The values of the key's role at this place, without data values that no other has."""
        found: set[Individual] = set()
        if place < len(key.data_roles):
            for value in lower.entries_of_sort(individual, VALUE):
                if self._roles[role_of(value)].is_under(key.data_roles[place]):
                    # The assertions index a value by its id, as they do an individual.
                    canonical = Individual(self._values.canonical(target_of(value)))
                    if lower.assertions.degree(canonical) > 1:
                        found.add(canonical)
            return found
        role = key.object_roles[place - len(key.data_roles)]
        for edge in lower.edges(individual):
            if self._roles[arc_role(edge)].is_under(role) and (
                not is_strict or self.is_named(lower, arc_target(edge))
            ):
                found.add(arc_target(edge))
        return found

    def _holders(
        self, lower: LowerBound, values: set[Individual], key: Key, place: i64
    ) -> set[Individual]:
        found: set[Individual] = set()
        for value in values:
            if place < len(key.data_roles):
                for holder in lower.assertions.of(value):
                    found.add(lower.same.representative(neighbour_of(holder)))
            else:
                role = key.object_roles[place - len(key.data_roles)]
                for edge in lower.edges(value):
                    if self._roles[inverse(arc_role(edge))].is_under(role):
                        found.add(arc_target(edge))
        return found

    def _read(self) -> None:
        from reasoner.clauses.patterns import Kind

        rules = self._clauses.rules
        assert rules is not None
        for rule in rules.all:
            self._data_roles += [atom.role() for atom in rule.body if atom.kind is Kind.VALUE]
            if not isinstance(rule.axiom, owl.HasKey):
                self.are_all_rules = False
                continue
            key = Key(rule.body[0].concept())
            for atom in rule.body:
                if atom.terms[0] == rule.body[0].terms[0] and atom.kind is not Kind.CLASS:
                    is_value = atom.kind is Kind.VALUE
                    (key.data_roles if is_value else key.object_roles).append(atom.role())
            if (key.data_roles or key.object_roles) and all(
                self._roles[role].is_simple for role in key.object_roles
            ):
                self.all.append(key)
                if len(key.data_roles + key.object_roles) > 1:
                    first = key.first_role = Key(key.concept)
                    first.data_roles = key.data_roles[:1]
                    first.object_roles = [] if key.data_roles else key.object_roles[:1]
                self._object_roles += key.object_roles
            else:
                self.are_all_rules = False
