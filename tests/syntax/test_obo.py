"""The expected axioms are those that the OWL API 4.5 reads, unless a test says otherwise."""

import pytest

from reasoner import owl
from reasoner.syntax import obo
from tests.syntax.shorthand import axioms, logical, refusal, stated

OBO = "http://purl.obolibrary.org/obo/"
RELATIONS = """
[Typedef]
id: part_of
xref: X:1
xref: BFO:0000050

[Typedef]
id: see
is_metadata_tag: true

[Typedef]
id: lacks
is_class_level: true
"""


def read(stanza, header=""):
    return obo.read(f"ontology: t\n{header}\n{stanza}\n{RELATIONS}")


def expected(text):
    return axioms(text.replace("PART", "obo:BFO_0000050"), OBO + "t#")


@pytest.mark.parametrize(
    ("clauses", "text"),
    [
        ("is_a: b ! a comment", "SubClassOf(:a :b)"),
        ('is_a: b {source="x", cardinality="1"}', 'SubClassOf(Annotation(oio:source "x") :a :b)'),
        ("relationship: part_of b", "SubClassOf(:a ObjectSomeValuesFrom(PART :b))"),
        ("relationship: lacks b", "SubClassOf(:a ObjectHasValue(:lacks :b))"),
        ("relationship: r b {cardinality=2}", "SubClassOf(:a ObjectExactCardinality(2 :r :b))"),
        ('relationship: r b {all_only="true"}', "SubClassOf(:a ObjectAllValuesFrom(:r :b))"),
        (
            'relationship: r b {maxCardinality="0"}',
            "SubClassOf(:a ObjectAllValuesFrom(:r ObjectComplementOf(:b)))",
        ),
        (
            'relationship: r b {minCardinality="1", maxCardinality="3"}',
            "SubClassOf(:a ObjectIntersectionOf("
            "ObjectMinCardinality(1 :r :b) ObjectMaxCardinality(3 :r :b)))",
        ),
        (
            'is_a: b {gci_relation="part_of", gci_filler="c"}',
            "SubClassOf(ObjectIntersectionOf(:a ObjectSomeValuesFrom(PART :c)) :b)",
        ),
        (
            "intersection_of: b\n[Term]\nid: a\nintersection_of: part_of c",
            "EquivalentClasses(:a ObjectIntersectionOf(:b ObjectSomeValuesFrom(PART :c)))",
        ),
        ("union_of: b\nunion_of: c", "EquivalentClasses(:a ObjectUnionOf(:b :c))"),
        ("equivalent_to: b\ndisjoint_from: c", "EquivalentClasses(:a :b) DisjointClasses(:a :c)"),
        ("relationship: see b\nproperty_value: part_of b", ""),
    ],
)
def test_terms(clauses, text):
    assert logical(read(f"[Term]\nid: a\n{clauses}")) == expected(text)


@pytest.mark.parametrize(
    ("clauses", "text"),
    [
        ("is_a: part_of", "SubObjectPropertyOf(:r PART)"),
        ("inverse_of: s\ndomain: a", "InverseObjectProperties(:r :s) ObjectPropertyDomain(:r :a)"),
        (
            "range: a\ndisjoint_from: s",
            "ObjectPropertyRange(:r :a) DisjointObjectProperties(:r :s)",
        ),
        ("is_transitive: true\nis_symmetric: false", "TransitiveObjectProperty(:r)"),
        ("transitive_over: s", "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)"),
        ("holds_over_chain: s t", "SubObjectPropertyOf(ObjectPropertyChain(:s :t) :r)"),
        ("is_anti_symmetric: true", ""),
    ],
)
def test_relations(clauses, text):
    assert logical(read(f"[Typedef]\nid: r\n{clauses}")) == expected(text)


