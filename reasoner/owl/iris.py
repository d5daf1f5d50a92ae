"""IRIs as people read them."""

from reasoner.owl.vocabulary import STANDARD_PREFIXES


def namespace_of(iri: str) -> str:
    """All up to the last `#`, `/` or `:`, with that sign."""
    return iri[: max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1]


def short_name(iri: str) -> str:
    """The last part of an IRI."""
    stem = iri.rstrip("#/")
    return stem[len(namespace_of(stem)) :] or iri


def prefixed(iri: str) -> str:
    """An IRI as a message shows it: with a standard prefix, or else in angle brackets."""
    for prefix, namespace in STANDARD_PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return f"<{iri}>"
