"""What the writers share: terms as N-Triples spells them, and quads grouped by subject."""
# Compiled by mypyc.

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from reasoner.budget import current_budget
from reasoner.owl.entities import Literal
from reasoner.owl.spelling import cannot_hold, node_label
from reasoner.owl.terminals import by_number, is_language, spell_iri
from reasoner.owl.terms import Quad, Term
from reasoner.owl.vocabulary import XSD_STRING
from reasoner.syntax.syntaxes import TITLES

Description = dict[str, list[Term]]
"""The values of one subject, by predicate."""

BATCH = 20_000

_WITH_GRAPHS = ("nquads", "trig", "jsonld")
_STRING_ESCAPES = re.compile(r'[\x00-\x1f\x7f"\\]')
_SHORT = {"\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\"}
_CHECK_EVERY = 0x3FF


def checked(quads: Iterable[Quad], syntax: str) -> Iterator[Quad]:
    """The quads, within the budget, while the syntax can hold their graphs and languages."""
    budget = current_budget()
    languages = {""}
    for count, quad in enumerate(quads):
        if not count & _CHECK_EVERY:
            budget.check()
        if quad[3] is not None and syntax not in _WITH_GRAPHS:
            raise cannot_hold(TITLES[syntax], f"the named graph {quad[3]}, as TriG and N-Quads can")
        value = quad[2]
        if isinstance(value, Literal) and value.language not in languages:
            if syntax != "rdfxml" and not is_language(value.language):
                raise cannot_hold(TITLES[syntax], f"the language tag {value.language!r}")
            languages.add(value.language)
        yield quad


def batches(quads: Iterable[Quad], syntax: str) -> Iterator[list[Quad]]:
    """As many quads at a time as a writer need hold. There is at least one batch."""
    remaining = checked(quads, syntax)
    yield list(islice(remaining, BATCH))
    while batch := list(islice(remaining, BATCH)):
        yield batch


def grouped(quads: Iterable[Quad]) -> dict[str | None, dict[str, Description]]:
    """The descriptions of each graph's subjects, the default graph first."""
    graphs: dict[str | None, dict[str, Description]] = {None: {}}
    budget = current_budget()
    for count, (subject, predicate, value, name) in enumerate(quads):
        if not count & _CHECK_EVERY:
            budget.check()
        graphs.setdefault(name, {}).setdefault(subject, {}).setdefault(predicate, []).append(value)
    return graphs


def spell_node(node: str) -> str:
    """An IRI in brackets, or the label of a blank node."""
    if node.startswith("_:"):
        return node_label(node)
    return spell_iri(node)


def spell_string(text: str) -> str:
    """A string in quotes, on one line."""
    return (
        f'"{_STRING_ESCAPES.sub(lambda match: _SHORT.get(match[0]) or by_number(match[0]), text)}"'
    )


def spell_term(term: Term) -> str:
    """A term in N-Triples."""
    if isinstance(term, str):
        return spell_node(term)
    if term.language:
        return f"{spell_string(term.lexical)}@{term.language}"
    if term.datatype == XSD_STRING:
        return spell_string(term.lexical)
    return f"{spell_string(term.lexical)}^^{spell_node(term.datatype)}"
