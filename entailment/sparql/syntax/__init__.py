"""Text in, algebra out.

`tokens` cuts a request at its brackets. `grammar` has rdflib parse each piece, with numbers in the
place of the terms. `triples` reads the runs of triples and rows, which can be long. The other
modules turn parse trees into algebra, and check the rules that the grammar does not express.
"""

from entailment.sparql.syntax.parser import parse_query, parse_update

__all__ = ["parse_query", "parse_update"]
