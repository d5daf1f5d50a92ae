"""SPARQL under an entailment regime: queries in, solutions out.

A `KnowledgeBase` is a succession of `Snapshot`s. A snapshot has the asserted `dataset`, and a
`theory` of each graph. `sparql` evaluates queries, and puts their patterns to one of the `regimes`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from entailment.knowledge_base import KnowledgeBase
    from entailment.snapshot import Snapshot

__all__ = ["KnowledgeBase", "Snapshot"]

# Each is imported on first use, so that work without rdflib does not wait for it.
_HOMES = {"KnowledgeBase": "entailment.knowledge_base", "Snapshot": "entailment.snapshot"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)
