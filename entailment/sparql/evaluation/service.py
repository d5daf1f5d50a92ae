"""SERVICE: SPARQL 1.1 Federated Query."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from entailment.dataset import UNBOUND
from entailment.sparql.algebra.patterns import Service
from entailment.sparql.evaluation.environment import Environment
from entailment.sparql.evaluation.joins import grouped
from entailment.sparql.limits import NotAllowedError, OperationError
from entailment.sparql.spelling import is_blank, is_iri, is_variable, spell
from entailment.sparql.tables import UNIT, Row, Table, batches, checked, picker
from reasoner.owl.terms import Term
from reasoner.syntax.terminals import fits_iri

_SEEDS_IN_REQUEST = 500


def solve_service(service: Service, seeds: Table, environment: Environment) -> Iterator[Row]:
    seeds = environment.with_fixed(seeds, sorted(service.seedable))
    for endpoint, part in _by_endpoint(service, seeds, environment):
        try:
            rows = list(chain.from_iterable(_calls(service, endpoint, part, environment)))
        except (OperationError, NotAllowedError):
            if not service.silent:
                raise
            rows = [
                tuple(endpoint if v == service.endpoint else UNBOUND for v in service.variables)
            ]
        yield from environment.agreeing(rows, service.variables)


def _by_endpoint(
    service: Service, seeds: Table, environment: Environment
) -> Iterable[tuple[int, Table]]:
    if not seeds.rows:
        return []
    if not is_variable(service.endpoint):
        return [(environment.terms.encode(service.endpoint), seeds)]
    if service.endpoint not in seeds.variables:
        raise OperationError(f"SERVICE {service.endpoint} has no value: bind it before the SERVICE")
    others = tuple(variable for variable in seeds.variables if variable != service.endpoint)
    groups = grouped(seeds.rows, picker(seeds.variables, (service.endpoint,)))
    return [(key[0], Table(seeds.variables, rows).project(others)) for key, rows in groups.items()]


def _calls(
    service: Service, endpoint: int, seeds: Table, environment: Environment
) -> Iterator[Iterable[Row]]:
    # Only a query that calls out pays for importing an HTTP client.
    from entailment.sparql.remote import select

    terms, request = environment.terms, environment.request
    url = terms.decode(endpoint)
    if not (isinstance(url, str) and is_iri(url)):
        raise OperationError(f"SERVICE needs an IRI, and {service.endpoint} is {spell(url)}")
    request.check_service(url)
    nameable = (row for row in checked(seeds.rows) if all(map(_can_send, map(terms.decode, row))))
    for batch in batches(nameable, most=_SEEDS_IN_REQUEST):
        values = "" if seeds == UNIT else _values(Table(seeds.variables, batch), environment)
        query = f"{service.prologue}SELECT * WHERE {{\n{values}{service.text}\n}}"
        blanks: defaultdict[str, str] = defaultdict(request.new_blank)
        wanted, key = set(batch), picker(service.variables, seeds.variables)
        rows = []
        for solution in checked(select(url, query, blanks.__getitem__, environment.max_rows)):
            if solution.setdefault(service.endpoint, url) == url:
                found = [solution.get(variable) for variable in service.variables]
                rows.append(tuple([UNBOUND if t is None else terms.encode(t) for t in found]))
        # A store that matches literals by value may answer a seed of another request.
        yield [row for row in rows if key(row) in wanted]


def _can_send(term: Term) -> bool:
    """Our blank nodes are not theirs, and no escape keeps a malformed IRI inside its brackets."""
    return not is_blank(term) and fits_iri(term if isinstance(term, str) else term.datatype)


def _values(seeds: Table, environment: Environment) -> str:
    decode = environment.terms.decode
    rows = "".join(f"({' '.join(spell(decode(value)) for value in row)})\n" for row in seeds.rows)
    return f"VALUES ({' '.join(seeds.variables)}) {{\n{rows}}}\n"
