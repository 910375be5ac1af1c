// Runs unchanged in Node, in a page and in a worker.
export async function fingerprints(
  { generate, listBases },
  { expandSuite, expectSolves, projectedNewtonCg, spg },
) {
  const hash = async (parts) =>
    new Uint32Array(await crypto.subtle.digest('SHA-256', await new Blob(parts).arrayBuffer())).join();
  const spec = {
    bounds: { lower: 0.9 },
    multipliers: { values: { logUniform: [0.01, 100] }, degenerate: 0.2 },
    start: 'random',
  };
  const quadratics = ['diagonal', 'banded', 'dense'].map((structure) => ({
    name: 'quadratic',
    condition: 1e6,
    structure,
  }));
  const formulas = [
    'sum(i=1..n){ exp(x[i]) - log(i + 1)*x[i] + tanh(x[i])^2/9 + (2 + sin(x[i]))^1.5/9 } + atan(sum(i=1..n){ x[i] }/n)',
    'sum(i=1..n){ (x[i] - cos(i))^2 + (x[i] - x[mod(7*i, n) + 1])^4 }',
  ].map((formula) => ({ formula }));
  const specsOf = (bases, size) => expandSuite({ bases, sizes: [size], h: ['seven-thirds'], spec }).specs;
  const specs = [
    ...specsOf([...listBases().map(({ name }) => name), ...quadratics], 1100),
    ...specsOf(formulas, 200),
  ];
  const found = {};
  for (const each of specs) {
    const p = generate(each);
    const x = p.x0;
    const values = Float64Array.of(p.solution.value, p.value(x));
    found[JSON.stringify(each.base)] = await hash([
      p.lower,
      p.upper,
      x,
      p.solution.x,
      values,
      p.gradient(x).slice(),
      p.hessianVector(x, p.solution.x),
      p.hessian(x).values,
    ]);
  }
  for (const solver of [spg, projectedNewtonCg])
    found[solver === spg] = (await expectSolves(solver, 'smoke'))
      .map(({ measures }) => measures.evaluations.total)
      .join();
  return found;
}
