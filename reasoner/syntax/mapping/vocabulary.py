"""The reserved names that the mapping reads and writes."""
# Compiled by mypyc.

from typing import Final

from reasoner.owl.vocabulary import OWL, RDF, RDFS, SWRL, XSD

EREMITE: Final = "urn:eremite:"

TYPE: Final = RDF + "type"
FIRST: Final = RDF + "first"
REST: Final = RDF + "rest"
NIL: Final = RDF + "nil"
LIST: Final = RDF + "List"
PROPERTY: Final = RDF + "Property"

RDFS_CLASS: Final = RDFS + "Class"
DATATYPE: Final = RDFS + "Datatype"
RESOURCE: Final = RDFS + "Resource"
SUB_CLASS_OF: Final = RDFS + "subClassOf"
SUB_PROPERTY_OF: Final = RDFS + "subPropertyOf"
DOMAIN: Final = RDFS + "domain"
RANGE: Final = RDFS + "range"

BOOLEAN: Final = XSD + "boolean"
INTEGER: Final = XSD + "integer"
ANY_URI: Final = XSD + "anyURI"
NON_NEGATIVE_INTEGER: Final = XSD + "nonNegativeInteger"

ONTOLOGY: Final = OWL + "Ontology"
IMPORTS: Final = OWL + "imports"
VERSION_IRI: Final = OWL + "versionIRI"
CLASS: Final = OWL + "Class"
OBJECT_PROPERTY: Final = OWL + "ObjectProperty"
DATATYPE_PROPERTY: Final = OWL + "DatatypeProperty"
ANNOTATION_PROPERTY: Final = OWL + "AnnotationProperty"
NAMED_INDIVIDUAL: Final = OWL + "NamedIndividual"
ONTOLOGY_PROPERTY: Final = OWL + "OntologyProperty"
DATA_RANGE: Final = OWL + "DataRange"
DEPRECATED_CLASS: Final = OWL + "DeprecatedClass"
DEPRECATED_PROPERTY: Final = OWL + "DeprecatedProperty"
DEPRECATED: Final = OWL + "deprecated"

INTERSECTION_OF: Final = OWL + "intersectionOf"
UNION_OF: Final = OWL + "unionOf"
COMPLEMENT_OF: Final = OWL + "complementOf"
ONE_OF: Final = OWL + "oneOf"
DATATYPE_COMPLEMENT_OF: Final = OWL + "datatypeComplementOf"
ON_DATATYPE: Final = OWL + "onDatatype"
WITH_RESTRICTIONS: Final = OWL + "withRestrictions"
RESTRICTION: Final = OWL + "Restriction"
ON_PROPERTY: Final = OWL + "onProperty"
ON_PROPERTIES: Final = OWL + "onProperties"
ON_CLASS: Final = OWL + "onClass"
ON_DATA_RANGE: Final = OWL + "onDataRange"
SOME_VALUES_FROM: Final = OWL + "someValuesFrom"
ALL_VALUES_FROM: Final = OWL + "allValuesFrom"
HAS_VALUE: Final = OWL + "hasValue"
HAS_SELF: Final = OWL + "hasSelf"
MIN_CARDINALITY: Final = OWL + "minCardinality"
MAX_CARDINALITY: Final = OWL + "maxCardinality"
CARDINALITY: Final = OWL + "cardinality"
MIN_QUALIFIED_CARDINALITY: Final = OWL + "minQualifiedCardinality"
MAX_QUALIFIED_CARDINALITY: Final = OWL + "maxQualifiedCardinality"
QUALIFIED_CARDINALITY: Final = OWL + "qualifiedCardinality"

