import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../../src/core/index.js';
import { errorOf, expectEntriesClose, expectFirstOrder } from '../../support/numbers.js';

const regions = (lower = 0.25, upper = 0.25) => ({ lower, upper, placement: 'regions' });
const partitionOf = (base, n, more) => generate({ base, n, partition: regions(), ...more }).partition;

/** The connected pieces of a set of variables. */
function piecesOf(variables, neighboursOf) {
  const left = new Set(variables);
  let pieces = 0;
  for (const first of left) {
    pieces++;
    const queue = [first];
    left.delete(first);
    for (const i of queue) queue.push(...neighboursOf(i).filter((j) => left.delete(j)));
  }
  return pieces;
}
const onChain = (i) => [i - 1, i + 1];
const onGrid = (side) => (i) => [i - side, i + side, i % side ? i - 1 : -1, (i + 1) % side ? i + 1 : -1];

const squares = (n, more) => ({
  n,
  solution: new Float64Array(n),
  value: (x) => x.reduce((sum, entry) => sum + entry * entry, 0),
  gradient: (x, out) => out.set(x.map((entry) => 2 * entry)),
  ...more,
});

describe('regions', () => {
  test.each([1, 2, 3, 4, 5])('are at most three pieces a side on a grid, with the seed %d', (seed) => {
    const { lower, upper } = partitionOf('torsion', 900, { seed });
    expect([lower.length, upper.length]).toEqual([225, 225]);
    for (const set of [lower, upper]) expect(piecesOf(set, onGrid(30))).toBeLessThanOrEqual(3);
  });

  test('follow the graph and not the order of x, in a formula and in JavaScript alike', () => {
    const formula = 'sum(i=1..n-7){ (x[i] - x[i+7])^2 } + sum(i=1..n){ x[i]^2 }';
    const columns = Array.from({ length: 693 }, (_, i) => i);
    const own = squares(700, { hessianPattern: { rows: columns.map((i) => i + 7), columns } });
    const partition = regions(0.1, 0);
    const { lower } = partitionOf({ formula, solution: 0 }, 700, { partition });
    expect(piecesOf(lower, (i) => [i - 7, i + 7])).toBeLessThanOrEqual(3);
    expect(partitionOf(own, 700, { partition }).lower).toEqual(lower);
  });

  test('leave hubs free, and grow as if they were not there', () => {
    const side = 20;
    const grid = `sum(i=1..380){ (x[i] - x[i+${side}])^2 } + sum(i=0..19, j=1..19){ (x[20*i+j] - x[20*i+j+1])^2 }`;
    const formula = `${grid} + sum(i=1..400){ (x[i] - x[401])^2 } + sum(i=1..200){ (x[2*i] - x[402])^2 } + x[401]^2`;
    const { lower, upper, free } = partitionOf({ formula, solution: 0 }, 402);
    expect([...free.slice(-2)]).toEqual([400, 401]);
    for (const set of [lower, upper]) expect(piecesOf(set, onGrid(side))).toBeLessThanOrEqual(3);
  });

  test.each([
    ['no edges', 'dqrtic', 1000],
    ['many components', 'extended-rosenbrock', 1000],
    ['a dense Hessian', 'power', 300],
    ['a Hessian too large to assemble', 'power', 20_000],
    ['no pattern', squares(1000), 1000],
    ['the base linear', { name: 'linear' }, 1000],
  ])('are a few runs of x with %s', (_, base, n) => {
    const { lower, upper } = partitionOf(base, n);
    expect([lower.length, upper.length]).toEqual([n / 4, n / 4]);
    // A run may wrap around the end, or pass over one of L.
    expect(piecesOf([...lower, ...upper], onChain)).toBeLessThanOrEqual(7);
  });

  test('have exact counts on every base of the catalogue, and leave its solution as it is', () => {
    for (const { name, sizes } of listBases()) {
      const n = nearestSize(sizes, 16);
      const { solution } = generate({ base: name, n });
      for (const active of [Math.ceil(n / 2), n]) {
        const counts = [active >> 1, active - (active >> 1)];
        const partition = regions(...counts.map((count) => ({ count })));
        const problem = generate({ base: name, n, partition, multipliers: { relative: true } });
        expect([problem.partition.lower.length, problem.partition.upper.length], name).toEqual(counts);
        const { x, value, error, guarantee } = problem.solution;
        expect(solution, name).toMatchObject({ x, value, error, guarantee });
      }
    }
  });

  test('of a stored spec never change, and differ by the seed', () => {
    const digestOf = ({ lower, upper }) =>
      createHash('sha256').update(`${lower} ${upper}`).digest('hex').slice(0, 8);
    const bases = ['torsion', 'minimal-surface', 'bdqrtic', 'woods', 'sparsqur', 'power', { name: 'linear' }];
    expect(bases.map((base) => digestOf(partitionOf(base, 400)))).toMatchInlineSnapshot(`
      [
        "14258bf1",
        "7e381a8e",
        "c0417f70",
        "ff501134",
        "8ed39aca",
        "6e3055e3",
        "4ce761b3",
      ]
    `);
    expect(partitionOf('torsion', 400, { seed: 2 })).not.toEqual(partitionOf('torsion', 400));
  });

  test('are refused with a list of indices, and with a box', () => {
    const refusal = (spec) => errorOf(() => generate({ base: 'tridia', n: 10, ...spec })).message;
    expect(refusal({ partition: regions(0.2, Int32Array.of(1)) })).toMatch(/partition.upper is a list/);
    expect(refusal({ partition: regions(), box: { lower: 0 } })).toMatch(/together with box/);
  });
});

