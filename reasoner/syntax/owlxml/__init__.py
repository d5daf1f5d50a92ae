"""OWL/XML, with DL-safe rules as the OWL API writes them, and description graphs.

https://www.w3.org/TR/owl2-xml-serialization/
"""

from reasoner.syntax.owlxml.reader import read
from reasoner.syntax.owlxml.writer import write

__all__ = ["read", "write"]
