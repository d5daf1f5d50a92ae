"""The arguments of every construct, in the order of both the functional syntax and OWL/XML.

https://www.w3.org/TR/owl2-syntax/#Appendix:_Complete_Grammar_.28Normative.29
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from reasoner import owl
from reasoner.errors import InputError, UnsupportedError
from reasoner.owl.annotated import Annotations
from reasoner.syntax.structure.builder import ANNOTATION, Form, Slot, Sort

(
    CLASS,
    CLASS_EXPRESSION,
    DATATYPE,
    DATA_RANGE,
    OBJECT_PROPERTY,
    INVERSE,
    CHAIN,
    DATA_PROPERTY,
    ANNOTATION_PROPERTY,
    NAMED_INDIVIDUAL,
    ANONYMOUS,
    LITERAL,
    IRI,
    INTEGER,
    ENTITY,
    AXIOM,
    IMPORT,
    VARIABLE,
    ATOM,
    BODY,
    HEAD,
    OBJECT_KEYS,
    DATA_KEYS,
    NODES,
    NODE,
    EDGES,
    EDGE,
    MAIN_CLASSES,
    FACET,
) = (2 << bit for bit in range(29))

_OPE = OBJECT_PROPERTY | INVERSE
_INDIVIDUAL = NAMED_INDIVIDUAL | ANONYMOUS

SORTS = {
    "C": Sort("a class", CLASS, owl.Class),
    "CE": Sort("a class expression", CLASS | CLASS_EXPRESSION, owl.Class),
    "DT": Sort("a datatype", DATATYPE, owl.Datatype),
    "DR": Sort("a data range", DATATYPE | DATA_RANGE, owl.Datatype),
    "OP": Sort("an object property", OBJECT_PROPERTY, owl.ObjectProperty),
    "OPE": Sort("an object property expression", _OPE, owl.ObjectProperty),
    "sub": Sort("an object property expression or a chain", _OPE | CHAIN, owl.ObjectProperty),
    "DP": Sort("a data property", DATA_PROPERTY, owl.DataProperty),
    "AP": Sort("an annotation property", ANNOTATION_PROPERTY, owl.AnnotationProperty),
    "named": Sort("a named individual", NAMED_INDIVIDUAL, owl.NamedIndividual),
    "a": Sort("an individual", _INDIVIDUAL, owl.NamedIndividual),
    "lt": Sort("a literal", LITERAL),
    "n": Sort("a non-negative integer", INTEGER),
    "IRI": Sort("an IRI", IRI, str),
    "facet": Sort("a facet", IRI, str),
    "subject": Sort("an IRI or an anonymous individual", IRI | ANONYMOUS, str),
    "value": Sort("a literal, an IRI or an anonymous individual", LITERAL | IRI | ANONYMOUS, str),
    "entity": Sort("an entity such as Class(...)", ENTITY),
    "item": Sort("an axiom", AXIOM | IMPORT | ANNOTATION),
    "opes": Sort("a list of object properties in parentheses", OBJECT_KEYS),
    "dps": Sort("a list of data properties in parentheses", DATA_KEYS),
    "key": Sort("an object property expression or a data property", _OPE | DATA_PROPERTY),
    "restriction": Sort("FacetRestriction", FACET),
    "x": Sort("a variable or an individual", VARIABLE | _INDIVIDUAL, owl.NamedIndividual),
    "v": Sort("a variable or a literal", VARIABLE | LITERAL),
    "atom": Sort("an atom", ATOM),
    "body": Sort("Body", BODY),
    "head": Sort("Head", HEAD),
    "nodes": Sort("Nodes", NODES),
    "node": Sort("NodeAssertion", NODE),
    "edges": Sort("Edges", EDGES),
    "edge": Sort("EdgeAssertion", EDGE),
    "main": Sort("MainClasses", MAIN_CLASSES),
    "vertex": Sort("the number or IRI of a node", INTEGER | IRI, str),
    "nothing": Sort("", 0),
}
_NO_MORE = Slot(SORTS["nothing"], True)

FORMS: dict[str, Form] = {}


def _number_sorts() -> None:
    kinds = list(dict.fromkeys(sort.named for sort in SORTS.values()))
    for sort in SORTS.values():
        sort.index = kinds.index(sort.named)


def _slots(signature: str) -> tuple[Slot, int]:
    """The automaton for a signature whose last sort may end in ?, * or +, and where lists begin."""
    names = signature.split()
    slot, listed = _NO_MORE, -1
    if (mark := signature[-1]) in "?*+":
        name = names.pop()[:-1]
        slot = Slot(SORTS[name], True)
        if mark == "?":
            slot.next = _NO_MORE
        else:
            listed = len(names)
        if mark == "+":
            names.append(name)
    for name in reversed(names):
        later, slot = slot, Slot(SORTS[name], False)
        slot.next = later
    return slot, listed


def form(keyword: str, category: int, signature: str, make: Callable[..., object]) -> Form:
    """The form whose arguments are of the `SORTS` in the signature."""
    return Form(keyword, category, make, *_slots(signature), category in (AXIOM, ANNOTATION))


def _define(category: int, signature: str, *kinds: type, **makers: Callable[..., object]) -> None:
    for kind in kinds:
        makers[kind.__name__] = kind
    for keyword, make in makers.items():
        FORMS[keyword] = form(keyword, category, signature, make)


def _same(argument: object) -> object:
    return argument


def _together(*arguments: object) -> object:
    return arguments


def _restriction(datatype: owl.Datatype, pairs: list[Any]) -> owl.DatatypeRestriction:
    return owl.DatatypeRestriction(datatype, map(owl.FacetRestriction, pairs[::2], pairs[1::2]))


def _restriction_form() -> Form:
    first = _slots("DT facet lt")[0]
    value, again = first.next.next, Slot(SORTS["facet"], True)
    value.next, again.next = again, value
    return Form("DatatypeRestriction", DATA_RANGE, _restriction, first, 1)


def _graph(
    iri: str,
    nodes: list[tuple[owl.Class, object]],
    edges: list[tuple[owl.ObjectProperty, object, object]],
    main_classes: list[owl.Class],
    annotations: Annotations = (),
) -> owl.DescriptionGraph:
    numbers = {node: number for number, (_, node) in enumerate(nodes)}
    if len(numbers) < len(nodes):
        raise UnsupportedError(f"a node of the graph <{iri}> has two NodeAssertions; give it one")
    try:
        numbered = [(property, numbers[start], numbers[end]) for property, start, end in edges]
    except KeyError as node:
        raise InputError(f"the node {node} of the graph <{iri}> needs a NodeAssertion") from None
    vertices = [label for label, _ in nodes]
    return owl.DescriptionGraph(iri, vertices, numbered, main_classes, annotations)


_number_sorts()
ONTOLOGY = form("Ontology", 0, "item*", _same)
KEY_LISTS = form("", OBJECT_KEYS, "OPE*", _same), form("", DATA_KEYS, "DP*", _same)

_define(IMPORT, "IRI", Import=_same)
_define(ANNOTATION, "AP value", owl.Annotation)
_define(ENTITY, "C", Class=_same)
_define(ENTITY, "DT", Datatype=_same)
_define(ENTITY, "OP", ObjectProperty=_same)
_define(ENTITY, "DP", DataProperty=_same)
_define(ENTITY, "AP", AnnotationProperty=_same)
_define(ENTITY, "named", NamedIndividual=_same)
_define(INVERSE, "OP", owl.ObjectInverseOf)
_define(CHAIN, "OPE+", owl.ObjectPropertyChain)

# Where the specification asks for two operands, published files also have one.
_define(DATA_RANGE, "DR+", owl.DataIntersectionOf, owl.DataUnionOf)
_define(DATA_RANGE, "DR", owl.DataComplementOf)
_define(DATA_RANGE, "lt*", owl.DataOneOf)
FORMS["DatatypeRestriction"] = _restriction_form()

_define(CLASS_EXPRESSION, "CE+", owl.ObjectIntersectionOf, owl.ObjectUnionOf)
_define(CLASS_EXPRESSION, "CE", owl.ObjectComplementOf)
_define(CLASS_EXPRESSION, "a*", owl.ObjectOneOf)
_define(CLASS_EXPRESSION, "OPE CE", owl.ObjectSomeValuesFrom, owl.ObjectAllValuesFrom)
_define(CLASS_EXPRESSION, "OPE a", owl.ObjectHasValue)
_define(CLASS_EXPRESSION, "OPE", owl.ObjectHasSelf)
_define(CLASS_EXPRESSION, "n OPE CE?", owl.ObjectMinCardinality, owl.ObjectMaxCardinality)
_define(CLASS_EXPRESSION, "n OPE CE?", owl.ObjectExactCardinality)
_define(CLASS_EXPRESSION, "DP DR", owl.DataSomeValuesFrom, owl.DataAllValuesFrom)
_define(CLASS_EXPRESSION, "DP lt", owl.DataHasValue)
_define(CLASS_EXPRESSION, "n DP DR?", owl.DataMinCardinality, owl.DataMaxCardinality)
_define(CLASS_EXPRESSION, "n DP DR?", owl.DataExactCardinality)

_define(AXIOM, "entity", owl.Declaration)
_define(AXIOM, "CE CE", owl.SubClassOf)
_define(AXIOM, "CE+", owl.EquivalentClasses, owl.DisjointClasses)
_define(AXIOM, "C CE+", owl.DisjointUnion)
_define(AXIOM, "sub OPE", owl.SubObjectPropertyOf)
_define(AXIOM, "OPE+", owl.EquivalentObjectProperties, owl.DisjointObjectProperties)
_define(AXIOM, "OPE OPE", owl.InverseObjectProperties)
_define(AXIOM, "OPE CE", owl.ObjectPropertyDomain, owl.ObjectPropertyRange)
_define(AXIOM, "OPE", owl.FunctionalObjectProperty, owl.InverseFunctionalObjectProperty)
_define(AXIOM, "OPE", owl.ReflexiveObjectProperty, owl.IrreflexiveObjectProperty)
_define(AXIOM, "OPE", owl.SymmetricObjectProperty, owl.AsymmetricObjectProperty)
_define(AXIOM, "OPE", owl.TransitiveObjectProperty)
_define(AXIOM, "DP DP", owl.SubDataPropertyOf)
_define(AXIOM, "DP+", owl.EquivalentDataProperties, owl.DisjointDataProperties)
_define(AXIOM, "DP CE", owl.DataPropertyDomain)
_define(AXIOM, "DP DR", owl.DataPropertyRange)
_define(AXIOM, "DP", owl.FunctionalDataProperty)
_define(AXIOM, "DT DR", owl.DatatypeDefinition)
_define(AXIOM, "CE opes dps", owl.HasKey)
_define(AXIOM, "a+", owl.SameIndividual, owl.DifferentIndividuals)
_define(AXIOM, "CE a", owl.ClassAssertion)
_define(AXIOM, "OPE a a", owl.ObjectPropertyAssertion, owl.NegativeObjectPropertyAssertion)
_define(AXIOM, "DP a lt", owl.DataPropertyAssertion, owl.NegativeDataPropertyAssertion)
_define(AXIOM, "AP subject value", owl.AnnotationAssertion)
_define(AXIOM, "AP AP", owl.SubAnnotationPropertyOf)
_define(AXIOM, "AP IRI", owl.AnnotationPropertyDomain, owl.AnnotationPropertyRange)

_define(AXIOM, "body head", owl.DLSafeRule)
_define(BODY, "atom*", Body=_same)
_define(HEAD, "atom*", Head=_same)
_define(VARIABLE, "IRI", owl.Variable)
_define(ATOM, "CE x", owl.ClassAtom)
_define(ATOM, "DR v", owl.DataRangeAtom)
_define(ATOM, "OPE x x", owl.ObjectPropertyAtom)
_define(ATOM, "DP x v", owl.DataPropertyAtom)
_define(ATOM, "IRI v*", owl.BuiltInAtom)
_define(ATOM, "x x", owl.SameIndividualAtom, owl.DifferentIndividualsAtom)

_define(AXIOM, "IRI nodes edges main", DescriptionGraph=_graph)
_define(NODES, "node+", Nodes=_same)
_define(NODE, "C vertex", NodeAssertion=_together)
_define(EDGES, "edge*", Edges=_same)
_define(EDGE, "OP vertex vertex", EdgeAssertion=_together)
_define(MAIN_CLASSES, "C*", MainClasses=_same)
