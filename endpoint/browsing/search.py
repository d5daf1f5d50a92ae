"""Finding entities by a part of a label, a synonym or an IRI."""

import unicodedata
from collections.abc import Iterator
from itertools import chain
from typing import Final, NamedTuple

from endpoint.browsing.catalogue import LABELS, SKOS, Catalogue
from endpoint.browsing.view import Json, View
from entailment.sparql.tables import checked
from reasoner import owl
from reasoner.owl.iris import short_name
from reasoner.syntax.manchester.lexicon import BUILT_IN

_OBO: Final = "http://www.geneontology.org/formats/oboInOwl#"
_SYNONYMS: Final = {
    *(SKOS + name for name in ("altLabel", "hiddenLabel")),
    *(f"{_OBO}has{scope}Synonym" for scope in ("", "Exact", "Broad", "Narrow", "Related")),
    "http://purl.obolibrary.org/obo/IAO_0000118",  # "alternative label"
    "http://schema.org/alternateName",
    "https://schema.org/alternateName",
}
_NAME, _SYNONYM, _IRI = range(3)


class _Entry(NamedTuple):
    key: str
    source: int
    text: str
    entity: owl.Entity


def search(view: View, text: str, limit: int) -> list[Json]:
    """Whole matches, then those at the start, at a word, and anywhere. Short ones come first."""
    catalogue = view.catalogue
    entries = catalogue.memo.get(search, lambda: _entries(catalogue))
    prefix, colon, local = text.strip().strip("<>").partition(":")
    namespace = view.snapshot.prefixes.get(prefix) if colon else None
    wanted = [text.strip().strip("<>")] + ([namespace + local] if namespace else [])
    best: dict[owl.Entity, _Entry] = {}
    for entry in chain.from_iterable(_matches(entries, _folded(each)) for each in wanted[::-1]):
        if len(best) == limit:
            break
        best.setdefault(entry.entity, entry)
    return [
        {
            "entity": view.term(entity),
            "match": entry.text,
            "spelling": view.names.spelling(entity.iri),
            "deprecated": entity.iri in view.deprecated,
        }
        for entity, entry in best.items()
    ]


def _matches(entries: list[_Entry], wanted: str) -> Iterator[_Entry]:
    hits = entries if wanted else []
    for word in sorted(set(wanted.split()), key=len, reverse=True):
        hits = [entry for entry in checked(hits) if word in entry.key]
    yield from (entry for entry in hits if entry.key == wanted)
    # IRIs share their beginnings, so a part of one says little.
    names = [entry for entry in hits if entry.source != _IRI]
    yield from (entry for entry in names if entry.key.startswith(wanted))
    yield from (entry for entry in names if f" {wanted}" in entry.key)
    yield from names
    yield from hits


def _entries(catalogue: Catalogue) -> list[_Entry]:
    entries = [
        _Entry(_folded(text), source, text, entity)
        for entity in checked(catalogue.mentions)
        for source, text in _texts(catalogue, entity.iri)
    ]
    last = catalogue.deprecated() | {entity.iri for entity in BUILT_IN}
    return sorted(entries, key=lambda e: (e.entity.iri in last, e.source, len(e.key)))


def _texts(catalogue: Catalogue, iri: str) -> Iterator[tuple[int, str]]:
    for axiom in catalogue.annotations(iri):
        if isinstance(axiom.value, owl.Literal):
            if axiom.property.iri in LABELS:
                yield _NAME, axiom.value.lexical
            elif axiom.property.iri in _SYNONYMS:
                yield _SYNONYM, axiom.value.lexical
    yield _NAME, short_name(iri)
    yield _IRI, iri


def _folded(text: str) -> str:
    """Without case and accents. `GO:0008150` and `GO_0008150` become the same."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(text.casefold().replace("_", " ").replace(":", " ").split())
