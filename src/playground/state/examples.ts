// The code with which the editor of solvers opens.

export const EXAMPLE_SOURCE = `// Takes the problem and returns a point. Arrays count from 0.
export default function descend(problem, { tolerance }) {
  const gradient = problem.createVector();
  let x = problem.project(problem.x0);
  const moved = (step) => problem.project(x.map((xi, i) => xi - step * gradient[i]));

  for (let step = 1; step > 1e-20; step *= 2) {
    const f = problem.valueAndGradient(x, gradient);
    if (moved(1).every((yi, i) => Math.abs(yi - x[i]) <= 100 * tolerance)) break;
    while (step > 1e-21 && !(problem.value(moved(step)) < f)) step /= 2;
    x = moved(step);
  }
  return x;
}`;

export const LEAST_SQUARES_SOURCE = `// A sketch of Levenberg-Marquardt with bounds. It ignores scaling, and gives up after 500 steps.
// f is the sum of r[k]^2, without a half. Arrays count from 0.
export default function fit({ leastSquares, lower, upper, x0, project }, { tolerance }) {
  const { residuals, jacobianVector, jacobianTransposeVector } = leastSquares;
  const dot = (a, b) => a.reduce((sum, ai, i) => sum + ai * b[i], 0);
  const plus = (a, factor, b) => a.map((ai, i) => ai + factor * b[i]);
  let x = project(x0);
  let r = residuals(x);

  for (let tries = 0, damping = 1; tries < 500 && damping < 1e20; tries++) {
    const g = jacobianTransposeVector(x, r);
    if (project(plus(x, -2, g)).every((yi, i) => Math.abs(yi - x[i]) <= tolerance)) break;
    const free = (v) => v.map((vi, i) => (x[i] === (g[i] > 0 ? lower : upper)[i] ? 0 : vi));

    // Conjugate gradients on (J'J + damping) step = -g, in the free variables.
    let [y, rest, p] = [x, free(g), free(g)];
    for (let k = 0, goal = 1e-6 * dot(p, p); k < 50 && dot(rest, rest) > goal; k++) {
      const q = free(plus(jacobianTransposeVector(x, jacobianVector(x, p)), damping, p));
      const size = dot(rest, rest);
      y = plus(y, -size / dot(p, q), p);
      rest = plus(rest, -size / dot(p, q), q);
      p = plus(rest, dot(rest, rest) / size, p);
    }
    y = project(y);
    const s = residuals(y);
    if (dot(s, s) < dot(r, r)) [x, r, damping] = [y, s, damping / 10];
    else damping *= 10;
  }
  return x;
}`;

export const isExample = (source: string): boolean => [EXAMPLE_SOURCE, LEAST_SQUARES_SOURCE].includes(source);
