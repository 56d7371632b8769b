"""Times Datashader's bundling of the edges on standard input, and prints the times and the paths."""

import json
import sys
import time

import numpy as np
import pandas as pd
from datashader.bundling import hammer_bundle

ROUNDS = 6

places, ends = np.unique(np.transpose(json.load(sys.stdin)), axis=0, return_inverse=True)
nodes = pd.DataFrame(places, columns=["x", "y"])
edges = pd.DataFrame(ends.reshape(-1, 2), columns=["source", "target"])

times = []
for _ in range(ROUNDS):
    start = time.perf_counter()
    paths = hammer_bundle(nodes, edges)
    times.append(1000 * (time.perf_counter() - start))

columns = [[None if np.isnan(value) else float(value) for value in paths[axis]] for axis in "xy"]
print(json.dumps({"times": times, "paths": columns}))
