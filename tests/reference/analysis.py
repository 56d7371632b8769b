"""Writes analysis.json: what NumPy, SciPy and pandas give for the analysis steps, or their papers in NumPy."""
import json
import pathlib

import numpy as np
import pandas as pd
from scipy import interpolate, ndimage, stats

random = np.random.default_rng(9)
inputs, cases = {}, []
EXACT, FLOAT64, FLOAT32 = {}, {"relative": 1e-11, "absolute": 1e-12}, {"relative": 2e-6, "absolute": 2e-6}


def plain(values):
    return [None if pd.isna(value) else value for value in np.asarray(values).ravel().tolist()]


def column(values):
    values = pd.Series(values)
    if values.dtype.kind == "M":
        return {"type": "timestamp", "values": plain(values.astype("int64") // 10**6)}
    return {"type": "string" if values.dtype == object else "float64", "values": plain(values)}


def table(columns):
    return {"kind": "table", "columns": {name: column(columns[name]) for name in columns}}


def grid(values, **more):
    height, width, depth = np.atleast_3d(values).shape
    return {"kind": "grid", "width": width, "height": height, "depth": depth, **more, "data": plain(values)}


def case(by, given, steps, expected, tolerance=FLOAT64, view=None):
    steps = steps if isinstance(steps, list) else [steps]
    name = json.dumps([{key: value for key, value in step.items() if len(str(value)) < 70} for step in steps])
    name = f"{name.translate({ord(mark): None for mark in '[]{}' + chr(34)})}{' in a view' if view else ''}"
    expected = expected if "kind" in expected and isinstance(expected["kind"], str) else table(expected)
    cases.append(dict(name=name, by=by, input=given, steps=steps, view=view, tolerance=tolerance, expected=expected))


def with_gaps(values, share):
    return np.where(random.random(values.shape) < share, np.nan, values)


n = 150
x = random.gamma(2, 3, n).round(3)
sample = pd.DataFrame({"x": x, "y": (0.6 * x + random.normal(0, 1.5, n)).round(3), "w": random.random(n).round(3) + 0.01})
sample["z"] = np.where(random.random(n) < 0.3, 0, with_gaps(sample.y, 0.1))
sample["g"], sample["h"] = random.choice(list("abc"), n).astype(object), random.choice(list("pqrs"), n).astype(object)
inputs["sample"] = table(sample)
groups = list(sample.groupby("g"))


def bars(values, edges):
    return {"start": edges[:-1], "end": edges[1:], "value": values}


def by_group(make):
    return pd.concat(pd.DataFrame({"g": name, **make(rows)}) for name, rows in groups)


def histogram(options, expected, **more):
    case("NumPy", "sample", {"op": "histogram", "column": "x", **options}, expected, **more)


for bins in ["auto", "scott", "sturges", "sqrt", "rice", "doane", [0, 1, 2.5, 10, 12]]:
    histogram({"bins": bins}, bars(*np.histogram(x, bins)))
histogram({"bins": "fd", "range": [2, 9]}, bars(*np.histogram(x, "fd", (2, 9))))
histogram({"bins": 5}, bars(*np.histogram(x, 5, (3, 8))), view={"width": 9, "height": 9, "xRange": [8, 3]})
histogram({"bins": 6, "log": True}, bars(*np.histogram(x, np.geomspace(x.min(), x.max(), 7))))
counts, edges = np.histogram(x, 6)
histogram({"bins": 6, "cumulative": True}, bars(counts.cumsum(), edges))
histogram({"bins": 6, "cumulative": True, "normed": True}, bars(counts.cumsum() / n, edges))
density, uneven = np.histogram(x, [0, 1, 5, 30], density=True, weights=sample.w)
histogram({"bins": [0, 1, 5, 30], "normed": "height", "weight": "w"}, bars(density / density.max(), uneven))
means = stats.binned_statistic(x, sample.w, "mean", 25)
histogram({"bins": 25, "weight": "w", "weightedMean": True}, bars(means.statistic, means.bin_edges))
histogram({"column": "z", "bins": 5, "nonzero": True}, bars(*np.histogram(sample.z[sample.z != 0].dropna(), 5)))
histogram({"bins": 6, "by": "g", "normed": "integral"}, by_group(lambda rows: bars(*np.histogram(rows.x, edges, density=True))))
kept = {"op": "filter", "ranges": {"y": [1, 4]}}
inside = sample[sample.y.between(1, 4)]
case("NumPy", "sample", [kept, {"op": "histogram", "column": "x", "bins": "fd"}], bars(*np.histogram(inside.x, "fd")))

KDE = {"absolute": 1e-8}
estimate = stats.gaussian_kde(x)
margin = 3 * np.sqrt(estimate.covariance[0, 0])
places = np.linspace(x.min() - margin, x.max() + margin, 15)
case("SciPy", "sample", {"op": "kde", "column": "x", "samples": 15}, {"x": places, "density": estimate(places)}, KDE)
places = np.linspace(0, 15, 11)
step = {"op": "kde", "column": "x", "range": [0, 15], "samples": 11}
weighted = stats.gaussian_kde(x, "silverman", sample.w)
case("SciPy", "sample", {**step, "bandwidth": "silverman", "weight": "w"}, {"density": weighted(places)}, KDE)
case("SciPy", "sample", {**step, "bandwidth": 0.2, "by": "g"}, by_group(lambda rows: {"density": stats.gaussian_kde(rows.x, 0.2)(places)}), KDE)
case("SciPy", "sample", [kept, step], {"density": stats.gaussian_kde(inside.x)(places)}, KDE)
view = {"width": 6, "height": 5, "xRange": [12, 0], "yRange": [-1, 9]}
centres = np.reshape(np.meshgrid(np.arange(11, 0, -2), np.arange(0, 9, 2)), (2, -1))
layers = [stats.gaussian_kde(rows[["x", "y"]].T, 0.5, rows.w)(centres).reshape(5, 6) for _, rows in groups]
step = {"op": "kde2d", "x": "x", "y": "y", "bandwidth": 0.5, "weight": "w", "by": "g"}
case("SciPy", "sample", step, grid(np.dstack(layers), categories=list("abc")), KDE, view)

case("pandas", "sample", {"op": "groupBy", "by": "g"}, sample.groupby("g").size().rename("value").reset_index())
agg = {"type": "summary", "reductions": {"m": {"type": "mean", "column": "z"}, "top": {"type": "maxN", "column": "x", "n": 2}}}
expected = inside.groupby(["h", "g"]).agg(
    m=("z", "mean"), top_1=("x", "max"), top_2=("x", lambda values: values.nlargest(2).min() if len(values) > 1 else np.nan)
)
case("pandas", "sample", [kept, {"op": "groupBy", "by": ["h", "g"], "agg": agg}], expected.reset_index())
case("pandas", "sample", {"op": "groupBy", "by": "g", "agg": {"type": "by", "column": "h"}}, pd.crosstab(sample.g, sample.h).reset_index())
expected = grid(sample.pivot_table("z", "g", "h", "mean").values, xCategories=list("pqrs"), yCategories=list("abc"))
case("pandas", "sample", {"op": "pivot", "x": "h", "y": "g", "agg": {"type": "mean", "column": "z"}}, expected)

# The times run over a change of the clocks, and some lie right on a boundary.
minutes = np.concatenate([[0], np.cumsum(random.choice([30, 360, 1440, 4320, 20000], 39))])
series = pd.DataFrame({"t": pd.Timestamp("2023-11-01") + pd.to_timedelta(minutes, "min"), "v": with_gaps(random.normal(0, 3, 40).round(2), 0.15)})
series.loc[12, "v"] = 1e9
series["u"], series["g"] = random.normal(0, 1, 40).round(2), random.choice(list("ab"), 40).astype(object)
inputs["series"] = table(series)
for kind in ["count", "min", "median", "variance", "std", "first", "last"]:
    windows = series.v.rolling(6, 2, center=True)
    functions = {"variance": lambda a: np.nanvar(a), "std": lambda a: np.nanstd(a, ddof=1), "first": lambda a: a.dropna().iloc[0], "last": lambda a: a.dropna().iloc[-1]}
    values = windows.apply(functions[kind]) if kind in functions else getattr(windows, kind)()
    case("pandas", "series", {"op": "rolling", "column": "v", "window": 6, "minPeriods": 2, "agg": kind, "ddof": int(kind == "std")}, {"v": values})
for i, shape in enumerate("boxcar triang triang bartlett hann hamming blackman blackmanharris nuttall barthann bohman parzen parzen gaussian kaiser".split()):
    size, more = 7 + i % 2, {"gaussian": {"std": 1.5}, "kaiser": {"beta": 1.5}}.get(shape, {})
    kind = "sum" if i % 3 == 0 else "mean"
    values = getattr(series.u.rolling(size, 4, center=True, win_type=shape), kind)(**more)
    step = {"op": "rolling", "column": "u", "window": size, "minPeriods": 4, "shape": shape, "agg": kind}
    case("pandas", "series", {**step, **({"shapeParameter": 1.5} if more else {})}, {"u": values})
expected = series.groupby("g")[["u", "v"]].transform(lambda values: values.rolling(50, 1).max())
case("pandas", "series", {"op": "rolling", "column": ["u", "v"], "window": 50, "minPeriods": 1, "center": False, "agg": "max", "by": "g"}, expected)
residuals = series.u - series.u.rolling(8, 3, center=True).mean()
outliers = series[residuals.abs() > 1.2 * residuals.rolling(8, 3, center=True).std()]
case("pandas", "series", {"op": "rollingOutliers", "column": "u", "window": 8, "minPeriods": 3, "deviations": 1.2}, outliers)

for every, rule, kind, sides, zone in [
    ("100h", "100H", "sum", ("right", "left"), "UTC"),
    ("3d", "72H", "count", ("right", "right"), "UTC"),
    ("5 days", "5D", "mean", ("left", "right"), "America/Chicago"),
    ("1w", "W-MON", "max", ("left", "left"), "UTC"),
    ("1mo", "MS", "mean", ("left", "left"), "America/Chicago"),
    ("2 months", "2MS", "mean", ("left", "right"), "UTC"),
    ("1q", "QS", "mean", ("left", "left"), "UTC"),
    ("1y", "AS", "mean", ("left", "right"), "UTC"),
]:
    local = series.set_index(series.t.dt.tz_localize("UTC").dt.tz_convert(zone)).v
    values = getattr(local.resample(rule, closed=sides[0], label=sides[1]), kind)()
    step = {"op": "resample", "time": "t", "column": "v", "every": every, "agg": kind, "closed": sides[0], "label": sides[1], "timeZone": zone}
    case("pandas", "series", step, {"t": values.index.tz_convert(None), "v": values.values})
expected = series.set_index("t").groupby("g")[["u", "v"]].resample("MS").mean().reset_index()
case("pandas", "series", {"op": "resample", "time": "t", "column": ["u", "v"], "every": "1mo", "by": "g"}, expected)

inputs["short"] = table({"x": [0, 2, 6], "y": [5, 1, 3]})
for where, xs, ys in [("pre", [0, 0, 2, 2, 6], [5, 1, 1, 3, 3]), ("post", [0, 2, 2, 6, 6], [5, 5, 1, 1, 3]), ("mid", [0, 1, 1, 4, 4, 6], [5, 5, 1, 1, 3, 3])]:
    case("the definition", "short", {"op": "stairs", "x": "x", "where": where}, {"x": xs, "y": ys}, EXACT)
runs = [pd.DataFrame({"x": np.sort(random.choice(12, 8, replace=False)), "y": random.normal(0, 1, 8).round(2)}) for _ in range(3)]
inputs["runs"] = {"kind": "list", "items": [table(run) for run in runs]}
case("pandas", "runs", {"op": "collapse", "x": "x", "column": "y"}, pd.concat(runs).groupby("x").mean().reset_index())
case("pandas", "series", {"op": "collapse", "x": "t", "column": ["u", "v"], "agg": "max"}, {"t": series.t, "value": series[["u", "v"]].max(axis=1)})

walk = pd.DataFrame({"x": np.cumsum(random.random(300) + 0.01).round(3), "y": np.cumsum(random.normal(0, 1, 300)).round(4)})
inputs["walk"] = table(walk)


def lttb(rows, count):
    """Steinarsson (2013), algorithm 4.2."""
    points = rows.values
    ends = 1 + np.arange(count - 1) * (len(points) - 2) // (count - 2)
    buckets = np.split(np.arange(len(points)), ends)
    chosen = [0]
    for bucket, following in zip(buckets[1:-1], buckets[2:]):
        areas = np.abs(np.cross(points[bucket] - points[chosen[-1]], points[following].mean(axis=0) - points[chosen[-1]]))
        chosen.append(bucket[areas.argmax()])
    return rows.iloc[chosen + [len(points) - 1]]


def extremes(rows, low, high, count, ends=False):
    """MinMax, and with ends M4: Jugel and others (2014), section 4.2."""
    groups = rows.groupby(np.minimum((rows.x - low) * count // (high - low), count - 1))
    picks = [groups.y.idxmin(), groups.y.idxmax(), *([groups.x.idxmin(), groups.x.idxmax()] if ends else [])]
    return set(pd.concat(picks))


def downsample(options, rows, view=None):
    rows = walk.loc[sorted(rows)] if isinstance(rows, set) else rows
    case("its paper, in NumPy", "walk", {"op": "downsample", "x": "x", "y": "y", **options}, rows, EXACT, view)


whole, view = (walk.x.min(), walk.x.max()), {"width": 7, "height": 5, "xRange": [30, 100]}
seen = walk[walk.x.between(30, 100)]
beside = walk.loc[seen.index[0] - 1 : seen.index[-1] + 1]
downsample({"maxRows": 23}, lttb(walk, 23))
downsample({}, lttb(beside, 7), view)
downsample({"method": "minmax", "maxRows": 20}, extremes(walk, *whole, 10))
downsample({"method": "m4"}, extremes(seen, 30, 100, 7, True) | {beside.index[0], beside.index[-1]}, view)
downsample({"method": "minmax", "neighbors": False}, extremes(seen, 30, 100, 7), view)
# Van Der Donckt and others (2023): LTTB of the ends and of MinMax's choice.
downsample({"method": "minmax-lttb", "maxRows": 12}, lttb(walk.loc[sorted(extremes(walk, *whole, 24) | {0, 299})], 12))
downsample({"method": "nth", "maxRows": 40}, walk[::8])
downsample({"method": "viewport"}, beside, view)

a, b, c = (random.normal(0, 4, (5, 6)).round(2) for _ in range(3))
holed = with_gaps(b, 0.2)
frame = {"xRange": [0, 3], "yRange": [10, 30]}
inputs["a"], inputs["holed"], inputs["turns"] = grid(a, **frame), grid(holed, **frame), grid(a * 40 % 360)
inputs["three"] = {"kind": "list", "items": [grid(each, **frame) for each in (a, holed, c)]}
inputs["named"] = {"kind": "grids", "grids": {"a": inputs["a"], "b": inputs["holed"], "c": grid(c, **frame)}}
inputs["layers"] = grid(np.dstack([a, holed, c]), categories=list("abc"), **frame)
case("NumPy", "holed", {"op": "threshold", "level": b[0, 0], "low": -1, "high": 7}, grid(np.where(holed > b[0, 0], 7, -1) + 0 * holed), EXACT)
case("NumPy", "a", {"op": "gradient"}, grid(np.hypot(*np.gradient(a))), FLOAT32)
case("NumPy", "a", {"op": "gradient", "component": "y", "per": "unit"}, grid(np.gradient(a, 4, axis=0)), FLOAT32)
unwrapped = np.unwrap(a * 40 % 360, axis=1, period=360)
case("NumPy", "turns", {"op": "gradient", "component": "x", "period": 360}, grid(np.gradient(unwrapped, axis=1)), {"absolute": 1e-4})
kernel = [[1, 2, 0, 4], [0.5, -1, 3, 1], [2, 0, 0, 1]]
for edge, mode in [("reflect", "reflect"), ("nearest", "nearest"), ("wrap", "wrap"), ("zero", "constant")]:
    case("SciPy", "a", {"op": "convolve", "kernel": kernel, "edge": edge}, grid(ndimage.convolve(a, kernel, mode=mode) / np.sum(kernel)), FLOAT32)
case("SciPy", "a", {"op": "convolve", "kernel": [[1, 0, -1]]}, grid(ndimage.convolve(a, [[1, 0, -1]])), FLOAT32)
case("SciPy", "a", {"op": "convolve", "sigma": 2}, grid(ndimage.gaussian_filter(a, 2)), FLOAT32)
box = np.ones((3, 3))
case("SciPy", "holed", {"op": "convolve", "kernel": box.tolist()}, grid(ndimage.convolve(np.nan_to_num(holed), box) / ndimage.convolve(1.0 * ~np.isnan(holed), box)), FLOAT32)


def scaled(values, *peers):
    low, high = np.nanmin([values, *peers]), np.nanmax([values, *peers])
    return (values - low) / (high - low)


case("NumPy", "holed", {"op": "normalize"}, grid(scaled(holed)), FLOAT32)
case("NumPy", "holed", {"op": "normalize", "span": [-2, 6], "clip": True}, grid(np.clip((holed + 2) / 8, 0, 1)), FLOAT32)
case("NumPy", "layers", {"op": "normalize", "by": "layer"}, grid(np.dstack([scaled(each) for each in (a, holed, c)])), FLOAT32)
case("NumPy", "three", {"op": "normalize", "by": "all"}, {"kind": "list", "items": [grid(scaled(each, a, holed, c)) for each in (a, holed, c)]}, FLOAT32)
expected = {"kind": "grids", "grids": {"a": grid(scaled(a, c)), "b": grid(holed / 2), "c": grid(scaled(c, a))}}
case("NumPy", "named", {"op": "normalize", "by": [["a", "c"]], "spans": {"b": [0, 2]}}, expected, FLOAT32)


def image(*channels):
    return {"kind": "image", "width": 6, "height": 5, "data": plain(np.round(255 * np.clip(np.dstack(channels), 0, 1))[::-1])}


ones = np.ones_like(a)
case("NumPy", "three", {"op": "rgb", "span": [-4, 4], "fill": 0.2}, image((a + 4) / 8, np.nan_to_num((holed + 4) / 8, nan=0.2), (c + 4) / 8, ones), {"absolute": 1})
case("NumPy", "layers", {"op": "rgb", "blue": "a", "alpha": "c"}, image(0 * a, 0 * a, a, c), {"absolute": 1})
for how, function in [("add", np.add), ("subtract", np.subtract), ("multiply", np.multiply), ("divide", np.divide), ("min", np.minimum), ("max", np.maximum)]:
    case("NumPy", "three", {"op": "arithmetic", "how": how}, grid(function(a, holed)), EXACT)
case("NumPy", "named", {"op": "arithmetic", "how": "divide", "a": 1, "b": "c"}, grid(1 / c), EXACT)
stack = np.dstack([a, holed, c])
for kind, function in [("mean", np.nanmean), ("std", np.nanstd), ("min", np.nanmin), ("count", lambda values, axis: np.isfinite(values).sum(axis))]:
    case("NumPy", "three" if kind == "mean" else "layers", {"op": "collapse", "agg": kind}, grid(function(stack, axis=2)))
xs, ys = np.arange(0.25, 3, 0.5), np.arange(12, 30, 4)
linear = interpolate.RegularGridInterpolator((ys, xs), a)
case("NumPy", "layers", {"op": "slice", "y": 21}, {"x": xs, "a": a[2], "b": holed[2], "c": c[2]}, EXACT)
case("SciPy", "a", {"op": "slice", "x": 1.1, "interpolate": "linear"}, {"y": ys, "value": linear([(y, 1.1) for y in ys])})
path = np.linspace([0.5, 13], [2.5, 27], 7)
step = {"op": "sample", "points": [[0.5, 13], [2.5, 27]], "samples": 7, "interpolate": "linear"}
case("SciPy", "a", step, {"x": path[:, 0], "distance": np.hypot(*(path - path[0]).T), "value": linear(path[:, ::-1])})
case("NumPy", "a", {"op": "sample", "points": [[0, 10], [2.9, 17], [3.1, 17]]}, {"value": [a[0, 0], a[1, 5], np.nan]}, EXACT)
case("NumPy", "holed", {"op": "histogram", "bins": 4}, bars(*np.histogram(holed[np.isfinite(holed)], 4)))


def lines(items):
    return ",\n".join(json.dumps(item, separators=(",", ":"), default=float) for item in items)


named = ",\n".join(f'"{name}":{lines([value])}' for name, value in inputs.items())
pathlib.Path(__file__).with_suffix(".json").write_text(f'{{"inputs":{{\n{named}\n}},"cases":[\n{lines(cases)}\n]}}\n')
