"""The bundled example: an ontology of a small zoo, and commented queries on it."""

from pathlib import Path

__all__ = ["ONTOLOGY", "example_queries"]

ONTOLOGY = Path(__file__).with_name("zoo.ttl")


def example_queries() -> dict[str, str]:
    """The text of each query by its name, in order. The first line is a comment with its title."""
    paths = sorted(ONTOLOGY.parent.glob("*.rq"))
    return {path.stem: path.read_text(encoding="utf-8") for path in paths}
