"""SciPy's bound-constrained methods as solvers for "boxgen bench", and an example of such a solver.

Their default tests on the change of f are turned off or tightened, so that all solvers are asked for the same accuracy.
The bounds, the start and every value reach SciPy as they are, so that a failure is SciPy's own.
"""

import sys
import warnings

import scipy
from scipy.optimize import Bounds, OptimizeWarning, minimize

import boxgen

WITHOUT_DERIVATIVES = {"Nelder-Mead", "Powell", "COBYLA", "COBYQA"}
#: The first SciPy in which a method takes bounds. Before that, COBYLA ignores them with only a warning.
BOUNDED_SINCE = {"Powell": (1, 5), "Nelder-Mead": (1, 7), "COBYLA": (1, 11), "COBYQA": (1, 14)}


def check_version(method: str) -> None:
    installed = tuple(int(part) for part in scipy.__version__.split(".")[:2])
    needed = BOUNDED_SINCE.get(method, installed)
    if installed < needed:
        sys.exit(f"{method} takes bounds from SciPy {needed[0]}.{needed[1]} on, but this is SciPy {scipy.__version__}.")


def default_options(method: str, tolerance: float, most: int) -> dict:
    # For methods with no test on the gradient: near a solution, f changes by about the gradient's square.
    step = tolerance / 100
    change = tolerance**2
    return {
        "L-BFGS-B": {"gtol": tolerance, "ftol": 0, "maxfun": most, "maxiter": most},
        "TNC": {"gtol": tolerance, "ftol": 0, "xtol": 0, "maxfun": most},
        # Its gtol is met while the barrier still holds variables off their bounds, so it stops on the barrier instead.
        "trust-constr": {"gtol": 0, "xtol": step, "barrier_tol": tolerance / 1e4, "maxiter": most},
        "SLSQP": {"ftol": change, "maxiter": most},
        "Nelder-Mead": {"xatol": step, "fatol": float("inf"), "maxfev": most, "maxiter": most},
        "Powell": {"xtol": step, "ftol": change, "maxfev": most, "maxiter": most},
        "COBYLA": {"tol": step, "maxiter": most},
        "COBYQA": {"final_tr_radius": step, "maxfev": most, "maxiter": most},
    }[method]


def main(method: str) -> None:
    check_version(method)
    # A misspelt option must not be recorded as a setting that was tried.
    warnings.filterwarnings("error", "Unknown solver options", OptimizeWarning)

    p = boxgen.connect()
    most = min(p.max_evaluations, 2**31 - 1)
    options = {**default_options(method, p.tolerance, most), **p.options}
    functions: dict = {"fun": p.value} if method in WITHOUT_DERIVATIVES else {"fun": p.value_and_gradient, "jac": True}
    if method == "trust-constr":
        functions["hessp"] = p.hessian_vector

    result = minimize(x0=p.x0, bounds=Bounds(p.lower, p.upper), method=method, options=options, **functions)
    p.finish(result.x, result.success, result.message)


if __name__ == "__main__":
    main(sys.argv[1])
