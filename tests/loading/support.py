"""Small documents, and what they should say."""

from reasoner import owl
from reasoner.owl.vocabulary import STANDARD_PREFIXES, SWRL, SWRLB
from reasoner.syntax import functional
from reasoner.syntax.documents import parse_document
from reasoner.syntax.loading import to_ontology

E = "http://example.org/e#"
BASE = "http://example.org/folder/document"
PREFIXES = {
    "": E,
    "other": "http://example.org/other#",
    "swrl": SWRL,
    "swrlb": SWRLB,
    "eremite": "urn:eremite:",
    **STANDARD_PREFIXES,
}
TURTLE = "".join(f"@prefix {prefix}: <{iri}> . " for prefix, iri in PREFIXES.items()) + "\n"
NAMESPACES = " ".join(f'xmlns{":" * bool(p)}{p}="{iri}"' for p, iri in PREFIXES.items())


def rdfxml(body, prolog=""):
    return f"{prolog}<rdf:RDF {NAMESPACES}>\n{body}\n</rdf:RDF>"


def parse(content, name="document", **options):
    return parse_document(content, name, BASE, **options)


def read(content, name="document"):
    return to_ontology([parse(content, name)])


def axioms(text):
    """The set of the axioms in functional syntax."""
    prefixes = "".join(f"Prefix({prefix}:=<{iri}>)" for prefix, iri in PREFIXES.items())
    return set(functional.read(f"{prefixes} Ontology({text})"))


def logical(ontology):
    return {axiom for axiom in ontology if owl.is_logical(axiom)}


def reasons(ontology):
    return [omission.reason for omission in ontology.omissions]


def isomorphic(first, second):
    """Whether two collections of quads differ only in the labels of blank nodes."""
    return _canonical(first) == _canonical(second)


def _canonical(quads):
    import pyoxigraph as ox

    def node(term):
        if term is None:
            return ox.DefaultGraph()
        if isinstance(term, str) and term.startswith("_:"):
            return ox.BlankNode("b" + term.encode().hex())
        return ox.NamedNode("urn:x:" + repr(term).encode().hex())

    dataset = ox.Dataset(ox.Quad(*map(node, quad)) for quad in quads)
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)
