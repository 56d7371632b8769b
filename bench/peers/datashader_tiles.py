"""Times Datashader's render_tiles on the columns in a folder, and prints the milliseconds."""

import contextlib
import json
import sys
import time
from pathlib import Path

import dask
import datashader as ds
import datashader.transfer_functions as tf
import numpy as np
import pandas as pd
from datashader.tiles import render_tiles

if __name__ == "__main__":
    folder, job = Path(sys.argv[1]), json.loads(sys.argv[2])
    rows = pd.DataFrame({axis: np.fromfile(folder / axis) for axis in "xy"})

    def rasterize(frame, x_range, y_range, height, width):
        return ds.Canvas(width, height, x_range, y_range).points(frame, "x", "y")

    def shade(grid, span=None):
        return tf.shade(grid, cmap=job["cmap"], how=job["how"], span=span)

    # Compiling is not timed.
    shade(rasterize(rows[:9], (0, 1), (0, 1), 9, 9))
    extent = (rows.x.min(), rows.y.min(), rows.x.max(), rows.y.max())
    start = time.perf_counter()
    # Dask's default here is processes, which spend most of their time copying grids to each other.
    with contextlib.redirect_stdout(sys.stderr), dask.config.set(scheduler="threads"):
        # To pass over all rows is quicker than to copy those of a supertile first.
        render_tiles(extent, range(job["maxZoom"] + 1), lambda *_: rows, rasterize, shade, None, str(folder / "tiles"))
    print(1000 * (time.perf_counter() - start))
