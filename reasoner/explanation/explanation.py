"""What an explanation is."""

from typing import NamedTuple

from reasoner.owl import OWL_NOTHING, OWL_THING, Axiom, Class, SubClassOf

Justification = tuple[Axiom, ...]
"""Axioms of the ontology that entail a conclusion, though no fewer of them do."""

INCONSISTENCY = SubClassOf(OWL_THING, OWL_NOTHING)


def emptiness(name: Class) -> Axiom:
    """The conclusion that the class is unsatisfiable."""
    return SubClassOf(name, OWL_NOTHING)


class Explanation(NamedTuple):
    """A conclusion, and the reasons for it. If there are none, it is not entailed."""

    conclusion: Axiom
    """For an unsatisfiable class C, `C ⊑ ⊥`; for an inconsistency, `⊤ ⊑ ⊥`."""
    justifications: tuple[Justification, ...] = ()
    """A conclusion that holds in every ontology has one, which is empty."""
    roots: tuple[Class, ...] = ()
    """For a derived unsatisfiable class, which has no justifications: those to mend first."""

    @property
    def is_entailed(self) -> bool:
        """Whether the conclusion follows."""
        return bool(self.justifications or self.roots)
