"""Reading whole graphs from Virtuoso.

It stops a CONSTRUCT at its `ResultSetMaxRows` and marks nothing, and a GET of its graph store is
such a query. It does mark a SELECT that it has cut, so that is how we ask.
"""

from __future__ import annotations

import json
import re
from dataclasses import replace
from email.message import Message
from typing import Any
from urllib.parse import urlsplit

from reasoner.owl.terminals import by_number, fits_iri, is_language, spell_iri
from reasoner.syntax.transfer.addresses import ascii_url, parameters_of
from reasoner.syntax.transfer.client import Client
from reasoner.syntax.transfer.exchange import Reply
from reasoner.syntax.transfer.failures import RemoteError, RowLimitError, TooLargeError

_Binding = dict[str, dict[str, str]]
"""A solution, as in the JSON format of SPARQL results."""

_GRAPH_STORE = re.compile(r"/sparql-graph-crud(-auth)?/?$")
_JSON = "application/sparql-results+json"
_PAGE_ROWS = 100_000
_ROUNDED = ("http://www.w3.org/2001/XMLSchema#double", "http://www.w3.org/2001/XMLSchema#float")


def is_graph_store(url: str, server: str | None) -> bool:
    """A proxy may change either the path or the Server header, so each is a sign."""
    if _GRAPH_STORE.search(urlsplit(url).path):
        return True
    asked = parameters_of(url).keys()
    names_graph = bool(asked & {"graph", "graph-uri", "default"}) and "query" not in asked
    return names_graph and (server or "").startswith("Virtuoso")


def is_query_result(reply: Reply) -> bool:
    is_virtuoso = reply.headers.get("Server", "").startswith("Virtuoso")
    return is_virtuoso and "query" in parameters_of(reply.url)


def query_endpoint(graph_store: str) -> str:
    """The endpoint beside a graph store, which knows the same users."""
    parts = urlsplit(graph_store)
    folder, _, name = parts.path.rstrip("/").rpartition("/")
    path = f"{folder}/sparql-auth" if name.endswith("-auth") else f"{folder}/sparql"
    return parts._replace(path=path, query="").geturl()


def graph_of(url: str) -> str:
    """The name of the graph, fit to stand between angle brackets in a query."""
    parameters = parameters_of(url)
    name = (parameters.get("graph") or parameters.get("graph-uri") or [""])[0].strip()
    if not name or not fits_iri(name):
        raise RemoteError("Virtuoso has only named graphs: end the URL in ?graph=IRI", url)
    return name


def count(client: Client, endpoint: str, graph: str, distinct: str | None = None) -> int:
    """The number of triples, or of the `distinct` values of some of `?s ?p ?o`."""
    pattern = f"GRAPH <{graph}> {{ ?s ?p ?o }}"
    if distinct is not None:
        pattern = f"{{ SELECT DISTINCT {distinct} {{ {pattern} }} }}"
    match _select(client, endpoint, f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}"):
        case [{"n": {"value": str(number)}}] if number.isdecimal():
            return int(number)
    raise RemoteError("the answer to a count of triples is not a number", endpoint)


def whole_graph(client: Client, asked: str, part: Reply) -> Reply:
    """The graph that `part` is perhaps a part of, as N-Triples. `asked` is the URL of the GET."""
    client = _for_follow_up(client, asked, part)
    endpoint, graph = query_endpoint(part.url), graph_of(part.url)
    try:
        size = count(client, endpoint, graph)
        lines = _pages(client, endpoint, graph, size)
        if not len(lines) == len(set(lines)) == size == count(client, endpoint, graph):
            raise RemoteError(
                f"it gave {len(set(lines)):,} of {size:,} triples, or the graph changed meanwhile"
            )
        if size == 0:  # Its graph store answers 404 for an empty graph.
            raise RemoteError(f"{endpoint} does not show this graph")
    except RemoteError as error:
        error.reason = f"Virtuoso cuts a graph in silence, and the check for that failed: {error}"
        error.source, error.status = asked, 0
        raise
    headers = Message()
    headers["Content-Type"] = "application/n-triples"
    return part._replace(headers=headers, body=b"".join(lines), has_marked_end=True)


