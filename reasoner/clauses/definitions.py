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
from reasoner.clauses.inclusions import Inclusions
from reasoner.clauses.numbering import both_signs, complement, positive
from reasoner.clauses.triggers import Triggers
from reasoner.packed.numbers import Concept
from reasoner.packed.sets import Bits


def make_lazy(concepts: Concepts, triggers: Triggers, inclusions: Inclusions) -> list[Concept]:
    """Turn the classes that gain from it into `DEFINED` concepts, and return them."""
    plain, definitions = Triggers(concepts), inclusions.definitions
    if all(plain.guard(body) == body for body in definitions.values()):
        return []
    candidates = dict(definitions)
    _drop_needed(concepts, candidates, _occurrences(inclusions))
    order = _acyclic(concepts, candidates)
    ordered = set(order)
    _drop_needed(
        concepts, candidates, [complement(name) for name in candidates if name not in ordered]
    )
    lazy: list[Concept] = []
    for name in order:
        body = candidates.get(name)
        if body is not None and triggers.guard(body) != body:
            for side, meaning in zip(both_signs(name), both_signs(body), strict=True):
                record = concepts.table[side]
                record.kind, record.filler, record.is_active = DEFINED, meaning, False
            triggers.define(name, body)
            lazy.append(name)
    return lazy


def has_nominal(concepts: Concepts, members: list[Concept]) -> bool:
    """Whether a nominal occurs positively in any of the concepts."""
    todo, seen = list(members), set(members)
    while todo:
        concept = todo.pop()
        record = concepts.table[concept]
        if record.kind == NOMINAL:
            return True
        for part in [record.filler] if record.kind == DEFINED else _parts(concepts, concept):
            if part not in seen:
                seen.add(part)
                todo.append(part)
    return False


def _occurrences(inclusions: Inclusions) -> list[Concept]:
    """¬C and D for every axiom C ⊑ D that is no definition."""
    found: list[Concept] = []
    for sub, sup, _ in inclusions.all:
        found.append(complement(sub))
        found.append(sup)
    for members, _ in inclusions.disjoint:
        found += [complement(member) for member in members]
    return found


def _parts(concepts: Concepts, concept: Concept) -> list[Concept]:
    """The concepts that occur in this one, each with its polarity."""
    record = concepts.table[concept]
    if record.kind == AND or record.kind == OR:
        return list(record.operands)
    if record.kind == AT_LEAST or record.kind == ALL:
        return [record.filler]
    return [complement(record.filler)] if record.kind == AT_MOST else []


def _drop_needed(
    concepts: Concepts, candidates: dict[Concept, Concept], todo: list[Concept]
) -> None:
    """Remove the classes that occur negatively. Their own definitions then count as axioms."""
    seen = Bits()
    while todo:
        concept = todo.pop()
        if not seen.has(concept):
            seen.add(concept)
            todo.extend(_parts(concepts, concept))
            if concepts.table[concept].kind == INERT and complement(concept) in candidates:
                body = candidates.pop(complement(concept))
                todo.extend([body, complement(body)])


def _acyclic(concepts: Concepts, definitions: dict[Concept, Concept]) -> list[Concept]:
    """The classes that rest on no cycle, each after those that its definition mentions."""
    users: dict[Concept, list[Concept]] = {name: [] for name in definitions}
    waiting: dict[Concept, int] = {}
    for name, body in definitions.items():
        seen = {positive(body)}
        todo = [body]
        while todo:
            for part in _parts(concepts, todo.pop()):
                if positive(part) not in seen:
                    seen.add(positive(part))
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
