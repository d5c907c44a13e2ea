"""Fixtures for the tests of the chapters, the site and the tools that make them."""

import os
import re
from pathlib import Path

import pytest
from filelock import FileLock

from bookkit import notebooks, preview, scripts
from bookkit.browser import chromium
from bookkit.build import build
from bookkit.execute import execute
from bookkit.project import BUILD, ROOT


@pytest.fixture(scope="session")
def once(tmp_path_factory):
    """Fill a named directory once in a run, however many processes share the tests."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def directory(name, fill):
        path, done = shared / name, shared / f"{name}.done"
        with FileLock(shared / f"{name}.lock"):
            if not done.exists():
                path.mkdir(exist_ok=True)
                fill(path)
                done.touch()
        return path

    return directory


@pytest.fixture(scope="session")
def site(once) -> Path:
    """The whole book, built and up to date. ``make test`` has just built it."""
    if not os.environ.get("BOOK_IS_BUILT"):
        once("site", lambda _: build())
    return BUILD / "html"


@pytest.fixture(scope="session")
def sample_path(once) -> Path:
    """A small stored chapter that uses every convention."""

    def store(directory):
        notebook = scripts.from_script(ROOT / "tests" / "fixtures" / "sample.py")
        execute(notebook, "sample")
        notebooks.store(notebook, directory / "sample.ipynb")

    return once("sample", store) / "sample.ipynb"


@pytest.fixture
def sample(sample_path):
    return notebooks.read(sample_path)


@pytest.fixture(scope="session")
def sample_html(once, sample_path) -> Path:
    """The sample chapter's page, with all its frames."""

    def build_page(directory):
        _, warnings = preview.build_page(sample_path, directory, every_frame=True)
        assert warnings == []

    return once("sample-site", build_page) / "site" / "_build" / "html" / "book" / "sample.html"


# Playwright runs an event loop while it is open, so it must not outlive the module that uses it.
@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser):
    """Open an address in a new window. The test fails on an error or a request to another host."""
    contexts, faults = [], []

    def open_page(url, **options):
        url = url.as_uri() if isinstance(url, Path) else url
        home = "file://" if url.startswith("file:") else "/".join(url.split("/")[:3]) + "/"
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.set_default_timeout(120_000)

        def refuse(route):
            faults.append(f"request to {route.request.url}")
            route.abort()

        page.route(re.compile(f"^(?!{re.escape(home)}|data:|blob:)"), refuse)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: m.type == "error" and faults.append(f"{m.text} {m.location}"))
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
