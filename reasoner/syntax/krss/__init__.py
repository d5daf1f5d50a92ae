"""KRSS, the Lisp notation of early reasoners, with the additions of FaCT, RACER and the OWL API.

`lists` reads the parentheses, `concepts` the expressions, and `reader` the statements.
"""

from reasoner.syntax.krss.reader import read

__all__ = ["read"]
