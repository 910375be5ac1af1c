"""SciPy's bound-constrained methods as solvers for "boxgen bench", and an example of such a solver.

Their default tests on the change of f are turned off, so that all solvers are asked for the same accuracy.
"""

import sys

from scipy.optimize import Bounds, minimize

import boxgen


def main(method: str) -> None:
    p = boxgen.connect()
    most = min(p.max_evaluations, 2**31 - 1)
    options = {
        "L-BFGS-B": {"gtol": p.tolerance, "ftol": 0, "maxfun": most, "maxiter": most},
        "TNC": {"gtol": p.tolerance, "ftol": 0, "xtol": 0, "maxfun": most},
        # Its gtol is met while the barrier still holds variables off their bounds, so it stops on the barrier instead.
        "trust-constr": {"gtol": 0, "xtol": p.tolerance / 100, "barrier_tol": p.tolerance / 1e4, "maxiter": most},
    }[method]
    second_order = {"hessp": p.hessian_vector} if method == "trust-constr" else {}
    result = minimize(p.value_and_gradient, p.x0, jac=True, bounds=Bounds(p.lower, p.upper), method=method,
                      options=options, **second_order)
    p.finish(result.x, result.success, result.message)


if __name__ == "__main__":
    main(sys.argv[1])
