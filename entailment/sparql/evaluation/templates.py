"""The triples that templates make from solutions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from entailment.sparql.algebra.requests import QuadPattern
from entailment.sparql.evaluation.environment import Request
from entailment.sparql.results import Solutions
from entailment.sparql.spelling import is_blank, is_iri, is_variable
from entailment.sparql.tables import batches, checked, ensure_at_most
from reasoner.owl.terms import Quad, Term


def instantiate(
    template: Sequence[QuadPattern], solutions: Solutions, request: Request
) -> list[Quad]:
    """Each quad once, without those that have an unbound variable or are not legal RDF."""
    quads: dict[Quad, None] = {}
    for batch in batches(_instances(template, solutions, request)):
        quads.update(dict.fromkeys(filter(None, batch)))
        if solutions.variables:
            ensure_at_most(len(quads), request.limits.max_rows)
    return list(quads)


def _instances(
    template: Sequence[QuadPattern], solutions: Solutions, request: Request
) -> Iterator[Quad | None]:
    names = [f"?{name}" for name in solutions.variables]
    terms = {term for quad in checked(template) for term in quad if isinstance(term, str)}
    labels = list(filter(is_blank, terms))
    values: dict[Term | None, Term | None] = {t: None for t in terms if is_variable(t)}
    get = values.get
    for row in solutions.rows if template else ():
        values.update(zip(names, row, strict=True))
        values.update((label, request.new_blank()) for label in labels)
        for s, p, o, g in template:
            yield _legal(get(s, s), get(p, p), get(o, o), get(g, g), g is None)


def _legal(
    s: Term | None, p: Term | None, o: Term | None, g: Term | None, in_default: bool
) -> Quad | None:
    if not (isinstance(s, str) and isinstance(p, str) and is_iri(p)) or o is None:
        return None
    if in_default:
        return s, p, o, None
    return (s, p, o, g) if isinstance(g, str) else None


def with_new_blanks(quads: Iterable[Quad], request: Request) -> Iterator[Quad]:
    """A document's quads, with blank nodes that no other has."""
    blanks: defaultdict[str, str] = defaultdict(request.new_blank)

    def renamed(node: str) -> str:
        return blanks[node] if is_blank(node) else node

    for s, p, o, g in checked(quads):
        yield renamed(s), p, renamed(o) if isinstance(o, str) else o, g and renamed(g)
