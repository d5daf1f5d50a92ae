"""The rules that link a context to those of its successors."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, extend, pop, vec
from mypy_extensions import i64

from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import ConceptRecord
from reasoner.clauses.numbering import BOTTOM, NO_CONCEPT, TOP, inverse, pair_number
from reasoner.packed.numbers import Concept, Role
from reasoner.packed.stack import Stack
from reasoner.saturation.closure import Closure
from reasoner.saturation.contexts import Context, Contexts, Link
from reasoner.saturation.cores import Cores


@final
class Successors:
    """Works on the context that the closure holds."""

    def __init__(self, clauses: Clauses, contexts: Contexts, closure: Closure) -> None:
        self._is_cautious = clauses.expands_cautiously
        self._has_small_cores = clauses.shares_contexts
        self._concepts: Final = clauses.concepts
        self._cores: Final = Cores(contexts, clauses.shares_contexts)
        self._contexts: Final = contexts
        self._closure: Final = closure
        self._core: Final = Stack()
        self._visit: i64 = 0
        self._plain: Final[list[Link | None]] = []
        """By at-least restriction, its first link, where that is the same in every context."""
        self.has_relinked = False
        self.supplied: Final[list[Context]] = []
        """The successors that have got something in their inboxes, and must be scheduled."""

    def load(self, context: Context) -> None:
        self._visit = self._contexts.new_visit()
        self.has_relinked = False
        for link in context.links:
            link.visitor = self._visit

    def link(self, context: Context) -> None:
        """C ⊑ ≥n r.D
        ──────────────────────────────────────
        a link by r from C to the context of D

        Give each new at-least restriction a successor, and merge those that must be one.

        A cautious successor starts with the filler alone, until `expand` gives it the rest.
        """
        if context.nominal != NO_CONCEPT:
            # Only the tableau knows an individual's neighbours.
            return
        links = context.links
        if not self._is_cautious:
            self.expand(context)
        while context.linked_at_leasts < len(context.at_leasts):
            concept = context.at_leasts[context.linked_at_leasts]
            context.linked_at_leasts += 1
            record = self._concepts.table[concept]
            link = self._link_for(context, concept, record)
            self._subscribe(context, link)
            links.append(link)
            if self._is_cautious and self._concepts.roles[record.role].carries:
                context.linked_universals = 0
            context.demands = append(context.demands, record.number)
            self.has_relinked = True
        while self._concepts.has_limits and not self._closure.has_clash:
            if not (
                self._merge_siblings(context)
                or self._merge_back(context)
                or (self._contexts.lender is not None and self._guess_merges(context))
            ):
                break

    def can_expand(self, context: Context) -> bool:
        """Whether its universal restrictions may give a successor more than its core has."""
        if context.nominal == NO_CONCEPT and context.linked_universals < len(context.universals):
            for link in context.links:
                if self._concepts.roles[link.role].carries:
                    return True
        return False

    def expand(self, context: Context) -> None:
        """C ⊑ ∃r.D    C ⊑ ∀r.E
        ─────────────────────
           C ⊑ ∃r.(D ⊓ E)
        """
        if context.nominal != NO_CONCEPT or context.linked_universals == len(context.universals):
            return
        messages: dict[Role, vec[Concept]] = {}
        for i, link in enumerate(context.links):
            if self._concepts.roles[link.role].carries:
                if link.role not in messages:
                    messages[link.role] = self._concepts.passed_on(
                        context.universals, link.role, context.linked_universals
                    )
                message = messages[link.role]
                if len(message) and self._cores.extend(link.target, message, self._core):
                    self._redirect(context, i, link.role)
                elif len(message) and link.target.is_guessed:
                    self._supply(link.target, message)
        context.linked_universals = len(context.universals)

    def is_open(self, context: Context) -> bool:
        """Whether the context itself leaves something to the tableau. Sets its `full` too."""
        concepts = self._concepts
        is_open = context.nominal != NO_CONCEPT
        context.full = vec[Concept]()
        for concept in context.at_mosts:
            limit = concepts.table[concept]
            demand: i64 = 0
            for i in range(i64(len(context.links))):
                if context.links[i].counts_for(limit):
                    demand = min(demand + context.demands[i], limit.number + 1)
            if demand >= limit.number:
                context.full = append(context.full, concept)
            if demand > limit.number or self._has_loop_under(context, limit.role):
                is_open = True
        for role in context.loops:
            if len(concepts.roles[role].disjoint) or concepts.roles[role].is_structural:
                is_open = True
        for link in context.links:
            if concepts.roles[link.role].is_structural:
                is_open = True
            for concept in link.target.full:
                limit = concepts.table[concept]
                if limit.number > 1 and self._counts_source(link, limit):
                    is_open = True
        context.undecided = NO_CONCEPT
        for choice in context.choices:
            if self._closure.is_undecided(choice):
                context.undecided = choice
                return True
        return is_open

    def _has_loop_under(self, context: Context, role: Role) -> bool:
        roles = self._concepts.roles
        for loop in context.loops:
            if roles[loop].is_under(role) or roles[inverse(loop)].is_under(role):
                return True
        return False

    def _link_for(self, context: Context, concept: Concept, record: ConceptRecord) -> Link:
        is_plain = self._is_cautious or not self._concepts.roles[record.role].carries
        while len(self._plain) <= pair_number(concept):
            self._plain.append(None)
        link = self._plain[pair_number(concept)] if is_plain else None
        if link is None or link.target.is_forgotten:
            self._core.size = 0
            self._core.push(record.filler)
            start = len(context.universals) if is_plain else 0
            context.pass_on(self._concepts, record.role, self._core, start)
            link = self._link_to_core(record.role, None)
            if is_plain:
                self._plain[pair_number(concept)] = link
        return link

    def _link_to_core(self, role: Role, narrower: Context | None) -> Link:
        """Into the context of `_core`. A new one starts with what follows from a part of its core.

        It takes over no guess, since one that suits the part may well clash with the whole.
        """
        target = self._contexts.find(self._core)
        if target is None:
            target = self._contexts.add(self._core)
            if narrower is not None and self._is_cautious and not narrower.is_unsatisfiable:
                target.inbox = extend(self._cores.entailed_by(narrower)[:], target.inbox)
        return target.link_from(role, self._concepts)

    def _subscribe(self, context: Context, link: Link) -> None:
        """C ⊑ ∃r.D    D ⊑ ∀r⁻.E        C ⊑ ∃(r ⊓ s).D    r and s are disjoint
        ─────────────────────        ──────────────────────────────────────
                C ⊑ E                                C ⊑ ⊥

        The context also gets whatever the link returns later.
        """
        if link.visitor == self._visit:
            return
        link.visitor = self._visit
        if not link.target.is_finished:
            link.sources.append(context)
        for concept in link.returned:
            self._closure.derive(concept)
        role = self._concepts.roles[link.role]
        if role.excludes(role):
            self._closure.derive(BOTTOM)

    def _relink(self, context: Context, i: i64, role: Role, more: vec[Concept]) -> None:
        """Give a link's successor this role and these concepts too. Links only ever grow."""
        link = context.links[i]
        self._core.size = 0
        for concept in link.target.core:
            self._core.push(concept)
        for concept in more:
            self._core.insert(concept)
        both = self._concepts.hierarchy.meet(link.role, role)
        if both != link.role:
            for concept in self._concepts.roles[both].domains:
                self._closure.derive(concept)
        start = context.linked_universals if both == link.role else 0
        context.pass_on(self._concepts, both, self._core, start)
        if both != link.role or self._core.size > len(link.target.core):
            self._redirect(context, i, both)

    def _redirect(self, context: Context, i: i64, role: Role) -> None:
        link = self._link_to_core(role, context.links[i].target)
        self._subscribe(context, link)
        context.links[i] = link
        self.has_relinked = True
        if self._has_small_cores and not link.target.is_finished:
            self._supply(link.target, self._concepts.passed_on(context.universals, role, 0))

    def _supply(self, target: Context, message: vec[Concept]) -> None:
        """Give a successor what its core leaves out of the message. See `Cores`."""
        if not target.is_finished and self._cores.supply(target, message):
            self.supplied.append(target)

    def _merge_siblings(self, context: Context) -> bool:
        """C ⊑ ∃r.D    C ⊑ ∃s.E    C ⊑ ≤1 t.F    r, s ⊑ t    D, E ⊑ F
        ─────────────────────────────────────────────────────────
                          C ⊑ ∃(r ⊓ s).(D ⊓ E)
        """
        has_merged = False
        links = context.links
        for concept in context.at_mosts:
            limit = self._concepts.table[concept]
            first: i64 = -1
            i: i64 = 0
            while limit.number == 1 and i < len(links):
                link = links[i]
                if not link.counts_for(limit):
                    i += 1
                elif context.demands[i] > 1 or (first >= 0 and context.has_spread):
                    self._closure.derive(BOTTOM)
                    return False
                elif first < 0:
                    first = i
                    i += 1
                else:
                    self._relink(context, first, link.role, link.target.core)
                    self._unlink(context, i)
                    has_merged = True
        return has_merged

    def _guess_merges(self, context: Context) -> bool:
        """Where n successors are needed and at most n allowed, guess which others they are.

        (≥n r.C)(x)    (∃s₁.D₁)(x) … (∃sₖ.Dₖ)(x)    (≤n t.E)(x)    all of them counted
        ─────────────────────────────────────────────────────────────────────────────
                    the successor for Dᵢ is the one for C with the number i mod n

        It is done once for a context. After it no two of its links may merge, since they may stand
        for successors that must differ.
        """
        links = context.links
        for concept in context.at_mosts if not context.has_spread else vec[i64]():
            limit = self._concepts.table[concept]
            counted = [i for i in range(len(links)) if links[i].counts_for(limit)]
            several = [i for i in counted if context.demands[i] > 1]
            singles = [i for i in counted if context.demands[i] == 1]
            if len(several) != 1 or context.demands[several[0]] != limit.number or not singles:
                continue
            shared, kept = links[several[0]], min(len(singles), limit.number)
            for place, i in enumerate(singles):
                other = shared if place < kept else links[i]
                self._relink(context, singles[place % kept], other.role, other.target.core)
            context.demands[several[0]] -= kept
            surplus = singles[kept:] + (several if kept == limit.number else [])
            for i in sorted(surplus, reverse=True):
                self._unlink(context, i)
            context.has_spread = True
            return True
        return False

    def _unlink(self, context: Context, i: i64) -> None:
        links = context.links
        links[i] = links[-1]
        links.pop()
        context.demands[i] = context.demands[len(links)]
        context.demands, _ = pop(context.demands)
        self.has_relinked = True

    def _merge_back(self, context: Context) -> bool:
        """C ⊑ ∃r.D    D ⊑ ∃s.E    D ⊑ ≤1 t.F    r⁻, s ⊑ t    C, E ⊑ F
        ──────────────────────────────────────────────────────────
                        C ⊑ E    C ⊑ ∃(r ⊓ s⁻).D
        """
        concepts = self._concepts
        links = context.links
        has_merged = False
        for i in range(i64(len(links))):
            link = links[i]
            for concept in link.target.at_mosts:
                limit = concepts.table[concept]
                if limit.number > 1 or not self._counts_source(link, limit):
                    continue
                for onward in link.target.links:
                    if onward.counts_for(limit):
                        for shared in onward.target.core:
                            self._closure.derive(shared)
                        if not self._implies(links[i].role, inverse(onward.role)):
                            self._relink(context, i, inverse(onward.role), vec[Concept]())
                            has_merged = True
        return has_merged

    def _implies(self, role: Role, other: Role) -> bool:
        return self._concepts.hierarchy.meet(role, other) == role

    def _counts_source(self, link: Link, limit: ConceptRecord) -> bool:
        back = self._concepts.roles[inverse(link.role)]
        return back.is_under(limit.role) and (
            limit.counted == TOP or self._closure.has(limit.counted)
        )
