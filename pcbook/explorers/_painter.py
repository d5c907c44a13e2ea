"""Turn one figure after another into pixels."""

from functools import lru_cache

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from pcbook.explorers._lettering import Lettering
from pcbook.explorers._ticks import share_ticks


class Painter:
    """One renderer for all the frames of an explorer, because it remembers their texts."""

    def __init__(self) -> None:
        self._renderer = lru_cache(maxsize=1)(Lettering)

    def paint(self, figure: Figure) -> Image.Image:
        """Return the picture of ``figure``."""
        renderer = self._renderer(*figure.canvas.get_width_height(), figure.dpi)
        renderer.clear()
        share_ticks(figure)
        figure.draw(renderer)
        return Image.fromarray(np.asarray(renderer.buffer_rgba())).convert("RGB")
