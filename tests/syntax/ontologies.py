"""Hypothesis strategies for ontologies with every construct, awkward names and awkward texts."""

from hypothesis import strategies as st

from reasoner import owl
from reasoner.owl.vocabulary import RDF, RDFS, SWRLB, XSD
from tests.syntax.shorthand import HOME

PREFIXES = {"": HOME, "other": "http://example.org/other/"}


def _entities(kind, *names):
    """No name is of two kinds, unless OWL 2 DL allows it. Many are keywords somewhere."""
    return st.sampled_from([kind(name if ":" in name else HOME + name) for name in names])


classes = _entities(
    owl.Class, "A", "B", "some", "Class", "Self", "1", "true", "Größe", "a.b", "Not", "integer",
    "http://example.org/other/A", "urn:x:y", "http://example.org/?a=1&b='2'", owl.OWL_THING.iri,
)  # fmt: skip
object_names = _entities(owl.ObjectProperty, "r", "s", "o", "inverse", "SubClassOf", "部分", "type")
data_properties = _entities(owl.DataProperty, "p", "q", "value", "length", "Range")
annotation_properties = _entities(owl.AnnotationProperty, "note", "Annotations", RDFS + "label")
datatypes = _entities(owl.Datatype, "small", XSD + "integer", XSD + "string", RDFS + "Literal")
named = _entities(owl.NamedIndividual, "a", "b", "A", "1.5", "and", "http://example.org/x(y)")
ANONYMOUS = [owl.AnonymousIndividual(label) for label in ("_:b1", "_:é/2")]
anonymous = st.sampled_from(ANONYMOUS)
individuals = st.one_of(named, named, anonymous)
object_properties = object_names | object_names.map(owl.ObjectInverseOf)
iris = st.one_of(classes, named, object_names).map(lambda entity: entity.iri)

texts = st.text(st.sampled_from("a \"'\\\n\r\t<>&#@^(),é\U0001f600\u2028\x85]"), max_size=6)
literals = st.one_of(
    st.builds(owl.Literal, texts),
    st.builds(owl.Literal, texts, language=st.sampled_from(["en", "de-ch"])),
    st.builds(owl.Literal, texts, st.sampled_from([HOME + "small", RDF + "XMLLiteral"])),
    st.builds(
        owl.Literal,
        st.sampled_from(["0", "-1", "+01", "1.50", "1e3", ".5", "true", "INF", "", "1f"]),
        st.sampled_from([XSD + t for t in ("integer", "decimal", "float", "double", "boolean")]),
    ),
)


def _several(elements, least=2):
    return st.lists(elements, min_size=least, max_size=3, unique=True)


def _any(kinds, *arguments):
    return st.builds(lambda kind, *rest: kind(*rest), st.sampled_from(kinds), *arguments)


def _whole(strategy):
    """Counts as one choice among others, and keeps Hypothesis from spelling out its parts."""
    return st.composite(lambda draw: draw(strategy))()


def _kinds(base):
    return sorted(base.__subclasses__(), key=lambda kind: kind.__name__)


numbers = st.sampled_from([0, 1, 2, 10**20])
facets = st.sampled_from([XSD + "minInclusive", XSD + "maxExclusive", XSD + "pattern"])
data_ranges = st.recursive(
    st.one_of(
        datatypes,
        st.builds(owl.DataOneOf, _several(literals, 1)),
        st.builds(
            owl.DatatypeRestriction,
            datatypes,
            _several(st.builds(owl.FacetRestriction, facets, literals), 1),
        ),
    ),
    lambda inner: (
        st.builds(owl.DataComplementOf, inner) | _any(_kinds(owl.BooleanRange), _several(inner))
    ),
    max_leaves=3,
)
expressions = st.recursive(
    classes
    | _whole(
        st.one_of(
            st.builds(owl.ObjectOneOf, _several(individuals, 1)),
            st.builds(owl.ObjectHasValue, object_properties, individuals),
            st.builds(owl.ObjectHasSelf, object_properties),
            st.builds(owl.DataHasValue, data_properties, literals),
            _any(_kinds(owl.DataQuantifier), data_properties, data_ranges),
            _any(_kinds(owl.DataCardinality), numbers, data_properties, data_ranges),
        )
    ),
    lambda inner: st.one_of(
        st.builds(owl.ObjectComplementOf, inner),
        _any(_kinds(owl.BooleanExpression), _several(inner)),
        _any(_kinds(owl.ObjectQuantifier), object_properties, inner),
        _any(_kinds(owl.ObjectCardinality), numbers, object_properties, inner),
    ),
    max_leaves=4,
)
expressions = _whole(expressions)

