import { expect, test } from 'vitest';
import { nearestSize } from '../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../src/core/index.js';
import { editableCopy, TYPICAL_N } from '../../src/playground/formula-bases.js';

test.each(listBases().filter(({ formula }) => formula))('a copy of $name finds its minimiser', (info) => {
  const problem = generate({ base: editableCopy(info), n: nearestSize(info.sizes, TYPICAL_N) });
  expect(problem.verify(problem.solution.x).projectedGradientNorm).toBeLessThan(1e-3);
});
