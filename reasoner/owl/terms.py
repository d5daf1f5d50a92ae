"""RDF terms as the readers, the mapping and the query engine pass them around.

A string is an IRI, unless it starts with `_:` (a blank node) or `?` (a variable of a pattern).
"""

from reasoner.owl.entities import Literal

Term = str | Literal
Triple = tuple[str, str, Term]
Quad = tuple[str, str, Term, str | None]
"""A triple and the name of its graph; None is the default graph."""
