"""The slide decks, opened from disk in Chromium."""

import io
import re
import shutil

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from bookkit import conventions, notebooks, project
from bookkit.site import assets, slides
from bookkit.slide_preview import SHAPES, faults, reshape
from tests.publishing.accessibility import violations


@pytest.fixture
def sample_deck(sample_html):
    return sample_html.parents[1] / "slides" / "sample.html"


def open_deck(visit, path, **options):
    page = visit(path, viewport=SHAPES["16x9"], **options)
    reshape(page, "16x9")
    return page


def anchors(page):
    return page.eval_on_selector_all(".pc-slide", "(all) => all.map((slide) => slide.id)")


def shows(page, anchor):
    expect(page.locator(".pc-slide:visible")).to_have_id(anchor)


@pytest.mark.parametrize("path", project.chapters(), ids=lambda path: path.stem)
def test_a_chapters_deck_is_complete_and_legible(path, site, visit):
    page = open_deck(visit, site / "slides" / f"{path.stem}.html")
    for shape in SHAPES:
        reshape(page, shape)
        assert faults(page) == []
    cells = notebooks.read(path).cells
    cells = cells[: next(i for i, cell in enumerate(cells) if "## Exercises" in cell.source)]
    numbered = [block for block in map(conventions.block, cells) if block and block.number]
    shown = anchors(page)
    assert [anchor for anchor in shown if re.fullmatch(r"[a-z]+-\d+-\d+", anchor)] == [
        conventions.label(block.kind, block.number) for block in numbered
    ]
    assert {"question-1", "summary"} <= set(shown)
    assert shown.index("predict-1") < shown.index("what-to-see-1")
    explorers = sum(conventions.tagged(cell, "explorer") for cell in cells)
    assert page.locator(".pc-explorer:has(input:enabled)").count() == explorers


def test_the_chapter_and_its_deck_lead_to_each_other(sample_html, visit):
    page = visit(sample_html, viewport=SHAPES["16x9"])
    page.get_by_role("link", name="Slides").click()
    page.wait_for_url("**/slides/sample.html")
    reshape(page, "16x9")
    assert anchors(page) == [
        *("title", "question-1", "definition-1-1", "proposition-1-1", "figure-1-1"),
        *("predict-1", "explorer-1", "what-to-see-1", "summary"),
    ]
    page.keyboard.press("End")
    page.get_by_role("link", name="Proposition 1.1").click()
    shows(page, "proposition-1-1")
    page.get_by_role("link", name="Chapter").click()
    page.wait_for_url(sample_html.as_uri())


def test_keys_turn_slides_unless_a_slider_has_them(sample_deck, visit):
    page = open_deck(visit, f"{sample_deck.as_uri()}#predict-1")
    shows(page, "predict-1")
    page.keyboard.press("Space")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    shows(page, "explorer-1")
    picture = page.locator(".pc-explorer img")
    expect(picture).to_have_attribute("src", re.compile("/2-1.webp"))
    expect(page.locator(".pc-readouts dd").first).to_have_text("0.570")
    page.keyboard.press("z")
    assert picture.bounding_box() == {"x": 0, "y": 0, **SHAPES["16x9"]}
    for key, anchor in [("PageDown", "what-to-see-1"), ("ArrowRight", "summary")]:
        page.keyboard.press(key)
        shows(page, anchor)
    page.reload()
    reshape(page, "16x9")
    shows(page, "summary")


def test_a_swipe_turns_slides_unless_it_drags_a_slider(sample_deck, visit):
    page = open_deck(visit, f"{sample_deck.as_uri()}#predict-1", has_touch=True)
    screen = page.context.new_cdp_session(page)

    def swipe(x, y, across):
        for kind, step in [("touchStart", 0), ("touchMove", across / 2), ("touchMove", across)]:
            point = {"x": x + step, "y": y}
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe(700, 600, -200)
    shows(page, "explorer-1")
    box = page.get_by_label("Noise σ").bounding_box()
    swipe(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, box["width"] / 2)
    expect(page.locator(".pc-readouts dd").first).to_have_text("0.570")
    shows(page, "explorer-1")
    swipe(300, 400, 200)
    shows(page, "predict-1")


