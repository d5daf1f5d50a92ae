"""Each datatype, from axioms to answers."""

import pytest

from reasoner import Options, Reasoner
from reasoner.errors import InputError
from reasoner.owl import DataProperty
from tests.profiles.documents import undeclared


def restricted(datatype, **facets):
    names = {"ge": "minInclusive", "gt": "minExclusive", "le": "maxInclusive", "lt": "maxExclusive"}
    pairs = (f"xsd:{names.get(facet, facet)} {value}" for facet, value in facets.items())
    return f"DatatypeRestriction({datatype} {' '.join(pairs)})".replace("xsd:langR", "rdf:langR")


def between(datatype, low, high):
    return restricted(datatype, ge=f'"{low}"^^{datatype}', le=f'"{high}"^^{datatype}')


def number(value):
    return f'"{value}"^^xsd:integer'


def minus(first, second):
    return f"DataIntersectionOf({first} DataComplementOf({second}))"


def is_consistent(axioms):
    return Reasoner(undeclared(axioms)).is_consistent()


def entails(premise, conclusion):
    return Reasoner(undeclared(premise)).entails(undeclared(conclusion))


SIZES = {
    "xsd:boolean": 2,
    "xsd:byte": 256,
    between("xsd:integer", 1, 1000): 1000,
    "DataIntersectionOf(xsd:nonNegativeInteger xsd:nonPositiveInteger)": 1,
    between("xsd:decimal", "0.5", "0.50"): 1,
    minus(between("owl:rational", "1/3", "2/6"), "xsd:decimal"): 1,
    restricted("owl:real", gt=number(1), lt=number(1)): 0,
    between("xsd:float", "0", "1.4E-45"): 3,
    minus("xsd:double", between("xsd:double", "-INF", "INF")): 1,
    restricted("xsd:string", pattern='"[ab]{1,2}"'): 6,
    restricted("xsd:language", maxLength=number(1)): 52,
    minus("xsd:NCName", "xsd:token"): 0,
    restricted("rdf:PlainLiteral", langRange='"en"', langRange_='"de"').replace("e_", "e"): 0,
    minus("rdf:PlainLiteral", "DataUnionOf(xsd:string rdf:langString)"): 0,
    restricted("xsd:anyURI", pattern='"urn:[0-9]"'): 10,
    restricted("xsd:hexBinary", maxLength=number(1)): 257,
    restricted("xsd:base64Binary", length=number(0)): 1,
    'DataOneOf("<a/>"^^rdf:XMLLiteral "<a></a>"^^rdf:XMLLiteral "<a/>")': 2,
    between("xsd:dateTime", "2000-01-01T00:00:00", "2000-01-01T00:00:00"): 1,
    between("xsd:dateTimeStamp", "2000-01-01T00:00:00Z", "2000-01-01T00:00:00Z"): 1681,
    between("xsd:date", "2000-02-29", "2000-02-29"): 1,
    between("xsd:time", "12:00:00", "12:00:00"): 1,
    between("xsd:gYear", "2000", "2000"): 1,
    between("xsd:gYearMonth", "2000-02", "2000-01"): 0,
    between("xsd:yearMonthDuration", "P0M", "P1Y"): 13,
    "DataIntersectionOf(xsd:yearMonthDuration xsd:dayTimeDuration)": 1,
}


@pytest.mark.parametrize("data_range", SIZES, ids=lambda text: text[:70])
def test_a_finite_range_is_counted(data_range):
    size = SIZES[data_range]
    qualified = "ClassAssertion(DataMinCardinality({} :p {}) :a)"
    universal = "DataPropertyRange(:p {1}) ClassAssertion(DataMinCardinality({0} :p) :a)"
    for axioms in (qualified, universal):
        assert is_consistent(axioms.format(size, data_range))
        assert not is_consistent(axioms.format(size + 1, data_range))


@pytest.mark.parametrize(
    ("first", "second", "identical"),
    [
        ('"1"^^xsd:byte', '"1.0"^^xsd:decimal', True),
        ('"1"^^xsd:byte', '"1"^^xsd:float', False),
        ('"1"^^xsd:byte', '"1"^^xsd:boolean', False),
        ('"0"^^xsd:double', '"-0"^^xsd:double', False),
        ('"NaN"^^xsd:double', '" NaN"^^xsd:double', True),
        ('"a"@en', '"a@EN"^^rdf:PlainLiteral', True),
        ('"a"@en', '"a"', False),
        ('"a"^^xsd:anyURI', '"a"', False),
        (
            '"2000-01-01T01:00:00+01:00"^^xsd:dateTime',
            '"2000-01-01T00:00:00Z"^^xsd:dateTime',
            False,
        ),
        ('"P1D"^^xsd:duration', '"PT24H"^^xsd:dayTimeDuration', True),
    ],
)
def test_functional_properties_and_keys_go_by_value(first, second, identical):
    facts = f"DataPropertyAssertion(:p :a {first}) DataPropertyAssertion(:p :b {second})"
    assert is_consistent(f"{facts} FunctionalDataProperty(:p) SameIndividual(:a :b)") == identical
    assert entails(f"{facts} HasKey(owl:Thing () (:p))", "SameIndividual(:a :b)") == identical
    assert entails(facts, f"DataPropertyAssertion(:p :a {second})") == identical


