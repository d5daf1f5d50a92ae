"""The trees, the search, the panel and the overview, in a browser."""

from playwright.sync_api import expect
from rdflib import RDFS, Graph, URIRef

from endpoint import create_app
from endpoint.server.app import application
from endpoint.server.service import Service
from endpoint.server.settings import Settings
from tests.server.support import ZOO
from tests.web.support import INCONSISTENT, PETS, X, downloaded, item, knowledge, row, search, title


def colour(locator):
    text = locator.evaluate("element => getComputedStyle(element).color")
    return [int(part) for part in text.strip("rgb()").split(",")]


def test_the_trees(visit):
    page = visit(app=create_app(knowledge(PETS)))
    rows = page.get_by_role("treeitem")
    expect(rows).to_have_text(["owl:Nothing", "CatDog", "owl:Thing", "Pet", "Aardvark"])
    red, green, _ = colour(item(page, "CatDog"))
    assert red > 3 * green

    item(page, "Pet").locator(".twisty").click()
    expect(page.locator("[role=treeitem].inferred")).to_have_text(["CatDog", "cat", "dog ≡ Hound"])
    item(page, "dog ≡ Hound").get_by_text("Hound").click()
    expect(title(page)).to_have_text("Hound")

    page.get_by_role("button", name="Asserted").click()
    expect(rows).to_have_text(["owl:Thing", "cat", "dog ≡ Hound", "Pet", "Aardvark"])
    expect(item(page, "dog ≡ Hound")).to_have_attribute("aria-selected", "true")
    page.get_by_label("Names").select_option("fr")
    expect(item(page, "chat")).to_be_visible()
    page.get_by_label("Names").select_option("short")
    expect(item(page, "Cat")).to_be_visible()

    page.get_by_role("link", name="Object properties").click()
    expect(rows).to_have_text(["owl:topObjectProperty", "fears", "keeps"])
    page.get_by_role("link", name="Data properties").click()
    expect(rows).to_have_text(["owl:topDataProperty", "number"])
    page.go_back()
    expect(item(page, "keeps")).to_be_visible()


def test_the_keyboard(visit):
    page = visit()
    item(page, "owl:Thing").focus()

    def press(key, name):
        page.keyboard.press(key)
        expect(item(page, name)).to_be_focused()

    press("ArrowDown", "animal")
    press("ArrowRight", "animal")
    expect(item(page, "animal")).to_have_attribute("aria-expanded", "true")
    press("ArrowRight", "carnivore")
    expect(item(page, "carnivore")).to_have_attribute("aria-level", "3")
    press("r", "reptile")
    press("Enter", "reptile")
    expect(title(page)).to_have_text("reptile")
    press("ArrowLeft", "animal")
    press("ArrowLeft", "animal")
    press("End", "plant")
    press("*", "plant")
    expect(item(page, "bamboo")).to_be_attached()
    press("Home", "owl:Nothing")
    expect(page.locator("[role=treeitem][tabindex='0']")).to_have_count(1)
    page.keyboard.press("/")
    expect(page.get_by_role("combobox", name="Search")).to_be_focused()


def test_from_a_search_to_a_justification_and_back(visit):
    page = visit()
    page.get_by_role("combobox", name="Search").press_sequentially("pengu")
    page.get_by_role("option", name="penguin Class").click()
    expect(item(page, "penguin")).to_have_attribute("aria-selected", "true")
    expect(row(page, "Axioms")).to_contain_text("penguin SubClassOf eats some herring")
    expect(row(page, "Instances").get_by_role("link")).to_have_text(["Captain", "Pebble", "Pip"])
    expect(row(page, "Disjoint with")).to_contain_text("mammal")
    expect(page.locator(".diagram").get_by_role("link", name="egg-laying animal")).to_be_visible()

    row(page, "Parents").get_by_role("listitem").filter(has_text="carnivore").get_by_text(
        "Why?"
    ).click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("carnivore EquivalentTo (eats some animal)")
    page.reload()
    dialog.get_by_role("link", name="herring").click()
    expect(title(page)).to_have_text("herring")
    expect(dialog).to_be_hidden()
    page.go_back()
    expect(dialog).to_contain_text("penguin SubClassOf carnivore")
    page.keyboard.press("Escape")
    expect(dialog).to_be_hidden()

    row(page, "Instances").get_by_role("link", name="Pebble").click()
    expect(row(page, "Types").locator(".inferred a")).to_have_text(["parent"])
    row(page, "Values").get_by_role("link", name="has child").click()
    expect(item(page, "has child")).to_have_attribute("aria-selected", "true")


