"""A browser, and the page under a path prefix. A script error or a stray request fails a test."""

import shutil
from contextlib import ExitStack
from threading import Thread
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect, sync_playwright
from werkzeug.exceptions import NotFound
from werkzeug.middleware.dispatcher import DispatcherMiddleware
from werkzeug.serving import make_server

import queries
from endpoint import create_app
from entailment import KnowledgeBase
from tests.support import missing

PATIENCE = 60_000
PREFIX = "/some/prefix"


# Not for the whole session: Playwright's event loop would get in the way of Dask's.
@pytest.fixture(scope="module")
def browser():
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    if not (path := next(filter(None, found), None)):
        missing("Chromium is not installed")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic", "--no-proxy-server"]
        with playwright.chromium.launch(executable_path=path, args=flags) as browser:
            yield browser


@pytest.fixture(scope="module")
def zoo_app():
    return create_app(KnowledgeBase.load(queries.ONTOLOGY))


@pytest.fixture
def visit(browser, zoo_app):
    """Opens a view of an application, by default that of the example."""
    faults = []

    def note(message):
        # The browser itself logs each error status.
        if message.type == "error" and "status of" not in message.text:
            faults.append(message.text)

    def visit(view="", app=zoo_app, context=None, **parameters):
        server = make_server("127.0.0.1", 0, DispatcherMiddleware(NotFound(), {PREFIX: app}), True)
        Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        cleanup.callback(server.shutdown)
        root = f"http://127.0.0.1:{server.port}{PREFIX}/"
        page = cleanup.enter_context(browser.new_context(**context or {})).new_page()
        page.set_default_timeout(PATIENCE)
        page.on("console", note)
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("request", lambda sent: root in sent.url or faults.append(sent.url))
        page.goto(f"{root}#/{view}?{urlencode(parameters)}")
        return page

    with ExitStack() as cleanup:
        yield visit
    assert faults == []
