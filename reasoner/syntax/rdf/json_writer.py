"""JSON-LD in its expanded, flattened form, which needs no context."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import TextIO

from reasoner.budget import current_budget
from reasoner.owl.terms import Quad, Term
from reasoner.owl.vocabulary import RDF, XSD_STRING
from reasoner.syntax.rdf.spelling import Description, grouped
from reasoner.syntax.structure.spelling import node_label


def write(quads: Iterable[Quad], stream: TextIO, syntax: str, _: Mapping[str, str]) -> None:
    """Write an array with one node on each line."""
    nodes: list[str] = []
    for name, subjects in grouped(quads, syntax).items():
        inner = [_node(subject, description) for subject, description in subjects.items()]
        if name is not None:
            members = ",\n".join(inner)
            inner = [f'{{"@id": {json.dumps(_id(name))}, "@graph": [\n{members}\n]}}']
        nodes += inner
    stream.write("[")
    for position, node in enumerate(nodes):
        stream.write((",\n" if position else "\n") + node)
    stream.write("\n]\n")


def _node(subject: str, description: Description) -> str:
    current_budget().check()
    node: dict[str, object] = {"@id": _id(subject)}
    for predicate, values in description.items():
        if predicate == RDF + "type" and all(isinstance(value, str) for value in values):
            node["@type"] = [_id(str(value)) for value in values]
        else:
            node[predicate] = [_value(value) for value in values]
    return json.dumps(node, ensure_ascii=False)


def _id(node: str) -> str:
    return node_label(node) if node.startswith("_:") else node


def _value(term: Term) -> dict[str, str]:
    if isinstance(term, str):
        return {"@id": _id(term)}
    if term.language:
        return {"@value": term.lexical, "@language": term.language}
    if term.datatype == XSD_STRING:
        return {"@value": term.lexical}
    return {"@value": term.lexical, "@type": term.datatype}
