"""The locality conditions of a list of axioms, ready to give the module of any signature."""
# Compiled by mypyc.

from _thread import allocate_lock
from collections.abc import Iterable
from typing import Final, final

from mypy_extensions import i64

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.modules.circuit import ALWAYS, NEVER, Circuit
from reasoner.modules.contents import names
from reasoner.modules.locality import Locality
from reasoner.modules.propagation import Propagation
from reasoner.owl import Axiom, Construct

FIRST_AXIOM: Final = ALWAYS + 1
"""The node of axiom i, true when the axiom is in the module, is `FIRST_AXIOM + i`."""


@final
class LocalityIndex:
    """Extracts ⊥-modules, or ⊤-modules, in time that follows the size of the module."""

    def __init__(self, axioms: list[Axiom], top: bool = False, anchored: bool = False) -> None:
        """With `anchored` an assertion waits for one of its individuals: no module, but a guess."""
        self.axioms = axioms
        self.circuit = Circuit(len(axioms))
        self.tautologies: set[int] = set()
        """The positions of the axioms that are in no module."""
        locality = Locality(self.circuit, top)
        self.nodes = locality.nodes
        """The node of each entity and anonymous individual."""
        budget = current_budget()
        for position, axiom in enumerate(axioms):
            if position % 1024 == 0:
                budget.check()
            mentioned = names(axiom)
            if anchored and isinstance(axiom, owl.Assertion):
                individuals = [name for name in mentioned if isinstance(name, owl.Individual)]
                condition = self.circuit.any_of([locality.node(name) for name in individuals])
            else:
                condition = locality.may_fail(axiom)
            if condition == NEVER:
                self.tautologies.add(position)
            else:
                self.circuit.implications.add_edge(condition, FIRST_AXIOM + position)
            for name in mentioned:
                self.circuit.implications.add_edge(FIRST_AXIOM + position, locality.node(name))
        self._propagation = Propagation(self.circuit)
        self._start = self._propagation.mark()
        self._lock = allocate_lock()

    def module(self, signature: Iterable[Construct], forced: Iterable[int] = ()) -> list[Axiom]:
        """The module's axioms, in their given order. It includes those at the forced positions."""
        with self._lock:
            self._spread(signature)
            self._propagation.assume([FIRST_AXIOM + position for position in forced])
            return self._propagation.select(self.axioms, FIRST_AXIOM)

    def nearest_first(self, signature: Iterable[Construct]) -> list[Axiom]:
        """The axioms of every module, and then the rest of this one, breadth first."""
        end: i64 = FIRST_AXIOM + len(self.axioms)
        with self._lock:
            self._spread(signature)
            trail = self._propagation.trail()
            return [self.axioms[node - FIRST_AXIOM] for node in trail if FIRST_AXIOM <= node < end]

    def _spread(self, signature: Iterable[Construct]) -> None:
        self._propagation.undo(self._start)
        self._propagation.assume([self.nodes[name] for name in signature if name in self.nodes])


def star_module(axioms: list[Axiom], signature: list[Construct]) -> list[Axiom]:
    """The ⊥⊤*-module within a ⊥-module: ⊤-modules and ⊥-modules in turn, until neither shrinks."""
    top = True
    while axioms:
        smaller = LocalityIndex(axioms, top).module(signature)
        if len(smaller) == len(axioms):
            break
        axioms, top = smaller, not top
    return axioms


def constraints(axioms: list[Axiom]) -> list[int]:
    """The positions of the axioms that may fail when all classes and properties are full.

    Without them, the rest has a model in which no class is empty.
    """
    locality = Locality(Circuit(), top=True)
    return [i for i, axiom in enumerate(axioms) if locality.may_fail(axiom) == ALWAYS]
