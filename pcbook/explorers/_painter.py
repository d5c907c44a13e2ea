"""Turn one figure after another into pixels."""

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image


class Painter:
    """One canvas for all the frames of an explorer, because it remembers the size of each text."""

    def __init__(self) -> None:
        self._canvas = FigureCanvasAgg(Figure())

    def paint(self, figure: Figure) -> Image.Image:
        """Return the picture of ``figure``."""
        self._canvas.figure = figure
        figure.set_canvas(self._canvas)
        self._canvas.draw()
        return Image.fromarray(np.asarray(self._canvas.buffer_rgba())).convert("RGB")
