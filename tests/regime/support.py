"""Small knowledge bases from Turtle, and answers in a form that is short to write."""

from entailment import KnowledgeBase
from entailment.sparql import Solutions
from reasoner.owl.vocabulary import STANDARD_PREFIXES
from reasoner.syntax.documents import parse_document

PREFIXES = {
    "": "http://example.org/",
    "sesame": "http://www.openrdf.org/schema/sesame#",
    "swrl": "http://www.w3.org/2003/11/swrl#",
    **STANDARD_PREFIXES,
}
PROLOGUE = "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())


def knowledge(text, **settings):
    """The text is TriG, and so may be Turtle."""
    document = parse_document(PROLOGUE + text, "test.ttl", "http://example.org/", "trig")
    return KnowledgeBase.from_documents([document], **settings)


def short(term):
    """A name without `:`, a literal as its lexical form, a blank node as `_`."""
    if not isinstance(term, str):
        return "-" if term is None else term.lexical
    if term.startswith("_:"):
        return "_"
    prefix = next(prefix for prefix, iri in PREFIXES.items() if term.startswith(iri))
    return f"{prefix}:{term.removeprefix(PREFIXES[prefix])}".removeprefix(":")


def lines(rows):
    return sorted(" ".join(map(short, row)) for row in rows)


def answers(kb, query, entailment="owl", **settings):
    """The sorted rows of a query, or of a bare pattern with its variables in order."""
    if not query.startswith(("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")):
        query = f"SELECT * {{ {query} }}"
    result = kb.snapshot.evaluate(query, entailment, **settings)
    if isinstance(result, bool):
        return result
    return lines(result.rows if isinstance(result, Solutions) else result.triples)


def rows(text):
    """Rows written with commas between them."""
    return sorted(row.strip() for row in text.split(",") if row.strip())


def some(property, filler):
    return f"[ a owl:Restriction ; owl:onProperty {property} ; owl:someValuesFrom {filler} ]"
