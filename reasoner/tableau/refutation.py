"""Steers a test towards a model that refutes as many candidates as it can."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.clauses.numbering import class_of, complement, member_of
from reasoner.packed.numbers import Membership
from reasoner.tableau.branching import Branching
from reasoner.tableau.graph import Graph
from reasoner.tableau.reasons import is_certain


@final
class Refutation:
    """Each candidate A(a) is denied by a decision: ¬A(a) is tried first.

    If the model keeps the denial, the candidate is not entailed. If the denial clashes whatever
    else is decided, the candidate is proved. The first one comes before every other decision, so
    each test settles at least that one.
    """

    def __init__(self, graph: Graph, branching: Branching) -> None:
        self._graph: Final = graph
        self._branching: Final = branching
        self._candidates = vec[Membership]()

    def begin(self, candidates: vec[Membership]) -> None:
        self._candidates = candidates
        self._graph.next_candidate = 0

    def is_due(self, is_idle: bool) -> bool:
        """Those of one individual come together, and the next one's when the agenda is idle."""
        place, candidates = self._graph.next_candidate, self._candidates
        return place < len(candidates) and (
            is_idle
            or place == 0
            or member_of(candidates[place]) == member_of(candidates[place - 1])
        )

    def deny_next(self) -> None:
        """What a failed denial has proved is kept across backjumps."""
        graph = self._graph
        place = graph.next_candidate
        node, reasons = graph.locate(member_of(self._candidates[place]))
        concept = class_of(self._candidates[place])
        denial = complement(concept)
        is_proved = self._branching.failed_candidates.get(place)
        if is_proved is None and not graph.has(node, concept) and not graph.has(node, denial):
            # It stays the next one, so that it is tried again if a restart takes this back.
            self._branching.try_concept(node, denial, place if is_certain(reasons) else i64(-1))
            return
        graph.next_candidate += 1
        if is_proved:
            graph.add(node, concept, reasons)
