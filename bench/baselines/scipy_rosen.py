"""Times SciPy's Rosenbrock function as probes.js times fletchcr, and one call through the Python client."""

import json
import sys
import timeit
from pathlib import Path
from typing import Callable

import numpy as np
from scipy.optimize import rosen, rosen_der, rosen_hess_prod

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "python"))
import boxgen  # noqa: E402

n = int(sys.argv[1])
x, v = np.arange(n) % 10 / 8, np.full(n, 0.5)


def nanoseconds(call: Callable[[], object]) -> float:
    count = max(1, 1_000_000 // (n + 1000))
    return 1e9 * min(np.median(timeit.repeat(call, number=count, repeat=5)) for _ in range(3)) / count


calls = {"value": lambda: rosen(x), "gradient": lambda: rosen_der(x), "product": lambda: rosen_hess_prod(x, v)}
with boxgen.Problem({"base": "fletchcr", "n": n, "partition": {"lower": 0}}) as problem:
    print(json.dumps({
        "times": {name: nanoseconds(call) for name, call in calls.items()},
        "checks": {name: float(np.sum(call())) for name, call in calls.items()},
        "served": nanoseconds(lambda: problem.value_and_gradient(x)),
    }))
