"""A browser is chosen by starting it."""

import re
import shutil

import pytest
from playwright.sync_api import Error, Page, sync_playwright

from bookkit import browser
from bookkit.project import BookError


@pytest.fixture
def stub(tmp_path):
    """A program that, like Ubuntu's chromium without its snap, only prints advice."""
    path = tmp_path / "chromium"
    path.write_text("#!/bin/sh\necho 'Please install the snap.' >&2\nexit 1\n")
    path.chmod(0o755)
    return str(path)


def test_a_stub_and_a_confined_browser_are_passed_over(stub, monkeypatch):
    working = browser.install()
    visits, goto = [], Page.goto

    def confined_at_first(page, url, **options):
        visits.append(url)
        if len(visits) == 1:
            raise Error("net::ERR_FILE_NOT_FOUND")
        return goto(page, url, **options)

    monkeypatch.setattr(Page, "goto", confined_at_first)
    monkeypatch.setattr(browser, "candidates", lambda _: [stub, working, working])
    with sync_playwright() as playwright:
        path, running = browser.launch(playwright)
        running.close()
    assert (path, len(visits)) == (working, 2)


def test_a_named_browser_that_fails_is_reported_and_not_replaced(stub, monkeypatch):
    monkeypatch.setenv("CHROMIUM", stub)
    monkeypatch.setattr(browser.subprocess, "run", lambda *_, **__: pytest.fail("It installed."))
    with pytest.raises(BookError, match=f"{shutil.which(stub)} does not start"):
        browser.install()


def test_the_features_that_playwright_switches_off_stay_off():
    with browser.chromium() as running:
        command = running.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
    playwrights, *_, last = re.findall(r"--disable-features=(\S+)", command)
    assert set(last.split(",")) > set(playwrights.split(","))
