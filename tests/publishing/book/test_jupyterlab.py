"""A chapter and its explorers in a real JupyterLab, started on loopback."""

import json

import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from bookkit import lab, notebooks
from bookkit.conventions import kind

EXPLORERS = (
    """
import time
from pcbook.explorers import Slider, explorer

drawn = []

@explorer(n=Slider("Items", [3, 4, 5, 6]), alt="A bar.", size=(2, 1))
def bar(fig, n):
    drawn.append(n)
    if n == 6:
        raise ValueError("too <many>")
    fig.subplots().bar(["items"], [n])
    return {"Drawn": drawn}

bar
""",
    """
dragged = []

@explorer(tau=Slider("Deformation τ", [0, 1, 2]), alt="Nothing.", size=(2, 1))
def slow(fig, tau):
    dragged.append(tau)
    time.sleep(1)
    return {"Drawn": dragged}

slow
""",
    """
@explorer(key=Slider("Level", [0.5, 0.9, 0.99]), alt="Nothing.", size=(2, 1))
def lookup(fig, key):
    return {"Name": {0.5: "half", 0.9: "most", 0.99: "nearly all"}[key]}

lookup
""",
)
# One drag from end to end, in 40 moves.
DRAG = """async (handle) => {
    const {left, width, top} = handle.closest(".noUi-base").getBoundingClientRect();
    const send = (type, share) => handle.dispatchEvent(new MouseEvent(type,
        {bubbles: true, buttons: 1, clientX: left + share * width, clientY: top}));
    send("mousedown", 0);
    for (let step = 1; step <= 40; step++) {
        send("mousemove", step / 40);
        await new Promise((resolve) => setTimeout(resolve, 20));
    }
    send("mouseup", 1);
}"""
SLOWLY = {"timeout": 120_000}


@pytest.fixture(scope="module")
def page(browser, sample_path, tmp_path_factory):
    """The explorers above, then the sample chapter from its own explorer's answer on, all run."""
    sample = notebooks.read(sample_path).cells
    answer = list(map(kind, sample)).index("What to see")
    cells = [*map(new_code_cell, EXPLORERS), sample[1], *sample[answer:]]
    for cell in cells[: len(EXPLORERS)]:
        cell.metadata.tags = ["explorer"]
    notebook = new_notebook(cells=cells)
    notebooks.tidy(notebook)
    path = tmp_path_factory.mktemp("lab") / "chapter.ipynb"
    notebooks.store(notebook, path)
    with lab.opened(path, browser) as page:
        page.set_viewport_size({"width": 1280, "height": 2400})
        lab.run_all(page)
        expect(page.locator(".pcbook-frame")).to_have_count(len(EXPLORERS), **SLOWLY)
        yield page


def parts(page, place):
    output = page.locator(".jp-OutputArea").nth(place)
    return output, output.get_by_role("slider"), output.locator(".pcbook-frame")


def test_code_and_answers_stay_folded_after_a_run(page):
    expect(page.get_by_text("# Code of the explorer").locator("visible=true")).to_have_count(3)
    assert "@explorer" not in page.locator(".jp-Notebook").inner_text()
    answers = page.locator(".jp-RenderedMarkdown details p")
    expect(answers).to_have_count(4)
    assert not any(answer.is_visible() for answer in answers.all())
    page.locator("summary", has_text="What to see.").click()
    expect(answers.first).to_be_visible()
    expect(answers.first).to_have_text("Both bars move towards one half.")


def test_moving_a_slider_redraws_once(page):
    output, handle, frame = parts(page, 0)
    expect(frame).to_have_text("Drawn: [3]")
    pictures = {frame.locator("img").get_attribute("src")}
    # The list records every call, so a second redraw of one move would show in the next.
    for key, drawn in [("Right", "3, 4"), ("Right", "3, 4, 5"), ("Left", "3, 4, 5, 4")]:
        handle.press(f"Arrow{key}")
        expect(frame).to_have_text(f"Drawn: [{drawn}]", **SLOWLY)
        pictures.add(frame.locator("img").get_attribute("src"))
    assert len(pictures) == 3
    assert output.locator("img").count() == 1
    handle.press("End")
    expect(output.get_by_role("alert")).to_have_text("ValueError: too <many>", **SLOWLY)


def test_a_drag_draws_its_end_and_drops_the_moves_that_went_stale(page):
    _, handle, frame = parts(page, 1)
    handle.evaluate(DRAG)
    expect(frame).to_contain_text(", 2]", **SLOWLY)
    drawn = json.loads(frame.inner_text().removeprefix("Drawn:"))
    assert drawn[0] == 0 < drawn[1] < 0.1
    assert len(drawn) < 10


def test_a_slider_of_keys_goes_back_to_its_listed_stops(page):
    output, handle, frame = parts(page, 2)
    for key, value, name in [("Right", "0.9", "most"), ("Right", "0.99", "nearly all")]:
        handle.press(f"Arrow{key}")
        expect(frame).to_have_text(f"Name: {name}", **SLOWLY)
        expect(output.locator(".widget-readout")).to_have_text(value)
