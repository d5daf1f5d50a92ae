"""The asserted data values, as far as the clauses can tell them apart.

A value is never a concept in a shared label, or no two individuals would share one. A label gets
only what follows from the value, and its data restrictions are checked against the values apart.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import TYPE_CHECKING, Final, cast, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner import owl
from reasoner.abox.assertions import role_of, target_of
from reasoner.abox.labels import Labels, SharedLabel
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import DATA_AT_LEAST
from reasoner.clauses.numbering import ANY_VALUE, NO_CONCEPT, complement
from reasoner.owl.vocabulary import XSD_STRING
from reasoner.packed.numbers import Concept, Range, Role
from reasoner.packed.paged import PagedArray
from reasoner.packed.sequences import Sequences
from reasoner.packed.stack import Stack
from reasoner.packed.table import NONE, Table
from reasoner.saturation.saturation import Saturation

if TYPE_CHECKING:
    from reasoner.datatypes import Value

# Whether a data range holds a value, or all the values of a datatype.
_OUTSIDE: Final = 0
_INSIDE: Final = 1
_OPEN: Final = 2

_END: Final = -1


@final
class Verdict:
    """What the data solver says of some restrictions together with an individual's values."""

    def __init__(self, is_clash: bool, conflict: list[Concept], undecided: Concept) -> None:
        self.is_clash = is_clash
        self.conflict: Final = conflict
        """The restrictions that take part in the clash. The values alone may cause it."""
        self.undecided = undecided
        """A concept ∃p.{v} that some clause watches and the label must decide on, or -1."""

    def is_met(self) -> bool:
        return not self.is_clash and self.undecided == NO_CONCEPT


