// What the method promises, for arbitrary specs.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../../src/core/index.js';
import {
  diagonalOf,
  expectClose,
  expectEntriesClose,
  maxNorm,
  multiply,
  nearSolution,
  noise,
  UNCONSTRAINED,
} from '../../support/numbers.js';

const KINDS = ['linear', 'cubic', 'seven-thirds'];
const fraction = fc.oneof(
  fc.constantFrom(0, 1),
  fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100),
);
const values = (low) => fc.constantFrom(low, 2, { uniform: [low, 5] }, { logUniform: [0.01, 8] });
// Tiles hold 1008 variables, and the Hessian's chunks 128.
const sizes = fc.oneof(
  fc.integer({ min: 1, max: 12 }),
  fc.constantFrom(127, 129, 1006, 1007, 1008, 1009, 1010, 2015, 2016, 2017, 3027),
);

const specs = fc
  .record({
    base: fc.constantFrom(
      'extended-rosenbrock',
      'extended-powell',
      'genrose',
      'tridia',
      'arwhead',
      'dqrtic',
      'linear-full-rank',
      'dixmaanb',
      'sparsqur',
      'torsion',
    ),
    n: sizes,
    seed: fc.nat(),
    lower: fraction,
    upperShare: fraction,
    placement: fc.constantFrom('random', 'leading', 'trailing', 'spread', 'regions'),
    bounds: fc
      .record({ lower: fraction, upper: fraction, gap: values(0.5) })
      .chain((bounds) => fc.constantFrom(bounds, { ...bounds, upper: 1, paired: true })),
    multipliers: fc.record({ values: values(0.5), degenerate: fraction }),
    kind: fc.constantFrom(...KINDS, 'mixed'),
    alpha: values(0),
    start: fc.constantFrom('projected', 'interior', 'random', 'far'),
  })
  .map(({ n: wanted, lower, upperShare, placement, kind, alpha, ...spec }) => {
    const n = nearestSize(listBases({ name: spec.base })[0].sizes, wanted);
    const h = {
      kind: kind === 'mixed' ? Array.from({ length: n }, (_, i) => KINDS[(i * i + (i >> 1)) % 3]) : kind,
      alpha,
    };
    return { ...spec, n, h, partition: { lower, upper: upperShare * (1 - lower), placement } };
  });

const property = (name, check) =>
  test(name, () => {
    fc.assert(
      fc.property(
        specs,
        (spec) =>
          void check(generate(spec), generate({ base: spec.base, n: spec.n, ...UNCONSTRAINED }), spec),
      ),
      { seed: 774, numRuns: 150 },
    );
  });

property(
  'L, F and U split the variables, and xbar lies as they say',
  ({ n, lower, upper, partition, solution: { x } }) => {
    const where = (holds) => Int32Array.from(x.keys()).filter(holds);
    expect(where((i) => lower[i] === x[i] && x[i] < upper[i])).toEqual(partition.lower);
    expect(where((i) => lower[i] < x[i] && x[i] < upper[i])).toEqual(partition.free);
    expect(where((i) => lower[i] < x[i] && x[i] === upper[i])).toEqual(partition.upper);
    expect(partition.lower.length + partition.free.length + partition.upper.length).toBe(n);
  },
);

property('f(xbar) = g(xbar), and the gradient there is the multipliers', (f, g, spec) => {
  const { x, value, residual, lowerMultipliers, upperMultipliers } = f.solution;
  const { lower, free, upper } = f.partition;
  expect([f.value(x), value]).toEqual([g.value(x), g.value(x)]);
  expect(residual).toBe(maxNorm(g.gradient(x)));
  expectEntriesClose(
    f.gradient(x),
    lowerMultipliers.map((beta, i) => beta - upperMultipliers[i]),
    1e-14,
    1,
  );
  expect(
    [...free, ...upper].every((i) => lowerMultipliers[i] === 0) &&
      [...free, ...lower].every((i) => upperMultipliers[i] === 0),
  ).toBe(true);
  const betas = [...lower, ...upper].map((i) => lowerMultipliers[i] + upperMultipliers[i]);
  expect(betas.filter((beta) => !(beta > 0))).toEqual(
    Array(Math.floor((Math.round(100 * spec.multipliers.degenerate) * betas.length) / 100)).fill(0),
  );
  expect(f.verify(x)).toMatchObject({
    status: 'solved',
    distance: 0,
    activeSet: { identified: true, missedDegenerate: 0 },
  });
});

property('f >= g on the box, and so no point of it is below xbar', (f, g) => {
  for (const x of [f.x0, nearSolution(f, 1e-4), nearSolution(f, 3)]) {
    expect(f.value(x)).toBeGreaterThanOrEqual(g.value(x) - 1e-14 * Math.abs(g.value(x)));
    expect(f.value(x)).toBeGreaterThanOrEqual(f.solution.value - 1e-14 * Math.abs(f.solution.value));
  }
});

