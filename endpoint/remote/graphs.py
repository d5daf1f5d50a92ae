"""https://www.w3.org/TR/sparql11-http-rdf-update/, from the client's side."""

from collections.abc import Iterable
from io import TextIOWrapper
from tempfile import TemporaryFile
from urllib.parse import parse_qs, quote, urlsplit

from endpoint.remote.client import Client, RemoteError, checked_url
from reasoner.errors import InputError
from reasoner.owl.terms import Triple
from reasoner.syntax.documents import Document, parse_document
from reasoner.syntax.rdf import write_quads
from reasoner.syntax.syntaxes import syntax_of_media_type

_GRAPH_TYPES = "application/n-triples;q=0.9, text/turtle;q=0.8, application/rdf+xml;q=0.7"
_DATASET_TYPES = f"application/n-quads, application/trig;q=0.95, {_GRAPH_TYPES}"
_SD_ENDPOINT = "http://www.w3.org/ns/sparql-service-description#endpoint"


def read_store(url: str, patience: float, blank_prefix: str) -> Document:
    """One graph of a store or, where the URL names none and the store allows it, all of them."""
    client = Client("EREMITE_FROM", patience)
    names_graph = bool(_graph_parameters(checked_url(url)))
    reply = client.send("GET", url, {"Accept": _GRAPH_TYPES if names_graph else _DATASET_TYPES})
    syntax = syntax_of_media_type(reply.headers.get_content_type())
    document = parse_document(reply.body, url, reply.url, syntax, blank_prefix)
    if any(triple[1:] == (_SD_ENDPOINT, url) for triple in document.graphs.get(None, ())):
        raise InputError("this is a query endpoint: give the URL of its graph store", url)
    return document


class Target:
    """A graph of another store. Made before the work starts, so that a mistake costs no time."""

    def __init__(self, url: str, graph: str | None, patience: float) -> None:
        self._client = Client("EREMITE_TO", patience)
        self.url = checked_url(url)
        named = _graph_parameters(self.url)
        if graph is not None and not named:
            self.url = _with_parameter(self.url, f"graph={quote(graph, safe='')}")
        elif graph is not None and named != {"graph": [graph]}:
            raise InputError(f"the URL names another graph than <{graph}>", url)
        elif not named and self._is_whole_store():
            raise InputError(
                "this is a whole store, all of which would be replaced: "
                "add ?default or ?graph=IRI, or give --graph IRI",
                url,
            )

    def replace(self, triples: Iterable[Triple]) -> None:
        """Make the graph hold just the triples.

        They go in one PUT, which a store applies as a whole or not at all. It starts only when all
        are known, and states its length, so that the store can tell if it is cut short.
        """
        with TemporaryFile() as body, TextIOWrapper(body, "utf-8", newline="") as text:
            write_quads(((s, p, o, None) for s, p, o in triples), text, "ntriples")
            text.flush()
            self._client.send("PUT", self.url, {"Content-Type": "application/n-triples"}, body)

    def _is_whole_store(self) -> bool:
        """A store has a default graph. A URL that is itself the name of a graph has none."""
        try:
            self._client.send("HEAD", _with_parameter(self.url, "default"), {"Accept": "*/*"})
        except RemoteError as error:
            if error.status not in (400, 404, 405, 501):
                raise
            return False
        return True


def _graph_parameters(url: str) -> dict[str, list[str]]:
    parameters = parse_qs(urlsplit(url).query, keep_blank_values=True)
    return {name: parameters[name] for name in ("default", "graph") if name in parameters}


def _with_parameter(url: str, parameter: str) -> str:
    return f"{url}{'&' if '?' in url else '?'}{parameter}"
