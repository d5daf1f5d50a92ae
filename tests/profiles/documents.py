"""Ontologies from a few axioms in functional syntax."""

from reasoner.owl import Declaration, Ontology, signature
from reasoner.syntax import functional

_PREFIXES = "Prefix(:=<urn:x:>) Prefix(swrlb:=<http://www.w3.org/2003/11/swrlb#>)"


def document(axioms):
    return f"{_PREFIXES}\nOntology(\n{axioms}\n)"


def undeclared(axioms):
    return functional.read(document(axioms))


def declared(axioms):
    ontology = undeclared(axioms)
    return Ontology([*ontology, *map(Declaration, signature(ontology))])
