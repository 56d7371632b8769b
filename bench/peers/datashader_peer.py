"""Times Datashader on the columns and workloads that bench/run.js has put in a folder."""

import json
import os
import sys
import time
from pathlib import Path

import datashader as ds
import datashader.transfer_functions as tf
import datashader.utils
import numpy as np
import pandas as pd

try:
    import dask.dataframe as dd
except ImportError:
    dd = None


def read_table(folder, dtypes):
    return pd.DataFrame({name: np.fromfile(folder / name, dtype) for name, dtype in dtypes.items()})


def reduction(agg):
    if agg["type"] == "where":
        return ds.where(reduction(agg["selector"]))
    return getattr(ds, agg["type"])(*([agg["column"]] if "column" in agg else []))


def on_all_cores(frame, rows_each=1):
    """A partition for each core, in memory. A triangle's three rows must stay together."""
    size = -(-len(frame) // (rows_each * os.cpu_count())) * rows_each
    return dd.from_pandas(frame, chunksize=size, sort=False).persist()


def aggregators(kind, table, triangles):
    """By name, the ways in which Datashader can draw the data."""
    data = table
    if kind == "mesh":
        # Made once, as Datashader's documentation advises for repeated frames.
        data = datashader.utils.mesh(table, triangles)
    elif kind == "points":
        table["cluster"] = table["cluster"].astype("category")
    frames = {"one core": data}
    if dd:
        frames["Dask"] = on_all_cores(data, 3 if kind == "mesh" else 1)

    def aggregator(frame):
        if kind == "mesh":
            return lambda canvas, agg: canvas.trimesh(table, triangles, mesh=frame, agg=agg)
        return lambda canvas, agg: getattr(canvas, kind)(frame, "x", "y", agg)

    return {name: aggregator(frame) for name, frame in frames.items()}


def timed_frame(aggregate, steps, view):
    start = time.perf_counter()
    canvas = ds.Canvas(view["width"], view["height"], tuple(view["xRange"]), tuple(view["yRange"]))
    result = aggregate(canvas, reduction(steps[0]["agg"]))
    if len(steps) > 1:
        result = tf.dynspread(tf.shade(result))
    return 1000 * (time.perf_counter() - start), result


def main(folder):
    job = json.loads((folder / "job.json").read_text())
    ways = aggregators(job["kind"], *(read_table(folder, job[name]) for name in ("table", "triangles")))
    reports = []
    for number, workload in enumerate(job["workloads"]):
        steps, views = workload["steps"], workload["views"]
        # The first frame compiles, and the next three show which way is the quicker.
        trials = {name: [timed_frame(way, steps, view)[0] for view in views[:4]] for name, way in ways.items()}
        best = min(trials, key=lambda name: min(trials[name][1:]))
        times = trials[best]
        for view in views[4:]:
            times.append(timed_frame(ways[best], steps, view)[0])
        reports.append({"times": times, "way": best})

        # Values always come from one core, since Dask may break a tie between partitions another way.
        result = timed_frame(ways["one core"], steps, views[-1])[1]
        values = np.flipud(result.data).copy().view(np.uint8) if isinstance(result, tf.Image) else result.data
        values.astype(np.float64).tofile(folder / f"result{number}")
    print(json.dumps(reports))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
