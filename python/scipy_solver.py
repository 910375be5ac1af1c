"""SciPy's bound-constrained methods as solvers for "boxgen bench", and an example of such a solver.

Their default tests on the change of f are turned off or tightened, so that all solvers are asked for the same accuracy.
The bounds and every value reach SciPy as they are, so that a failure is SciPy's own. So does the start, except that
trust-constr gets one inside the box, which it needs to stay there.
"""

import sys
import warnings
from typing import Any

import numpy as np
import scipy
from scipy.optimize import Bounds, OptimizeWarning, minimize

import boxgen

WITHOUT_DERIVATIVES = {"Nelder-Mead", "Powell", "COBYLA", "COBYQA"}
#: The first SciPy in which a method takes bounds. Before that, COBYLA ignores them with only a warning.
BOUNDED_SINCE = {"Powell": (1, 5), "Nelder-Mead": (1, 7), "COBYLA": (1, 11), "COBYQA": (1, 14)}
#: The status with which trust-constr ends when its callback tells it to.
STOPPED_BY_CALLBACK = 3
#: How far inside a bound an interior method starts, as a share of the width or of 1. This is Ipopt's bound_push.
PUSH = 0.01


def check_version(method: str) -> None:
    installed = tuple(int(part) for part in scipy.__version__.split(".")[:2])
    needed = BOUNDED_SINCE.get(method, installed)
    if installed < needed:
        sys.exit(f"{method} takes bounds from SciPy {needed[0]}.{needed[1]} on, but this is SciPy {scipy.__version__}.")


def least_tnc_scale(p: Any) -> float:
    """TNC tests the gradient times each variable's width, or times 1 + |x| where that is infinite."""
    widths = p.upper - p.lower
    scales = np.where(np.isfinite(widths), widths, 1 + np.abs(p.project(p.x0)))
    return float(min(scales[scales > 0], default=1))


def default_options(method: str, p: Any) -> dict:
    most = min(p.max_evaluations, 2**31 - 1)
    # A final trust radius must not exceed the first, which is 1.
    step = min(p.step_tolerance, 1)
    # Near a solution, f changes by about the gradient times the distance, and that is some hundred last steps.
    change = p.tolerance * 100 * p.step_tolerance
    return {
        "L-BFGS-B": {"gtol": p.tolerance, "ftol": 0, "maxfun": most, "maxiter": most},
        "TNC": {"gtol": p.tolerance * least_tnc_scale(p), "ftol": 0, "xtol": 0, "maxfun": most},
        # Its own gtol is met while the barrier still holds variables off their bounds, so a callback tests the gradient.
        "trust-constr": {"gtol": 0, "xtol": step, "barrier_tol": change, "maxiter": most},
        "SLSQP": {"ftol": change, "maxiter": most},
        "Nelder-Mead": {"xatol": step, "fatol": float("inf"), "maxfev": most, "maxiter": most},
        "Powell": {"xtol": step, "ftol": 0, "maxfev": most, "maxiter": most},
        # By default it may return a point 1.5e-8 outside the box.
        "COBYLA": {"tol": step, "catol": 0, "maxiter": most},
        "COBYQA": {"final_tr_radius": step, "maxfev": most, "maxiter": most},
    }[method]


def interior_arguments(p: Any) -> dict:
    """For trust-constr, which otherwise evaluates outside the box."""
    margin = PUSH * np.minimum(p.upper - p.lower, 1)
    is_inside = (p.lower < p.x0) & (p.x0 < p.upper)
    start = np.where(is_inside, p.x0, np.clip(p.x0, p.lower + margin, p.upper - margin))

    def has_converged(x: np.ndarray, state: Any) -> bool:
        # SciPy widens the box by an ulp, and may reach a fixed variable's value only in the limit.
        is_feasible = (np.abs(x - p.project(x)) <= np.spacing(np.abs(x))).all()
        projected_gradient = np.clip(state.grad, x - p.upper, x - p.lower)
        return bool(is_feasible and np.abs(projected_gradient).max() <= p.tolerance)

    bounds = Bounds(p.lower, p.upper, keep_feasible=True)
    return {"x0": start, "bounds": bounds, "hessp": p.hessian_vector, "callback": has_converged}


def extras_of(method: str, result: Any) -> dict:
    extras: dict = {"counts": {"iterations": result.nit}} if "nit" in result else {}
    # Only this method has multipliers for the bounds. Its sign is that of upper minus lower.
    if method == "trust-constr" and len(result.v) == 1 and np.isfinite(result.v[0]).all():
        extras["multipliers"] = -result.v[0]
    return extras


def solve(method: str, p: Any) -> None:
    arguments = {"x0": p.x0, "bounds": Bounds(p.lower, p.upper), "options": {**default_options(method, p), **p.options}}
    if method in WITHOUT_DERIVATIVES:
        arguments.update(fun=p.value)
    else:
        arguments.update(fun=p.value_and_gradient, jac=True)
    if method == "trust-constr":
        arguments.update(interior_arguments(p))

    result = minimize(method=method, **arguments)
    if method == "trust-constr" and result.status == STOPPED_BY_CALLBACK:
        result.update(success=True, message="The projected gradient is within the tolerance.")
    p.finish(result.x, result.success, result.message, **extras_of(method, result))


def main(method: str) -> None:
    check_version(method)
    # A misspelt option must not be recorded as a setting that was tried.
    warnings.filterwarnings("error", "Unknown solver options", OptimizeWarning)
    for p in boxgen.problems():
        try:
            solve(method, p)
        except boxgen.BudgetExhausted as error:
            # The run is cut off, and boxgen judges the best point that was evaluated.
            sys.exit(str(error))


if __name__ == "__main__":
    main(sys.argv[1])
