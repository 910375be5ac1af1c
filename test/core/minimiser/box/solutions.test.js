// Problems on a user's own box. The answers come from working by hand, or from Hock and Schittkowski's collection.
import { expect, test } from 'vitest';
import { projectedNewtonCg } from '../../../../src/benchmark/index.js';
import { generate, listBases } from '../../../../src/core/index.js';
import { errorOf, expectClose, maxNorm } from '../../../support/numbers.js';

const ROSENBROCK = '100*(x[2] - x[1]^2)^2 + (1 - x[1])^2';
const on = (formula, lower, upper, start) => generate({ base: { formula }, box: { lower, upper }, start });
const signed = ({ solution }) =>
  solution.lowerMultipliers.map((lower, i) => lower - solution.upperMultipliers[i]);

/** The conditions of Karush, Kuhn and Tucker, from the public methods alone. */
function expectKkt(problem, tolerance) {
  const { lower, upper, solution, partition } = problem;
  const multipliers = signed(problem);
  expect(solution.x.every((entry, i) => lower[i] <= entry && entry <= upper[i])).toBe(true);
  expect(partition.lower.every((i) => solution.x[i] === lower[i] && multipliers[i] >= 0)).toBe(true);
  expect(partition.upper.every((i) => solution.x[i] === upper[i] && multipliers[i] <= 0)).toBe(true);
  const isFree = (i) => lower[i] < solution.x[i] && solution.x[i] < upper[i] && multipliers[i] === 0;
  expect(partition.free.every(isFree)).toBe(true);
  const residual = maxNorm(problem.gradient(solution.x).map((entry, i) => entry - multipliers[i]));
  expect(residual).toBe(solution.residual);
  expect(residual).toBeLessThanOrEqual(tolerance);
}

const HS5 = 'sin(x[1] + x[2]) + (x[1] - x[2])^2 - 1.5*x[1] + 2.5*x[2] + 1';
const HS45 = '2 - x[1]*x[2]*x[3]/6';

// prettier-ignore
test.each([
  ['a curved valley', ROSENBROCK, -2, [0.5, 2], [-1.2, 1], [0.5, 0.25], [-1, 0], 'local'],
  ['HS3', 'x[2] + 1e-5*(x[2] - x[1])^2', [null, 0], undefined, [10, 1], [0, 0], [0, 1], 'unique'],
  ['HS4', '(x[1] + 1)^3/3 + x[2]', [1, 0], undefined, [1.125, 0.125], [1, 0], [4, 1], 'unique'],
  ['HS5', HS5, [-1.5, -3], [4, 3], [0, 0], [0.5 - Math.PI / 3, -0.5 - Math.PI / 3], [0, 0], 'local'],
  ['a start where all derivatives vanish', HS45, 0, 'i', [0, 0, 0], [1, 2, 3], [-1, -1 / 2, -1 / 3], 'local'],
  ['a linear function', 'x[2] - 3*x[1]', -1e20, 1e20, [0, 0], [1e20, -1e20], [-3, 1], 'unique'],
  ['a linear function that ignores a variable', 'x[1] + 0*x[2]', -1, 1, [0, 0.5], [-1, 0.5], [1, 0], 'global'],
  ['a concave function', '-x[1]^2 - x[2]^2', 0, 1, [0, 0], [1, 1], [-2, -2], 'local'],
  ['a saddle on a bound', 'x[1]*x[2]', [0, -1], 1, [0, 0], [1, -1], [-1, 1], 'local'],
  ['a saddle whose way down leaves the box', 'x[1]*x[2]', 0, 1, [0, 0], [0, 0], [0, 0], 'stationary'],
  ['a degenerate bound', '(x[1] - x[2] + 0.3)^2 + (x[2] - 0.3)^2', 0, 1, [0.7, 0.7], [0, 0.3], [0, 0], 'unique'],
  ['a flat well on a bound', '(x[1] - 1)^4', 0, 1, [0], [1], [0], 'unique'],
  ['a fixed variable', '(x[1] - 1)^2 + (x[2] - 2)^2 + x[1]^1.5', [0, 5], [0, 5], [0, 5], [0, 5], [-2, 6], 'unique'],
  ['an infinite curvature', 'x[1]^1.5 - x[1] + x[2]^1.5 + x[2]', 0, 1, [0, 1], [4 / 9, 0], [0, 1], 'unique'],
  ['a NaN on the boundary', 'x[1]*log(x[1]) + 40*x[1]', 0, 1, [0], [Math.exp(-41)], [0], 'unique'],
  ['an infinite slope on the boundary', 'x[1] - sqrt(x[1])', 0, 1, [0], [0.25], [0], 'unique'],
  ['a kink on a bound that hides the way down', '-abs(x[1])', -1, 0, [0], [-1], [1], 'local'],
  ['a slope that is wrong on the boundary', 'x[1]^x[1]', 0, 1, [0], [Math.exp(-1)], [0], 'local'],
  ['a tail that the box cuts off', 'exp(-x[1])', 0, 100, [0], [100], [-Math.exp(-100)], 'unique'],
])('the solution is found with %s', (_, formula, lower, upper, start, x, multipliers, guarantee) => {
  const problem = on(formula, lower, upper, start);
  x.forEach((entry, i) => expect(Math.abs(problem.solution.x[i] - entry)).toBeLessThanOrEqual(1e-13 * Math.abs(entry)));
  const found = signed(problem);
  multipliers.forEach((entry, i) => expect(Math.abs(found[i] - entry)).toBeLessThanOrEqual(1e-12 * Math.abs(entry)));
  expect(problem.solution.guarantee).toBe(guarantee);
  expectKkt(problem, 1e-13);
  expect(problem.verify(problem.solution.x).status).toBe('solved');
});

