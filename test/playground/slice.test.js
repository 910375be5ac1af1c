import { describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { levelsOf } from '../../src/playground/slice/levels.js';
import { SLICE_SIZES, SliceSampler } from '../../src/playground/slice/sample.js';

function coarseSlice(problem, variables) {
  const sampler = new SliceSampler(problem, variables);
  return sampler.sliceFrom(sampler.sample(SLICE_SIZES[0]));
}

/** The largest error of a slice, in contours, against a function of the two variables. */
function worstError(slice, exactExcess) {
  const { axes, size, excesses } = slice;
  const place = ({ view: [low, high] }, k) => low + ((k + 0.5) / size) * (high - low);
  const exact = excesses.map((_, k) =>
    exactExcess(place(axes[0], k % size), place(axes[1], Math.floor(k / size))),
  );
  const { levelOf } = levelsOf({
    axes,
    excesses: exact,
    readings: slice.readings.map(({ point }) => ({ point, excess: exactExcess(...point) })),
  });
  return exact.reduce(
    (worst, excess, k) => Math.max(worst, Math.abs(levelOf(excess) - levelOf(excesses[k]))),
    0,
  );
}

describe('the contours lie where they should', () => {
  const bowl = (a, b) => (a - 1) ** 2 + 3 * (b - a) ** 2;
  const sliceOfBowl = (constant, gap) => {
    const formula = `${constant} + (x[1] - 1)^2 + 3*(x[2] - x[1])^2`;
    const problem = generate({
      base: { formula, solution: [1, 1] },
      partition: { lower: 0 },
      bounds: { gap },
    });
    return coarseSlice(problem, [0, 1]);
  };

  test.each([
    ['beneath a constant that leaves no digit of the difference', 1e20, 2],
    ['beneath one that leaves a few', 1e14, 2],
    ['in a tiny box', 5, 1e-10],
    ['in a huge box', 0, 1e20],
  ])('%s', (_, constant, gap) => {
    expect(worstError(sliceOfBowl(constant, gap), bowl)).toBeLessThan(0.02);
  });

  test('from the coarse grid that a large problem can afford', () => {
    const problem = generate({ base: 'torsion', n: 36, partition: { upper: [5] } });
    const x = problem.solution.x.slice();
    const excessAt = (a, b) => {
      x.set([a, b], 4);
      return problem.value(x) - problem.solution.value;
    };
    expect(worstError(coarseSlice(problem, [4, 5]), excessAt)).toBeLessThan(0.1);
  });
});

describe('on a fit whose parameters differ in scale', () => {
  const formula = 'sum(t=1..7){ (x[1]*(1-exp(-x[2]*100*t)) - 240*(1-exp(-0.055*t)))^2 }';
  const residual = (a, b, t) => a * (1 - Math.exp(-b * 100 * t)) - 240 * (1 - Math.exp(-0.055 * t));
  const exact = (a, b) => [1, 2, 3, 4, 5, 6, 7].reduce((sum, t) => sum + residual(a, b, t) ** 2, 0);
  const sliceOfFit = (upper, text = formula) => {
    const base = { formula: text, start: [500, 1e-4], solution: [240, 5.5e-4] };
    return coarseSlice(generate({ base, n: 2, box: { lower: 0, upper } }), [0, 1]);
  };

  test.each([
    ['with no upper bound', Infinity, formula, 0.99],
    ['in a wide box', [1000, 50], formula, 0.99],
    ['beneath a constant', Infinity, `1e19 + ${formula}`, 0.5],
    ['between terms that cancel', Infinity, `(1e19 + ${formula}) - 1e19`, 0.5],
  ])('the pointer gives a right value or none, %s', (_, upper, text, leastShare) => {
    const { readings } = sliceOfFit(upper, text);
    const sure = readings.filter(({ isSure }) => isSure);
    expect(sure.length / readings.length).toBeGreaterThan(leastShare);
    for (const { point, excess } of sure) expect(Math.abs(excess / exact(...point) - 1)).toBeLessThan(0.02);
  });

  test.each([[Infinity], [[1000, 50]]])('the view and the colours follow the box, up to %j', (upper) => {
    const slice = sliceOfFit(upper);
    const [low, high] = slice.axes[1].view;
    expect(5.5e-4 / (high - low)).toBeGreaterThan(0.03);
    const { thresholds, excessAt } = levelsOf(slice);
    expect(thresholds[0]).toBe(0);
    expect(excessAt(thresholds.at(-1))).toBeLessThan(exact(1000, 50));
  });
});

test('no false valley appears beside a steep wall', () => {
  const base = { formula: 'sum(i=1..2){ exp(12*x[i]) - 12*x[i] }', solution: [0, 0] };
  const problem = generate({ base, partition: { lower: 0 }, bounds: { gap: 5 } });
  const { excesses } = coarseSlice(problem, [0, 1]);
  expect(Math.min(...excesses)).toBeGreaterThan(-10);
});
