"""Classification and realisation: models and saturation in, hierarchies and instances out."""

from reasoner.hierarchy.hierarchy import Hierarchy

__all__ = ["Hierarchy"]
