"""The W3C's SPARQL test suites: manifests, data, expected results, and how to compare those."""

import json
from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname
from xml.etree import ElementTree

import pyoxigraph
import pytest

from entailment.sparql import Solutions, Triples
from reasoner.owl import Literal
from reasoner.owl.vocabulary import RDF, RDFS, XSD, XSD_STRING
from tests.support import SHARED

SUITES = SHARED / "w3c/sparql"
NAMESPACES = {
    "rdf": RDF,
    "rdfs": RDFS,
    "mf": "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#",
    "qt": "http://www.w3.org/2001/sw/DataAccess/tests/test-query#",
    "rs": "http://www.w3.org/2001/sw/DataAccess/tests/result-set#",
    "ut": "http://www.w3.org/2009/sparql/tests/test-update#",
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "ht": "http://www.w3.org/2011/http#",
    "cnt": "http://www.w3.org/2011/content#",
}
_RESULTS = "{http://www.w3.org/2005/sparql-results#}"
_documents = count()


def path_of(iri):
    return Path(url2pathname(urlparse(iri).path))


def text_of(iri):
    return path_of(iri).read_bytes().decode()


def term_of(node, blank_prefix=""):
    """Our term for one of pyoxigraph's."""
    if isinstance(node, pyoxigraph.Literal):
        return Literal(node.value, node.datatype.value, node.language or "")
    if isinstance(node, pyoxigraph.BlankNode):
        return f"_:{blank_prefix}{node.value}"
    return getattr(node, "value", None)


def read_quads(iri, graph=None):
    """A file's triples in a graph, with blank nodes of their own."""
    prefix = f"d{next(_documents)}x"
    quads = pyoxigraph.parse(path=path_of(iri), base_iri=iri, lenient=True)
    return [(*(term_of(node, prefix) for node in quad.triple), graph) for quad in quads]


@dataclass(frozen=True)
class Resource:
    """A node of a manifest or a result set. Properties are written as in `mf:action`."""

    term: object
    graph: dict

    def all(self, name):
        prefix, local = name.split(":")
        objects = self.graph.get((self.term, NAMESPACES[prefix] + local), [])
        return [Resource(term, self.graph) for term in objects]

    def one(self, name):
        return next(iter(self.all(name)), None)

    def members(self, name):
        """The members of the list that is the value of a property."""
        cell = self.one(name)
        while cell and cell.one("rdf:first"):
            yield cell.one("rdf:first")
            cell = cell.one("rdf:rest")

    @property
    def text(self):
        return self.term if isinstance(self.term, str) else self.term.lexical

    @property
    def kind(self):
        """The local name of its type."""
        return self.one("rdf:type").term.rpartition("#")[2]


def _instances(quads, kind):
    graph = {}
    for s, p, o, _ in quads:
        graph.setdefault((s, p), []).append(o)
    return [Resource(s, graph) for s, p, o, _ in quads if (p, o) == (RDF + "type", kind)]


@cache
def entries(manifest):
    """The tests of a manifest and of those it includes, by `folder/name`."""
    path = (SUITES / manifest).resolve()
    found = {}
    for root in _instances(read_quads(path.as_uri()), NAMESPACES["mf"] + "Manifest"):
        for entry in root.members("mf:entries"):
            found[f"{path.parent.name}/{entry.term.rpartition('#')[2]}"] = entry
        for included in root.members("mf:include"):
            found |= entries(path_of(included.term))
    return found


def cases(*manifests, kinds=None):
    """Parameters for a test that takes the `shared` fixture, which skips it without the suites."""
    if not SUITES.is_dir():
        return [None]
    return [
        pytest.param(entry, id=name)
        for manifest in manifests
        for name, entry in entries(manifest).items()
        if kinds is None or entry.kind in kinds
    ]


def quads_of(node):
    """The dataset of a test's action, or of an update's result."""
    quads = [q for data in node.all("qt:data") + node.all("ut:data") for q in read_quads(data.term)]
    for data in node.all("qt:graphData"):
        quads += read_quads(data.term, data.term)
    for data in node.all("ut:graphData"):
        quads += read_quads(data.one("ut:graph").term, data.one("rdfs:label").text)
    return quads


