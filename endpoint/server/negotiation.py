"""Choosing the format of a response, from the Accept header or the parameters that clients add."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from werkzeug.exceptions import NotAcceptable
from werkzeug.http import parse_list_header, parse_options_header


class Format(NamedTuple):
    """A way to write a response."""

    name: str
    """The name that the writers know."""
    media_type: str
    other_types: tuple[str, ...] = ()
    """Served only to a client that names them."""
    short_names: tuple[str, ...] = ()


_JSON, _XML = ("application/json",), ("application/xml", "text/xml")
_TRIG = Format("trig", "application/trig")
_N_QUADS = Format("nquads", "application/n-quads", (), ("nq", "n-quads"))
_JSON_LD = Format("jsonld", "application/ld+json", _JSON, ("json", "json-ld"))

# The first of each is the default.
SOLUTIONS = (
    Format("json", "application/sparql-results+json", _JSON, ("srj",)),
    Format("xml", "application/sparql-results+xml", _XML, ("srx", "sparql")),
    Format("csv", "text/csv"),
    Format("tsv", "text/tab-separated-values"),
)
GRAPHS = (
    Format("turtle", "text/turtle", ("application/x-turtle", "text/n3"), ("ttl", "n3")),
    Format("ntriples", "application/n-triples", ("text/plain",), ("nt", "n-triples")),
    Format("rdfxml", "application/rdf+xml", _XML, ("xml", "rdf", "rdf+xml")),
    _JSON_LD,
    _TRIG,
    _N_QUADS,
)
DATASETS = (_N_QUADS, _TRIG, _JSON_LD)
PLANS = (Format("text", "text/plain"), Format("json", "application/json"))


def negotiate(offers: Sequence[Format], accept: str, asked: Iterable[str] = ()) -> Format:
    """The offer that a parameter names, or else the one that the header ranks highest."""
    # An unescaped "+" in a parameter has become a space.
    names = [name.strip().lower().replace(" ", "+") for name in asked if name not in ("", "auto")]
    for name in names:
        for offer in offers:
            if name in _names(offer):
                return offer._replace(media_type=name) if "/" in name else offer
    # Clients send one format whatever the query's form, so that of another form is no error.
    known = {name for offer in (*SOLUTIONS, *GRAPHS) for name in _names(offer)}
    if names and known.isdisjoint(names):
        choices = ", ".join(offer.name for offer in offers)
        raise NotAcceptable(f"there is no format {names[0]!r}: use one of {choices}")
    return _by_header(offers, accept)


def _names(offer: Format) -> tuple[str, ...]:
    return offer.name, offer.media_type, *offer.other_types, *offer.short_names


def _by_header(offers: Sequence[Format], accept: str) -> Format:
    """RFC 9110, 12.5.1: a type has the weight of the most specific range that matches it."""
    weights: dict[str, tuple[float, int]] = {}
    for place, item in enumerate(parse_list_header(accept) or ["*/*"]):
        media_range, options = parse_options_header(item.lower())
        # Java sends `*; q=.2`, which Werkzeug's own parser of this header drops.
        with suppress(ValueError):
            weight = float(options.get("q", 1))
            weights.setdefault("*/*" if media_range == "*" else media_range, (weight, -place))

    ranked: list[tuple[tuple[float, int, int], Format]] = []
    for offer in offers:
        family = offer.media_type.partition("/")[0]
        for rank, media_range in ((3, offer.media_type), (1, f"{family}/*"), (0, "*/*")):
            if media_range in weights:
                weight, place = weights[media_range]
                ranked.append(((weight, rank, place), offer))
                break
        for other in offer.other_types:
            if other in weights:
                weight, place = weights[other]
                ranked.append(((weight, 2, place), offer._replace(media_type=other)))

    if acceptable := [entry for entry in ranked if entry[0][0] > 0]:
        return max(acceptable, key=lambda entry: entry[0])[1]
    types = ", ".join(offer.media_type for offer in offers)
    raise NotAcceptable(f"the Accept header allows none of the types of this result: {types}")
