import pytest
from werkzeug.exceptions import NotAcceptable

from endpoint.server.negotiation import GRAPHS, SOLUTIONS, negotiate

JSON, XML = "application/sparql-results+json", "application/sparql-results+xml"


@pytest.mark.parametrize(
    ("offers", "accept", "expected"),
    [
        (SOLUTIONS, "", JSON),
        (SOLUTIONS, "*/*", JSON),
        (SOLUTIONS, "text/*", "text/csv"),
        (SOLUTIONS, "TEXT/CSV; charset=utf-8", "text/csv"),
        (SOLUTIONS, f"{JSON};q=0.5, {XML};q=0.6", XML),
        (SOLUTIONS, f"{XML}, {JSON}", XML),
        (SOLUTIONS, f"*/*, {XML}", XML),
        (SOLUTIONS, f"{JSON};q=0, */*", XML),
        (SOLUTIONS, "text/*;q=0.9, text/csv;q=0.1", "text/tab-separated-values"),
        (SOLUTIONS, "application/json", "application/json"),
        (SOLUTIONS, f"application/json, {JSON}", JSON),
        (SOLUTIONS, "text/html, image/gif, *; q=.2, */*; q=.2", JSON),  # Java's default
        (GRAPHS, "", "text/turtle"),
        (GRAPHS, f"{XML}, application/rdf+xml", "application/rdf+xml"),
        (GRAPHS, 'application/ld+json;profile="a,b";q=0.9, */*;q=0.1', "application/ld+json"),
    ],
)
def test_the_header_ranks_the_offers(offers, accept, expected):
    assert negotiate(offers, accept).media_type == expected


@pytest.mark.parametrize(
    ("offers", "asked", "expected"),
    [
        (SOLUTIONS, ["xml"], "xml"),
        (SOLUTIONS, ["application/sparql-results json"], "json"),
        (SOLUTIONS, ["auto"], "csv"),
        (SOLUTIONS, ["turtle"], "csv"),
        (GRAPHS, ["xml"], "rdfxml"),
        (GRAPHS, ["JSON"], "jsonld"),
        (GRAPHS, ["unknown", "nt"], "ntriples"),
    ],
)
def test_a_parameter_comes_before_the_header(offers, asked, expected):
    assert negotiate(offers, "text/csv", asked).name == expected


@pytest.mark.parametrize(
    ("accept", "asked"),
    [("text/turtle", []), ("image/png, */*;q=0", []), (f"{JSON};q=0", []), ("*/*", ["yaml"])],
)
def test_a_refusal_lists_the_offers(accept, asked):
    with pytest.raises(NotAcceptable, match="csv"):
        negotiate(SOLUTIONS, accept, asked)
