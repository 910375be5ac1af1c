"""SciPy's methods for bounded least squares as solvers for "boxgen bench", and an example of such a solver.

They are asked for the same accuracy as every solver, and not for their own tests on the change of the cost.
SciPy wants a start within the box, and each lower bound below its upper one. So the start is projected, and fixed
variables are taken out. All else reaches SciPy as it is.
"""

import sys
from typing import Any

import numpy as np
from scipy.optimize import least_squares, lsq_linear

import boxgen

#: Up to so many entries the Jacobian is dense, for which SciPy factors it. Beyond, it takes LSMR.
LARGEST_DENSE = 1_000_000
#: SciPy takes no tolerance below the machine's epsilon. At this one, only a method that has stalled stops.
STALLED = 1e-15


class Converged(Exception):
    pass


class Fit:
    """The problem in its variables that are not fixed."""

    def __init__(self, p: Any) -> None:
        self.p = p
        self.fit = boxgen.least_squares_of(p)
        self.free = np.flatnonzero(p.lower < p.upper)
        self.bounds = (p.lower[self.free], p.upper[self.free])
        self.start = p.project(p.x0)
        self.latest = self.start[self.free]
        self.latest_residuals = np.zeros(0)

    def whole(self, z: np.ndarray) -> np.ndarray:
        x = self.start.copy()
        x[self.free] = z
        return x

    def residuals(self, z: np.ndarray) -> np.ndarray:
        r = self.fit.residuals(self.whole(z))
        self.latest, self.latest_residuals = z.copy(), r.copy()
        return r

    def jacobian(self, z: np.ndarray) -> Any:
        matrix = self.fit.jacobian(self.whole(z))
        if len(self.free) < self.p.n:
            matrix = matrix[:, self.free]
        return matrix.toarray() if self.fit.m * self.p.n <= LARGEST_DENSE else matrix

    def jacobian_unless_converged(self, z: np.ndarray) -> Any:
        """The gtol of trf weighs the gradient by the distance to a bound, and so is met too early near one."""
        matrix = self.jacobian(z)
        if np.array_equal(z, self.latest):
            lower, upper = self.bounds
            projected_gradient = np.clip(2 * (matrix.T @ self.latest_residuals), z - upper, z - lower)
            if np.abs(projected_gradient).max() <= self.p.tolerance:
                raise Converged
        return matrix


def solve_linear(fit: Fit) -> Any:
    if not fit.fit.is_linear:
        sys.exit("bvls needs linear residuals, and this problem's are not.")
    p, z = fit.p, fit.latest
    matrix = fit.fit.jacobian(fit.start)[:, fit.free].toarray()
    # One tolerance serves for the gradient and for the relative change of the cost.
    options = {"tol": min(p.tolerance / 2, STALLED), "max_iter": 100 + 10 * p.n, **p.options}
    return lsq_linear(matrix, matrix @ z - fit.residuals(z), fit.bounds, method="bvls", **options)


def solve_nonlinear(method: str, fit: Fit) -> Any:
    p = fit.p
    # SciPy's cost is half of f.
    gtol = p.tolerance / 2 if method == "dogbox" and p.tolerance / 2 >= STALLED else None
    options = {"gtol": gtol, "ftol": None, "xtol": STALLED, "max_nfev": p.max_evaluations, **p.options}
    jacobian = fit.jacobian_unless_converged if options["gtol"] is None else fit.jacobian
    return least_squares(fit.residuals, fit.latest, jacobian, fit.bounds, method, **options)


def solve(method: str, p: Any) -> None:
    fit = Fit(p)
    if len(fit.free) == 0:
        p.finish(fit.start, True, "All variables are fixed.")
        return
    try:
        result = solve_linear(fit) if method == "bvls" else solve_nonlinear(method, fit)
    except Converged:
        p.finish(fit.whole(fit.latest), True, "The projected gradient is within the tolerance.")
    else:
        counts = {"iterations": result.nit} if "nit" in result else None
        p.finish(fit.whole(result.x), result.success, result.message, counts=counts)


def main(method: str) -> None:
    for p in boxgen.problems():
        try:
            solve(method, p)
        except boxgen.BoxgenError as error:
            # At the end of the budget the run is cut off, and boxgen judges the best point that was evaluated.
            if error.code not in ("unsupported", "budget-exhausted"):
                raise
            sys.exit(str(error))


if __name__ == "__main__":
    main(sys.argv[1])
