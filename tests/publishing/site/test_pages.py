"""Every built page, in Chromium."""

import pytest

from bookkit import project
from bookkit.browser import math_errors, settle
from tests.publishing.accessibility import serious_violations

each_page = pytest.mark.parametrize("name", [*project.pages(), "search"])

PHONE = {"width": 375, "height": 700}


@pytest.mark.parametrize(
    ("place", "html", "rule"),
    [
        ("dd p", '<i style="color:#ccc">planted</i>', "color-contrast"),
        ("pre", '<span class="n" style="color:#ccc">planted</span>', "color-contrast"),
        ("pre", '<a href="#planted"><span class="n"></span>&nbsp;</a>', "link-name"),
        ("dd p", '<a href="#planted" style="all:unset;color:#036">link</a>', "link-in-text-block"),
    ],
)
def test_one_fault_among_many_repeats_is_found(place, html, rule, site, visit):
    page = visit(site / "book" / ("consistency.html" if place == "pre" else "glossary.html"))
    settle(page)
    page.locator(f"article {place}").last.evaluate("(e, html) => e.innerHTML += html", html)
    (violation,) = serious_violations(page)
    assert violation.startswith(rule) and "planted" in violation


@each_page
def test_served_to_a_desktop_in_light(name, served, visit):
    page = visit(f"{served}/{name}.html", color_scheme="light")
    page.wait_for_load_state("networkidle")
    first_load = page.evaluate(
        "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0)"
    )
    assert 100_000 < first_load < 2_000_000
    settle(page)
    assert math_errors(page) == []
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth && image.alt)")
    assert page.locator(".search-button__button:visible").count() == 1
    assert serious_violations(page) == []


@each_page
def test_from_disk_on_a_phone_in_dark(name, site, visit):
    page = visit(site / f"{name}.html", color_scheme="dark", viewport=PHONE)
    settle(page)
    assert math_errors(page) == []
    assert page.evaluate("document.documentElement.dataset.theme") == "dark"
    # The theme's article would scroll as a whole, and hide an overflow from the window.
    overflow = page.eval_on_selector_all(
        "html, .bd-article-container, article",
        "(boxes) => Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth))",
    )
    assert overflow == 0
    assert serious_violations(page) == []
