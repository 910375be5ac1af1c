// Passages of --help that are too long for an option's line, or that several commands share.
import { Option } from 'commander';
import { DEFAULT_SUCCESS, SUCCESSES } from '../../benchmark/run/types.js';

export const SOLVER_HELP = `
Solvers:
  ./mine.mjs      a JavaScript module, as below
  exec:COMMAND    any program that speaks boxgen's protocol (docs/protocol.md)
  spg, newton-cg  the reference solvers
  scipy:METHOD    L-BFGS-B, TNC, trust-constr, SLSQP, Nelder-Mead, Powell,
                  COBYLA or COBYQA; for least squares trf, dogbox, or bvls if
                  the residuals are linear; needs Python with SciPy
  nlopt:METHOD    lbfgs, tnewton, var2, mma or slsqp; needs the package nlopt-js
  NAME=SOLVER     any of these, under a name of your choice

A module exports a function, sync or async, from a problem to a point:

  export default function solve(problem, { tolerance, maxEvaluations }) {
    const x = problem.project(problem.x0);
    // Improve x until its projected gradient is within tolerance.
    return x; // or { x, success, message }
  }

The problem has n, lower, upper, x0, value(x), gradient(x),
valueAndGradient(x, out), hessianVector(x, v), hessianDiagonal(x), hessian(x),
project(x), createVector() and leastSquares. The last is for sums of squares
(docs/least-squares.md). Each --option arrives beside tolerance.`;

export const SUITE_HELP = `
Suites (docs/suites.md):
  quick                 24 small problems with one answer each; start here
  edge                  51 tiny problems in the situations that break solvers
  unique                378 problems with one answer each
  smoke                 24 small problems, some with several minimisers
  standard              688 problems from nearly the whole catalogue
  degeneracy            105 convex problems, from no degeneracy to full
  least-squares         88 sums of squares, with residuals and Jacobians
  least-squares-linear  38 of those, whose residuals are linear
  qp                    96 quadratic programmes
  hard                  27 convex problems on grids, as hard as obstacle problems
  large                 40 problems with 100,000 or 1,000,000 variables
  cutest                113 bounded problems of CUTEst, at the sizes of papers
  cutest-small          113 of the same, with up to 120 variables
A bare name means the newest edition, and one such as standard@2 pins it.`;

/** @param byDefault says what counts without the option */
export const successOption = (): Option =>
  new Option(
    '--success <meaning>',
    'whether a run must reach the known solution or a lower stationary point, or any stationary point will do',
  )
    .choices(SUCCESSES)
    .default(DEFAULT_SUCCESS);