EQUIVALENT_CLASS: Final = OWL + "equivalentClass"
DISJOINT_WITH: Final = OWL + "disjointWith"
DISJOINT_UNION_OF: Final = OWL + "disjointUnionOf"
HAS_KEY: Final = OWL + "hasKey"
EQUIVALENT_PROPERTY: Final = OWL + "equivalentProperty"
PROPERTY_DISJOINT_WITH: Final = OWL + "propertyDisjointWith"
INVERSE_OF: Final = OWL + "inverseOf"
PROPERTY_CHAIN_AXIOM: Final = OWL + "propertyChainAxiom"
FUNCTIONAL_PROPERTY: Final = OWL + "FunctionalProperty"
INVERSE_FUNCTIONAL_PROPERTY: Final = OWL + "InverseFunctionalProperty"
REFLEXIVE_PROPERTY: Final = OWL + "ReflexiveProperty"
IRREFLEXIVE_PROPERTY: Final = OWL + "IrreflexiveProperty"
SYMMETRIC_PROPERTY: Final = OWL + "SymmetricProperty"
ASYMMETRIC_PROPERTY: Final = OWL + "AsymmetricProperty"
TRANSITIVE_PROPERTY: Final = OWL + "TransitiveProperty"
SAME_AS: Final = OWL + "sameAs"
DIFFERENT_FROM: Final = OWL + "differentFrom"
ALL_DISJOINT_CLASSES: Final = OWL + "AllDisjointClasses"
ALL_DISJOINT_PROPERTIES: Final = OWL + "AllDisjointProperties"
ALL_DIFFERENT: Final = OWL + "AllDifferent"
MEMBERS: Final = OWL + "members"
DISTINCT_MEMBERS: Final = OWL + "distinctMembers"
NEGATIVE_PROPERTY_ASSERTION: Final = OWL + "NegativePropertyAssertion"
SOURCE_INDIVIDUAL: Final = OWL + "sourceIndividual"
ASSERTION_PROPERTY: Final = OWL + "assertionProperty"
TARGET_INDIVIDUAL: Final = OWL + "targetIndividual"
TARGET_VALUE: Final = OWL + "targetValue"

AXIOM: Final = OWL + "Axiom"
ANNOTATION: Final = OWL + "Annotation"
ANNOTATED_SOURCE: Final = OWL + "annotatedSource"
ANNOTATED_PROPERTY: Final = OWL + "annotatedProperty"
ANNOTATED_TARGET: Final = OWL + "annotatedTarget"

IMP: Final = SWRL + "Imp"
SWRL_VARIABLE: Final = SWRL + "Variable"
SWRL_BUILTIN: Final = SWRL + "Builtin"
ATOM_LIST: Final = SWRL + "AtomList"
CLASS_ATOM: Final = SWRL + "ClassAtom"
DATA_RANGE_ATOM: Final = SWRL + "DataRangeAtom"
INDIVIDUAL_PROPERTY_ATOM: Final = SWRL + "IndividualPropertyAtom"
DATAVALUED_PROPERTY_ATOM: Final = SWRL + "DatavaluedPropertyAtom"
BUILTIN_ATOM: Final = SWRL + "BuiltinAtom"
SAME_INDIVIDUAL_ATOM: Final = SWRL + "SameIndividualAtom"
DIFFERENT_INDIVIDUALS_ATOM: Final = SWRL + "DifferentIndividualsAtom"
BODY: Final = SWRL + "body"
HEAD: Final = SWRL + "head"
CLASS_PREDICATE: Final = SWRL + "classPredicate"
PROPERTY_PREDICATE: Final = SWRL + "propertyPredicate"
ATOM_RANGE: Final = SWRL + "dataRange"
ATOM_BUILTIN: Final = SWRL + "builtin"
ARGUMENT1: Final = SWRL + "argument1"
ARGUMENT2: Final = SWRL + "argument2"
ARGUMENTS: Final = SWRL + "arguments"

DESCRIPTION_GRAPH: Final = EREMITE + "DescriptionGraph"
VERTICES: Final = EREMITE + "vertices"
EDGES: Final = EREMITE + "edges"
MAIN_CLASSES: Final = EREMITE + "mainClasses"

