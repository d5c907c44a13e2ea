"""The ``playground`` directive, which writes one part of the playground and loads its scripts."""

from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from docutils import nodes
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from pcbook import datasets

PARTS = ("matrix", "simulate", "judge")
SIZES = range(3, 13)
# In static/playground. Each comes after those that it uses.
SCRIPTS = (
    *("vendor/jstat.min", "vendor/papaparse.min", "namespace", "maths"),
    *("cells", "sheet", "paste", "link", "csv", "memory", "questions"),
    *("dom", "format", "charts", "report", "grid", "clouds", "verdict"),
    *("your-matrix", "simulate", "judge"),
)

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates") / "playground"),
    autoescape=True,
    undefined=StrictUndefined,
)
_TEMPLATES.policies["json.dumps_kwargs"] = {}  # the examples keep their order


def _example(title: str, source: str, names: Any, rows: Any, scale: str = "additive") -> Any:
    def spell(x: float) -> str:
        return str(Fraction(x).limit_denominator(9)) if scale == "ratio" else f"{x:g}"

    cells = [["" if i == j else spell(x) for j, x in enumerate(row)] for i, row in enumerate(rows)]
    sheet = {"names": list(names), "cells": cells, "scale": scale, "mirror": "none"}
    return {"title": title, "source": source, "sheet": sheet}


def examples() -> dict[str, Any]:
    """Return the book's matrices as the grid holds them. The page opens on the first."""
    survey = datasets.first_names()
    return {
        "drinks": _example(
            "Four drinks",
            "The example is the made-up tasting of Chapter 1.",
            ["Tea", "Coffee", "Cocoa", "Juice"],
            [[0, 3, 2, 9], [-1, 0, 3, 6], [-8, 1, 0, 1], [-9, -4, -3, 0]],
        ),
        "wedges": _example(
            "Three items",
            "The example is from Chapter 4.",
            "ABC",
            [[0, 0.3, 0.2], [-0.1, 0, 0.4], [-0.3, -0.3, 0]],
        ),
        "paper": _example(
            "The paper’s matrix",
            "The example is the paper’s first, from Chapter 6.",
            "1234",
            datasets.paper_example(),
        ),
        "names": _example(
            "Six first names",
            f"The example has the log-odds of Chapter 6. {datasets.credit('first_names')}",
            survey.labels,
            survey.matrix().round(4),
        ),
        "baker": _example(
            "The baker’s ratios",
            "The example has the made-up criteria of Chapter 12.",
            ["Footfall", "Rent", "Space", "Access"],
            [[1, 2, 4, 4], [1, 1, 1, 3], [1 / 2, 1 / 3, 1, 2], [1 / 4, 1 / 4, 1 / 2, 1]],
            "ratio",
        ),
    }


class PlaygroundPart(SphinxDirective):
    """``{playground} matrix``, ``simulate`` or ``judge``. The scripts need all three on a page."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        (part,) = self.arguments
        if part not in PARTS:
            raise self.error(f"The playground's parts are {', '.join(PARTS)}, not {part!r}.")
        draw = np.random.default_rng(0).standard_normal((SIZES[-1], SIZES[-1]))
        html = _TEMPLATES.get_template("part.html").render(
            part=part, sizes=SIZES, examples=examples(), first_draw=draw.round(4).tolist()
        )
        return [nodes.raw("", html, format="html", playground=part)]


def _add_files(
    app: Sphinx, page: str, template: str, context: object, tree: nodes.document | None
) -> None:
    if tree and any("playground" in node for node in tree.findall(nodes.raw)):
        app.add_css_file("playground/playground.css", priority=900)
        for name in SCRIPTS:
            app.add_js_file(f"playground/{name}.js", loading_method="defer")


def setup(app: Sphinx) -> None:
    app.add_directive("playground", PlaygroundPart)
    app.connect("html-page-context", _add_files)
