"""SciPy's nnls as a solver, for linear problems whose only bounds are x >= 0.

    boxgen hunt --solver "exec:python3 nnls_solver.py" --least-squares nonnegative
"""
import numpy as np
from scipy.optimize import nnls

import boxgen

for p in boxgen.problems():
    fit = boxgen.least_squares_of(p)
    if not fit.is_linear or p.lower.any() or np.isfinite(p.upper).any():
        raise ValueError("nnls needs linear residuals, and x >= 0 as the only bounds.")
    origin = np.zeros(p.n)
    x, _ = nnls(fit.jacobian(origin).toarray(), -fit.residuals(origin))
    p.finish(x, success=True)
