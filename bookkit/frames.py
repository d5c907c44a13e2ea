"""Draw every frame of one explorer. The build runs this module in a process of its own."""

import ast
import itertools
import json
import sys
import warnings
from pathlib import Path

from bookkit.project import BookError
from pcbook.explorers import Explorer
from pcbook.explorers._painter import Painter

MAX_FRAMES = 1000


def load(setup: str, source: str) -> Explorer:
    """Run a chapter's first code cell and an explorer's cell, and return the explorer."""
    *statements, last = ast.parse(source).body
    namespace = {"__name__": "__main__"}
    exec(compile(setup, "<first code cell>", "exec"), namespace)
    exec(compile(ast.Module(statements, []), "<explorer cell>", "exec"), namespace)
    shown = eval(ast.unparse(last), namespace) if isinstance(last, ast.Expr) else None
    if not isinstance(shown, Explorer):
        raise BookError("A cell with the tag 'explorer' must end in the explorer's name.")
    return shown


def draw(explorer: Explorer, directory: Path, every_frame: bool) -> None:
    """Write a WebP file for each frame, named as in ``0-2.webp``, and ``explorer.json``."""
    sliders = explorer.sliders
    default = tuple(slider.index(slider.default) for slider in sliders.values())
    grid = list(itertools.product(*(range(len(slider.values)) for slider in sliders.values())))
    if len(grid) > MAX_FRAMES:
        raise BookError(f"The sliders make {len(grid)} frames; the limit is {MAX_FRAMES}.")
    readouts, painter = {}, Painter()
    for stops in grid if every_frame else [default]:
        values = {name: sliders[name].values[i] for name, i in zip(sliders, stops, strict=True)}
        key = "-".join(map(str, stops))
        try:
            frame = explorer.frame(**values)
            image = painter.paint(frame.figure)
        except Exception as error:
            error.add_note(f"The sliders were at {values}.")
            raise
        image.save(directory / f"{key}.webp", quality=85, method=2)
        readouts[key] = list(frame.readouts.items())
    description = {
        "alt": explorer.alt,
        "pixels": explorer.pixels,
        "sliders": [
            {"label": slider.label, "texts": slider.texts, "default": stop}
            for slider, stop in zip(sliders.values(), default, strict=True)
        ],
        "readouts": readouts,
    }
    (directory / "explorer.json").write_text(json.dumps(description), encoding="utf-8")


if __name__ == "__main__":
    job = json.load(sys.stdin)
    # A missing glyph, a collapsed layout or a division by zero would spoil a frame unseen.
    warnings.simplefilter("error", RuntimeWarning)
    warnings.simplefilter("error", UserWarning)
    draw(load(job["setup"], job["source"]), Path(job["directory"]), job["every_frame"])
