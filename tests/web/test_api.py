"""The answers of `/api`."""

import pytest

from entailment.patterns.statements import SESAME
from reasoner.owl.vocabulary import OWL
from tests.server.support import ZOO, client_of
from tests.web.support import INCONSISTENT, PETS, X, get, knowledge, mark


@pytest.fixture(scope="module")
def pets():
    return client_of(knowledge(PETS))


def tree(client, iri=None, **more):
    nodes = get(client, "tree", iri=iri, **more)["nodes"]
    return [mark("=".join(e["name"] for e in n["entities"]), n.get("inferred")) for n in nodes]


def related(client, relation, **subject):
    items = get(client, "related", relation=relation, **subject)["items"]
    return [mark(" ".join(term["name"] for term in i["terms"]), i["inferred"]) for i in items]


def test_the_inferred_tree(pets):
    assert tree(pets) == ["owl:Nothing", "owl:Thing"]
    assert tree(pets, OWL + "Nothing") == ["CatDog*"]
    assert tree(pets, OWL + "Thing") == ["Pet", "Aardvark"]
    assert tree(pets, X + "Pet") == ["cat*", "dog=Hound*"]
    assert tree(pets, X + "Cat") == ["little cat"]
    assert tree(pets, X + "keeps") == ["owns"]
    assert tree(pets, kind="data-property") == ["owl:topDataProperty"]


def test_the_asserted_tree(pets):
    assert tree(pets, view="asserted") == ["owl:Thing"]
    assert tree(pets, OWL + "Thing", view="asserted") == ["cat", "dog=Hound", "Pet", "Aardvark"]
    assert tree(pets, X + "Hound", view="asserted") == ["CatDog"]


def test_cycles_and_the_ends_in_the_asserted_tree():
    client = client_of(
        knowledge("""
        :A rdfs:subClassOf :B . :B rdfs:subClassOf :A . :C rdfs:subClassOf :C , :B .
        :All owl:equivalentClass owl:Thing . :None rdfs:subClassOf owl:Nothing .
        :D owl:equivalentClass [ owl:intersectionOf ( :C :All ) ] .""")
    )
    assert tree(client, view="asserted") == ["owl:Thing=All"]
    assert tree(client, OWL + "Thing", view="asserted") == ["A=B", "D", "None"]
    assert tree(client, X + "A", view="asserted") == ["C"]
    assert tree(client, OWL + "Nothing") == ["None"]
    assert related(client, "equivalents", iri=X + "None") == ["owl:Nothing"]
    assert related(client, "equivalents", iri=OWL + "Nothing") == ["None"]


def test_the_path_and_the_diagram(pets):
    path = [OWL + "Thing", X + "Pet", X + "Dog"]
    assert get(pets, "path", iri=X + "Hound")["path"] == path
    assert get(pets, "path", iri=X + "CatDog")["path"] == [OWL + "Nothing", X + "CatDog"]
    diagram = get(pets, "diagram", iri=X + "Cat")
    names = [node["entities"][0]["name"] for node in diagram["nodes"]]
    links = [
        mark(f"{names[k['child']]}<{names[k['parent']]}", k["inferred"]) for k in diagram["links"]
    ]
    assert links == ["cat<Pet*", "Pet<owl:Thing", "little cat<cat"]


RELATIONS = [
    ("Cat", "parents", ["Pet*"], ["owl:Thing"]),
    ("Kitten", "ancestors", ["cat", "owl:Thing", "Pet*"], ["cat", "owl:Thing"]),
    ("Cat", "children", ["little cat"], ["CatDog", "little cat"]),
    ("Dog", "equivalents", ["Hound"], ["Hound"]),
    ("CatDog", "equivalents", ["owl:Nothing*"], []),
    ("Kitten", "disjoints", ["dog*", "Hound*"], []),
    ("Kitten", "instances", ["thomas*", "tom"], ["tom"]),
    ("adopts", "disjoints", ["fears*"], []),
    ("adopts", "ancestors", ["keeps*", "owl:topObjectProperty", "owns"], None),
    ("owns", "pairs", ["ann thomas*", "ann tom"], ["ann tom"]),
    ("thomas", "types", ["little cat*"], []),
    ("tom", "values", ["age 1", "number 1*"], ["age 1"]),
    ("ann", "values", ["keeps thomas*", "keeps tom*", "owns thomas*", "owns tom"], ["owns tom"]),
    ("tom", "same", ["thomas"], ["thomas"]),
]


@pytest.mark.parametrize(("name", "relation", "inferred", "asserted"), RELATIONS)
def test_relations(pets, name, relation, inferred, asserted):
    assert related(pets, relation, iri=X + name) == inferred
    if asserted is not None:
        assert related(pets, relation, iri=X + name, view="asserted") == asserted
    for item in get(pets, "related", iri=X + name, relation=relation)["items"]:
        assert get(pets, "explain", axiom=item["axiom"])["explanations"][0]["entailed"]


