"""Contexts, the links through which they are reached, and their index by core."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, cast, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.concepts import ConceptRecord, Concepts, concepts_in
from reasoner.clauses.numbering import BOTTOM, NO_CONCEPT, TOP, inverse
from reasoner.clauses.roles import RoleRecord
from reasoner.packed.numbers import Concept, Role
from reasoner.packed.sequences import UNKNOWN, Sequences
from reasoner.packed.stack import Stack
from reasoner.saturation.label import Label


@final
class Context(Label):
    """What holds for every instance of the core."""

    def __init__(self, core: vec[Concept]) -> None:
        super().__init__()
        self.core = core
        self.inbox = core[:]
        """Concepts that are derived, but not yet in the label."""
        self.loops = vec[Role]()
        self.looped_universals: i64 = 0
        """How many of its universal restrictions have been passed along all of its loops."""
        self.incoming: Final[list[Link]] = []
        self.links: list[Link] = []
        """The links that satisfy its at-least restrictions."""
        self.demands = vec[i64]()
        """How many successors each link stands for."""
        self.linked_at_leasts: i64 = 0
        self.linked_universals: i64 = 0
        self.full = vec[Concept]()
        """The at-most restrictions that have no room for a predecessor."""
        self.matters_to_counts = False
        self.is_queued = False
        self.is_unexpanded = False
        self.is_unsatisfiable = False
        self.is_open_itself = False
        self.is_open = False
        """Whether it, or a context that it leads to, needs the tableau."""
        self.undecided = NO_CONCEPT
        """A choice that its label does not satisfy."""
        self.is_guessed = False
        """Whether it belongs to the saturation that guesses."""
        self.guesses = vec[Concept]()
        self.retractable = NO_CONCEPT
        """The last of its guesses that was not the last disjunct of its choice."""
        self.retracted = vec[Concept]()
        """The guesses that have been taken back for its core."""
        self.is_forgotten = False
        """Whether its core is to get a new context, with other guesses in it or below it."""
        self.has_spread = False
        """Whether, by a guess, the successors of one at-least restriction are in several links."""
        self.has_guessed = False
        """Whether a cached label has been sought by guessing."""
        self.nominal = NO_CONCEPT
        """A nominal in its label."""
        self.is_finished = False
        self.cached_labels: list[Context] = []
        """Labels with the core that some model has, and that can be copied."""

    @staticmethod
    def copy_of(label: Label) -> Context:
        """A node's label as it is now, to be the target of links."""
        copy = Context(vec[Concept]())
        copy.concepts = label.concepts[:]
        copy.universals = label.universals[:]
        copy.at_mosts = label.at_mosts[:]
        return copy

    def link_from(self, role: Role, concepts: Concepts) -> Link:
        for link in self.incoming:
            if link.role == role:
                return link
        link = Link(concepts.roles[role], self)
        link.refresh(concepts)
        self.incoming.append(link)
        return link


@final
class Link:
    """The edges of one role into one context: the backward links of ELK."""

    def __init__(self, role: RoleRecord, target: Context) -> None:
        self.role = role.number
        self._record: Final = role
        self.target: Final = target
        self.sources: Final[list[Context]] = []
        self.returned = vec[Concept]()
        """What the target gives to whatever has such an edge to it."""
        self.visitor: i64 = 0
        self._scanned: i64 = 0

    def refresh(self, concepts: Concepts) -> None:
        """C ⊑ ∃r.D    D ⊑ E    ∃r.E ⊑ F        C ⊑ ∃r.D    D ⊑ ⊥
        ─────────────────────────────        ─────────────────
                    C ⊑ F                          C ⊑ ⊥
        """
        if self.target.is_unsatisfiable:
            self.returned = append(self.returned, BOTTOM)
            return
        back = concepts.roles[inverse(self.role)]
        universals = self.target.universals
        for position in range(self._scanned, len(universals)):
            record = concepts.table[universals[position]]
            for i in range(i64(len(record.carried_along))):
                if back.is_under(record.carried_along[i]):
                    self.returned = append(self.returned, record.carried_heads[i])
        self._scanned = len(universals)

    def counts_for(self, limit: ConceptRecord) -> bool:
        """Whether the at-most restriction counts a successor through this link."""
        return self._record.is_under(limit.role) and self.target.holds(limit.counted)


@final
class Contexts:
    """By their sorted cores. Those of the `lender` that are models already serve here too."""

    def __init__(self, lender: Contexts | None) -> None:
        self.lender: Final = lender
        self.all: Final[list[Context]] = []
        self._cores: Final = Sequences()
        self._latest: Final[list[Context]] = []
        """By the number of its core."""
        self._key: Final = Stack()
        self._visits: i64 = 0

    def new_visit(self) -> i64:
        """A number that no link has as its `visitor`, not even one that is lent."""
        lender = self.lender
        if lender is not None:
            return lender.new_visit()
        self._visits += 1
        return self._visits

    def find(self, core: Stack) -> Context | None:
        lender = self.lender
        lent = None if lender is None else lender.find(core)
        if lent is not None and lent.is_finished and not lent.is_open:
            return lent
        number = self._cores.find(self._without_top(core))
        # Another thread may have numbered the core, and not yet have made its context.
        if number == UNKNOWN or number >= len(self._latest) or self._latest[number].is_forgotten:
            return None
        return self._latest[number]

    def add(self, core: Stack) -> Context:
        """The core must be new, or its context forgotten."""
        key = self._without_top(core)
        number = self._cores.number(key)
        context = Context(
            cast(vec[Concept], self._cores.all[number]) if key is core else concepts_in(core)
        )
        context.is_guessed = self.lender is not None
        if number < len(self._latest):
            context.retracted = self._latest[number].retracted[:]
            self._latest[number] = context
        else:
            self._latest.append(context)
        self.all.append(context)
        return context

    def _without_top(self, core: Stack) -> Stack:
        if core.size == 0 or core.items[0] != TOP:
            return core
        self._key.size = 0
        for i in range(i64(1), core.size):
            self._key.push(core.items[i])
        return self._key
