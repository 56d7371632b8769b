"""Writes src/core/color/catalog.ts from the packages that people know these colours from.

    pip install matplotlib colorcet bokeh && python scripts/color-catalog.py
"""

from pathlib import Path

import bokeh.palettes
import colorcet
import matplotlib
import numpy as np
from matplotlib.colors import to_rgb

MATPLOTLIB = """
    Oranges Purples BuGn BuPu GnBu OrRd PuBu PuBuGn PuRd RdPu YlGn YlOrBr YlOrRd
    PiYG PRGn PuOr RdGy RdYlBu RdYlGn Spectral coolwarm bwr seismic twilight twilight_shifted hsv
    gray binary bone copper hot afmhot cool spring summer autumn winter
    jet rainbow nipy_spectral terrain ocean cubehelix gnuplot gnuplot2
    Wistia brg CMRmap
""".split()
COLORCET = """
    bgy bgyw bjy bkr bky bmw bmy bwy cwr gwv kb kbc kbgyw kg kgy kr colorwheel gouldian isolum rainbow4
""".split()
# Matplotlib or CSS has these names too.
PREFIXED = "blues coolwarm dimgray gray rainbow".split()
QUALITATIVE = "Accent Dark2 Paired Pastel1 Pastel2 Set1 Set2 Set3 tab10 tab20 tab20b tab20c".split()
BOKEH = "Category10 Category20 Category20b Category20c Colorblind".split()
GLASBEY = "glasbey glasbey_dark glasbey_light glasbey_cool glasbey_warm glasbey_hv glasbey_category10".split()


def levels(colors):
    return np.array([to_rgb(color) for color in colors]) * 255


def digits(colors):
    return "".join("%02x%02x%02x" % tuple(color) for color in np.rint(colors).astype(int))


def resampled(colors, count):
    places = np.linspace(0, 1, len(colors))
    return np.transpose([np.interp(np.linspace(0, 1, count), places, channel) for channel in colors.T])


def fewest(colors):
    """The fewest evenly spaced colours from which all can be interpolated to within one level."""
    for count in range(2, len(colors) + 1):
        stops = np.rint(resampled(colors, count))
        if np.abs(resampled(stops, len(colors)) - colors).max() <= 1:
            return digits(stops)


def from_matplotlib(name):
    cmap = matplotlib.colormaps[name]
    return levels(cmap(np.arange(cmap.N)))


ramps = {name: fewest(from_matplotlib(name)) for name in MATPLOTLIB}
ramps |= {name: fewest(levels(getattr(colorcet, name))) for name in COLORCET}
ramps |= {f"cet_{name}": fewest(levels(getattr(colorcet, name))) for name in PREFIXED}
palettes = {name: digits(from_matplotlib(name)) for name in QUALITATIVE}
palettes |= {name: digits(levels(max(getattr(bokeh.palettes, name).values(), key=len))) for name in BOKEH}
palettes |= {name: digits(levels(getattr(colorcet, name))) for name in GLASBEY}


def table(name, entries):
    lines = "".join(f"  {key}: '{value}',\n" for key, value in entries.items())
    return f"// prettier-ignore\nexport const {name}: Record<string, string> = {{\n{lines}}};\n"


(Path(__file__).parent.parent / "src/core/color/catalog.ts").write_text(
    "// Written by scripts/color-catalog.py. Each colour is six hexadecimal digits.\n"
    "/*! Colours from Matplotlib (Matplotlib Development Team, Matplotlib licence), ColorBrewer (Cynthia Brewer, Apache-2.0),\n"
    "colorcet (Peter Kovesi and HoloViz, CC BY 4.0, resampled), Bokeh (Anaconda, Inc. and contributors, BSD-3-Clause) and\n"
    "D3 (Mike Bostock, BSD-3-Clause). */\n\n" + table("RAMPS", ramps) + "\n" + table("PALETTES", palettes)
)