def test_an_inference_about_a_pun_or_an_odd_name_can_be_explained():
    client = client_of(
        knowledge("""
        :p a owl:Class , owl:DatatypeProperty ; rdfs:subPropertyOf :q .
        :q a owl:Class , owl:DatatypeProperty ; rdfs:subPropertyOf :p , <urn:it's> .
        <urn:it's> a owl:DatatypeProperty .
        :i :p "a \\"b\\"\\n" . [] a :p . :p rdfs:subClassOf :q .""")
    )
    asked = [("data-property", "p", name) for name in ("equivalents", "parents", "pairs")]
    for kind, name, relation in [*asked, ("class", "q", "instances")]:
        [item] = get(client, "related", kind=kind, iri=X + name, relation=relation)["items"]
        assert get(client, "explain", axiom=item["axiom"])["explanations"][0]["entailed"]
    assert [pun["kind"] for pun in get(client, "entity", iri=X + "p")["puns"]] == ["data-property"]


def test_a_class_expression(pets):
    assert related(pets, "equivalents", expression="cat or dog") == ["Pet*"]
    assert related(pets, "descendants", expression="Pet and not dog") == ["little cat*"]
    assert related(pets, "instances", expression="keeps some 'little cat'") == ["ann*"]
    assert related(pets, "parents", expression="cat and age value 1") == ["cat*"]
    problem = pets.post("/api/related", data={"expression": "cat or dgo", "relation": "parents"})
    assert (problem.status_code, problem.json["column"]) == (400, 8)


def test_a_window_of_a_list(pets):
    found = get(pets, "related", iri=X + "ann", relation="values", offset=1, limit=2)
    assert found["total"] == 4
    assert [item["terms"][1]["name"] for item in found["items"]] == ["tom", "thomas"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("cat", ["cat", "CatDog", "little cat", "owl:deprecated"]),
        ("CAT litt", ["little cat"]),
        ("felin", ["cat"]),
        ("chat", ["cat"]),
        ("kitten", ["little cat"]),
        (":Kitten", ["little cat"]),
        (f"<{X}Hound>", ["Hound"]),
        ("", []),
        ("(*", []),
    ],
)
def test_search(pets, text, names):
    assert [hit["entity"]["name"] for hit in get(pets, "search", text=text)["hits"]] == names


@pytest.mark.parametrize(("names", "name"), [("fr", "chat"), ("short", "Cat"), ("xx", "cat")])
def test_the_choice_of_names(pets, names, name):
    assert get(pets, "entity", iri=X + "Cat", names=names)["entity"]["name"] == name


def test_axioms_and_uses(pets):
    def axioms(**more):
        items = get(pets, "axioms", iri=X + "Kitten", **more)["items"]
        return [[(t["text"], t.get("entity", {}).get("iri")) for t in each[::2]] for each in items]

    kitten = "'little cat'", X + "Kitten"
    assert axioms() == [[kitten, ("SubClassOf", None), ("cat", X + "Cat")]]
    assert axioms(uses=True) == [[("tom", X + "tom"), ("Type", None), kitten]]


def test_explanations(pets):
    [why] = get(pets, "explain", axiom="'little cat' SubClassOf Pet")["explanations"]
    assert why["justifications"][0][0]["text"] == "'little cat' SubClassOf cat"
    assert why["conclusion"]["tokens"][-1]["entity"]["iri"] == X + "Pet"
    assert not get(pets, "explain", axiom="Pet SubClassOf cat")["explanations"][0]["entailed"]
    assert [e["class"]["name"] for e in get(pets, "explain")["explanations"]] == ["CatDog"]


def test_the_overview(pets):
    summary = get(pets, "ontology")
    counts = [summary["counts"][kind] for kind in ("class", "object-property", "individual")]
    assert (counts, summary["languages"]) == ([7, 4, 3], ["en", "fr"])
    assert get(pets, "profiles") == {"profiles": ["DL"]}
    assert [each["name"] for each in get(pets, "consistency")["unsatisfiable"]] == ["CatDog"]
    assert [get(pets, "query", query=e["query"])["total"] > 0 for e in summary["examples"]] == [
        True
    ] * 4


def test_an_inconsistent_ontology():
    client = client_of(knowledge(INCONSISTENT))
    assert get(client, "consistency")["consistent"] is False
    assert client.get("/api/tree").status_code == 409
    assert tree(client, X + "Cat", view="asserted") == ["CatDog", "little cat"]
    [why] = get(client, "explain")["explanations"]
    assert (why["kind"], len(why["justifications"][0])) == ("inconsistency", 4)


@pytest.mark.parametrize(
    ("query", "rows"),
    [
        ("SELECT ?x { ?x a :Kitten } ORDER BY ?x", ["thomas*", "tom"]),
        ("SELECT ?x { ?x a :Kitten } ORDER BY ?x OFFSET 1", ["tom"]),
        (
            f"SELECT ?x {{ ?x <{SESAME}directType> :Kitten }} ORDER BY ?x",
            ["thomas*", "tom"],
        ),
        ("CONSTRUCT WHERE { ?x :keeps :tom }", ["ann*"]),
    ],
)
def test_the_rows_that_need_reasoning(pets, query, rows):
    found = get(pets, "query", query=query)
    assert [mark(row["terms"][0]["name"], row["inferred"]) for row in found["items"]] == rows
    assert found["inferred"] == sum("*" in row for row in rows)


def test_ask_and_the_regime():
    client, query = client_of(), f"ASK {{ <{ZOO}amara> a :Carnivore }}"
    found = [get(client, "query", query=query, entailment=name) for name in ("owl", "simple")]
    assert [(each["boolean"], each["inferred"]) for each in found] == [(True, True), (False, False)]
    assert found[0]["plan"]["steps"]