ADULT = restricted("xsd:integer", ge=number(18))
HAS_BOOLEAN = "DataSomeValuesFrom(:p xsd:boolean)"
KEYED = (
    f"HasKey(:A () (:p)) SubClassOf(:A {HAS_BOOLEAN}) ClassAssertion(:A :a) ClassAssertion(:A :b)"
)
CONSISTENCY = {
    f"ClassAssertion(DataMinCardinality(1000 :p {between('xsd:integer', 0, 10**30)}) :a)": True,
    "DataPropertyRange(:p xsd:byte) SubDataPropertyOf(:q :p)"
    f" DataPropertyAssertion(:q :a {number(128)})": False,
    f"DatatypeDefinition(:D {ADULT}) DatatypeDefinition(:E DataComplementOf(:D))"
    f" DataPropertyRange(:p :E) DataPropertyAssertion(:p :a {number(18)})": False,
    "DisjointDataProperties(:p :q) ClassAssertion(DataMinCardinality(2 :p xsd:boolean) :a)"
    " ClassAssertion(DataSomeValuesFrom(:q xsd:boolean) :a)": False,
    "DisjointDataProperties(:p :q) ClassAssertion(DataMinCardinality(200 :p xsd:byte) :a)"
    " ClassAssertion(DataMinCardinality(56 :q xsd:byte) :a)": True,
    "DisjointDataProperties(:p :q) ClassAssertion(DataMinCardinality(200 :p xsd:byte) :a)"
    " ClassAssertion(DataMinCardinality(57 :q xsd:byte) :a)": False,
    "FunctionalDataProperty(:p) ClassAssertion(DataSomeValuesFrom(:p xsd:float) :a)"
    " ClassAssertion(DataSomeValuesFrom(:p xsd:double) :a)": False,
    f'ClassAssertion({HAS_BOOLEAN} :a) NegativeDataPropertyAssertion(:p :a "1"^^xsd:boolean)'
    ' NegativeDataPropertyAssertion(:p :a "0"^^xsd:boolean)': False,
    "ClassAssertion(DataSomeValuesFrom(:p DataComplementOf(rdfs:Literal)) :a)": False,
    'DataPropertyAssertion(owl:bottomDataProperty :a "x")': False,
    "SubDataPropertyOf(:p owl:bottomDataProperty)"
    " ClassAssertion(DataMinCardinality(1 :p) :a)": False,
    'DataPropertyRange(:p :unit) DataPropertyAssertion(:p :a "1"^^:unit)': True,
    'DataPropertyRange(:p DataComplementOf(:unit)) DataPropertyAssertion(:p :a "1"^^:unit)': False,
    "ClassAssertion(DataSomeValuesFrom(:p DataIntersectionOf(:unit xsd:int)) :a)": True,
    f"{KEYED} DifferentIndividuals(:a :b)": True,
    f"{KEYED} ClassAssertion(:A :c) DifferentIndividuals(:a :b :c)": False,
    f"{KEYED} DifferentIndividuals(:a :b) ClassAssertion(ObjectMinCardinality(3 :r :A) :a)": True,
}


@pytest.mark.parametrize("axioms", CONSISTENCY, ids=range(len(CONSISTENCY)))
def test_consistency(axioms):
    assert is_consistent(axioms) == CONSISTENCY[axioms]