test.each([
  ['abs(x[1] - 1) - 3*x[1]', 0, 1, 1, -4],
  ['max(0, x[1]) + 2*x[1]', 0, 1, 0, 3],
  ['(x[1] - 0.2)^2 + max(0, x[1])', 0, 1, 0, 0.6],
  ['abs(x[1])', -1, 0, 0, -1],
])(
  'with a kink on its bound, %s has the multiplier from within the box',
  (formula, lower, upper, x, multiplier) => {
    const middle = [(lower + upper) / 2];
    const problem = on(formula, lower, upper, middle);
    expect(problem.solution.x[0]).toBe(x);
    expect(signed(problem)[0]).toBeCloseTo(multiplier, 14);
    expect(problem.warnings.join()).toContain('The solution lies on a kink');
    expect(problem.verify([x + Math.sign(multiplier) * 5e-4]).status).toBe('not-stationary');
  },
);

test('a fit leaves a start on which its formula jumps', () => {
  const formula = 't = [0, 1, 2, 3]; y = [0, 2, 2.8, 3.5]; f = sum(i=1..4){ (x[1]*t[i]^x[2] - y[i])^2 }';
  const { x } = on(formula, 0, undefined, [0, 0]).solution;
  expect([x[0].toFixed(3), x[1].toFixed(3)]).toEqual(['1.984', '0.513']);
});

test('rounding that an active variable brings is not taken for another level of f', () => {
  const formula = `y = [3, 4, 4, 5, 2, 4]; s = x[1] + x[2]
    f = -sum(i=1..6){ lgamma(y[i] + x[1]) - lgamma(x[1]) + x[1]*log(x[1]/s) + y[i]*log(x[2]/s) }`;
  for (const cap of [1e3, 1e4, 1e5]) {
    const problem = on(formula, 0.01, [cap, 100], [1, 1]);
    const statuses = Array.from(
      { length: 100 },
      (_, k) => problem.verify([cap * (1 - 1e-11 * k), problem.solution.x[1]]).status,
    );
    expect(new Set(statuses)).toEqual(new Set(['solved']));
  }
});

