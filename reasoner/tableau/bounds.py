"""How many instances a context can have, where nominals make that finite."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.concepts import NOMINAL, Concepts
from reasoner.clauses.numbering import NO_CONCEPT, inverse
from reasoner.packed.numbers import Concept, Role
from reasoner.saturation.contexts import Context
from reasoner.saturation.label import Label
from reasoner.tableau.graph import Graph
from reasoner.tableau.reasons import is_certain

UNBOUNDED: Final[i64] = 1 << 62
_LONGEST_PATH: Final = 4


def possible_names(label: Label, concepts: Concepts) -> vec[Concept]:
    """The fewest nominals of which the label must hold one. Empty if it may be anonymous."""
    fewest = vec[Concept]()
    for concept in label.concepts:
        if concepts.table[concept].kind == NOMINAL:
            return append(fewest, concept)
    for choice in label.choices:
        if is_enumeration(choice, concepts):
            operands = concepts.table[choice].operands
            if len(fewest) == 0 or len(operands) < len(fewest):
                fewest = operands
    return fewest


def is_enumeration(choice: Concept, concepts: Concepts) -> bool:
    for disjunct in concepts.table[choice].operands:
        if concepts.table[disjunct].kind != NOMINAL:
            return False
    return True


def most_instances(graph: Graph, context: Context, depth: i64 = 0) -> i64:
    """C ⊑ {a₁} ⊔ … ⊔ {aₙ}        C ⊑ ≥n r.D    D ⊑ ≤k r⁻.C    |D| ≤ m
    ───────────────────        ──────────────────────────────────
          |C| ≤ n                         |C| ≤ k·m / n

    The second rule counts the edges between C and D from both ends.
    """
    if not context.is_open and context.nominal == NO_CONCEPT and not len(context.links):
        return UNBOUNDED
    names = possible_names(context, graph.concepts)
    most: i64 = i64(len(names)) if len(names) else UNBOUNDED
    for i in range(i64(len(context.links)) if depth < _LONGEST_PATH else 0):
        link = context.links[i]
        room = _room(graph, link.target, inverse(link.role), context)
        targets = most_instances(graph, link.target, depth + 1) if room < UNBOUNDED else UNBOUNDED
        if targets < UNBOUNDED // (room + 1):
            most = min(most, room * targets // context.demands[i])
    return most


def _room(graph: Graph, context: Context, role: Role, source: Context) -> i64:
    """How many instances of the source an instance of the context may have as neighbours."""
    limits = context.at_mosts[:]
    root = (
        graph.loaded(graph.table[context.nominal].individual())
        if context.nominal != NO_CONCEPT
        else None
    )
    if root is not None:
        for concept in root.at_mosts:
            if is_certain(graph.why(root, concept)):
                limits = append(limits, concept)
    room: i64 = UNBOUNDED
    for concept in limits:
        limit = graph.table[concept]
        if graph.roles[role].is_under(limit.role) and source.holds(limit.counted):
            room = min(room, limit.number)
    return room
