"""Reasoning with parts of an ontology: axioms and a signature in, the axioms that matter out.

`locality` turns each axiom into a condition on signatures, and `index` spreads a signature through
those conditions. On that rest the atomic decomposition, the metareasoner, which answers each
question from a module, and classification on several processes.
"""

from reasoner.modules.decomposition import Atom, AtomicDecomposition
from reasoner.modules.extraction import ModuleExtractor
from reasoner.modules.metareasoner import Metareasoner

__all__ = ["Atom", "AtomicDecomposition", "Metareasoner", "ModuleExtractor"]
