"""Which property chains can be decided.

Read r₁ ∘ … ∘ rₙ ⊑ s as the production s → r₁ … rₙ of a grammar. Reasoning needs an automaton for
the words of each role, so the cycles of the grammar must leave its languages regular.

The specification asks for an order on roles, but compares that with only one run of inclusions at
a time. A cycle through two runs passes its test, and any context-free grammar can be written so.
Such a cycle is accepted if the roles on it recur only at the start of their chains, or only at the
end. Those are the left-linear and right-linear grammars, whose languages are regular.

https://www.w3.org/TR/owl2-syntax/#The_Restrictions_on_the_Axiom_Closure
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from reasoner import owl
from reasoner.clauses.numbering import inverse
from reasoner.clauses.roles import Inclusion, RoleHierarchy, Steps, axioms_of, path, search
from reasoner.packed.numbers import Role


@final
class Regularity:
    """The cycles through the chains of a hierarchy. Each list of axioms starts with a chain."""

    def __init__(self, hierarchy: RoleHierarchy) -> None:
        self._hierarchy: Final = hierarchy
        self._uses: Final[Steps] = {role: list(steps) for role, steps in hierarchy.above.items()}
        self._order: Final[Steps] = {}
        for chain in hierarchy.chains:
            for member in self._lesser(chain):
                self._uses.setdefault(member, []).append(chain)
                self._order.setdefault(member, []).append(chain)
                self._order.setdefault(inverse(member), []).append(chain)
        self._implied: Final[dict[Role, set[Role]]] = {}
        self.violations: Final[dict[owl.Axiom, list[owl.Axiom]]] = {}
        """The cycles that the specification forbids."""
        self.nestings: Final[dict[owl.Axiom, list[owl.Axiom]]] = {}
        """The cycles that it allows, although they grow a word at both ends."""
        self.left_recursions: dict[Role, list[Role]] = {}
        """For each role of a left-linear cycle, all the roles that it implies and is implied by."""
        for chain in hierarchy.chains:
            for member in self._lesser(chain):
                if self._implies(chain.sup, member):
                    self._judge(chain, member)

    def _judge(self, chain: Inclusion, member: Role) -> None:
        """Sort the cycle that leads from the chain's result back to this member of it."""
        assert chain.axiom is not None
        cycle = [chain, *path(chain.sup, member, self._uses)]
        if self._breaks_order(chain, member):
            self.violations.setdefault(chain.axiom, axioms_of(cycle))
            return
        roles = sorted([role for role in self._implied[chain.sup] if self._implies(role, member)])
        chains = cycle + [other for other in self._hierarchy.chains if other.sup in roles]
        grow_left = [other for other in chains if any(r in roles for r in other.chain[1:])]
        grow_right = [other for other in chains if any(r in roles for r in other.chain[:-1])]
        if grow_left and grow_right:
            self.nestings.setdefault(chain.axiom, axioms_of([*cycle, grow_left[0], grow_right[0]]))
        elif grow_right:
            for role in roles:
                self.left_recursions[role] = roles

    def _breaks_order(self, chain: Inclusion, member: Role) -> bool:
        """Whether a role that must be greater than the member is under it, or under its inverse."""
        for greater in search(chain.sup, self._order):
            role = self._hierarchy.roles[greater]
            if role.is_under(member) or role.is_under(inverse(member)):
                return True
        return False

    def _implies(self, role: Role, other: Role) -> bool:
        """Whether the role occurs in a word of the other."""
        if role not in self._implied:
            self._implied[role] = set(search(role, self._uses))
        return other in self._implied[role]

    def _lesser(self, inclusion: Inclusion) -> list[Role]:
        """The roles of a chain that the specification's order puts strictly below its result."""
        chain, hierarchy = inclusion.chain, self._hierarchy
        last = hierarchy.are_equivalent(chain[-1], inclusion.sup)
        if hierarchy.are_equivalent(chain[0], inclusion.sup):
            return [] if last and len(chain) == 2 else chain[1:]
        return chain[:-1] if last else chain
