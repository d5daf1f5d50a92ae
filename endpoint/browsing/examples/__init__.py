"""The queries that the editor offers. Those in this folder fit any ontology."""

from pathlib import Path

import queries
from endpoint.browsing.view import Json
from reasoner.owl import Ontology

_ZOO = "http://example.org/zoo"


def examples(ontology: Ontology) -> list[Json]:
    """Each has its title in a comment on its first line."""
    if ontology.iri == _ZOO:
        texts = list(queries.example_queries().values())
    else:
        texts = [path.read_text("utf-8") for path in sorted(Path(__file__).parent.glob("*.rq"))]
    return [{"title": text.partition("\n")[0].lstrip("# "), "query": text} for text in texts]
