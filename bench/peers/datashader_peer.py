"""Times Datashader on the columns and workloads that bench/run.js has put in a folder."""

import json
import sys
import time
from pathlib import Path

import datashader as ds
import datashader.transfer_functions as tf
import datashader.utils
import numpy as np
import pandas as pd


def read_table(folder, dtypes):
    return pd.DataFrame({name: np.fromfile(folder / name, dtype) for name, dtype in dtypes.items()})


def reduction(agg):
    if agg["type"] == "where":
        return ds.where(reduction(agg["selector"]))
    return getattr(ds, agg["type"])(*([agg["column"]] if "column" in agg else []))


def aggregator(kind, table, triangles):
    if kind == "mesh":
        # Made once, as Datashader's documentation advises for repeated frames.
        mesh = datashader.utils.mesh(table, triangles)
        return lambda canvas, agg: canvas.trimesh(table, triangles, mesh=mesh, agg=agg)
    if kind == "line":
        return lambda canvas, agg: canvas.line(table, "x", "y", agg)
    table["cluster"] = table["cluster"].astype("category")
    return lambda canvas, agg: canvas.points(table, "x", "y", agg)


def frame(aggregate, steps, view):
    canvas = ds.Canvas(view["width"], view["height"], tuple(view["xRange"]), tuple(view["yRange"]))
    grid = aggregate(canvas, reduction(steps[0]["agg"]))
    return tf.dynspread(tf.shade(grid)) if len(steps) > 1 else grid


def main(folder):
    job = json.loads((folder / "job.json").read_text())
    aggregate = aggregator(job["kind"], *(read_table(folder, job[name]) for name in ("table", "triangles")))
    times = []
    for number, workload in enumerate(job["workloads"]):
        times.append([])
        for view in workload["views"]:
            start = time.perf_counter()
            result = frame(aggregate, workload["steps"], view)
            times[-1].append(1000 * (time.perf_counter() - start))
        values = np.flipud(result.data).copy().view(np.uint8) if isinstance(result, tf.Image) else result.data
        values.astype(np.float64).tofile(folder / f"result{number}")
    print(json.dumps(times))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