FACETS: Final = frozenset(
    [XSD + bound + end for bound in ("min", "max") for end in ("Inclusive", "Exclusive", "Length")]
    + [XSD + "length", XSD + "pattern", XSD + "totalDigits", XSD + "fractionDigits"]
    + [XSD + "whiteSpace", XSD + "explicitTimezone", RDF + "langRange"]
)
MIN_CARDINALITIES: Final = frozenset([MIN_CARDINALITY, MIN_QUALIFIED_CARDINALITY])
MAX_CARDINALITIES: Final = frozenset([MAX_CARDINALITY, MAX_QUALIFIED_CARDINALITY])
CARDINALITIES: Final = MIN_CARDINALITIES | MAX_CARDINALITIES | {CARDINALITY, QUALIFIED_CARDINALITY}
RESTRICTIONS: Final = CARDINALITIES | {SOME_VALUES_FROM, ALL_VALUES_FROM, HAS_VALUE, HAS_SELF}
CONSTRUCTORS: Final = RESTRICTIONS | {
    INTERSECTION_OF, UNION_OF, COMPLEMENT_OF, ONE_OF, DATATYPE_COMPLEMENT_OF, WITH_RESTRICTIONS
}  # fmt: skip
"""The predicates that say which class expression or data range their subject is."""

FILLERS: Final = frozenset([SOME_VALUES_FROM, ALL_VALUES_FROM, ON_CLASS, ON_DATA_RANGE])
OPERANDS: Final = FACETS | {
    FIRST, REST, ON_PROPERTY, ON_PROPERTIES, ON_CLASS, ON_DATA_RANGE, ON_DATATYPE,
    MEMBERS, DISTINCT_MEMBERS, SOURCE_INDIVIDUAL, ASSERTION_PROPERTY, TARGET_INDIVIDUAL,
    TARGET_VALUE, ANNOTATED_SOURCE, ANNOTATED_PROPERTY, ANNOTATED_TARGET,
    BODY, HEAD, CLASS_PREDICATE, PROPERTY_PREDICATE, ATOM_RANGE, ATOM_BUILTIN,
    ARGUMENT1, ARGUMENT2, ARGUMENTS, VERTICES, EDGES, MAIN_CLASSES,
}  # fmt: skip
"""The predicates that never state anything alone."""

ATOMS: Final = frozenset([
    CLASS_ATOM, DATA_RANGE_ATOM, INDIVIDUAL_PROPERTY_ATOM, DATAVALUED_PROPERTY_ATOM,
    BUILTIN_ATOM, SAME_INDIVIDUAL_ATOM, DIFFERENT_INDIVIDUALS_ATOM,
])  # fmt: skip
PART_TYPES: Final = ATOMS | {
    RESTRICTION, LIST, ATOM_LIST, SWRL_VARIABLE, SWRL_BUILTIN, AXIOM, ANNOTATION
}  # fmt: skip
"""The types of nodes that are parts of axioms."""

AXIOM_TYPES: Final = frozenset([
    ALL_DISJOINT_CLASSES, ALL_DISJOINT_PROPERTIES, ALL_DIFFERENT, NEGATIVE_PROPERTY_ASSERTION, IMP
])  # fmt: skip
"""The types of nodes that stand for axioms."""

OBJECT_CHARACTERISTICS: Final = frozenset([
    INVERSE_FUNCTIONAL_PROPERTY, REFLEXIVE_PROPERTY, IRREFLEXIVE_PROPERTY,
    SYMMETRIC_PROPERTY, ASYMMETRIC_PROPERTY, TRANSITIVE_PROPERTY,
])  # fmt: skip

BETWEEN_PROPERTIES: Final = frozenset(
    [SUB_PROPERTY_OF, EQUIVALENT_PROPERTY, PROPERTY_DISJOINT_WITH]
)
AXIOM_PREDICATES: Final = frozenset([
    SUB_CLASS_OF, EQUIVALENT_CLASS, DISJOINT_WITH, DISJOINT_UNION_OF, HAS_KEY, SUB_PROPERTY_OF,
    EQUIVALENT_PROPERTY, PROPERTY_DISJOINT_WITH, INVERSE_OF, PROPERTY_CHAIN_AXIOM, DOMAIN, RANGE,
    SAME_AS, DIFFERENT_FROM, IMPORTS, VERSION_IRI,
])  # fmt: skip
RESERVED_PREDICATES: Final = AXIOM_PREDICATES | CONSTRUCTORS | OPERANDS | {TYPE}
