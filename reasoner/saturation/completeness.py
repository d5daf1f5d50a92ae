"""Which contexts are models as they stand.

A link to a nominal leads out of the saturation, to an individual that all contexts share. It is
open, unless that individual is *anchored*: its label in some model of the ABox is given, and the
link changes nothing at either end.
"""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from reasoner.clauses.concepts import Concepts
from reasoner.saturation.contexts import Context, Port


def finish(contexts: list[Context], concepts: Concepts, anchors: dict[int, Context]) -> None:
    """Pass openness back along the links. Each other context becomes its own witness."""
    for context in contexts:
        context.is_finished = False
        for port in context.ports:
            port.sources.clear()
    opened: list[Context] = []
    for context in contexts:
        if not context.is_unsatisfiable and _starts_open(context, concepts, anchors):
            opened.append(context)
        context.is_open = False
    for context in opened:
        context.is_open = True
    while opened:
        for port in opened.pop().ports:
            for source in port.sources:
                if not source.is_open:
                    source.is_open = True
                    opened.append(source)
    for context in contexts:
        if not context.is_open and not context.is_unsatisfiable:
            context.witnesses = [context]
        for port in context.ports:
            port.sources.clear()
        context.is_finished = True


def _starts_open(context: Context, concepts: Concepts, anchors: dict[int, Context]) -> bool:
    if context.is_open_itself or context.needs_solver(concepts):
        return True
    for i in range(i64(len(context.links))):
        port = context.links[i]
        if port.target.nominal >= 0:
            anchor = anchors.get(port.target.nominal)
            if (
                anchor is None
                or context.demands[i] > 1
                or not _is_quiet(context, port, anchor, concepts)
            ):
                return True
        elif not port.target.is_finished:
            port.sources.append(context)
        elif port.target.is_open:
            return True
    return False


def _is_quiet(context: Context, port: Port, anchor: Context, concepts: Concepts) -> bool:
    """Whether any number of the context's instances can have this edge to the individual."""
    role, back = concepts.roles[port.role], concepts.roles[port.role ^ 1]
    if len(role.disjoint):
        return False
    for literal in port.target.core:
        if not anchor.holds(literal):
            return False
    for literal in anchor.port(port.role, concepts).returned:
        if not context.holds(literal):
            return False
    for literal in anchor.at_mosts:
        limit = concepts.table[literal]
        if back.is_under(limit.role) and context.holds(limit.counted):
            return False
    for literal in context.at_mosts:
        limit = concepts.table[literal]
        if (
            role.is_under(limit.role)
            and anchor.holds(limit.counted)
            and not port.target.holds(limit.counted)
        ):
            return False
    return True