@pytest.mark.parametrize(
    ("clause", "text"),
    [
        (r"name: 1\! \{a\}\Wb ! no", 'rdfs:label :a "1! {a} b"'),
        ("name: N-{[x]y}z", 'rdfs:label :a "N-{[x]y}z"'),
        ("comment: one \\\ntwo", 'rdfs:comment :a "one two"'),
        (
            r'def: "A \"b\"! c" [X:1, a\,b] {source="s"}',
            'Annotation(oio:hasDbXref "X:1") Annotation(oio:hasDbXref "a,b")'
            r' Annotation(oio:source "s") obo:IAO_0000115 :a "A \"b\"! c"',
        ),
        (
            'synonym: "s" BROAD LAY []',
            'Annotation(oio:hasSynonymType :LAY) oio:hasBroadSynonym :a "s"',
        ),
        ('exact_synonym: "s" []', 'oio:hasExactSynonym :a "s"'),
        ('xref: W:a b "d"', 'Annotation(rdfs:label "d") oio:hasDbXref :a "W:a b"'),
        ("subset: slim", "oio:inSubset :a :slim"),
        ("is_obsolete: true", 'owl:deprecated :a "true"^^xsd:boolean'),
        ("alt_id: X:2", "obo:IAO_0100001 obo:X_2 :a"),
        ('property_value: see "5" xsd:integer', ':see :a "5"^^xsd:integer'),
        ("relationship: see X:2", ":see :a obo:X_2"),
        ("own_tag: v", 'oio:own_tag :a "v"'),
    ],
)
def test_annotations(clause, text):
    assert expected(f"AnnotationAssertion({text})") <= set(read(f"[Term]\nid: a\n{clause}"))


@pytest.mark.parametrize(
    ("identifier", "iri"),
    [
        ("GO:1", OBO + "GO_1"),
        ("A:b_c", OBO + "A_#b_c"),
        ("A:b/c:d", OBO + "A_b%2Fc%3Ad"),
        ("EX:a", "http://example.org/a"),
        ("https://example.org/a", "https://example.org/a"),
        ("owl:Thing", owl.OWL_THING.iri),
    ],
)
def test_identifiers(identifier, iri):
    found = read(f"[Term]\nid: {identifier}", "idspace: EX http://example.org/")
    assert owl.Declaration(owl.Class(iri)) in found.axioms


def test_the_header():
    found = obo.read(
        "data-version: 2\nontology: t\nimport: go\nimport: part.obo\ndefault-namespace: n\n"
        "owl-axioms: Ontology(\\nSubClassOf(<urn:a!> <urn:b>))\n[Term]\nid: a\n",
        base="file:///data/t.obo",
    )
    assert (found.iri, found.version_iri) == (OBO + "t.owl", OBO + "t/2/t.owl")
    assert found.imports == (OBO + "go.owl", "file:///data/part.obo")
    assert stated(found) >= expected(
        'SubClassOf(<urn:a!> <urn:b>) AnnotationAssertion(oio:hasOBONamespace :a "n")'
    )


def test_instances_which_the_owl_api_does_not_read():
    found = read(
        "[Instance]\nid: i\ninstance_of: a\nproperty_value: part_of j\nrelationship: see j"
    )
    assert logical(found) == expected("ClassAssertion(:a :i) ObjectPropertyAssertion(PART :i :j)")


def test_what_has_no_axiom_is_reported():
    found = read("[Typedef]\nid: r\nunion_of: s\n[Annotation]\nid: x", "treat-xrefs-as-is_a: X")
    assert [omission.item for omission in found.omissions] == [
        "line 2: treat-xrefs-as-is_a: X",
        "line 5: union_of: s",
        "line 7: id: x",
    ]


@pytest.mark.parametrize(
    ("last", "column", "reason"),
    [
        ("is_a", 1, "expected 'tag: value' or a stanza"),
        ("\u200bis_a: b", 1, "expected 'tag: value' or a stanza"),
        ("[Ter", 1, "expected 'tag: value' or a stanza"),
        ("[Term]", 1, "expected an 'id:'"),
        ("id: X:2", 5, "a stanza has one id"),
        ("is_a:", 6, "expected an identifier"),
        ("is_a: X:2 X:3", 11, "expected the end of the line"),
        ("relationship: r", 16, "expected an identifier"),
        ("relationship: r b {cardinality=x}", 15, "expected a non-negative integer"),
        ('is_a: b {gci_relation="r"}', 7, "gci_relation and gci_filler must be given together"),
        ("is_obsolete: tr", 14, "expected true or false"),
        ('def: "open', 6, 'expected a closing "'),
        ('def: "text"', 12, "expected cross-references"),
        ('def: "text" [X:1', 17, "expected ',' or ']'"),
        ('comment: c {a="b', 15, 'expected name="value" or'),
        ("is_a: X:1", 7, "the text ends in 'X:1', which looks like a name cut short"),
    ],
)
def test_errors(last, column, reason):
    line, found, message = refusal(obo.read, f"[Term]\nid: X:100\n{last}")
    assert (line, found, message[: len(reason)]) == (3, column, reason)


def test_a_last_line_that_may_be_cut_is_reported():
    assert [each.item for each in obo.read("[Term]\nid: a\nname: mi").omissions] == [
        "line 3: name: mi"
    ]
