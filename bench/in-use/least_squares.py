"""least_squares.py M N: times a dense linear fit in NumPy, on the data of least-squares.js. Prints JSON."""
import json
import os
import statistics
import sys
import timeit

# One thread, as boxgen has. OpenBLAS chooses its own kernels.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(name, None)

import numpy as np  # noqa: E402

m, n = (int(size) for size in sys.argv[1:])
i = np.arange(m, dtype=float)
A = np.sin(np.outer(i + 1, np.arange(n) + 1.5))
b = np.cos(i)
x = np.full(n, 0.1)


def gradient():
    r = A @ x - b
    return r @ r, 2 * (A.T @ r)


value, slopes = gradient()
# The best of several medians, as in timing.js.
seconds = min(statistics.median(timeit.repeat(gradient, number=1, repeat=9)) for _ in range(9))
print(json.dumps({"times": {"gradient": 1e9 * seconds}, "checks": {"gradient": value + slopes.sum()}}))