OBJECT_KEY = "HasKey(:A (:r) (:p)) ClassAssertion(:A :a) ClassAssertion(:A :b)"
SAME_VALUE = 'DataPropertyAssertion(:p :a "x") DataPropertyAssertion(:p :b "x")'
ENTAILMENTS = [
    ("", f"SubClassOf(DataSomeValuesFrom(:p {ADULT}) DataSomeValuesFrom(:p xsd:decimal))", True),
    ("", f"SubClassOf(DataSomeValuesFrom(:p xsd:decimal) DataSomeValuesFrom(:p {ADULT}))", False),
    (
        "DataPropertyRange(:p xsd:byte) DataPropertyRange(:p xsd:unsignedInt)",
        "DataPropertyRange(:p xsd:unsignedByte)",
        True,
    ),
    ("DataPropertyRange(:p xsd:boolean)", "SubClassOf(owl:Thing DataMaxCardinality(2 :p))", True),
    ("DataPropertyRange(:p xsd:boolean)", "FunctionalDataProperty(:p)", False),
    ('DataPropertyRange(:p DataOneOf("x"))', "FunctionalDataProperty(:p)", True),
    (
        "DataPropertyRange(:p xsd:date) DataPropertyRange(:q xsd:time)",
        "DisjointDataProperties(:p :q)",
        True,
    ),
    (
        "ClassAssertion(DataMinCardinality(2 :p xsd:boolean) :a)",
        'DataPropertyAssertion(:p :a "true"^^xsd:boolean)',
        True,
    ),
    (f"ClassAssertion({HAS_BOOLEAN} :a)", 'DataPropertyAssertion(:p :a "1"^^xsd:boolean)', False),
    (
        'DataPropertyRange(:p DataOneOf("x")) DataPropertyDomain(:p DataHasValue(:q "x"))',
        "SubDataPropertyOf(:p :q)",
        True,
    ),
    (
        f"DatatypeDefinition(:D {ADULT})",
        f"DatatypeDefinition(:D {restricted('xsd:integer', gt=number(17))})",
        True,
    ),
    (f"DatatypeDefinition(:D {ADULT})", "DatatypeDefinition(:D xsd:integer)", False),
    ("", "SubDataPropertyOf(:p owl:topDataProperty)", True),
    ("", "SubDataPropertyOf(owl:bottomDataProperty :p)", True),
    (
        f"{OBJECT_KEY} {SAME_VALUE} ObjectPropertyAssertion(:r :a :c)"
        " ObjectPropertyAssertion(:r :b :c)",
        "SameIndividual(:a :b)",
        True,
    ),
    (
        f"{OBJECT_KEY} {SAME_VALUE} ObjectPropertyAssertion(:r :a _:c)"
        " ObjectPropertyAssertion(:r :b _:c)",
        "SameIndividual(:a :b)",
        False,
    ),
    (f"HasKey(:A () (:p)) ClassAssertion(:A :a) {SAME_VALUE}", "SameIndividual(:a :b)", False),
    (
        f"HasKey(:A () (:p)) ClassAssertion(:A :a) {SAME_VALUE} DifferentIndividuals(:a :b)",
        "ClassAssertion(ObjectComplementOf(:A) :b)",
        True,
    ),
    (f'{KEYED} DataPropertyRange(:p DataOneOf("1"^^xsd:boolean))', "SameIndividual(:a :b)", True),
]


@pytest.mark.parametrize(
    ("premise", "conclusion", "entailed"), ENTAILMENTS, ids=range(len(ENTAILMENTS))
)
def test_entailment(premise, conclusion, entailed):
    assert entails(premise, conclusion) == entailed


@pytest.mark.parametrize(
    ("axioms", "message"),
    [
        ('DataPropertyAssertion(:p :ann "300"^^xsd:byte)', r'(?s)(?=.*ann).*"300"\^\^xsd:byte'),
        (f"DataPropertyRange(:p {restricted('xsd:int', length=number(1))})", "xsd:length"),
        ('DatatypeDefinition(:D xsd:int) DataPropertyAssertion(:p :a "1"^^:D)', "no literals"),
        ("DatatypeDefinition(:D DataComplementOf(:D)) DataPropertyRange(:p :D)", "urn:x:D"),
    ],
)
def test_what_is_refused_can_be_set_aside(axioms, message):
    with pytest.raises(InputError, match=message):
        Reasoner(undeclared(axioms))
    lenient = Reasoner(undeclared(axioms), Options(lenient=True))
    assert lenient.omissions and lenient.is_consistent()


def test_an_opaque_datatype_gets_a_warning():
    (omission,) = Reasoner(undeclared("DataPropertyRange(:p :unit)")).omissions
    assert "urn:x:unit" in omission.item


def test_data_properties_are_classified_by_their_values():
    axioms = 'DataPropertyRange(:p DataOneOf("x")) DataPropertyDomain(:p DataHasValue(:q "x"))'
    hierarchy = Reasoner(undeclared(axioms)).data_property_hierarchy()
    assert DataProperty("urn:x:q") in hierarchy.ancestors(DataProperty("urn:x:p"))


@pytest.mark.parametrize("extra", ["", "FunctionalDataProperty(:p)"])
def test_many_nested_intervals_are_classified(extra):
    ranges = [restricted("xsd:int", ge=number(least)) for least in range(25)]
    axioms = [f"EquivalentClasses(:C{i} DataSomeValuesFrom(:p {r}))" for i, r in enumerate(ranges)]
    reasoner = Reasoner(undeclared(extra + " ".join(axioms)))
    assert len(reasoner.superclasses("urn:x:C24")) == 25


@pytest.mark.parametrize(("most", "consistent"), [(24, False), (25, True), (1000, True)])
def test_many_disjoint_properties(most, consistent):
    names = [f":p{i}" for i in range(25)]
    filler = between("xsd:int", 1, most)
    facts = " ".join(f"ClassAssertion(DataSomeValuesFrom({name} {filler}) :a)" for name in names)
    assert is_consistent(f"DisjointDataProperties({' '.join(names)}) {facts}") == consistent
