import json

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st

from reasoner import Budget, load, owl, save
from reasoner.errors import InputError, LimitError
from reasoner.owl.vocabulary import RDF
from reasoner.syntax import limits
from tests.loading.support import NAMESPACES, TURTLE, E, isomorphic, parse, rdfxml, read
from tests.support import ROOT

AS_TURTLE = [
    ('<A rdf:ID="a" other:q="y"/>', '<#a> a :A ; other:q "y" .'),
    ('<A about="a"><p resource="b"/></A>', "<a> a :A ; :p <b> ."),
    ('<A rdf:about=""><p/><q> </q></A>', '<> a :A ; :p "" ; :q " " .'),
    ('<A rdf:nodeID="n"><p rdf:nodeID="n"/></A>', "_:n a :A ; :p _:n ."),
    ("<A><p>\n<B/>\n</p></A>", "[ a :A ; :p [ a :B ] ] ."),
    ('<A><p rdf:parseType="Resource"><q>x</q></p></A>', '[ a :A ; :p [ :q "x" ] ] .'),
    ('<A><p other:q="x" rdf:type="T"/></A>', '[ a :A ; :p [ other:q "x" ; a <T> ] ] .'),
    ('<A><p rdf:parseType="Collection"/></A>', "[ a :A ; :p () ] ."),
    (
        '<A><p rdf:parseType="Collection"><B/><rdf:Description rdf:about="c"/></p></A>',
        "[ a :A ; :p ( [ a :B ] <c> ) ] .",
    ),
    (
        "<rdf:Seq><rdf:li>x</rdf:li><rdf:li>y</rdf:li></rdf:Seq>",
        '[ a rdf:Seq ; rdf:_1 "x" ; rdf:_2 "y" ] .',
    ),
    (
        '<A xml:lang="en-GB" other:p="w"><p>x</p><p xml:lang="">y</p>'
        '<p rdf:datatype="http://www.w3.org/2001/XMLSchema#byte">0300</p>'
        '<p rdf:datatype="http://www.w3.org/2001/XMLSchema#string">z</p></A>',
        '[ a :A ; other:p "w"@en-GB ; :p "x"@en-GB, "y", "0300"^^xsd:byte, "z" ] .',
    ),
    (
        '<A rdf:about="a" xml:base="http://x/y/z#f"><p xml:base="../" rdf:resource="a"/>'
        '<q rdf:resource="a"/><r rdf:resource=""/></A>',
        "<http://x/y/a> a :A ; :p <http://x/a> ; :q <http://x/y/a> ; :r <http://x/y/z> .",
    ),
    ('<A xml:base="urn:x:y" rdf:ID="a"/>', "<urn:x:y#a> a :A ."),
    ('<A xmlns="file:/My Documents/o#"/>', "[] a <file:/My Documents/o#A> ."),
    ('<A rdf:about="?a:b"/>', "<?a:b> a :A ."),
    ('<A rdf:about="_:a"/>', "<./_:a> a :A ."),
    ('<A rdf:about=" http://x/a b\n"/>', "<http://x/a b> a :A ."),
    (
        '<A rdf:about="a"><p rdf:ID="s">x</p></A>',
        '<a> a :A ; :p "x" . '
        '<#s> a rdf:Statement ; rdf:subject <a> ; rdf:predicate :p ; rdf:object "x" .',
    ),
    ("<A><p>a<!-- b --><![CDATA[<c>]]>&amp;&#10;</p></A>", '[ a :A ; :p "a<c>&\\n" ] .'),
    (
        '<A><p rdf:parseType="Literal">1 &lt; <b z="" other:a="&quot;"><i/></b></p></A>',
        f"""[ a :A ; :p '1 &lt; <b xmlns="{E}" xmlns:other="http://example.org/other#" z="" """
        """other:a="&quot;"><i></i></b>'^^rdf:XMLLiteral ] .""",
    ),
]


@pytest.mark.parametrize(("xml", "turtle"), AS_TURTLE)
def test_rdfxml_says_what_turtle_says(xml, turtle):
    assert isomorphic(parse(rdfxml(xml)).quads(), parse(TURTLE + turtle).quads())


def test_rdfxml_reports_the_slips_that_it_passes_over():
    document = parse(rdfxml('<A name="x"><p xml:lang="e n">y</p>\n<q xmlns="">z</q></A>'))
    assert isomorphic(document.quads(), parse(TURTLE + '[] a :A ; :p "y" ; <q> "z" .').quads())
    items = [omission.item for omission in document.omissions]
    assert items == ["'name' in line 2", "'e n' in line 2", "'q' in line 3"]


def test_the_root_element_may_be_a_node():
    assert read(f'<owl:Ontology {NAMESPACES} rdf:about="{E}"/>').iri == E


