"""Algebra in, results or changes out.

Solutions stream as rows of ids. The left side of a join goes in batches: each batch is hashed, and
its values go to the right side as seeds, so that the regime finds only what can match.
"""

from entailment.sparql.evaluation.queries import evaluate_query
from entailment.sparql.evaluation.updates import evaluate_update

__all__ = ["evaluate_query", "evaluate_update"]
