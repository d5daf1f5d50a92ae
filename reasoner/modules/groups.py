"""Classification in groups of modules, one group a worker.

A ⊥-module has all that is above each of its names, so the hierarchies of the groups agree where
they overlap, and their union is the hierarchy of the whole.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.hierarchy import Hierarchy
from reasoner.interface import ReasonerInterface
from reasoner.modules import workers
from reasoner.modules.delegates import Delegate
from reasoner.modules.dependencies import neighbouring_names
from reasoner.modules.selection import Scope, mentions

E = TypeVar("E", owl.Class, owl.ObjectProperty, owl.DataProperty)

_Links = list[tuple[list[str], list[str]]]
"""The IRIs of each set of equivalents, with one IRI from each set directly above it."""


def classify_in_groups(
    scope: Scope,
    top: E,
    bottom: E,
    question: Callable[[ReasonerInterface], Hierarchy[E]],
    delegate: Delegate,
    where: workers.Workers,
) -> Hierarchy[E]:
    """The hierarchy of the names of one kind. The ontology must be consistent."""
    with workers.connect(where) as pool:
        groups = partition(scope, type(top), max(pool.size(), 1))
        current_budget().begin("groups", len(groups))
        parts = workers.run(pool, [partial(_links, delegate, group, question) for group in groups])
    return _union(parts, top, bottom)


def partition(scope: Scope, kind: type[owl.Entity], count: int) -> list[list[owl.Axiom]]:
    """At most `count` ⊥-modules, which between them have all names of the kind."""
    ordered = dict.fromkeys([*neighbouring_names(scope.index), *scope.names])
    names = [name for name in ordered if isinstance(name, kind)]
    shares = [names[len(names) * i // count : len(names) * (i + 1) // count] for i in range(count)]
    return [scope.above(share) + mentions(share) for share in shares if share] or [scope.above([])]


def _links(
    delegate: Delegate,
    axioms: list[owl.Axiom],
    question: Callable[[ReasonerInterface], Hierarchy[E]],
) -> _Links:
    return [
        ([name.iri for name in equivalents], [above[0].iri for above in parents])
        for equivalents, parents in question(delegate(axioms)).links()
    ]


def _union(parts: Sequence[_Links], top: E, bottom: E) -> Hierarchy[E]:
    number: dict[str, int] = {}
    members: list[dict[str, None]] = []
    above: list[list[str]] = []
    for equivalents, parents in (link for part in parts for link in part):
        # Only the bottom differs between the parts: each knows its own empty names.
        key = bottom.iri if bottom.iri in equivalents else equivalents[0]
        if key not in number:
            number[key] = len(members)
            members.append({})
            above.append(parents)
        members[number[key]].update(dict.fromkeys(equivalents))
        number.update(dict.fromkeys(equivalents, number[key]))
    groups = [[type(top)(iri) for iri in group] for group in members]
    return Hierarchy(groups, [[number[iri] for iri in iris] for iris in above], top, bottom)
