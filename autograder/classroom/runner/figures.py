"""Turn a figure into a picture in one pass.

Jupyter draws every figure twice, first to find its margins, and drawing is most of a homework's
running time. The second pass is needed only when something runs over the edge.
"""

import functools
import io
from base64 import b64encode
from typing import Any

import numpy as np
from IPython.core import pylabtools
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image


def draw_figures_once() -> None:
    """Call before the inline backend is set up, which is when it looks this function up."""
    in_two_passes = pylabtools.print_figure

    @functools.wraps(in_two_passes)
    def print_figure(figure: Figure, **options: Any) -> Any:
        is_default = options == {"fmt": "png", "base64": True, "bbox_inches": "tight"}
        return (is_default and _png_if_it_fits(figure)) or in_two_passes(figure, **options)

    vars(pylabtools)["print_figure"] = print_figure


def _png_if_it_fits(figure: Figure) -> str | None:
    if not figure.axes or not isinstance(figure.canvas, FigureCanvasAgg):
        return None
    canvas: Any = figure.canvas
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())
    edge = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    if (edge != edge[0]).any():
        return None
    png = io.BytesIO()
    Image.fromarray(pixels).save(png, "png", compress_level=2)
    return b64encode(png.getvalue()).decode()
