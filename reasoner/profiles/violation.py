"""What a violation is."""

from typing import NamedTuple

from reasoner.owl import Axiom


class Violation(NamedTuple):
    """One reason why an ontology is outside a profile."""

    cause: str
    axiom: Axiom | None
    """None for a fault in the ontology's header."""
    related: tuple[Axiom, ...] = ()
    """The other axioms that make it a fault, such as those that make a property not simple."""
    is_warning: bool = False
    """Whether it is a formality, or an extension of OWL 2 DL that has a clear meaning."""
