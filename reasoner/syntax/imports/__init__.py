"""From the files that the user names to all the documents that they import."""

from reasoner.syntax.imports.closure import Closure

__all__ = ["Closure"]