def test_a_wide_tree_keeps_few_rows_in_the_document(visit):
    turtle = "".join(f":C{i:04} a owl:Class . " for i in range(3000))
    page = visit(app=create_app(knowledge(turtle)))
    item(page, "C0000").press("End")
    expect(item(page, "C2999")).to_be_in_viewport()
    expect(item(page, "C2999")).to_have_attribute("aria-posinset", "3000")
    search(page, "C1500")
    expect(item(page, "C1500")).to_be_in_viewport()
    assert page.get_by_role("treeitem").count() < 500
    expect(row(page, "Disjoint with").get_by_role("button")).to_have_text("Find the inferred ones")

    page.get_by_role("tree").evaluate("tree => tree.scrollTo(0, 0)")
    item(page, "owl:Thing").click()
    row(page, "Children").get_by_role("button", name="Show more").click()
    expect(row(page, "Children").get_by_role("link")).to_have_count(440)


def test_the_overview(visit):
    page = visit()
    expect(page).to_have_title("A small zoo · Eremite")
    expect(row(page, "Consistency")).to_contain_text("Consistent, with 1 unsatisfiable class")
    expect(row(page, "Profile")).to_contain_text("OWL 2 DL")
    hierarchy = Graph().parse(data=downloaded(page, "Turtle"))
    assert (URIRef(ZOO + "Lion"), RDFS.subClassOf, URIRef(ZOO + "Carnivore")) in hierarchy


def test_progress_and_then_why_it_is_inconsistent(visit):
    service = Service(Settings())
    service.start.begin("tableau", 40)
    service.start.advance(10)
    page = visit(app=application(service))
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "0.25")

    service.open(knowledge(INCONSISTENT + "<urn:o> a owl:Ontology ; owl:imports <urn:absent> ."))
    service.is_ready = True
    expect(row(page, "Consistency")).to_contain_text("tom Type dog")
    expect(row(page, "Load warnings")).to_contain_text("import not followed")
    expect(page.get_by_role("button", name="Inferred")).to_be_disabled()
    item(page, "cat").click()
    expect(row(page, "Children").get_by_role("link")).to_have_text(["CatDog", "little cat"])


def test_what_cannot_be_decided_can_be_browsed(visit):
    turtle = """:r a owl:TransitiveProperty , owl:FunctionalProperty , owl:ObjectProperty .
        :A rdfs:subClassOf :B ."""
    page = visit("entity", create_app(knowledge(turtle), entailment="simple"), iri=X + "A")
    expect(page.locator("#notice")).to_contain_text("There is no reasoning")
    expect(row(page, "Parents")).to_contain_text("B")
    expect(item(page, "A")).to_be_visible()


def test_a_narrow_dark_screen(visit):
    context = {"viewport": {"width": 340, "height": 640}, "color_scheme": "dark"}
    page = visit("entity", context=context, iri=ZOO + "Penguin")
    expect(row(page, "Parents")).to_contain_text("carnivore")
    expect(item(page, "penguin")).to_be_in_viewport()
    assert min(colour(title(page))) > 200
    page.get_by_role("button", name="Dark theme").click()
    page.reload()
    expect(row(page, "Parents")).to_be_visible()
    assert max(colour(title(page))) < 50
    assert page.evaluate("document.documentElement.scrollWidth") == 340

    page.get_by_role("link", name="SPARQL").click()
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_role("table")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 340
