"""Times scikit-fmm on a case of travel-problems.ts, given as JSON. Prints its seconds and its times at the asked nodes."""

import json
import sys
import time

import numpy as np
import skfmm

case = json.load(sys.stdin)
spacing = 2 / (case["nodes"] - 1)
grid = np.meshgrid(*[np.linspace(-1, 1, case["nodes"])] * len(case["source"]["center"]), indexing="ij")


def signed_distance(ball):
    return np.sqrt(sum((x - c) ** 2 for x, c in zip(grid, ball["center"]))) - ball["radius"]


phi = signed_distance(case["source"])
speed = 1 + case["slope"] * grid[1]

# scikit-fmm starts the nodes beside the source from a first-order distance, which would cost the whole march its
# second order. Their speeds serve only that start, so scaling them makes it use the true distance.
start = skfmm.distance(phi, dx=spacing, narrow=spacing / 1e6)
is_start = ~np.ma.getmaskarray(start) & (phi != 0)
speed[is_start] *= np.ma.getdata(start)[is_start] / phi[is_start]

if "obstacle" in case:
    phi = np.ma.MaskedArray(phi, signed_distance(case["obstacle"]) < 0)

seconds = []
while len(seconds) < case["leastCalls"] or sum(seconds) < case["timingSeconds"]:
    before = time.perf_counter()
    times = skfmm.travel_time(phi, speed, dx=spacing, order=2)
    seconds.append(time.perf_counter() - before)

at_samples = np.ma.getdata(times)[tuple(np.transpose(case["samples"]))]
json.dump({"seconds": seconds, "times": at_samples.tolist()}, sys.stdout)