def expected_result(iri):
    """The `Solutions`, `Triples` or bool in a file."""
    suffix = path_of(iri).suffix
    if suffix in (".srx", ".srj", ".tsv"):
        syntax = {".srx": "xml", ".srj": "json", ".tsv": "tsv"}[suffix]
        return read_results(path_of(iri).read_bytes(), syntax)
    quads = read_quads(iri)
    for results in _instances(quads, NAMESPACES["rs"] + "ResultSet"):
        if answer := results.one("rs:boolean"):
            return answer.text == "true"
        solutions = results.all("rs:solution")
        solutions.sort(key=lambda s: int(s.one("rs:index").text) if s.one("rs:index") else 0)
        return _solutions(
            [variable.text for variable in results.all("rs:resultVariable")],
            [
                {b.one("rs:variable").text: b.one("rs:value").term for b in s.all("rs:binding")}
                for s in solutions
            ],
        )
    return Triples(list(dict.fromkeys(quad[:3] for quad in quads)))


def read_results(data, syntax):
    """The `Solutions` or bool in JSON, XML or TSV."""
    if syntax == "tsv":
        table = pyoxigraph.parse_query_results(data, pyoxigraph.QueryResultsFormat.TSV)
        names = tuple(variable.value for variable in table.variables)
        return Solutions(names, [tuple(map(term_of, row)) for row in table])
    if syntax == "json":
        document = json.loads(data)
        if "boolean" in document:
            return document["boolean"]
        return _solutions(
            document["head"]["vars"],
            [
                {n: _term(t["type"], t["value"], t, "xml:lang") for n, t in solution.items()}
                for solution in document["results"]["bindings"]
            ],
        )
    root = ElementTree.fromstring(data)
    if (answer := root.findtext(_RESULTS + "boolean")) is not None:
        return answer.strip() == "true"
    language = "{http://www.w3.org/XML/1998/namespace}lang"
    return _solutions(
        [variable.get("name") for variable in root.iter(_RESULTS + "variable")],
        [
            {
                binding.get("name"): _term(t.tag[len(_RESULTS) :], t.text or "", t.attrib, language)
                for binding in result
                for t in binding
            }
            for result in root.iter(_RESULTS + "result")
        ],
    )


def _term(kind, text, attributes, language):
    if kind in ("uri", "bnode"):
        return text if kind == "uri" else "_:" + text
    return Literal(text, attributes.get("datatype", XSD_STRING), attributes.get(language, ""))


def _solutions(names, solutions):
    return Solutions(tuple(names), [tuple(map(solution.get, names)) for solution in solutions])


def assert_same(actual, expected, ordered=False, normal=None):
    """Results, or lists of quads, are equal up to blank node labels and the case of languages."""
    if isinstance(expected, bool):
        assert actual is expected
        return
    assert type(actual) is type(expected)
    if isinstance(expected, Solutions):
        assert set(actual.variables) == set(expected.variables)
        columns = [actual.variables.index(name) for name in expected.variables]
        actual, expected = [tuple(row[i] for i in columns) for row in actual.rows], expected.rows
    elif isinstance(expected, Triples):
        actual, expected = actual.triples, expected.triples
    actual, expected = (
        [
            (place if ordered else 0, *map(_lower, map(normal, row) if normal else row))
            for place, row in enumerate(rows)
        ]
        for rows in (actual, expected)
    )
    assert Counter(map(_shape, actual)) == Counter(map(_shape, expected))
    assert _canonical(actual) == _canonical(expected), "the blank nodes do not correspond"


def by_value(term):
    """A number as its type and value, whatever its spelling."""
    types = [XSD + name for name in ("integer", "decimal", "float", "double")]
    if isinstance(term, Literal) and term.datatype in types:
        return Literal(f"{float(term.lexical) + 0:.15g}", term.datatype)
    return term


def _lower(term):
    if isinstance(term, Literal) and term.language:
        return Literal(term.lexical, language=term.language.lower())
    return term


def _is_blank(term):
    return isinstance(term, str) and term.startswith("_:")


def _shape(row):
    return tuple("_:" if _is_blank(term) else term for term in row)


def _canonical(rows):
    """The rows that have blank nodes, as a graph with canonical labels."""
    dataset, blanks = pyoxigraph.Dataset(), {}
    for row, times in Counter(row for row in rows if any(map(_is_blank, row))).items():
        node, shape = pyoxigraph.BlankNode(), pyoxigraph.Literal(f"{times} {_shape(row)}")
        dataset.add(pyoxigraph.Quad(node, pyoxigraph.NamedNode("urn:row"), shape))
        for column, term in enumerate(row):
            if _is_blank(term):
                blank = blanks.setdefault(term, pyoxigraph.BlankNode())
                dataset.add(pyoxigraph.Quad(node, pyoxigraph.NamedNode(f"urn:{column}"), blank))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.RDFC_1_0)
    return set(dataset)
