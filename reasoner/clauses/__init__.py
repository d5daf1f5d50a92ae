"""Axioms in, DL-clauses over integers out.

A class expression in negation normal form is one *literal*, and `literal ^ 1` is its negation.
Every clause has one of four shapes, and is stored under the literals that can fire it:

    A(x) → B(x)    A(x) ∧ B(x) → C(x)    A(x) ∧ r(x, y) → B(y)    r(x, y) → B(x)

Disjunctions, number restrictions, nominals and Self are literals too, which the tableau's other
rules take from there. A clause added after the TBox has a new literal in its body, so no label
that was closed under the clauses ever stops being closed.
"""