test('a quadratic that curves up on its face alone is not called convex', () => {
  expect(on('x[1]^2 - x[2]^2', -1, 1, [0.5, 0.5]).solution.guarantee).toBe('local');
  expect(on('x[1]^2 + x[1]*x[2] + x[2]^2', 1, 2, [2, 2]).solution.guarantee).toBe('unique');
});

test('a jump on the boundary is not hidden by what holds inside', () => {
  const jumping = '(x[1] - 0.5)^2 + (if x[1] > 0 then 0 else -5)';
  expect(on(jumping, 0, 1, [0.7]).solution.guarantee).toBe('local');
});

test.each([
  ['x[1] - x[2]', 0, undefined, [0, 0], 'unbounded', /unbounded below/],
  ['sqrt(x[1])', 0, 1, [0.5], 'not-converged', /bound of variable 0 on which its gradient is not finite/],
  ['sqrt(1 - x[1])', 0, 1, [0.5], 'not-converged', /bound of variable 0 on which its gradient is not finite/],
  ['acos(x[1])^2', -1, 1, [0], 'not-converged', /bound of variable 0 on which its gradient is not finite/],
  ['abs(x[1]) + x[1]^2', -1, 1, [-1], 'not-converged', /kink/],
  ['tanh(x[1])', -Infinity, 30, [0], 'unbounded', /saturated/],
  ['log(x[1])', -2, -1, [-1], 'invalid-base', /^start is a point where f is NaN/],
])('%s is refused with its cause', (formula, lower, upper, start, code, message) => {
  const error = errorOf(() => on(formula, lower, upper, start));
  expect(error.code).toBe(code);
  expect(error.message).toMatch(message);
});

test('a global minimiser of the catalogue that the box holds is the solution', () => {
  const { solution, partition } = generate({
    base: 'extended-rosenbrock',
    box: { lower: -2, upper: [1, 2] },
  });
  expect([...solution.x, solution.guarantee]).toEqual([1, 1, 'global']);
  expect([...partition.upper, ...solution.upperMultipliers]).toEqual([0, 0, 0]);
  expect(generate({ base: 'extended-rosenbrock', box: { upper: [0.5, 2] } }).solution.guarantee).toBe(
    'local',
  );
});

test('a declared guarantee lapses where the box moves the solution', () => {
  const base = { formula: ROSENBROCK, solution: [1, 1], guarantee: 'global' };
  expect(generate({ base, box: { upper: 2 } }).solution.guarantee).toBe('global');
  expect(generate({ base, box: { upper: 0.5 } }).solution.guarantee).toBe('local');
  const overclaimed = { formula: ROSENBROCK, guarantee: 'unique' };
  expect(errorOf(() => generate({ base: overclaimed, box: { lower: -2, upper: [0.5, 2] } })).code).toBe(
    'not-convex',
  );
});

test('a listed start decides the minimiser, and a chosen one does not', () => {
  const wells = { base: { formula: '(x[1]^2 - 1)^2', start: 2 }, n: 1, box: { lower: -3, upper: 3 } };
  expect(generate({ ...wells, start: [-2] }).solution.x[0]).toBe(-1);
  for (const start of ['projected', 'interior', 'random', 'far', 'outside', { onBounds: 1 }])
    expect(generate({ ...wells, start }).solution.x[0]).toBe(1);
});

test('with a transform, the bounds are those of x and stay exact', () => {
  const transform = { shift: 0.3, scale: -3, factor: 1e6 };
  const moved = generate({ base: 'genrose', n: 6, box: { lower: 0.1, upper: 0.7 }, transform });
  expect(moved.solution.x[0]).toBe(0.1);
  expectKkt(moved, 1e-6);
  const box = { lower: -3 * (0.7 - 0.3), upper: -3 * (0.1 - 0.3) };
  const plain = generate({ base: 'genrose', n: 6, box });
  expectClose([moved.solution.lowerMultipliers[0]], [3e6 * plain.solution.upperMultipliers[0]], 1e-12);
});

