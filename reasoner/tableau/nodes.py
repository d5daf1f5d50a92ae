"""The individuals of a tableau, and the edges between them."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import pop, vec
from mypy_extensions import i64

from reasoner.clauses.numbering import NOBODY
from reasoner.packed.numbers import Concept, Reasons, Role
from reasoner.packed.table import HASH_MASK, scramble
from reasoner.saturation.label import Label
from reasoner.tableau.reasons import CERTAIN

UNEXAMINED: Final = -1


@final
class Node(Label):
    """A blockable individual or, without a parent, a root."""

    def __init__(self, number: i64, parent: Node | None, origin: Concept) -> None:
        super().__init__()
        self.number = number
        """The order of creation. A parent comes before its children."""
        self.parent: Final = parent
        self.origin = origin
        """The at-least restriction that made it, if any."""
        self.edges: Final[list[Edge]] = []
        self.groups = vec[i64]()
        """The groups of pairwise different individuals that it is in."""
        self.hash: i64 = 0
        self.decided: i64 = 0
        """How many of its choices are known to be satisfied."""
        self.queued_at: i64 = -1
        self.is_alive = True
        """False once it is merged, pruned or undone."""
        self.is_undone = False
        self.is_blocked = False
        self.is_waiting = False
        """Whether it was left unexpanded because it seemed blocked."""
        self.merged_into: Node | None = None
        self.merge_reasons: Reasons = CERTAIN
        self.individual = NOBODY
        """The individual that it was made for, if any."""
        self.is_stored = False
        """Whether that individual is in the data."""
        self.absorbed: list[Node] | None = None
        """The roots that were merged into it and stand for individuals of the data."""
        self.is_awake = True
        """False while it stands for its element of the stored model. See `Loader`."""
        self.has_guessed = False
        """Whether it has tried the label that the stored model gives to it."""
        self.has_woken_cluster = False
        self.examined: i64 = UNEXAMINED
        """The size of its label when its assertions were last checked against that or, if it is
        not awake, the number of its edges that are known to leave it undisturbed."""

    def has_data(self) -> bool:
        return self.is_stored or bool(self.absorbed)

    def is_at_or_below(self, other: Node) -> bool:
        node: Node | None = self
        while node is not None and node.number > other.number:
            node = node.parent
        return node is other

    def stored_roots(self) -> list[Node]:
        """The roots of all the individuals of the data that it stands for."""
        roots = [self]
        for root in roots:  # It grows.
            roots += root.absorbed or []
        return [root for root in roots if root.is_stored]

    def retract(self, concept: Concept) -> None:
        """Remove the newest concept."""
        self.hash = (self.hash - scramble(concept)) & HASH_MASK
        self.concepts, _ = pop(self.concepts)
        if _ends_with(self.universals, concept):
            self.universals, _ = pop(self.universals)
        if _ends_with(self.choices, concept):
            self.choices, _ = pop(self.choices)
        elif _ends_with(self.at_leasts, concept):
            self.at_leasts, _ = pop(self.at_leasts)
        elif _ends_with(self.at_mosts, concept):
            self.at_mosts, _ = pop(self.at_mosts)
        elif _ends_with(self.data, concept):
            self.data, _ = pop(self.data)
            self.data_checked = 0


@final
class Edge:
    """One direction of a role assertion. The superroles are implicit."""

    def __init__(
        self, source: Node, role: Role, target: Node, reasons: Reasons, is_asserted: bool
    ) -> None:
        self.is_asserted = is_asserted
        """Whether it was loaded from the data."""
        self.source: Final = source
        self.role = role
        self.target: Final = target
        self.reasons = reasons


def _ends_with(concepts: vec[Concept], concept: Concept) -> bool:
    return len(concepts) > 0 and concepts[len(concepts) - 1] == concept
