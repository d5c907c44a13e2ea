"""Audit a page with axe."""

from axe_playwright_python.sync_playwright import Axe

# Axe's time goes with the number of elements, and a page repeats a few styles thousands of times.
THIN_OUT = """() => {
    const all = (selector, root = document) => [...root.querySelectorAll(selector)];
    // Axe has no rule for the inside of a formula, as glyphs or as MathML. Its box keeps its size.
    for (const mathml of all("mjx-assistive-mml math")) mathml.replaceChildren();
    const formulas = all("mjx-math");
    for (const [formula, {width, height}] of formulas.map((f) => [f, f.getBoundingClientRect()])) {
        formula.replaceChildren();
        Object.assign(formula.style, {width: `${width}px`, height: `${height}px`});
    }
    const backdrop = (e) => e ? getComputedStyle(e).background + backdrop(e.parentElement) : "";
    const seen = new Set(), repeats = [];
    for (const block of all("article :is(p, pre, tr, dt)").filter((b) => b.checkVisibility())) {
        const before = seen.size, behind = backdrop(block);
        for (const e of [block, ...all(":not(mjx-container *)", block)]) {
            const { color, backgroundColor, opacity, fontSize, fontWeight } = getComputedStyle(e);
            seen.add([color, backgroundColor, opacity, fontSize, fontWeight, behind].join());
        }
        if (seen.size === before) repeats.push(block);
    }
    for (const block of repeats) {
        block.classList.add("repeat");
        // These spans only colour the code.
        for (const span of block.matches("pre, dt") ? all("span", block) : []) {
            if (span.getAttributeNames().join() === "class") span.replaceWith(...span.childNodes);
        }
        block.normalize();
    }
    axe.configure({rules: [{id: "color-contrast", selector: ":not(.repeat, .repeat *)"}]});
}"""

# Preloading would fetch the style sheets again, which a page opened from disk may not do.
AUDIT = """async (part) => {
    const {violations} = await axe.run(part, {resultTypes: ["violations"], preload: false});
    return violations.flatMap(({id, impact, nodes}) => nodes.slice(0, 3)
        .map((node) => [impact, `${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`]));
}"""


def violations(page, part="html"):
    """Return the impact and a description of each fault in the part that a selector names."""
    load(page)
    return page.evaluate(AUDIT, part)


def serious_violations(page):
    """Describe the serious faults of a long page, which is good for nothing else afterwards."""
    load(page)
    page.evaluate(THIN_OUT)
    return [text for impact, text in violations(page) if impact in ("serious", "critical")]


def load(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
