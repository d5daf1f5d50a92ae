"""The hypertableau calculus (Motik, Shearer and Horrocks, 2009): assertions in, a model out.

`graph` holds the derived ABox. The rules are in `hyperresolution`, `merging`, `at_most` and
`at_least`, with `blocking` for termination and `branching` for the search. `tableau` runs them,
and `prover` keeps the tableaux that the questions about one ontology start from.
"""
