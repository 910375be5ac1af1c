"""in_jax.py BASE N FOLDER: times the residuals of calls.js and their products in JAX, on one core. Prints JSON."""
import json
import os
import sys
from pathlib import Path

# Before JAX counts the cores. The last one, since the first tends to serve interrupts.
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import jax  # noqa: E402
import jax.numpy as jnp  # noqa: E402
import numpy as np  # noqa: E402

sys.path.append(str(Path(__file__).parents[1]))
from sampling import median_nanoseconds  # noqa: E402

jax.config.update("jax_enable_x64", True)
base, count = sys.argv[1], int(sys.argv[2])
xbar, multipliers = (np.fromfile(Path(sys.argv[3]) / name) for name in ("xbar", "multipliers"))
active = np.flatnonzero(multipliers)
i = np.arange(1, count + 1)
t = (i - 1) / count
y = 2 * np.exp(-3 * t) + 1
weights = np.sqrt(i / 2)

BLOCKS = {
    "extended-rosenbrock": lambda x: [10 * (x[1::2] - x[::2] ** 2), 1 - x[::2]],
    "genrose": lambda x: [10 * (x[1:] - x[:-1] ** 2), x[1:] - 1, jnp.ones(1)],
    "bdqrtic": lambda x: [3 - 4 * x[:-4], sum((k + 1) * x[k : k - 4] ** 2 for k in range(4)) + 5 * x[-1] ** 2],
    "broyden-tridiagonal": lambda x: [(3 - 2 * x) * x - jnp.pad(x[:-1], (1, 0)) - 2 * jnp.pad(x[1:], (0, 1)) + 1],
    "sparsine": lambda x: [weights * sum(jnp.sin(x)[(k * i - 1) % count] for k in (1, 2, 3, 5, 7, 11))],
}


def residuals(x):
    if base == "fit":
        return x[0] * jnp.exp(-x[1] * t) + x[2] - y
    return jnp.concatenate([*BLOCKS[base](x), x[active] - xbar[active] + multipliers[active] / 2])


x = jnp.asarray(0.5 + 0.25 * np.sin(np.arange(len(xbar))))
v, u = (jnp.cos(jnp.arange(length, dtype=float)) for length in (len(x), len(residuals(x))))
functions = {
    "residuals": (lambda x, _: residuals(x), v),
    "jacobianVector": (lambda x, v: jax.jvp(residuals, (x,), (v,))[1], v),
    "jacobianTransposeVector": (lambda x, u: jax.vjp(residuals, x)[1](u)[0], u),
}
times, checks = {}, {}
for name, (function, factor) in functions.items():
    compiled = jax.jit(function)
    checks[name] = float(jnp.sum(compiled(x, factor) ** 2))
    times[name] = min(median_nanoseconds(lambda: compiled(x, factor).block_until_ready()) for _ in range(9))
print(json.dumps({"times": times, "checks": checks}))
