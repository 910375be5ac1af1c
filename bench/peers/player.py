"""player.py BASE N FOLDER [all]: times value and gradient in JAX or CasADi, a turn for each line of input.

FOLDER has the problem's arrays. The answer is nanoseconds per call, or null where that way is out of reach.
With "all", it may use all cores."""
import functools
import json
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

# One core, and before JAX counts them. The last one, since the first tends to serve interrupts.
if hasattr(os, "sched_setaffinity") and sys.argv[4:] != ["all"]:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import numpy as np  # noqa: E402
from bases import objective  # noqa: E402

sys.path.append(str(Path(__file__).parents[1]))
from sampling import median_nanoseconds  # noqa: E402

base, n, folder = sys.argv[1], int(sys.argv[2]), Path(sys.argv[3])
data = {path.name: np.fromfile(path) for path in folder.iterdir()}
# CasADi's scalar graphs are its fastest, but take minutes and gigabytes to build beyond this.
LARGEST_SCALAR_GRAPH = 20_000
COMPILER_SECONDS = 60
casadi_inputs = [data["x"]]


def jax_call():
    import jax
    import jax.numpy as jnp

    jax.config.update("jax_enable_x64", True)

    def ringed(x, ring):
        return jnp.pad(x.reshape(len(ring) - 2, -1), 1) + ring

    xp = SimpleNamespace(
        sum=jnp.sum, sin=jnp.sin, cos=jnp.cos, sqrt=jnp.sqrt, constant=jnp.asarray, take=lambda a, at: a[at], ringed=ringed
    )
    both = jax.jit(jax.value_and_grad(lambda x: objective(xp, base, x, n, data)))
    x = jnp.asarray(data["x"])

    def call():
        result = both(x)
        result[1].block_until_ready()
        return result

    return call


@functools.cache
def casadi_graph():
    """Long constants are inputs, which keeps them out of the generated C."""
    import casadi as ca

    x = ca.MX.sym("x", n)
    symbols = [x]

    def constant(values):
        symbols.append(ca.MX.sym(f"constant{len(symbols)}", len(values)))
        casadi_inputs.append(np.array(values))
        return symbols[-1]

    def ringed(x, ring):
        inside = ca.reshape(x, len(ring) - 2, -1)
        ring = ca.DM(ring.T)
        return ca.horzcat(ring[:, 0], ca.vertcat(ring[0, 1:-1], inside, ring[-1, 1:-1]), ring[:, -1])

    xp = SimpleNamespace(
        sum=lambda a: ca.sum1(ca.vec(a)),
        sin=ca.sin,
        cos=ca.cos,
        sqrt=ca.sqrt,
        constant=constant,
        take=lambda a, at: a[at.tolist()],
        ringed=ringed,
    )
    f = objective(xp, base, x, n, data)
    return ca.Function("both", symbols, [f, ca.densify(ca.gradient(f, x))])


def in_place(function):
    """CasADi's own way of calling without conversions."""
    buffer, evaluate = function.buffer()
    results = np.zeros(1), np.zeros(n)
    for k, values in enumerate(casadi_inputs):
        buffer.set_arg(k, memoryview(values))
    for k, result in enumerate(results):
        buffer.set_res(k, memoryview(result))

    def call(_kept=(function, buffer)):
        evaluate()
        return results

    return call


def casadi_compiled_call():
    import casadi as ca

    generator = ca.CodeGenerator("both.c")
    generator.add(casadi_graph())
    source, library = generator.generate(f"{folder}/"), f"{folder}/both.so"
    try:
        command = ["cc", "-O3", "-march=native", "-shared", "-fPIC", source, "-o", library, "-lm"]
        subprocess.run(["timeout", str(COMPILER_SECONDS), *command], check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return in_place(ca.external("both", library))


WAYS = {
    "jax": jax_call,
    "casadi-mx": lambda: in_place(casadi_graph()),
    "casadi-sx": lambda: in_place(casadi_graph().expand()) if n <= LARGEST_SCALAR_GRAPH else None,
    "casadi-c": casadi_compiled_call,
}


@functools.cache
def checked_call(who):
    call = WAYS[who]()
    if call:
        value, gradient = call()
        np.testing.assert_allclose(value, data["value"][0], rtol=1e-10, err_msg=who)
        np.testing.assert_allclose(gradient, data["gradient"], 1e-10, 1e-10 * np.abs(data["gradient"]).mean(), err_msg=who)
    return call


for line in sys.stdin:
    call = checked_call(json.loads(line)["who"])
    print(json.dumps(call and median_nanoseconds(call)), flush=True)