@pytest.mark.parametrize("name", ["koala.owl", "dolce-lite.owl", "foaf.rdf", "family-swrl.owl"])
def test_rdfxml_agrees_with_rdflib(shared, name):
    path = shared / "ontologies" / name
    lines = rdflib.Graph().parse(path, format="xml").serialize(format="nt")
    assert isomorphic(parse(path.read_bytes()).quads(), parse(lines).quads())


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        (rdfxml("<A>\n  <p>x</q></A>"), (3, 9), "expected the end tag"),
        (rdfxml("<A>")[:-10], (3, 1), "cut short"),
        (rdfxml("<A><p>R & D</p></A>"), (2, 10), "&amp;"),
        ("\n\n" + rdfxml("<no:A/>"), (4, 1), "prefix"),
        (rdfxml('<A>\n <p rdf:about="b"/></A>'), (3, 2), "expected rdf:resource"),
        (rdfxml('<A rdf:resource="b"/>'), (2, 1), "expected rdf:about"),
        (rdfxml('<A rdf:about="a" rdf:ID="b"/>'), (2, 1), "not two"),
        (rdfxml("<A><p><B/><C/></p></A>"), (2, 11), "one value"),
        (rdfxml("<A>text<p/></A>"), (2, 8), "found the text 'text'"),
        (rdfxml('<A><p rdf:resource="b">x</p></A>'), (2, 25), "found the text 'x'"),
        (rdfxml("<A><rdf:Description/></A>"), (2, 4), "expected a property"),
        ('<project version="4"/>', (1, 1), "in a namespace"),
        (TURTLE + ":a :p :b", (2, 9), "cut short"),
        (TURTLE + ":a :p [ :q :b .", (2, 15), "]"),
        (TURTLE + ":a :p :b\n:c :p :d .", (3, 1), "dot"),
        (TURTLE + ":a no:p :b .", (2, 4), "prefix no: has not been declared"),
        (TURTLE + ':a :p "x .\n:b :p "y" .\n', (2, 7), "closing quote"),
        (TURTLE + ':a :p "x .\n:b :p y" .\n', (2, 7), "closing quote"),
        (TURTLE + ":a :p <b .\n:c :p <d> .\n", (2, 7), "expected a '>'"),
        (f"<{E}a> <{E}p> <{E}b> <{E}g> .\n<{E}a> <{E}p> .\n", (2, 51), "object"),
        ('{"@id": "a",\n "http://x/p": [1, ', (2, 20), "cut short"),
        ('{"@id": "a",\n "@context": "context.jsonld"}', (2, 14), "--imports fetch"),
    ],
)
def test_errors_say_where_and_what(text, place, message):
    with pytest.raises(InputError) as raised:
        parse(text)
    error = raised.value
    assert (error.source, (error.line, error.column)) == ("document", place)
    assert message in error.reason


def test_a_stated_syntax_is_not_second_guessed():
    with pytest.raises(InputError, match="line 1, column 1: expected an absolute IRI"):
        parse(f"<a> <{E}p> <{E}b> .", syntax="ntriples")
    with pytest.raises(InputError, match="line 2"):
        parse(TURTLE + ":g { :a :p :b }", syntax="turtle")


@pytest.mark.parametrize("value", ["<<( :a :p " * 99_999, ":b {| :q :c |}", '"x"@en--ltr'], ids=len)
def test_rdf_1_2_is_refused_by_name(value):
    with pytest.raises(InputError, match=r"^document.*RDF 1\.2"):
        parse(f"{TURTLE} :a :p {value} .")


def test_jsonld_reports_the_keys_that_it_leaves_out():
    document = parse(f'{{"@context": {{"p": "{E}p"}}, "@id": "{E}a", "p": "x", "typo": "y"}}')
    assert list(document.quads()) == [(E + "a", E + "p", owl.Literal("x"), None)]
    assert [omission.item for omission in document.omissions] == ["'typo'"]


def test_jsonld_reports_a_language_that_is_none():
    document = parse(f'{{"@id": "{E}a", "{E}p": {{"@value": "x", "@language": "e n"}}}}')
    assert list(document.quads()) == [(E + "a", E + "p", owl.Literal("x"), None)]
    assert [omission.item for omission in document.omissions] == ["'e n'"]


