"""Every built page, in Chromium."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from bookkit import project
from bookkit.browser import math_errors, settle

each_page = pytest.mark.parametrize("name", [*project.pages(), "search"])

PHONE = {"width": 375, "height": 700}

# Contrast is by far axe's slowest rule, and a page repeats a few styles thousands of times.
MARK_REPEATS = """() => {
    const backdrop = (e) => e ? getComputedStyle(e).background + backdrop(e.parentElement) : "";
    const seen = new Set();
    for (const block of document.querySelectorAll("article :is(p, pre, tr, dt)")) {
        if (!block.checkVisibility()) continue;
        const before = seen.size, behind = backdrop(block);
        for (const e of [block, ...block.querySelectorAll(":not(mjx-container *)")]) {
            const { color, backgroundColor, opacity, fontSize, fontWeight } = getComputedStyle(e);
            seen.add([color, backgroundColor, opacity, fontSize, fontWeight, behind].join());
        }
        block.classList.toggle("repeat", seen.size === before);
    }
}"""

# Preloading would fetch the style sheets again, which a page opened from disk may not do.
AUDIT = """async () => {
    const options = {resultTypes: ["violations"], preload: false};
    const results = [
        await axe.run({...options, rules: {"color-contrast": {enabled: false}}}),
        await axe.run({exclude: [".repeat"]}, {...options, runOnly: ["color-contrast"]}),
    ];
    return results.flatMap((result) => result.violations)
        .filter(({impact}) => ["serious", "critical"].includes(impact))
        .flatMap(({id, nodes}) => nodes.slice(0, 3)
            .map((node) => `${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`));
}"""


def serious_violations(page):
    page.add_script_tag(content=Axe().axe_script)
    page.evaluate(MARK_REPEATS)
    return page.evaluate(AUDIT)


def test_one_faint_word_among_many_is_found(site, visit):
    page = visit(site / "book" / "glossary.html")
    page.locator("dd p").last.evaluate(
        """(p) => p.innerHTML += '<i style="color:#ccc">faint</i>'"""
    )
    (violation,) = serious_violations(page)
    assert violation.startswith("color-contrast") and "faint" in violation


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
    assert serious_violations(page) == []
    # The theme's article would scroll as a whole, and hide an overflow from the window.
    overflow = page.eval_on_selector_all(
        "html, .bd-article-container, article",
        "(boxes) => Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth))",
    )
    assert overflow == 0