property(
  "the Hessian has g's pattern, differs from it only on the diagonal of active variables, and not at all at xbar",
  (f, g, spec) => {
    const x = nearSolution(f);
    const ours = f.hessian(x);
    const theirs = g.hessian(x);
    expect([ours.rowStart, ours.columns]).toEqual([theirs.rowStart, theirs.columns]);
    const changeable = new Set(
      spec.h.kind === 'linear'
        ? []
        : [...f.partition.lower, ...f.partition.upper].map((i) => ours.rowStart[i + 1] - 1),
    );
    expect(
      ours.values.every((entry, at) =>
        changeable.has(at) ? entry >= theirs.values[at] : entry === theirs.values[at],
      ),
    ).toBe(true);
    expectClose(f.hessian(f.solution.x).values, g.hessian(f.solution.x).values, 0);
  },
);

property('a strictly convex g leaves f convex on the box, with xbar its only stationary point', (f) => {
  if (f.solution.guarantee !== 'unique') return;
  const x = nearSolution(f, 2);
  const towards = x.map((entry, i) => entry - f.solution.x[i]);
  const along = (vector) => vector.reduce((sum, entry, i) => sum + entry * towards[i], 0);
  expect(along(f.hessianVector(x, towards))).toBeGreaterThanOrEqual(0);
  if (maxNorm(towards) > 0) expect(along(f.gradient(x))).toBeGreaterThan(0);
});

property('every operation adds the h-terms of the table, inside the box or not', (f, g, { n, h, seed }) => {
  const { x: xbar, lowerMultipliers, upperMultipliers } = f.solution;
  const x = noise(n).map((entry, i) => xbar[i] + entry);
  const v = noise(n, 2);
  const alphas = Float64Array.from(noise(n, 3), Math.abs);
  const known = generate({ ...f.spec, seed, h: { kind: h.kind, alpha: h.alpha === 2 ? 2 : alphas } });
  const gradient = g.gradient(x);
  const diagonal = g.hessianDiagonal(x);
  const product = g.hessianVector(x, v);
  let value = g.value(x);
  let size = Math.abs(value);
  for (const [sign, active] of [
    [1, f.partition.lower],
    [-1, f.partition.upper],
  ]) {
    for (const i of active) {
      const d = x[i] - xbar[i];
      const beta = lowerMultipliers[i] + upperMultipliers[i];
      const a = h.alpha === 2 ? 2 : alphas[i];
      const root = Math.cbrt(d);
      const [term, slope, bend] = {
        linear: [0, 0, 0],
        cubic: [d ** 3, 3 * d * d, 6 * d],
        'seven-thirds': [d * d * root, (7 / 3) * Math.abs(d) ** (4 / 3), (28 / 9) * root],
      }[typeof h.kind === 'string' ? h.kind : h.kind[i]];
      value += sign * (a * term + beta * d);
      size += Math.abs(a * term + beta * d);
      gradient[i] += sign * (a * slope + beta);
      diagonal[i] += sign * a * bend;
      product[i] += sign * a * bend * v[i];
    }
  }
  expectClose(known.value(x), value, 1e-13, size);
  expectEntriesClose(known.gradient(x), gradient, 1e-14, 10);
  expectClose(known.hessianVector(x, v), product, 1e-14, 10);
  expectClose(known.hessianDiagonal(x), diagonal, 1e-14, 10);
  expectClose(diagonalOf(known.hessian(x)), diagonal, 1e-13, 10);
  expectClose(multiply(known.hessian(x), v), product, 1e-12, 10);
});

property(
  'the start is feasible, and is what its kind says',
  ({ lower, upper, x0, partition, solution }, g, { start }) => {
    expect(
      x0.every((entry, i) =>
        start === 'interior' ? lower[i] < entry && entry < upper[i] : lower[i] <= entry && entry <= upper[i],
      ),
    ).toBe(true);
    if (start === 'projected')
      expect(x0).toEqual(g.x0.map((entry, i) => Math.min(Math.max(entry, lower[i]), upper[i])));
    if (start !== 'far') return;
    expect(
      partition.lower.every((i) => x0[i] === (upper[i] < Infinity ? upper[i] : solution.x[i] + 10)),
    ).toBe(true);
    expect(
      partition.upper.every((i) => x0[i] === (lower[i] > -Infinity ? lower[i] : solution.x[i] - 10)),
    ).toBe(true);
  },
);

property('the spec survives JSON, and multipliers and h leave the rest alone', (f) => {
  const again = generate(JSON.parse(JSON.stringify(f.spec)));
  const other = generate({ ...f.spec, multipliers: { values: 3, degenerate: 0.5 }, h: 'linear' });
  const layout = ({ lower, upper, x0 }) => [lower, upper, x0].map((vector) => vector.join());
  expect(again.spec).toEqual(f.spec);
  expect([layout(again), again.value(f.x0)]).toEqual([layout(f), f.value(f.x0)]);
  expect(layout(other)).toEqual(layout(f));
});
