"""Entailments as triples, for stores that do not reason: a reasoner in, sorted triples out."""

from entailment.materialisation.inferences import HIERARCHIES, KINDS, Inferences
from entailment.materialisation.order import stable_order

__all__ = ["HIERARCHIES", "KINDS", "Inferences", "stable_order"]
