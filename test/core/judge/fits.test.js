// Random fits, with each variable and f rescaled by 1e-9 to 1e9 inside the formula. They are drawn with a fixed seed.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { noise } from '../../support/numbers.js';

const POINTS = 24;
const TIMES = Array.from({ length: POINTS }, (_, k) => (k + 1) / 4);

const squares = (model) => (p) => `(${model(p)} - y[i])^2`;

/** Each has a term of f, and the mean of its data, for parameters near 1. */
const FITS = {
  line: [2, squares(([a, b]) => `${a} + ${b}*t[i]`), ([a, b], t) => a + b * t],
  parabola: [
    3,
    squares(([a, b, c]) => `${a} + ${b}*t[i] + ${c}*t[i]^2`),
    ([a, b, c], t) => a + b * t + c * t * t,
  ],
  decay: [
    3,
    squares(([a, k, c]) => `${a}*exp(-${k}*t[i]) + ${c}`),
    ([a, k, c], t) => a * Math.exp(-k * t) + c,
  ],
  saturation: [2, squares(([v, k]) => `${v}*t[i]/(${k} + t[i])`), ([v, k], t) => (v * t) / (k + t)],
  peak: [
    3,
    squares(([a, m, w]) => `${a}*exp(-((t[i] - 2*${m})/${w})^2)`),
    ([a, m, w], t) => a * Math.exp(-(((t - 2 * m) / w) ** 2)),
  ],
  poisson: [2, ([a, b]) => `${a} + ${b}*t[i] - y[i]*log(${a} + ${b}*t[i])`, ([a, b], t) => a + b * t],
};

const powerOfTen = fc.integer({ min: -9, max: 9 }).map((exponent) => Number(`1e${exponent}`));
const threeOf = (entry) => fc.array(entry, { minLength: 3, maxLength: 3 });

const CASES = fc.record({
  fit: fc.constantFrom(...Object.keys(FITS)),
  truth: threeOf(fc.integer({ min: 7, max: 20 }).map((tenths) => tenths / 10)),
  scatter: fc.constantFrom(0, 1e-6, 0.02),
  seed: fc.nat(1000),
  scales: threeOf(powerOfTen),
  factor: powerOfTen,
  constant: fc.constantFrom(0, 1e3, 1e12),
  startOverTruth: threeOf(fc.constantFrom(0.8, 1.3, 1e-6, 30, 1e4, 1e9)),
});

/** x[j] times its scale is a parameter. The search begins at `solution`, so that a far start cannot lead it elsewhere. */
function problemOf(
  { fit, truth, scatter, seed, scales, factor, constant, startOverTruth },
  solution = truth,
) {
  const [n, termOf, meanOf] = FITS[fit];
  const errors = noise(POINTS, seed);
  const y = TIMES.map((t, i) => meanOf(truth, t) * (1 + scatter * errors[i]));
  const term = termOf(scales.map((scale, j) => `(${scale}*x[${j + 1}])`));
  const inX = (parameters) => scales.slice(0, n).map((scale, j) => parameters[j] / scale);
  return generate({
    base: {
      formula: `${factor}*(${constant} + sum(i=1..${POINTS}){ ${term} })`,
      data: { t: TIMES, y },
      solution: inX(solution),
    },
    box: { lower: inX([1e-8, 1e-8, 1e-8]) },
    start: inX(truth.map((entry, j) => entry * startOverTruth[j])),
  });
}

const plainly = (drawn) => ({
  ...drawn,
  scales: [1, 1, 1],
  factor: 1,
  constant: 0,
  startOverTruth: [1.3, 1.3, 1.3],
});

function forAll(check) {
  const property = fc.property(CASES, (drawn) => {
    const plain = problemOf(plainly(drawn));
    const best = plain.solution.x;
    const scaled = problemOf(drawn, best);
    const statusAt = (change) =>
      scaled.verify(best.map((entry, j) => (entry * change(j)) / drawn.scales[j])).status;
    check({ drawn, plain, statusAt });
  });
  fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
}

test('a converged point is solved, and one that is 2% off in a variable is not', () =>
  forAll(({ drawn, plain, statusAt }) => {
    const errors = noise(3, drawn.seed);
    expect(statusAt((j) => 1 + 1e-8 * errors[j])).toBe('solved');
    for (let wrong = 0; wrong < plain.n; wrong++)
      for (const share of [0.98, 1.02])
        expect(statusAt((j) => (j === wrong ? share : 1))).toBe('not-stationary');
  }));

test('units and a far start change no verdict', () =>
  forAll(({ drawn, plain, statusAt }) => {
    // A large constant takes digits from f, and so excuses more.
    fc.pre(drawn.constant === 0);
    const errors = noise(3, drawn.seed);
    for (let size = 1e-8; size < 0.1; size *= 3) {
      const change = (j) => 1 + size * errors[j];
      expect(statusAt(change), `${size}`).toBe(
        plain.verify(plain.solution.x.map((entry, j) => entry * change(j))).status,
      );
    }
  }));
