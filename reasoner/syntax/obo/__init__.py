"""OBO 1.2 and 1.4, read by the standard mapping to OWL. Where the OWL API differs, it prevails.

https://owlcollab.github.io/oboformat/doc/obo-syntax.html

`clauses` splits the text, and `identifiers` makes IRIs. `metadata` translates the tags that become
annotations, `stanzas` those with a logical meaning, and `reader` the header.
"""

from reasoner.syntax.obo.reader import read

__all__ = ["read"]
