"""Finding the solutions of a template with few entailment checks.

The last variable is retrieved in one question where that is possible. The others go through
their hierarchies from the weakest value to the strongest:

    solutions(bottom)  ⊆  solutions(C)  ⊆  ⋂ solutions(D) for the parents D of C

and dually for a negative variable. Only what lies between the two bounds is tested. Siblings are
first tried together (`pooling`), and a large search is left to a classification (`naming`).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from math import prod
from typing import Any, Final

from entailment.patterns.naming import MOST_AT_ONCE, Naming, nameable
from entailment.patterns.oracle import Oracle
from entailment.patterns.order import Order
from entailment.patterns.pooling import emptiness, pooled
from entailment.patterns.retrieval import is_lookup, question
from entailment.patterns.templates import MIXED, POSITIVE, Binding, Template, occurrences
from reasoner import owl
from reasoner.budget import current_budget
from reasoner.owl import Construct

_Open = dict[int, Set[Binding] | None]
"""For groups of an `Order`, what the other variables may still be. None is anything."""

PRUNING: Final = 0.75
"""Of n classes or properties, about n to this power are tested."""
_FEW: Final = 2
"""Up to this many candidates are checked one by one, since a retrieval makes tests too."""
_WORTH_ORDERING: Final = 4
_LARGEST_POOL: Final = 32
_POOL_PARTS: Final = 4


class Search:
    """The solutions of templates, where the variables in `domains` take only those values."""

    def __init__(self, oracle: Oracle, domains: Mapping[Construct, Set[Construct]]) -> None:
        self._oracle = oracle
        self._domains = domains
        self._orders: dict[tuple[Construct, int], Order] = {}

    def arranged(self, template: Template) -> list[Construct]:
        """The variables in a good order: by their number of values, and one to retrieve last."""
        variables = sorted(template.variables(), key=lambda variable: len(self._domains[variable]))
        for variable in reversed(variables):
            if is_retrievable(template, variable):
                return [*(other for other in variables if other != variable), variable]
        return variables

    def solutions(
        self,
        template: Template,
        variables: Sequence[Construct],
        candidates: Set[Binding] | None = None,
    ) -> Iterator[Binding]:
        """Each entailed binding of the template's variables once; only `candidates`, if given."""
        current_budget().check()
        if candidates is not None and not candidates:
            return iter(())
        if not variables:
            return iter([()] if self._oracle.holds(template) else [])
        if len(variables) == 1:
            retrieved = self._retrieved(template, variables[0], candidates)
            if retrieved is not None:
                return retrieved
        elif (named := self._named(template, variables, candidates)) is not None:
            return named
        if candidates is None:
            return self._explore(template, variables)
        return self._sift(template, variables, candidates)

    def _retrieved(
        self, template: Template, variable: Construct, candidates: Set[Binding] | None
    ) -> Iterator[Binding] | None:
        domain = self._domains[variable]
        asked = question(template, variable) if is_retrievable(template, variable) else None
        if asked is None:
            return None
        if asked.is_costly():
            # Among classes, pooling does better than a name that adds a choice to every model.
            is_suited = not isinstance(variable, owl.Class) or nameable(template, variable)
            if not is_suited or self._tests([variable], candidates) <= self._oracle.restart:
                return None
        elif not (is_lookup(template) or template.direct) and len(candidates or domain) <= _FEW:
            return None
        values = self._oracle.answer(asked)
        if candidates is not None:
            return (binding for binding in candidates if binding[0] in values)
        fewer, more = sorted((values, domain), key=len)
        return ((value,) for value in fewer if value in more)

    def _named(
        self, template: Template, variables: Sequence[Construct], candidates: Set[Binding] | None
    ) -> Iterator[Binding] | None:
        *inner, last = variables
        expression = nameable(template, last) if is_retrievable(template, last) else None
        if expression is None or self._tests(variables, candidates) <= self._oracle.restart:
            return None
        naming = Naming(self._oracle, expression, variables)
        if candidates is not None:
            return naming.among(candidates)
        # Each step down the hierarchies costs a classification, so a few bindings go all at once.
        domains = self._domains
        is_flat = len(inner) == 1 or prod(len(domains[each]) for each in inner) <= MOST_AT_ONCE
        polarities = {each: MIXED if is_flat else template.polarity(each) for each in inner}
        orders = [self._order(each, domains[each], polarities[each]) for each in inner]
        return naming.within(orders, domains[last])

    def _tests(self, variables: Sequence[Construct], candidates: Set[Binding] | None) -> float:
        """About how many tests a search would make."""
        *first, last = (len(self._domains[variable]) for variable in variables)
        # The last variable lies below an expression, and nearly all classes are leaves.
        return len(candidates) if candidates else float(prod(first) ** PRUNING * last)

    def _explore(self, template: Template, variables: Sequence[Construct]) -> Iterator[Binding]:
        """Go down from the weakest values, for as long as something holds."""
        variable, rest = variables[0], variables[1:]
        domain = self._domains[variable]
        polarity = _useful_polarity(template, variable)
        if (variable, polarity) not in self._orders:
            self._orders[variable, polarity] = self._order(variable, domain, polarity)
        order = self._orders[variable, polarity]
        strongest = pooled(template, variable, polarity, []) if rest else None
        always = set() if strongest is None else set(self.solutions(strongest, rest))
        found: dict[int, set[Binding]] = {}
        for layer in order.layers(found.get):
            open_: _Open = {node: _common(found, order.weaker[node]) for node in layer}
            self._narrow(template, variables, polarity, order, open_, always)
            for node, candidates in open_.items():
                group, holding = order.groups[node], found.setdefault(node, set())
                for binding in self._of_value(template, variables, group[0], candidates):
                    if binding not in always:
                        holding.add(binding)
                        yield from ((value, *binding) for value in group)
        yield from ((value, *binding) for value in domain for binding in always)

    def _sift(
        self, template: Template, variables: Sequence[Construct], candidates: Set[Binding]
    ) -> Iterator[Binding]:
        """Go down through the given values, and hand on what has been refuted."""
        variable = variables[0]
        given: defaultdict[Construct, set[Binding]] = defaultdict(set)
        for candidate in candidates:
            given[candidate[0]].add(candidate[1:])
        polarity = _useful_polarity(template, variable)
        order = self._order(variable, given.keys(), polarity)
        refuted: dict[int, set[Binding]] = {}
        for layer in order.layers():
            asked = {}
            for node in layer:
                refuted[node] = _union(refuted[weaker] for weaker in order.weaker[node])
                asked[node] = _union(given[value] for value in order.groups[node]) - refuted[node]
            open_: _Open = dict(asked)
            self._narrow(template, variables, polarity, order, open_)
            for node, left in open_.items():
                group, failing = order.groups[node], set(asked[node])
                for binding in self._of_value(template, variables, group[0], left):
                    failing.remove(binding)
                    yield from ((value, *binding) for value in group if binding in given[value])
                refuted[node] |= failing

    def _of_value(
        self,
        template: Template,
        variables: Sequence[Construct],
        value: Construct,
        candidates: Set[Binding] | None,
    ) -> Iterable[Binding]:
        if candidates is not None and not candidates:
            return ()
        return self.solutions(template.bound(variables[0], value), variables[1:], candidates)

    def _narrow(
        self,
        template: Template,
        variables: Sequence[Construct],
        polarity: int,
        order: Order,
        open_: _Open,
        always: Set[Binding] = frozenset(),
    ) -> None:
        """Take from `open_` what fails even for several values together, and what needs no test."""
        variable, rest = variables[0], variables[1:]
        pools = _chunks(list(open_), _LARGEST_POOL)
        while pools:
            pool = [node for node in pools.pop() if open_[node] is None or open_[node]]
            if len(pool) < _POOL_PARTS:
                continue
            values: list[Any] = [order.groups[node][0] for node in pool]
            weaker = pooled(template, variable, polarity, values)
            if weaker is None:
                return
            pools += _chunks(pool, -(-len(pool) // _POOL_PARTS))
            # An empty intersection refutes nothing, and would waste a whole search for the rest.
            if rest and polarity != POSITIVE and self._oracle.holds(emptiness(values)):
                continue
            bounds = [bound for node in pool if (bound := open_[node]) is not None]
            candidates = _union(bounds) if len(bounds) == len(pool) else None
            holding = set(self.solutions(weaker, rest, candidates)) - always
            for node in pool:
                bound = open_[node]
                open_[node] = holding if bound is None else holding & bound

    def _order(self, variable: Construct, values: Set[Construct], polarity: int) -> Order:
        if polarity != MIXED and len(values) >= _WORTH_ORDERING:
            hierarchy = self._oracle.hierarchy(variable)
            if hierarchy is not None:
                return Order.along(hierarchy, values, polarity)
        return Order.flat(values)


def is_retrievable(template: Template, variable: Construct) -> bool:
    """Whether one question gives the values of the variable, once the others are bound."""
    once = occurrences(template.axiom).count(variable) == 1
    return once and question(template, variable) is not None


def _useful_polarity(template: Template, variable: Construct) -> int:
    return MIXED if is_lookup(template) else template.polarity(variable)


def _common(found: Mapping[int, set[Binding]], nodes: Sequence[int]) -> Set[Binding] | None:
    return set.intersection(*(found[node] for node in nodes)) if nodes else None


def _union(sets: Iterable[Set[Binding]]) -> set[Binding]:
    return set[Binding]().union(*sets)


def _chunks(nodes: list[int], size: int) -> list[list[int]]:
    return [nodes[start : start + size] for start in range(0, len(nodes), size)]
