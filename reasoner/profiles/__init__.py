"""Which profiles an ontology lies in: axioms in, violations with their causes out.

`dl` has the conditions of OWL 2 DL, and `grammars` those that EL, QL and RL add to them.
"""

from reasoner.profiles.membership import PROFILES, profiles_of, violations
from reasoner.profiles.violation import Violation

__all__ = ["PROFILES", "Violation", "profiles_of", "violations"]
