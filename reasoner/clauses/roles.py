"""Roles as numbers, with their hierarchy."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner import owl
from reasoner.clauses.numbering import NO_CONCEPT, inverse
from reasoner.packed.numbers import Concept, Role
from reasoner.packed.paged import PagedArray
from reasoner.packed.pairs import pair
from reasoner.packed.sets import Bits

UNIVERSAL: Final = Role(0)


@final
class RoleRecord:
    """An object property, its inverse, a data property, or the intersection of several."""

    def __init__(self, number: Role) -> None:
        self.number = number
        self.supers = vec[Role]()
        """Reflexive and transitive, like `subs`."""
        self.subs = vec[Role]()
        self._supers: Final = Bits()
        self.is_simple = True
        self.is_meet = False
        self.is_structural = False
        """Whether it holds a description graph together."""
        self.disjoint = vec[Role]()
        """The roles that no edge may have beside this one."""
        self.domains = vec[Concept]()
        """The heads of the clauses r(x, y) → B(x)."""
        self.loop = NO_CONCEPT
        """∃r.Self, once that concept has been made."""
        self.carries = False
        """Whether a clause A(x) ∧ r(x, y) → B(y) can match an edge of this role."""
        self.carried: Final = PagedArray()
        """By A, where `Concepts` keeps the heads of those clauses, once it has looked for them."""

    def is_under(self, other: Role) -> bool:
        return self._supers.has(other)

    def put_under(self, other: Role) -> None:
        self._supers.add(other)
        self.supers = append(self.supers, other)

    def excludes(self, other: RoleRecord) -> bool:
        """Whether the two cannot relate one pair."""
        for role in self.disjoint:
            if other.is_under(role):
                return True
        return False


@final
class Inclusion:
    """r₁ ∘ … ∘ rₙ ⊑ s"""

    def __init__(self, chain: list[Role], sup: Role, axiom: owl.Axiom | None) -> None:
        self.chain: Final = chain
        self.sup = sup
        self.axiom: Final = axiom


Steps = dict[Role, list[Inclusion]]
"""By role, the inclusions that lead on from it."""


@final
class RoleHierarchy:
    """What the property axioms of an ontology say on their own."""

    def __init__(self, axioms: Iterable[owl.Axiom]) -> None:
        self.roles: Final[list[RoleRecord]] = []
        self.object_numbers: Final[dict[str, Role]] = {}
        self.data_numbers: Final[dict[str, Role]] = {}
        self.chains: Final[list[Inclusion]] = []
        self.mentions_universal = False
        self.has_disjoint_data_roles = False
        self.above: Final[Steps] = {}
        """The inclusions that are no chains."""
        self.left_recursions: dict[Role, list[Role]] = {}
        """Those of `Regularity`, once it has accepted the chains."""
        self._disjoint: list[tuple[Role, Role]] = []
        self._meets: Final[dict[frozenset[Role], Role]] = {}
        self._met: Final[dict[i64, Role]] = {}
        """The meet of each pair of roles that has been asked for."""
        self.object_numbers[owl.TOP_OBJECT_PROPERTY.iri] = self.fresh()
        self._include([inverse(UNIVERSAL)], UNIVERSAL, None)
        self._include([UNIVERSAL, UNIVERSAL], UNIVERSAL, None)
        for axiom in axioms:
            if not isinstance(axiom, (owl.SubClassOf, owl.Declaration, owl.Assertion)):
                self._read(axiom)
        self._close()

    def number(self, property: owl.ObjectPropertyExpression) -> Role:
        if isinstance(property, owl.ObjectInverseOf):
            return inverse(self.number(property.property))
        assert isinstance(property, owl.ObjectProperty)
        role = self._numbered(self.object_numbers, property.iri)
        if role == UNIVERSAL:
            self.mentions_universal = True
        return role

    def data_number(self, property: owl.DataProperty) -> Role:
        return self._numbered(self.data_numbers, property.iri)

    def fresh(self) -> Role:
        """A role unrelated to all others."""
        for _ in range(2):
            role = RoleRecord(Role(len(self.roles)))
            role.put_under(role.number)
            role.subs = append(role.subs, role.number)
            self.roles.append(role)
        return Role(len(self.roles) - 2)

    def meet(self, first: Role, second: Role) -> Role:
        """The role of an edge that has both roles."""
        if self.roles[first].is_under(second):
            return first
        if self.roles[second].is_under(first):
            return second
        known = self._met.get(pair(first, second))
        if known is None:
            known = self._met[pair(first, second)] = self._new_meet(first, second)
        return known

    def is_simple(self, property: owl.ObjectPropertyExpression) -> bool:
        """Whether no chain of two or more properties implies it."""
        return self.roles[self.number(property)].is_simple

    def why_not_simple(self, property: owl.ObjectPropertyExpression) -> list[owl.Axiom]:
        """A chain or transitivity axiom, then the inclusions that lead up to the property."""
        role = self.number(property)
        reasons = [
            [chain, *path(chain.sup, role, self.above)]
            for chain in self.chains
            if self.roles[chain.sup].is_under(role)
        ]
        return axioms_of(min(reasons, key=len)) if reasons else []

    def are_equivalent(self, first: Role, second: Role) -> bool:
        return self.roles[first].is_under(second) and self.roles[second].is_under(first)

    def representative(self, role: Role) -> Role:
        """The first of the roles that are equivalent to this one."""
        first = role
        for sup in self.roles[role].supers:
            if sup < first and self.roles[sup].is_under(role):
                first = sup
        return first

    def _new_meet(self, first: Role, second: Role) -> Role:
        """Pairs of roles that have the same superroles between them share their meet."""
        own, more = self._proper_supers(first), self._proper_supers(second)
        if more <= own or own <= more:
            return first if more <= own else second
        supers = own | more
        known = self._meets.get(supers)
        if known is not None:
            return known
        both = self.fresh()
        ways = [(both, first, second, list(supers))]
        ways.append((inverse(both), inverse(first), inverse(second), [inverse(r) for r in supers]))
        for number, some, another, aboves in ways:
            role, one, other = self.roles[number], self.roles[some], self.roles[another]
            for above in aboves:
                role.put_under(above)
            role.domains = vec[Concept](sorted({*one.domains, *other.domains}))
            role.disjoint = vec[Role](sorted({*one.disjoint, *other.disjoint}))
            role.is_structural = one.is_structural or other.is_structural
            role.carries = role.is_meet = True
        self._meets[frozenset([inverse(above) for above in supers])] = inverse(both)
        self._meets[supers] = both
        return both

    def _proper_supers(self, role: Role) -> frozenset[Role]:
        return frozenset([sup for sup in self.roles[role].supers if not self.roles[sup].is_meet])

    def _numbered(self, numbers: dict[str, Role], iri: str) -> Role:
        known = numbers.get(iri)
        if known is None:
            known = numbers[iri] = self.fresh()
        return known

    def _read(self, axiom: owl.Axiom) -> None:
        if isinstance(axiom, owl.SubObjectPropertyOf):
            sub = axiom.sub
            if axiom.sup != owl.TOP_OBJECT_PROPERTY:
                chain = sub.properties if isinstance(sub, owl.ObjectPropertyChain) else (sub,)
                self._include([self.number(p) for p in chain], self.number(axiom.sup), axiom)
        elif isinstance(axiom, owl.EquivalentObjectProperties):
            self._equate([self.number(p) for p in axiom.operands], axiom)
        elif isinstance(axiom, owl.InverseObjectProperties):
            self._equate([self.number(axiom.first), inverse(self.number(axiom.second))], axiom)
        elif isinstance(axiom, owl.SymmetricObjectProperty):
            role = self.number(axiom.property)
            self._include([inverse(role)], role, axiom)
        elif isinstance(axiom, owl.TransitiveObjectProperty):
            role = self.number(axiom.property)
            self._include([role, role], role, axiom)
        elif isinstance(axiom, owl.AsymmetricObjectProperty):
            role = self.number(axiom.property)
            self._separate([role, inverse(role)])
        elif isinstance(axiom, owl.DisjointObjectProperties):
            self._separate([self.number(p) for p in axiom.operands])
        elif isinstance(axiom, owl.SubDataPropertyOf):
            if axiom.sup != owl.TOP_DATA_PROPERTY:
                self._include([self.data_number(axiom.sub)], self.data_number(axiom.sup), axiom)
        elif isinstance(axiom, owl.EquivalentDataProperties):
            self._equate([self.data_number(p) for p in axiom.operands], axiom)
        elif isinstance(axiom, owl.DisjointDataProperties):
            self.has_disjoint_data_roles = True
            self._separate([self.data_number(p) for p in axiom.operands])

    def _include(self, chain: list[Role], sup: Role, axiom: owl.Axiom | None) -> None:
        mirrored = [inverse(role) for role in reversed(chain)]
        for inclusion in (Inclusion(chain, sup, axiom), Inclusion(mirrored, inverse(sup), axiom)):
            if len(chain) == 1:
                self.above.setdefault(inclusion.chain[0], []).append(inclusion)
            else:
                self.chains.append(inclusion)

    def _equate(self, roles: list[Role], axiom: owl.Axiom) -> None:
        for i in range(len(roles)):
            self._include([roles[i - 1]], roles[i], axiom)

    def _separate(self, roles: list[Role]) -> None:
        for i, first in enumerate(roles):
            for second in roles[:i]:
                for one, other in ((first, second), (inverse(first), inverse(second))):
                    self._disjoint += [(one, other), (other, one)]

    def _close(self) -> None:
        for sub in self.above:
            # A search in breadth, whose queue is the role's own list of superroles.
            role = self.roles[sub]
            reached: i64 = 0
            while reached < len(role.supers):
                inclusions = self.above.get(role.supers[reached])
                reached += 1
                if inclusions is not None:
                    for inclusion in inclusions:
                        if not role.is_under(inclusion.sup):
                            role.put_under(inclusion.sup)
                            sup = self.roles[inclusion.sup]
                            sup.subs = append(sup.subs, sub)
        for chain in self.chains:
            for above in self.roles[chain.sup].supers:
                self.roles[above].is_simple = False
        for first, second in self._disjoint:
            for below in self.roles[first].subs:
                self.roles[below].disjoint = append(self.roles[below].disjoint, second)


def search(start: Role, steps: Steps) -> dict[Role, tuple[Role, i64]]:
    """Breadth first: each role reached, with the role and the step that it was reached by."""
    reached = {start: (start, i64(0))}
    queue = [start]
    for role in queue:
        for step, inclusion in enumerate(steps.get(role, [])):
            if inclusion.sup not in reached:
                reached[inclusion.sup] = role, step
                queue.append(inclusion.sup)
    return reached


def path(start: Role, end: Role, steps: Steps) -> list[Inclusion]:
    """A shortest way from one role to another, which it must reach."""
    reached = search(start, steps)
    backward: list[Inclusion] = []
    while end != start:
        end, step = reached[end]
        backward.append(steps[end][step])
    return backward[::-1]


def axioms_of(inclusions: list[Inclusion]) -> list[owl.Axiom]:
    return list(dict.fromkeys([step.axiom for step in inclusions if step.axiom is not None]))
