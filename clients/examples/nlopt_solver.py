"""NLopt's own Python module as a solver for "boxgen bench" and "boxgen hunt": exec:python3 nlopt_solver.py LD_LBFGS"""

import sys

import nlopt
import numpy as np

import boxgen

#: Stops a method only once it no longer moves at all. The test that counts is that of the projected gradient.
STEP_TOLERANCE = 1e-100
#: Of f, relative to its size.
ROUNDING = 1000 * np.finfo(float).eps
#: NLopt 2.7 has no class of its own for this.
INVALID_ARGUMENT = getattr(nlopt, "invalid_argument", ValueError)


def solve(algorithm, p):
    """The point, whether the method says that it has succeeded, and its message."""
    optimizer = nlopt.opt(getattr(nlopt, algorithm), p.n)
    best_value, best_x, has_converged = np.inf, p.x0, False

    def objective(x, gradient):
        nonlocal best_value, best_x, has_converged
        if gradient.size == 0:
            value = p.value(x)
        else:
            value, gradient[:] = p.value_and_gradient(x)
        if has_converged:
            return value
        # A trial point that is clearly higher is not the method's iterate, however small its gradient.
        if gradient.size > 0 and value <= best_value + ROUNDING * abs(value):
            has_converged = np.abs(np.clip(gradient, x - p.upper, x - p.lower)).max() <= p.tolerance
        if has_converged or value <= best_value:
            best_value, best_x = value, x.copy()
        if has_converged:
            optimizer.force_stop()
        return value

    optimizer.set_min_objective(objective)
    optimizer.set_lower_bounds(p.lower)
    optimizer.set_upper_bounds(p.upper)
    optimizer.set_maxeval(min(p.max_evaluations, 2**31 - 1))
    optimizer.set_xtol_rel(STEP_TOLERANCE)
    optimizer.set_param("tolg", p.tolerance)
    try:
        x = optimizer.optimize(p.x0)
        status = optimizer.last_optimize_result()
        answer = x, status != nlopt.MAXEVAL_REACHED, f"NLopt returned {status}."
    except INVALID_ARGUMENT:
        raise
    except Exception as error:
        # NLopt loses its point when it fails.
        answer = best_x, False, f"NLopt raised {type(error).__name__}; this is the best point that it evaluated."
    return (best_x, True, "The projected gradient is within the tolerance.") if has_converged else answer


if __name__ == "__main__":
    for problem in boxgen.problems():
        problem.finish(*solve(sys.argv[1], problem))