def test_blank_nodes_of_two_documents_stay_apart(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.ttl").write_text(f"{TURTLE} _:x a :{name} .")
    assert len({axiom.individual for axiom in load(tmp_path)}) == 2


def with_entities(declarations, body='<A rdf:about="&e;a"/>', external=""):
    return rdfxml(body, f"<!DOCTYPE rdf:RDF {external} [\n{declarations}\n]>\n")


@pytest.mark.parametrize(
    "declarations",
    [
        f'<!ENTITY e "{E}">',
        f"<!ENTITY e '{E}'>",
        f"<!-- <!ENTITY e 'wrong'> --><!ENTITY e '{E}'><!ENTITY e 'ignored'>",
        f"<!ENTITY e '&site;#'><!ENTITY site '{E[:-1]}'>",
    ],
)
def test_entities(declarations):
    assert list(parse(with_entities(declarations)).quads()) == [
        (E + "a", RDF + "type", E + "A", None)
    ]


def test_nothing_external_is_opened(tmp_path):
    (tmp_path / "value").write_text("x")
    (tmp_path / "names.dtd").write_text(f'<!ENTITY e "{E}">')
    value, dtd = (tmp_path / "value").as_uri(), (tmp_path / "names.dtd").as_uri()
    for text in (
        with_entities(f'<!ENTITY x SYSTEM "{value}">', "<A><p>&x;</p></A>"),
        with_entities("", external=f'SYSTEM "{dtd}"'),
        with_entities(f'<!ENTITY % names SYSTEM "{dtd}"> %names;'),
    ):
        with pytest.raises(InputError, match="never opened"):
            parse(text)
    assert len(read(with_entities("", "<A/><!-- &e; -->", f'SYSTEM "{dtd}"'))) == 1


LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
CHAIN = "<!ENTITY e0 'x'>" + "".join(f'<!ENTITY e{n + 1} "&e{n};">' for n in range(50_000))


@pytest.mark.parametrize(
    "text",
    [
        with_entities(LAUGHS, "<A><p>&e12;</p></A>"),
        with_entities(f'<!ENTITY e "{"x" * 50_000}">', f"<A><p>{'&e;' * 50_000}</p></A>"),
        with_entities(f'<!ATTLIST A other:p CDATA "{"x" * 50_000}">', "<A/>" * 50_000),
        with_entities(CHAIN, "<A><p>&e50000;</p></A>"),
        with_entities(CHAIN + '<!ATTLIST A other:p CDATA "&e50000;">', "<A/>"),
        with_entities(LAUGHS + '<!ATTLIST A other:p CDATA "&e12;">', "<A/>"),
        with_entities('<!ENTITY e "&f;"><!ENTITY f "&e;">'),
    ],
    ids=["laughs", "square", "default", "chain", "chain in default", "laughs in default", "cycle"],
)
def test_entity_expansion_is_bounded(text):
    with pytest.raises(InputError, match="XML entities"):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        f"@prefix : <{E * 5000}> ." + "".join(f":s :p :o{n} ." for n in range(5000)),
        rdfxml(f'<A xml:base="{"a" * 50}/"><p>' * 5000 + "</p></A>" * 5000),
    ],
    ids=["prefix", "base"],
)
def test_the_expansion_of_iris_is_bounded(text):
    with pytest.raises(InputError, match="prefixes or bases"):
        parse(text)


def test_a_string_is_bounded():
    with pytest.raises(InputError, match="limit of 16 MB"):
        parse(f"{TURTLE} :a :p '{'x' * 2**25}' .")


@pytest.mark.parametrize("key", ["@context", "\\u0040context", "@con\\u0074ext"])
def test_contexts_are_bounded(key):
    def document(context, copies=1):
        nodes = ", ".join(['{"@context": {}, "t0": 1}'] * copies)
        return f'{{"{key}": {json.dumps(context)}, "@graph": [{nodes}]}}'

    wide = {"e": E} | {f"t{n}": f"e:{n}" for n in range(3000)}
    assert len(read(document(wide))) == 1
    with pytest.raises(InputError, match="contexts repeat"):
        parse(document(wide, 3000))
    with pytest.raises(InputError, match="define each other"):
        parse(document({f"t{n}": f"t{n + 1}:x" for n in range(20_000)}))


def test_json_nesting_is_bounded():
    depth = limits.MAX_JSON_NESTING
    nested = f'{{"{E}p": ' * depth + '"[[{{"' + "}" * depth
    assert len(list(parse(nested).quads())) == depth
    with pytest.raises(InputError, match="nested more than"):
        parse(f"[{nested}]")


@pytest.mark.parametrize("text", [TURTLE + ":a :p :b .", rdfxml("<A/>")])
def test_reading_obeys_the_budget(text):
    with pytest.raises(LimitError), Budget() as budget:
        budget.cancel()
        parse(text)


@pytest.fixture(scope="module", params=["ttl", "nt", "rdf", "jsonld"])
def sample(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("sample") / f"everything.{request.param}"
    save(load(ROOT / "tests/syntax/samples/everything.ofn", imports="ignore"), path)
    return path.name, path.read_bytes()


PIECES = [
    b"",
    b"\x00",
    b"\xff",
    b"_:",
    b"<",
    b">",
    b'"',
    b"\\",
    b"[",
    b"]",
    b"(",
    b"&",
    b"\n",
    b"-",
]
edits = st.tuples(st.floats(0, 1), st.integers(0, 30), st.sampled_from(PIECES) | st.floats(0, 1))


@settings(max_examples=120, deadline=None)
@given(st.lists(edits, min_size=1, max_size=3))
def test_a_mutated_document_is_read_or_refused(sample, changes):
    name, content = sample
    for where, length, piece in changes:
        at = int(where * len(content))
        if isinstance(piece, float):
            piece = content[int(piece * len(content)) :][:length]
        content = content[:at] + piece + content[at + length :]
    try:
        assert all(isinstance(axiom, owl.Axiom) for axiom in read(content, name))
    except InputError as error:
        assert error.source == name


def test_a_cut_file_is_an_error_unless_it_ends_with_a_statement(sample):
    name, content = sample
    whole = content.rstrip()
    for length in range(1, len(whole), len(whole) // 150):
        cut = whole[:length]
        if not (name.endswith(("ttl", "nt")) and cut.rstrip().endswith(b" .")):
            with pytest.raises(InputError):
                read(cut, name)