def require_below_limit(client: Client, asked: str, result: Reply) -> None:
    """Raise `RemoteError` if a CONSTRUCT or DESCRIBE has as many triples as the limit allows."""
    import pyoxigraph

    syntaxes = pyoxigraph.RdfFormat
    syntax = syntaxes.from_media_type(result.headers.get_content_type()) or syntaxes.TURTLE
    # It puts a triple into a comment if the predicate has no name in XML.
    if syntax == syntaxes.RDF_XML and re.search(rb"<!--\s*<", result.body):
        raise RemoteError("RDF/XML cannot hold all the triples: add &format=text/turtle", asked)
    try:
        size = sum(1 for _ in pyoxigraph.parse(result.body, syntax, lenient=True))
    except (SyntaxError, ValueError):
        raise RemoteError("the answer is not RDF whose triples can be counted", asked) from None
    parts = urlsplit(result.url)
    limit = [pair for pair in parts.query.split("&") if pair.startswith("maxrows=")]
    endpoint = parts._replace(query="&".join(limit)).geturl()
    try:
        query = f"SELECT (1 AS ?n) {{ ?s ?p ?o }} LIMIT {max(size, 1)}"
        _select(_for_follow_up(client, asked, result), endpoint, query)
    except RowLimitError as error:
        error.source = asked
        raise


def _for_follow_up(client: Client, asked: str, reply: Reply) -> Client:
    """Credentials stay with the origin that the user named, also after a redirect."""
    is_same_origin = urlsplit(ascii_url(asked))[:2] == urlsplit(reply.url)[:2]
    return client if is_same_origin else replace(client, credentials=None)


def _pages(client: Client, endpoint: str, graph: str, size: int) -> list[bytes]:
    """A line of N-Triples for each triple. Virtuoso keeps the labels of blank nodes."""
    # It refuses a large OFFSET on a sorted query, but not around a sorted subquery.
    triples = f"SELECT ?s ?p ?o {{ GRAPH <{graph}> {{ ?s ?p ?o }} }} ORDER BY ?s ?p ?o"
    select = f"SELECT ?s ?p ?o (STR(?o) AS ?digits) {{ {{ {triples} }} }}"
    lines: list[bytes] = []
    rows, length = _PAGE_ROWS, 0
    while len(lines) < size:
        try:
            page = _select(client, endpoint, f"{select} LIMIT {rows} OFFSET {len(lines)}")
        except RowLimitError as error:
            # A page of just the limit's size is marked as cut too.
            if not 1 < error.max_rows <= rows:
                raise
            rows = error.max_rows - 1
            continue
        if not page:
            break
        try:
            new = [_line(binding).encode() for binding in page]
        except (LookupError, TypeError, ValueError):
            raise RemoteError("a row of the answer is not a triple", endpoint) from None
        lines += new
        length += sum(map(len, new))
        if length > client.max_bytes:
            raise TooLargeError(f"it is larger than the limit of {client.max_bytes >> 20:,} MB")
    return lines


def _select(client: Client, endpoint: str, query: str) -> list[Any]:
    # The pragma leaves out mapped relational data, as the graph store does.
    body = client.query(endpoint, f'DEFINE input:storage "" {query}', _JSON).body
    try:
        return list(json.loads(body, strict=False)["results"]["bindings"])
    except (ValueError, LookupError, TypeError, RecursionError):
        raise RemoteError("the answer is not SPARQL results in JSON", endpoint) from None


def _line(binding: _Binding) -> str:
    value = binding["o"]
    # Virtuoso rounds a floating-point number to six digits, except in its STR.
    if value.get("datatype") in _ROUNDED and (digits := binding.get("digits", {}).get("value")):
        value = value | {"value": digits}
    return f"{_spelled(binding['s'])} {_spelled(binding['p'])} {_spelled(value)} .\n"


def _spelled(term: dict[str, str]) -> str:
    text = term["value"]
    if term["type"] == "uri":
        return spell_iri(text)
    if term["type"] == "bnode":
        return f"_:b{text.encode().hex()}"
    quoted = '"' + re.sub(r'[\x00-\x1f"\\]', lambda found: by_number(found[0]), text) + '"'
    if language := term.get("xml:lang"):
        if not is_language(language):
            raise RemoteError(f"{language!r} is not a language tag")
        return f"{quoted}@{language}"
    return f"{quoted}^^{spell_iri(term['datatype'])}" if "datatype" in term else quoted
