"""Expected axioms, written in functional syntax."""

from reasoner import owl
from reasoner.errors import InputError
from reasoner.syntax import functional

HOME = "http://example.org/home#"
_OBO = """Prefix(obo:=<http://purl.obolibrary.org/obo/>)
Prefix(oio:=<http://www.geneontology.org/formats/oboInOwl#>)
Prefix(var:=<urn:swrl:var#>) Prefix(swrlb:=<http://www.w3.org/2003/11/swrlb#>)"""


def ontology(axioms, home=HOME):
    return functional.read(f"Prefix(:=<{home}>) {_OBO} Ontology({axioms})")


def axioms(text, home=HOME):
    return set(ontology(text, home))


def stated(read):
    """All but the declarations."""
    return {axiom for axiom in read if not isinstance(axiom, owl.Declaration)}


def logical(read):
    return set(filter(owl.is_logical, read))


def refusal(read, text):
    """The line, the column and the reason."""
    try:
        read(text, "the file")
    except InputError as error:
        assert error.source == "the file"
        return error.line, error.column, error.reason
    raise AssertionError(f"accepted {text!r}")
