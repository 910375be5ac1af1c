/** The sum of the entries' sizes, and a weighted sum that also changes if they swap places or signs. */
function sumsOf(vector) {
  const size = vector.reduce((sum, entry) => sum + Math.abs(entry), 0);
  return [size, vector.reduce((sum, entry, i) => sum + entry / (1 + (i % 17)), 0)];
}

/** A problem in a few numbers that, unlike a hash, rounding hardly changes. */
export function digestOf({ x0, solution, value, gradient, hessianVector }) {
  return {
    values: [solution.value, value(x0)],
    xbar: sumsOf(solution.x),
    x0: sumsOf(x0),
    gradient: sumsOf(gradient(x0)),
    product: sumsOf(hessianVector(x0, x0)),
  };
}