@pytest.mark.parametrize("shape", SHAPES)
def test_each_slide_prints_on_a_page_of_its_shape(shape, sample_deck, visit):
    page = open_deck(visit, sample_deck)
    reshape(page, shape)
    count = len(anchors(page))
    printed = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(printed) == count
    for number, sheet in enumerate(printed[1:], start=2):
        assert f"{number} / {count}" in sheet.extract_text()
        assert sheet.mediabox.width / 0.75 == pytest.approx(SHAPES[shape]["width"], abs=1)


def test_accessibility(sample_deck, visit):
    page = open_deck(visit, sample_deck)
    # Printing shows every slide at once, and the screen shows the controls.
    page.mouse.move(640, 690)
    for media in ("screen", "print"):
        page.emulate_media(media=media)
        assert violations(page) == []


def test_long_content_is_divided_and_nothing_is_lost(sample_deck, tmp_path, visit):
    def words(letter, count):
        return " ".join(f"{letter}{i}" + "." * (i % 9 == 8) for i in range(count))

    def box(kind, count, html):
        title = f'<p class="admonition-title">Statement 1.{count} ({words("T", 14)})</p>'
        return f'<div class="pc-{kind}" id="{kind}-1-{count}">{title}{html}</div>'

    def formula(tex):
        return rf'<div class="math">\[{tex}\]</div>'

    wide = " + ".join(f"x_{{{i}}}" for i in range(40))
    tall = r"\begin{aligned}" + r"\\".join(f"y &= {i}" for i in range(25)) + r"\end{aligned}"
    rows = "".join(f"<tr><td>R{i} </td></tr>" for i in range(30))
    table = f"<table><thead><tr><th>heading </th></tr></thead><tbody>{rows}</tbody></table>"
    statement = f"<p><em>{words('D', 300)}</em></p>"
    items = "".join(f"<li><p>{words(f'L{i}x', 150 if i == 2 else 12)} </p></li>" for i in range(9))
    picture = '<img src="../_static/icon.svg" alt="A picture." width="700" height="340">'
    body = f"""<section><h1>{words("H", 16)}</h1><p>{words("Q", 300)}</p>
        <section><h2>A section</h2>
        {box("definition", 1, statement)}
        {box("proposition", 1, formula(wide))}
        {box("proposition", 2, formula(tall))}
        {box("proposition", 3, table)}
        <figure class="pc-figure" id="figure-1-1">{picture}<div class="pc-caption">
        <p><strong>Figure 1.1.</strong> {words("C", 250)}</p></div></figure></section>
        <section><h2>Summary</h2><ol>{items}</ol></section></section>"""
    shutil.copytree(sample_deck.parents[1] / "_static", tmp_path / "_static")
    deck = tmp_path / "slides" / "long.html"
    deck.parent.mkdir()
    mathjax = {"loader": {"load": assets.COMPONENTS}, "options": {"processHtmlClass": "math"}}
    deck.write_text(slides.render(body, "book/long", "A book", mathjax), encoding="utf-8")
    page = open_deck(visit, deck)
    numbered_words = re.compile(r"\b[QDRCL][\dx]+\b")
    for shape in SHAPES:
        reshape(page, shape)
        assert faults(page) == []
        text = " ".join(page.locator(".pc-flow").all_text_contents())
        assert numbered_words.findall(text) == numbered_words.findall(body)
        assert page.locator("mjx-mtr").count() == 25
        assert page.locator("table").count() == page.locator("table th").count() > 1
        assert page.locator(".pc-figure").count() == page.locator(".pc-figure img").count() > 1
        numbers = "(items) => items.map((item) => item.value)"
        assert page.eval_on_selector_all("li:not(.pc-resumed)", numbers) == list(range(1, 10))