test.each([
  ['without second derivatives', {}, 'stationary'],
  [
    'with products',
    { hessianVector: (x, v, out) => x.forEach((entry, i) => (out[i] = (0.75 / Math.sqrt(entry)) * v[i])) },
    'local',
  ],
])('a base in JavaScript %s is never called outside the box', (_, second, guarantee) => {
  let outside = 0;
  const watched = (x) => (outside += x.some((entry) => !(entry >= 0 && entry <= 1)));
  const base = {
    n: 3,
    value: (x) => (watched(x), x.reduce((sum, entry, i) => sum + entry ** 1.5 + (1.5 * i - 2) * entry, 0)),
    gradient: (x, out) => (
      watched(x),
      x.forEach((entry, i) => (out[i] = 1.5 * Math.sqrt(entry) + 1.5 * i - 2))
    ),
    ...second,
  };
  const problem = generate({ base, box: { lower: 0, upper: 1 } });
  expectClose(problem.solution.x, [1, 1 / 9, 0], 1e-14);
  expect(problem.solution.guarantee).toBe(guarantee);
  expect(problem.verify([1, 0.1111111, 0]).status).toBe('solved');
  expect(problem.verify(problem.x0).status).toBe('not-stationary');
  expect(outside).toBe(0);
});

test('a string on an obstacle touches it where it should, however many nodes there are', () => {
  const n = 5000;
  const formula = `h = 1/(n + 1); u(i) = if i < 1 or i > n then 0 else x[i]
    f = sum(i=0..n){ (u(i+1) - u(i))^2 }/(2*h) + 10*h*sum(i=1..n){ x[i] }`;
  let steps = 0;
  const problem = generate({ base: { formula }, n, box: { lower: -0.5 } }, { onProgress: () => steps++ });
  // u'' = 10 from 0 down to -0.5, which it meets with no slope.
  expect(Math.abs(problem.partition.lower[0] + 1 - Math.sqrt(0.1) * (n + 1))).toBeLessThan(1);
  expect(steps).toBeLessThan(50);
  expectKkt(problem, 1e-11);
});

test('torsion with its obstacle has the solution that a reference solver finds', () => {
  const [across, along] = ['mod(i - 1, 100) + 1', 'floor((i - 1)/100) + 1'];
  const distance = `min(${across}, ${along}, 101 - max(${across}, ${along}))/101`;
  const problem = generate({ base: 'torsion', n: 10_000, box: { lower: `-${distance}`, upper: distance } });
  expectKkt(problem, 1e-14);
  expect(problem.solution.guarantee).toBe('unique');
  const { x } = projectedNewtonCg(problem);
  expect(problem.verify(x).status).toBe('solved');
});

test('an ill-conditioned quadratic is solved without zigzagging', () => {
  const base = { name: 'quadratic', condition: 1e8, structure: 'dense' };
  expectKkt(generate({ base, n: 200, box: { lower: 'sin(i)' } }), 1e-7);
});

test.each(listBases({ n: 12 }).filter(({ name }) => name !== 'genhumps'))(
  '$name is solved on a box that cuts off its minimiser',
  ({ name }) => {
    const centre = generate({ base: name, n: 12 }).solution.x;
    const end = (phase, way) =>
      centre.map(
        (entry, i) => entry + Math.max(Math.abs(entry), 0.3) * (0.2 * Math.sin(3 * i + phase) + 0.1 * way),
      );
    const problem = generate({ base: name, box: { lower: end(1, -1), upper: end(1, 1) } });
    expect(problem.partition.free.length).toBeLessThan(12);
    expectKkt(problem, 1e-10 * Math.max(1, maxNorm(problem.gradient(problem.x0))));
    expect(problem.solution.value).toBeLessThanOrEqual(problem.value(problem.x0));
  },
);
