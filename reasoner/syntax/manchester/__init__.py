"""The Manchester syntax with the OWL API's extensions: documents, single axioms and expressions.

https://www.w3.org/TR/owl2-manchester-syntax/

Reading goes `scanner`, `terms`, `expressions`, `rules`, `sections`, and then `reader` for a
document or `sentences` for a line. Writing goes `phrases`, `renderer`, `writer`. In a document a
word is a prefixed name (`lexicon`); in a line it may also be a label or a short name (`names`).
"""

from reasoner.syntax.manchester.names import Names
from reasoner.syntax.manchester.reader import read
from reasoner.syntax.manchester.renderer import Token, render, tokens
from reasoner.syntax.manchester.sentences import read_axiom, read_expression
from reasoner.syntax.manchester.writer import write

__all__ = ["Names", "Token", "read", "read_axiom", "read_expression", "render", "tokens", "write"]
