"""Why something follows: an ontology and an entailment in, minimal sets of its axioms out.

`search` finds justifications inside a locality module, `argument` puts each in an order that reads
well, `roots` tells root unsatisfiable classes from derived ones, and `report` writes them out.
"""

from reasoner.explanation.explainer import Explainer
from reasoner.explanation.explanation import Explanation, Justification
from reasoner.explanation.report import Report, why_inconsistent

__all__ = ["Explainer", "Explanation", "Justification", "Report", "why_inconsistent"]
