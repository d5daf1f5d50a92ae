"""The two parts of an IRI, as people read it."""


def namespace_of(iri: str) -> str:
    """All up to the last `#`, `/` or `:`, with that sign."""
    return iri[: max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1]


def short_name(iri: str) -> str:
    """The last part of an IRI."""
    stem = iri.rstrip("#/")
    return stem[len(namespace_of(stem)) :] or iri
