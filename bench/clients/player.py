"""player.py SPEC FOLDER CORES: times the Python client's value and gradient, a turn for each line of input.

FOLDER has x and the right answer. CORES is "one" or "all". The answer is nanoseconds per call."""
import json
import os
import sys
from pathlib import Path

import boxgen
import numpy as np

sys.path.append(str(Path(__file__).parents[1]))
from sampling import median_nanoseconds  # noqa: E402

spec, folder, cores = json.loads(sys.argv[1]), Path(sys.argv[2]), sys.argv[3]
# The core that JAX gets. The server inherits it.
if hasattr(os, "sched_setaffinity") and cores == "one":
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

x, value, gradient = (np.fromfile(folder / name) for name in ("x", "value", "gradient"))
problem = boxgen.Problem(spec)
out = np.empty(problem.n)
CALLS = {
    "python": lambda: problem.value_and_gradient(x),
    "out": lambda: problem.value_and_gradient(x, out=out),
}


def check(call):
    found_value, found_gradient = call()
    if found_value != value[0] or not np.array_equal(found_gradient, gradient):
        sys.exit("The Python client's results differ from the library's.")


for line in sys.stdin:
    call = CALLS[json.loads(line)["who"]]
    check(call)
    print(median_nanoseconds(call), flush=True)
