"""logistic.py M N: times logistic regression in NumPy, on the data of bench/formulas/probes.js. Prints JSON."""
import json
import os
import sys
import timeit

# One thread, as boxgen has.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import numpy as np  # noqa: E402

m, n = (int(size) for size in sys.argv[1:])
i = np.arange(m, dtype=float)
A = np.sin(np.outer(i + 1, np.arange(n) + 1.5))
y = np.where(A[:, 0] + np.cos(i * i) > 0, 1.0, -1.0)
x = np.full(n, 0.1)
v = np.full(n, 0.5)


def gradient():
    e = np.exp(-y * (A @ x))
    return np.log1p(e).sum(), A.T @ (-y * e / (1 + e))


def weights():
    e = np.exp(-y * (A @ x))
    return e / (1 + e) ** 2


def product():
    return A.T @ (weights() * (A @ v))


def hessian():
    return A.T @ (weights()[:, None] * A)


value, slopes = gradient()
checks = {"gradient": value + slopes.sum(), "product": product().sum(), "hessian": np.tril(hessian()).sum()}
times = {call.__name__: 1e9 * min(timeit.repeat(call, number=1, repeat=15)) for call in (gradient, product, hessian)}
print(json.dumps({"times": times, "checks": checks}))
