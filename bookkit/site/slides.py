"""Make a chapter's slide deck from its finished page.

This module chooses what goes on the slides. How much fits on one depends on the reader's fonts and
screen, so ``static/slides-layout.js`` divides the long ones in the browser.
"""

import copy
import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import takewhile
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from bs4 import BeautifulSoup, Tag
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from sphinx.application import Sphinx

FOLDER = "slides"

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
)
_SHOWN = (
    ".pc-definition, .pc-proposition, figure.pc-figure, .pc-predict, .pc-explorer, .pc-what-to-see"
)
_GOALS, _NEEDS = "In this chapter you will", "You need"


@dataclass
class Slide:
    """One idea. ``label``, ``title``, ``text`` and ``art`` are HTML."""

    kind: str
    anchor: str
    label: str
    title: str
    text: str = ""
    art: str = ""


def render(body: str, page: str, book: str, mathjax: dict[str, Any]) -> str:
    """Return the deck for the HTML ``body`` of a page with a name such as ``book/regions``."""
    soup = BeautifulSoup(body, "html.parser")
    for tag in soup.select(".headerlink, .pc-download, .pc-code, .pc-solution"):
        tag.extract()
    _readdress(soup, page)
    heading = soup.select("h1")[0]
    number = "".join(tag.extract().text for tag in heading.select(".section-number")).strip(". ")
    slides = list(_slides(heading))
    counts: Counter[str] = Counter()
    for slide in slides:
        counts[slide.kind] += 1
        slide.anchor = slide.anchor or f"{slide.kind}-{counts[slide.kind]}"
    return _TEMPLATES.get_template("slides.html").render(
        book=book,
        number=number,
        title=heading.decode_contents(),
        plain_title=heading.text,
        chapter=f"../{page}.html",
        slides=slides,
        mathjax=mathjax,
    )


def _slides(heading: Tag) -> Iterator[Slide]:
    parts = heading.find_next_siblings()
    opening = [part for part in parts if part.name != "section"]
    yield from _opening(opening)
    for part in parts:
        title = part.h2.decode_contents() if part.name == "section" and part.h2 else ""
        if title == "Exercises":
            return
        if title == "Summary":
            text = "".join(map(str, _prose(part.find_all(recursive=False))))
            yield Slide("summary", "summary", "Summary", "What to remember", text)
        for block in [part] if part.css.match(_SHOWN) else part.select(_SHOWN):
            yield _block(block, title or "The question")


def _opening(parts: list[Tag]) -> Iterator[Slide]:
    """Yield the question, which is the prose before the chapter's goals, and then the goals."""
    question = list(takewhile(lambda part: not part.text.startswith((_GOALS, _NEEDS)), parts))
    # Each paragraph is one idea, together with a list, formula or table that it leads to.
    ideas: list[str] = []
    for part in _prose(question):
        if not ideas or (part.name == "p" and not part.text[:1].islower()):
            ideas.append("")
        ideas[-1] += _stress_questions(part) if part.name == "p" else str(part)
    asking = [place for place, text in enumerate(ideas) if "?" in text] or [0]
    for place, text in enumerate(ideas):
        other = "The setting" if place < asking[-1] else "The way ahead"
        title = "The question" if place in asking else other
        yield Slide("question", "", "To begin", title, text)
    for part in parts:
        if part.text.startswith(_GOALS) and (goals := part.find_next_sibling(("ul", "ol"))):
            yield Slide("goals", "goals", "Goals", _GOALS, str(goals))


def _stress_questions(paragraph: Tag) -> str:
    """Return the paragraph's HTML with each sentence that asks something in bold."""
    sentences = [""]
    for child in paragraph.children:
        if isinstance(child, Tag):
            sentences[-1] += str(child)
            if re.search(r"[.?!]$", child.text):
                sentences.append("")
        else:
            first, *rest = re.split(r"(?<=[.?!])(?=\s+[A-Z]|\s+$)", escape(child.text))
            sentences[-1:] = [sentences[-1] + first, *rest]
    asks = re.compile(r"\?(</span>)?$")
    return f"<p>{''.join(f'<strong>{s}</strong>' if asks.search(s) else s for s in sentences)}</p>"


def _prose(parts: list[Tag]) -> list[Tag]:
    """Return the paragraphs, lists, formulas and tables among ``parts``."""
    kept: list[Tag] = []
    for part in parts:
        if part.css.match("p, ul, ol, dl, blockquote, table, div.math"):
            kept.append(part)
        elif part.css.match(".cell, .pst-scrollable-table-container"):
            kept += part.select("table")
    return kept


def _block(original: Tag, section: str) -> Slide:
    block = copy.copy(original)
    anchor = str(block.attrs.pop("id", ""))
    if block.css.match(".pc-explorer"):
        return Slide("explore", anchor, "Explore", section, art=str(block))
    if block.name == "figure":
        caption = block.select(".pc-caption")[0]
        label = caption.select("strong")[0].extract().text.rstrip(".")
        picture = block.select("img")[0]
        picture.attrs.pop("loading", None)
        return Slide("figure", anchor, label, section, caption.decode_contents(), str(picture))
    kind = next(name for name in block["class"] if f".{name}" in _SHOWN.split(", "))
    title = block.select(".admonition-title, .sd-summary-text")[0].extract().decode_contents()
    named = re.fullmatch(r"(.+?) \((.+)\)", title.strip(), re.S)
    label, name = named.groups() if named else (title, section)
    text = block.select_one(".sd-summary-content") or block
    return Slide(kind.removeprefix("pc-"), anchor, label, name, text.decode_contents())


def _readdress(soup: BeautifulSoup, page: str) -> None:
    """Make the page's addresses hold in the deck. A link to one of its slides stays in the deck."""
    here = {f"#{tag['id']}" for tag in soup.select(_SHOWN) if tag.has_attr("id")}
    for attribute in ("href", "src", "data-frames"):
        for tag in soup.select(f"[{attribute}]"):
            address = str(tag[attribute])
            if address in here or urlsplit(address).scheme:
                continue
            if address.startswith("#"):
                address = f"{posixpath.basename(page)}.html{address}"
            tag[attribute] = posixpath.normpath(f"../{posixpath.dirname(page)}/{address}")


def _write(app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
    # The line with the download marks a chapter, and gains the link to its deck.
    line = '<p class="pc-download">'
    if line not in context.get("body", ""):
        return
    name = f"{FOLDER}/{posixpath.basename(page)}.html"
    target = Path(app.outdir, name)
    target.parent.mkdir(exist_ok=True)
    deck = render(context["body"], page, app.config.html_title, app.config.mathjax3_config)
    target.write_text(deck, encoding="utf-8")
    link = f'<a class="pc-slides" href="{escape("../" * page.count("/") + name)}">Slides</a>'
    context["body"] = context["body"].replace(line, f"{line}{link} · ", 1)


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _write)