variables = st.sampled_from([owl.Variable("urn:swrl:var#x"), owl.Variable("urn:swrl:var#y")])
_things, _values = variables | named, st.just(owl.Variable("urn:swrl:var#v")) | literals
atoms = st.one_of(
    st.builds(owl.ClassAtom, expressions, _things),
    st.builds(owl.DataRangeAtom, data_ranges, _values),
    st.builds(owl.ObjectPropertyAtom, object_properties, _things, _things),
    st.builds(owl.DataPropertyAtom, data_properties, _things, _values),
    st.builds(owl.BuiltInAtom, st.just(SWRLB + "add"), st.lists(_values, min_size=1, max_size=3)),
    _any(_kinds(owl.IndividualPairAtom), _things, _things),
)

annotation_values = st.one_of(literals, iris, anonymous)
annotations = st.recursive(
    st.just(()),
    lambda inner: st.lists(
        st.builds(owl.Annotation, annotation_properties, annotation_values, inner),
        max_size=2,
        unique_by=lambda annotation: (annotation.property, annotation.value),
    ).map(tuple),
    max_leaves=3,
)

entities = st.one_of(
    classes, object_names, data_properties, annotation_properties, datatypes, named
)
chains = st.builds(owl.ObjectPropertyChain, st.lists(object_properties, min_size=2, max_size=3))
logical_axioms = st.one_of(
    st.builds(owl.SubClassOf, expressions, expressions),
    _any(_kinds(owl.ClassSetAxiom), _several(expressions)),
    st.builds(owl.DisjointUnion, classes, _several(expressions)),
    st.builds(
        owl.HasKey, expressions, _several(object_properties, 1), _several(data_properties, 0)
    ),
    st.builds(owl.DatatypeDefinition, st.just(owl.Datatype(HOME + "small")), data_ranges),
    st.builds(owl.SubObjectPropertyOf, object_properties | chains, object_properties),
    _any(_kinds(owl.ObjectPropertySetAxiom), _several(object_properties)),
    st.builds(owl.InverseObjectProperties, object_properties, object_properties),
    _any([owl.ObjectPropertyDomain, owl.ObjectPropertyRange], object_properties, expressions),
    _any(_kinds(owl.ObjectPropertyCharacteristic), object_properties),
    st.builds(owl.SubDataPropertyOf, data_properties, data_properties),
    _any(_kinds(owl.DataPropertySetAxiom), _several(data_properties)),
    st.builds(owl.DataPropertyDomain, data_properties, expressions),
    st.builds(owl.DataPropertyRange, data_properties, data_ranges),
    st.builds(owl.FunctionalDataProperty, data_properties),
    _any(_kinds(owl.IndividualSetAxiom), _several(individuals)),
    st.builds(owl.ClassAssertion, expressions, individuals),
    _any(_kinds(owl.ObjectPairAssertion), object_properties, individuals, individuals),
    _any(_kinds(owl.DataPairAssertion), data_properties, individuals, literals),
    st.builds(owl.DLSafeRule, _several(atoms, 1), _several(atoms, 0)),
)
_other_axioms = st.one_of(
    st.builds(owl.Declaration, entities),
    st.builds(owl.AnnotationAssertion, annotation_properties, iris | anonymous, annotation_values),
    st.builds(owl.SubAnnotationPropertyOf, annotation_properties, annotation_properties),
    _any([owl.AnnotationPropertyDomain, owl.AnnotationPropertyRange], annotation_properties, iris),
)
axioms = st.builds(owl.Axiom.with_annotations, logical_axioms | _other_axioms, annotations)


@st.composite
def ontologies(draw):
    """No two axioms differ only in their annotations, and all that is annotated is declared."""
    chosen = draw(st.lists(axioms, min_size=1, max_size=6, unique_by=owl.Axiom.with_annotations))
    for axiom in list(chosen):
        if isinstance(axiom, owl.AnnotationAssertion) and isinstance(axiom.subject, str):
            chosen.append(owl.Declaration(owl.NamedIndividual(axiom.subject)))
    iri = draw(st.sampled_from([None, HOME[:-1]]))
    return owl.Ontology(
        chosen,
        iri=iri,
        version_iri=iri and draw(st.sampled_from([None, iri + "/2"])),
        imports=draw(st.sampled_from([(), ("http://example.org/imported",)])),
        annotations=draw(annotations),
        prefixes=draw(st.sampled_from([{}, PREFIXES])),
    )
