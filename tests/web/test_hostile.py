"""Text from an ontology stays text. The `visit` fixture notices scripts, dialogs and requests."""

import csv
import io
import json

import pytest
from playwright.sync_api import expect

from endpoint import create_app
from tests.web.support import X, downloaded, item, knowledge, row, search, title

MARKUP = """<img src=x onerror=alert(1)><script>alert(2)</script> "'&amp;"""
FORMULA = "=1+1"
SCRIPT = "javascript:alert(3)"


@pytest.fixture(scope="module")
def app():
    label = json.dumps(MARKUP)
    turtle = f"""
        <urn:o> a owl:Ontology ; rdfs:label {label} ; owl:versionIRI <{SCRIPT}> .
        <{SCRIPT}> a owl:Class ; rdfs:label {label} ; rdfs:subClassOf :Middle ;
            rdfs:comment "{FORMULA}" ;
            rdfs:seeAlso <data:text/html,x> , "{SCRIPT}"^^xsd:anyURI , <https://example.org/more> .
        :Middle rdfs:subClassOf :Top . :Top rdfs:label "{"long" * 500}" . :one a <{SCRIPT}> ."""
    return create_app(knowledge(turtle))


def assert_inert(page, outside=()):
    expect(page.locator("[aria-busy]")).to_have_count(0)
    expect(page.locator("body script, img:not(.brand img)")).to_have_count(0)
    addresses = page.locator("a[href]").evaluate_all("all => all.map(a => a.getAttribute('href'))")
    assert [address for address in addresses if not address.startswith("#/")] == list(outside)
    assert page.locator("main").evaluate("main => main.scrollWidth == main.clientWidth")


def test_browsing(visit, app):
    page = visit(app=app)
    expect(title(page)).to_have_text(MARKUP)
    assert_inert(page)
    page.get_by_role("combobox", name="Search").fill("<img")
    expect(page.get_by_role("listbox")).to_contain_text(MARKUP)
    search(page, "<img")
    expect(item(page, MARKUP)).to_have_attribute("aria-selected", "true")
    expect(row(page, "rdfs:seeAlso")).to_contain_text(SCRIPT)
    assert_inert(page, ["https://example.org/more"])

    row(page, "Parents").get_by_role("link").click()
    row(page, "Instances").get_by_text("Why?").click()
    expect(page.get_by_role("dialog")).to_contain_text("<script>")
    assert_inert(page, [X + "Middle"])


def test_results_and_their_spreadsheet(visit, app):
    page = visit(
        "sparql", app, query=f"SELECT ?o {{ <{SCRIPT}> ?p ?o FILTER (?o != owl:Class) }} # {MARKUP}"
    )
    expect(page.get_by_role("table")).to_contain_text(MARKUP)
    assert_inert(page, ["https://example.org/more"])
    cells = [cell for [cell] in csv.reader(io.StringIO(downloaded(page, "CSV")))]
    assert {"'" + FORMULA, MARKUP} <= set(cells)
    assert FORMULA not in cells


def test_a_hostile_address(visit, app):
    page = visit("entity", app, iri=MARKUP, kind="class", tree=MARKUP, names=MARKUP, why=MARKUP)
    expect(page.locator("main")).to_contain_text(f"no class <{MARKUP}>")
    assert_inert(page)
