"""Systems of distinct representatives, by augmenting paths."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Hashable, Iterable

from reasoner.budget import current_budget

Domain = frozenset[Hashable]


def can_match(domains: Iterable[Domain]) -> bool:
    """Whether each domain can give a value of its own. Equal domains are handled as one."""
    demand = Counter(domains)
    if len(frozenset().union(*demand)) < demand.total():
        return False
    budget = current_budget()
    owners: dict[Hashable, Domain] = {}
    for domain in sorted(demand, key=len):
        budget.check()
        free = list(domain.difference(owners))[: demand[domain]]
        owners.update(dict.fromkeys(free, domain))
        if not all(_augment(domain, owners) for _ in range(demand[domain] - len(free))):
            return False
    return True


def _augment(start: Domain, owners: dict[Hashable, Domain]) -> bool:
    """Give the domain one more value, by moving other domains along a path to a free one."""
    budget = current_budget()
    wanted: dict[Domain, tuple[Domain, Hashable] | None] = {start: None}
    queue = deque([start])
    while queue:
        budget.check()
        domain = queue.popleft()
        for value in domain:
            owner = owners.get(value)
            if owner is None:
                step: tuple[Domain, Hashable] | None = domain, value
                while step is not None:
                    taker, taken = step
                    owners[taken] = taker
                    step = wanted[taker]
                return True
            if owner not in wanted:
                wanted[owner] = domain, value
                queue.append(owner)
    return False
