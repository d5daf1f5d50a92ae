"""From a signature to a reasoner, through the cache of modules."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import AbstractContextManager

from reasoner.interface import ReasonerInterface
from reasoner.modules.cache import Cache
from reasoner.modules.contents import names
from reasoner.modules.delegates import Delegates, Module
from reasoner.modules.selection import Scope, mentions
from reasoner.owl import Axiom, Class, ClassExpression, Construct, Entity, Individual

Loan = AbstractContextManager[ReasonerInterface]
"""A reasoner for the time of one question."""

_BYTES_PER_MODULE = 1000
_BYTES_PER_ITEM = 16


class Dispatcher:
    """Finds the reasoner for each kind of module. It is thread-safe."""

    def __init__(self, delegates: Delegates, capacity: int) -> None:
        self._delegates = delegates
        self._modules: Cache[Hashable, Module] = Cache(capacity)
        self._families: dict[tuple[Scope, str], object] = {}

    def above(self, scope: Scope, about: Sequence[Construct]) -> Loan:
        """For the entailments over the names in these constructs, and for what lies above them."""
        return self._loan(scope, "bottom", about, scope.above, _operands(scope, about))

    def below(self, scope: Scope, about: Sequence[Construct]) -> Loan:
        """For what lies below them."""
        return self._loan(scope, "top", about, scope.below, _operands(scope, about))

    def values(self, scope: Scope, about: Sequence[Construct]) -> Loan:
        """Like `above`, with all literals of the ontology."""
        return self._loan(scope, "values", about, lambda seeds: scope.above(seeds, literals=True))

    def covering(self, scope: Scope, kind: type[Entity]) -> Loan:
        """For the hierarchy of all names of a kind."""
        every = tuple(name for name in scope.names if isinstance(name, kind))
        return self._loan(scope, "bottom", every, scope.above, every)

    def core(self, scope: Scope) -> Loan:
        """For consistency."""
        return self._loan(scope, "core", (), lambda _: scope.core())

    def whole(self, scope: Scope) -> Loan:
        """For any question in the scope."""
        return self._loan(scope, "whole", (), lambda _: scope.whole())

    def _loan(
        self,
        scope: Scope,
        method: str,
        about: Iterable[Construct],
        extract: Callable[[frozenset[Construct]], list[Axiom]],
        declared: tuple[Entity, ...] = (),
    ) -> Loan:
        # No axiom waits for an individual, so the questions about all individuals share a module.
        mentioned = (name for construct in about for name in names(construct))
        seeds = frozenset(name for name in mentioned if not isinstance(name, Individual))
        key = scope, method, seeds, declared
        module = self._modules.get(key)
        has_reasoner = module is not None and module.entry() is not None
        if not has_reasoner and method != "whole" and self._delegates.outweigh(len(scope.axioms)):
            return self.whole(scope)
        if module is None:
            # The reasoners outlive an update, so they must not keep the scope alive.
            family = self._families.setdefault((scope, method), object())
            module = Module(extract(seeds) + mentions(declared), family)
            weight = _BYTES_PER_MODULE + _BYTES_PER_ITEM * (len(seeds) + len(module.axioms))
            module = self._modules.add(key, module, weight)
        return self._delegates.reasoner(module)


def _operands(scope: Scope, about: Iterable[Construct]) -> tuple[Entity, ...]:
    """A is above A ⊓ B by no axiom at all, but only a reasoner that knows of A lists it."""
    compound = (e for e in about if isinstance(e, ClassExpression) and not isinstance(e, Class))
    inner = (name for expression in compound for name in names(expression))
    return tuple(name for name in inner if isinstance(name, Class) and name in scope.names)