describe('relative multipliers', () => {
  // The gradient at the start is 2 i, whose mean is 5.
  const base = { formula: 'sum(i=1..n){ i*x[i]^2 }', start: 1, solution: 0 };
  const spec = { base, n: 4, partition: { lower: 1 }, multipliers: { values: 3, relative: true } };
  const nearlyDegenerate = { ...spec.multipliers, degenerate: [1], degenerateValues: 1e-3 };

  test.each([
    [{}, [15, 15, 15, 15]],
    [{ multipliers: nearlyDegenerate }, [15, 5e-3, 15, 15]],
    [{ transform: { factor: 2, scale: [1, -2, 0.5, 1], shift: 7 } }, [30, 60, 15, 30]],
    [{ transform: { warp: 0.5 } }, [15, 15, 15, 15]],
    [{ solution: 3 }, [30, 30, 30, 30]],
  ])("are multiples of the mean size of the base's gradient at its start: %j", (more, expected) => {
    const problem = generate({ ...spec, ...more });
    expectEntriesClose(problem.solution.lowerMultipliers, expected, 1e-14);
    expectFirstOrder(problem);
  });

  test.each([
    ['0', { ...base, start: 0 }],
    ['rounding', { formula: 'sum(i=1..n){ (x[i]^2 - 2)^2 }', start: Math.SQRT2 }],
  ])('are refused where that gradient is %s', (_, flat) => {
    expect(errorOf(() => generate({ ...spec, base: flat })).field).toBe('multipliers.relative');
  });

  test('leave no trace in a complete spec unless they are on', () => {
    const complete = (multipliers) => generate({ ...spec, multipliers }).spec.multipliers;
    expect(complete({ relative: false })).toStrictEqual(complete(undefined));
    expect(complete({ relative: true }).relative).toBe(true);
  });

  test.each([1, 1e-6])('of the size %d do not let a point off the active bounds pass', (values) => {
    const multipliers = { values, relative: true };
    const problem = generate({
      base: 'torsion',
      n: 2500,
      partition: regions(0.5, 0),
      multipliers,
      h: 'linear',
    });
    const { x, guarantee } = problem.solution;
    expect([guarantee, problem.verify(x).status]).toEqual(['unique', 'solved']);
    // The smoothest way off the bounds changes the gradient least.
    const bump = (i) =>
      Math.sin((Math.PI * ((i % 50) + 1)) / 51) * Math.sin((Math.PI * Math.ceil((i + 1) / 50)) / 51);
    expect(problem.verify(x.map((entry, i) => entry + 2e-3 * bump(i))).status).toBe('not-stationary');
  });
});
