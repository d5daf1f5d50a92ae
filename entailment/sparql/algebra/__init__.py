"""The SPARQL algebra: what the parser makes and the evaluator runs. All of it is immutable.

Operators that the specification nests to the left are flat here, so that only brackets make depth.
"""
