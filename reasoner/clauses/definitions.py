"""Which definitions A ≡ C to unfold lazily.

Where C ⊑ A is not Horn, it puts a disjunction on every individual that might be a C. If no other
axiom needs A to be derived, A can instead stand for C, and ¬A for ¬C, wherever they occur. Only
classification and realisation then ask who else is an A.
"""
# Compiled by mypyc.

from __future__ import annotations

from reasoner.clauses.concepts import (
    ALL,
    AND,
    AT_LEAST,
    AT_MOST,
    DEFINED,
    INERT,
    NOMINAL,
    OR,
    Concepts,
)
from reasoner.clauses.triggers import Triggers


def make_lazy(
    concepts: Concepts,
    triggers: Triggers,
    definitions: dict[int, int],
    inclusions: list[int],
) -> list[int]:
    """Turn the classes that gain from it into `DEFINED` literals, and return them.

    `inclusions` has the subclass and the superclass of every other axiom, in pairs.
    """
    plain = Triggers(concepts)
    if all(plain.guard(body) == body for body in definitions.values()):
        return []
    needed = [inclusions[i] ^ 1 ^ (i & 1) for i in range(len(inclusions))]
    candidates = dict(definitions)
    _drop_needed(concepts, candidates, needed)
    order = _acyclic(concepts, candidates)
    ordered = set(order)
    _drop_needed(concepts, candidates, [name ^ 1 for name in candidates if name not in ordered])
    lazy: list[int] = []
    for name in order:
        body = candidates.get(name)
        if body is not None and triggers.guard(body) != body:
            for sign in range(2):
                concept = concepts.table[name ^ sign]
                concept.kind, concept.filler, concept.is_active = DEFINED, body ^ sign, False
            triggers.define(name, body)
            lazy.append(name)
    return lazy


def has_nominal(concepts: Concepts, literals: list[int]) -> bool:
    """Whether a nominal occurs positively in any of the literals."""
    todo, seen = list(literals), set(literals)
    while todo:
        literal = todo.pop()
        concept = concepts.table[literal]
        if concept.kind == NOMINAL:
            return True
        for part in [concept.filler] if concept.kind == DEFINED else _parts(concepts, literal):
            if part not in seen:
                seen.add(part)
                todo.append(part)
    return False


def _parts(concepts: Concepts, literal: int) -> list[int]:
    """The literals that occur in this one, each with its polarity."""
    concept = concepts.table[literal]
    if concept.kind == AND or concept.kind == OR:
        return list(concept.operands)
    if concept.kind == AT_LEAST or concept.kind == ALL:
        return [concept.filler]
    return [concept.filler ^ 1] if concept.kind == AT_MOST else []


def _drop_needed(concepts: Concepts, candidates: dict[int, int], todo: list[int]) -> None:
    """Remove the classes that occur negatively. Their own definitions then count as axioms."""
    seen: set[int] = set()
    while todo:
        literal = todo.pop()
        if literal not in seen:
            seen.add(literal)
            todo.extend(_parts(concepts, literal))
            if concepts.table[literal].kind == INERT and literal ^ 1 in candidates:
                body = candidates.pop(literal ^ 1)
                todo.extend([body, body ^ 1])


def _acyclic(concepts: Concepts, definitions: dict[int, int]) -> list[int]:
    """The classes that rest on no cycle, each after those that its definition mentions."""
    users: dict[int, list[int]] = {name: [] for name in definitions}
    waiting: dict[int, int] = {}
    for name, body in definitions.items():
        seen = {body & ~1}
        todo = [body]
        while todo:
            for part in _parts(concepts, todo.pop()):
                if part & ~1 not in seen:
                    seen.add(part & ~1)
                    todo.append(part)
        used = [atom for atom in seen if atom in users]
        waiting[name] = len(used)
        for atom in used:
            users[atom].append(name)
    order = [name for name in definitions if waiting[name] == 0]
    for name in order:
        for user in users[name]:
            waiting[user] -= 1
            if waiting[user] == 0:
                order.append(user)
    return order
