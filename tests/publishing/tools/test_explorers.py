"""Sliders, frames and the output that a notebook stores."""

import io

import numpy as np
import pytest
from PIL import Image

from pcbook import InputError
from pcbook.explorers import Slider, explorer


@pytest.fixture
def line():
    @explorer(
        slope=Slider("Slope", np.linspace(-0.3, 0.3, 7), default=0.1),
        title=Slider("Title", ["none", "two\nlines"]),
        alt="A line.",
    )
    def line(fig, slope, title):
        ax = fig.subplots()
        ax.plot([0, 1], [0, slope])
        ax.set(ylim=(-1, 1), title="" if title == "none" else title)
        ax.text(1 + slope, 0, "a label that moves")
        return {"End": f"{slope:.1f}"}

    return line


def test_a_grid_shows_without_rounding_error(line):
    assert line.sliders["slope"].texts == ("−0.3", "−0.2", "−0.1", "0", "0.1", "0.2", "0.3")
    assert repr(line) == "Explorer at Slope = 0.1, Title = none"


def test_readouts_default_the_other_sliders(line):
    assert line.readouts() == {"End": "0.1"}
    assert line.readouts(slope=0.3) == {"End": "0.3"}


def test_axes_hold_still_whichever_frame_comes_first(line):
    frames = [line.frame(slope=0.3), line.frame(), line.frame(slope=-0.3)]
    sizes = {Image.open(io.BytesIO(frame.png())).size for frame in frames}
    assert len(sizes) == 1
    assert len({frame.figure.axes[0].get_position().bounds for frame in frames}) == 1


def test_a_frame_that_needs_more_room_is_not_clipped(line):
    figure = line.frame(title="two\nlines").figure
    figure.canvas.draw()
    assert figure.axes[0].title.get_window_extent().y1 <= figure.bbox.y1


def test_a_stored_explorer_is_one_frame_and_its_text(sample, sample_path):
    (cell,) = [cell for cell in sample.cells if "explorer" in cell.metadata.get("tags", ())]
    (output,) = cell.outputs
    assert set(output.data) == {"image/png", "text/plain"}
    assert "Noise σ = 1, Gap <b> = 0.5\nP(first): 0.638" in output.data["text/plain"]
    assert output.metadata["image/png"]["alt"] == 'Two bars, "first" and "second".'
    assert "widget" not in sample_path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 2], "n"), "label"),
        (("n", 5), "list of values"),
        (("n", "abc"), "list of values"),
        (("n", [1]), "at least two"),
        (("n", [1, 1.0]), "repeats"),
        (("n", [1, float("nan")]), "numbers or strings"),
        (("n", np.eye(2)), "numbers or strings"),
        (("n", [1, 2], 3), "no stop at 3"),
    ],
)
def test_bad_sliders(arguments, message):
    with pytest.raises(InputError, match=message):
        Slider(*arguments)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "at least one slider"),
        ({"n": [1, 2]}, "must be a Slider"),
        ({"m": Slider("m", [1, 2])}, r"must take \(fig, m\)"),
        ({"n": Slider("n", [1, 2]), "alt": " "}, "alt"),
        ({"n": Slider("n", [1, 2]), "size": (7, 0)}, "size"),
        ({"n": Slider("n", [1, 2]), "size": 7}, "size"),
        ({"n": Slider("n", [1, 2])}, "must return a dict"),
    ],
)
def test_bad_explorers(options, message):
    with pytest.raises(InputError, match=message):
        explorer(**{"alt": "A picture.", **options})(lambda fig, n: "text").readouts()


def test_an_unknown_slider_is_named(line):
    with pytest.raises(InputError, match="no slider 'slop'; the sliders are slope, title"):
        line.frame(slop=1)


@pytest.mark.parametrize("ticks_on_top", [False, True])
def test_a_reused_layout_gives_the_picture_of_a_solved_one(ticks_on_top):
    @explorer(x=Slider("x", [1, 2]), alt="A line.")
    def line(fig, x):
        ax = fig.subplots()
        ax.plot([0, x])
        ax.set(title="A title", xlabel="Across", ylabel="Up")
        if ticks_on_top:
            ax.xaxis.tick_top()

    solved = line.frame().png()
    assert line.frame(x=1).png() == solved != line.frame(x=2).png()