@final
class Values:
    """Takes values as the `VALUE` entries of `Assertions`."""

    def __init__(self, clauses: Clauses, saturation: Saturation, labels: Labels) -> None:
        self._clauses: Final = clauses
        self._concepts: Final = clauses.concepts
        self._ranges: Final = clauses.ranges
        self.constants: Final = clauses.ranges.constants
        self._terms: Final = clauses.terms
        self._saturation: Final = saturation
        self._labels: Final = labels
        self._met: Final = Verdict(False, [], NO_CONCEPT)
        self._watched: Final[dict[Role, bool]] = {}
        self._consequences: Final = Table()
        self._memberships: Final = Table()
        self._string_memberships: Final = Table()
        self._datatype_memberships: Final[dict[tuple[i64, str], int]] = {}
        self._canonical: Final = PagedArray()
        self._by_value: Final[dict[Value, int]] = {}
        self._profiles: Final = Sequences()
        self._verdicts: Final[dict[int, Verdict]] = {}

    def literal(self, term: i64) -> owl.Literal:
        return cast(owl.Literal, self._terms.decode(term))

    def has_value(self, value: i64) -> Concept:
        """The concept ∃p.{v}. It takes a kilobyte, so it is made for few of the values."""
        with self._clauses.lock:
            constant = self._ranges.constant(self.literal(target_of(value)))
            return self._clauses.has_value(role_of(value), constant)

    def canonical(self, term: i64) -> i64:
        """One id for all the literals that denote the same value."""
        if self._terms.is_string(term):
            return term
        known = self._canonical.get(term)
        if known == 0:
            from reasoner.datatypes import literal_of, value_of

            value = value_of(self.literal(term))
            if isinstance(value, str):
                known = self._terms.intern(literal_of(value))
            else:
                known = self._by_value.setdefault(value, term)
            self._canonical.set(term, known)
        return known

    def find_canonical(self, literal: owl.Literal) -> i64:
        """What `canonical` has given for the literal's value, or 0."""
        from reasoner.datatypes import literal_of, value_of

        value = value_of(literal)
        if isinstance(value, str):
            return self._terms.lookup(literal_of(value))
        return self._by_value.get(value, 0)

    def consequences(self, value: i64) -> SharedLabel:
        """p(x, v)    v ∈ D    ∃p.D ⊑ A
        ────────────────────────────
                    A(x)
        """
        role = role_of(value)
        term = target_of(value) if self._is_watched(role) else 0
        row = self._consequences.find(role, term)
        if row == NONE:
            found = self._concepts.roles[role].domains[:]
            if term != 0:
                for concept in self._recognised(role, term):
                    found = append(found, concept)
            row = self._consequences.add(role, term, self._labels.of_unsorted(found).number)
        return self._labels.all[self._consequences.value(row)]

    def may_matter(self, restrictions: vec[Concept]) -> bool:
        """False if any values go together with these data restrictions."""
        return len(restrictions) > 0 or self._concepts.hierarchy.has_disjoint_data_roles

    def check(self, restrictions: vec[Concept], values: vec[i64]) -> Verdict:
        """Solve the data restrictions of a label together with an individual's values.

        The solver sees a value only through the ranges that hold it, and the other values that it
        equals. Individuals with the same such *profile* differ by a permutation of the values that
        keeps every range, so they get the verdict that the first of them got.
        """
        related = vec[i64]()
        for value in values:
            if self._is_restricted(role_of(value), restrictions):
                related = append(related, value)
        needs_solver = len(related) > 0
        for restriction in restrictions:
            needs_solver = needs_solver or self._concepts.table[restriction].needs_solver
        if not needs_solver:
            return self._met
        number = self._profiles.number(self._profile(restrictions, related))
        verdict = self._verdicts.get(number)
        if verdict is None:
            verdict = self._verdicts[number] = self._solve(restrictions, related)
        return verdict

    def _solve(self, restrictions: vec[Concept], values: vec[i64]) -> Verdict:
        own: set[Concept] = set(restrictions)
        asserted: list[Concept] = [self.has_value(value) for value in values]
        conflict, undecided = self._saturation.solver().check(tuple(sorted(own.union(asserted))))
        return Verdict(len(conflict) > 0, [each for each in conflict if each in own], undecided)

    def _is_restricted(self, role: Role, restrictions: vec[Concept]) -> bool:
        properties = self._concepts.roles[role]
        for restriction in restrictions:
            over = self._concepts.table[restriction].role
            # The solver takes the role 0 to count the values of all properties.
            if over == 0 or properties.is_under(over):
                return True
        return len(properties.disjoint) > 0

    def _profile(self, restrictions: vec[Concept], values: vec[i64]) -> Stack:
        table, roles = self._concepts.table, self._concepts.roles
        profile = Stack()
        for restriction in restrictions:
            profile.push(restriction)
        for i in range(i64(len(values))):
            role, term = role_of(values[i]), target_of(values[i])
            profile.push(_END)
            profile.push(role)
            profile.push(self._first_equal(values, i, restrictions))
            profile.push(self._as_watched(term, restrictions))
            is_opaque = not self._terms.is_string(term) and self._is_opaque(term)
            profile.push(1 if is_opaque else 0)
            for restriction in restrictions:
                record = table[restriction]
                if self._has_needs(restrictions) or roles[role].is_under(record.role):
                    place = self._membership(record.data_range(), term)
                    is_own = place == _OPEN and not is_opaque
                    profile.push(term + _OPEN if is_own else place)
        return profile

    def _has_needs(self, restrictions: vec[Concept]) -> bool:
        """Whether the solver must find more values, which may then compete with any asserted."""
        for restriction in restrictions:
            if self._concepts.table[restriction].kind == DATA_AT_LEAST:
                return True
        return False

    def _first_equal(self, values: vec[i64], place: i64, restrictions: vec[Concept]) -> i64:
        """The first place with the same value, if it can matter what this one equals."""
        role, term = role_of(values[place]), target_of(values[place])
        is_contested = self._has_needs(restrictions)
        last_role = Role(-1)
        for i in range(i64(len(values))):
            if not is_contested and i != place and role_of(values[i]) != last_role:
                last_role = role_of(values[i])
                is_contested = self._compete(last_role, role, restrictions)
        for i in range(place if is_contested else 0):
            if self.canonical(target_of(values[i])) == self.canonical(term):
                return i
        return place

    def _as_watched(self, term: i64, restrictions: vec[Concept]) -> i64:
        """The number of a value that a clause watches and a need may have to take, or else 0."""
        watched = self._ranges.watched_constants
        if not watched or not self._has_needs(restrictions):
            return 0
        constant = self._ranges.find_constant(self.literal(term))
        return constant if any(constant in each for each in watched.values()) else 0

    def _compete(self, first: Role, second: Role, restrictions: vec[Concept]) -> bool:
        roles = self._concepts.roles
        for restriction in restrictions:
            limit = self._concepts.table[restriction]
            if limit.number > 0 and (
                limit.role == 0
                or (roles[first].is_under(limit.role) and roles[second].is_under(limit.role))
            ):
                return True
        return roles[first].excludes(roles[second])

    def _is_watched(self, role: Role) -> bool:
        known = self._watched.get(role)
        if known is None:
            known = self._watched[role] = self._ranges.is_watched(role)
        return known

    def _recognised(self, role: Role, term: i64) -> list[Concept]:
        """The triggers of the watched restrictions that the value falls under, or may."""
        from reasoner.datatypes import value_of

        with self._clauses.lock:
            found = self._ranges.watched_values(role, value_of(self.literal(term)))
            for restriction, trigger in self._ranges.watched_ranges(role):
                place = self._membership(self._concepts.table[restriction].data_range(), term)
                if place == _INSIDE:
                    found.append(trigger)
                elif place == _OPEN:
                    choice = self._concepts.choice([complement(restriction), trigger])
                    found.append(self._clauses.activate(choice))
        return found

    def _is_opaque(self, term: i64) -> bool:
        return self._datatype_membership(ANY_VALUE, self.literal(term).datatype) == _OPEN

    def _membership(self, range: Range, term: i64) -> i64:
        if range == ANY_VALUE:
            return _INSIDE
        if self._terms.is_string(term):
            row = self._string_memberships.find(range, 0)
            if row == NONE:
                known = self._datatype_membership(range, XSD_STRING)
                row = self._string_memberships.add(range, 0, known)
            place = self._string_memberships.value(row)
        else:
            place = self._datatype_membership(range, self.literal(term).datatype)
        if place != _OPEN:
            return place
        row = self._memberships.find(range, term)
        if row == NONE:
            with self._clauses.lock:
                holds = self._ranges.holds_literal(range, self.literal(term))
            row = self._memberships.add(range, term, _verdict_of(holds))
        return self._memberships.value(row)

    def _datatype_membership(self, range: Range, datatype: str) -> i64:
        known = self._datatype_memberships.get((range, datatype))
        if known is None:
            with self._clauses.lock:
                known = _verdict_of(self._ranges.holds_datatype(range, datatype))
            self._datatype_memberships[range, datatype] = known
        return known


def _verdict_of(holds: bool | None) -> int:
    return _OPEN if holds is None else _INSIDE if holds else _OUTSIDE
