import { describe, expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { levelsOf } from '../../src/playground/slice/levels.js';
import { SliceSampler } from '../../src/playground/slice/sample.js';

function coarseSlice(problem, variables) {
  const sampler = new SliceSampler(problem, variables);
  return sampler.sliceFrom(sampler.sample(16));
}

/** The largest error of a slice, in contours, against a function of the two variables. */
function worstError({ axes, size, excesses }, exactExcess) {
  const place = ({ view: [low, high] }, k) => low + ((k + 0.5) / size) * (high - low);
  const exact = excesses.map((_, k) =>
    exactExcess(place(axes[0], k % size), place(axes[1], Math.floor(k / size))),
  );
  const { levelOf } = levelsOf(exact);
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

test('no false valley appears beside a steep wall', () => {
  const base = { formula: 'sum(i=1..2){ exp(12*x[i]) - 12*x[i] }', solution: [0, 0] };
  const problem = generate({ base, partition: { lower: 0 }, bounds: { gap: 5 } });
  const { excesses } = coarseSlice(problem, [0, 1]);
  expect(Math.min(...excesses)).toBeGreaterThan(-10);
});
