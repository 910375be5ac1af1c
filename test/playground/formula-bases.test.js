import { expect, test } from 'vitest';
import { nearestSize } from '../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../src/core/index.js';
import { editableCopy, TYPICAL_N } from '../../src/playground/problem/formula-bases.js';
import { expectClose, UNCONSTRAINED } from '../support/numbers.js';

/** From their copies' starts, these go to a local minimiser of another value than the catalogue's. */
const END_ON_OTHER_LEVEL = ['freudenstein-roth', 'trigonometric', 'eg2'];
/** This one has several isolated minimisers of one value. */
const END_ELSEWHERE = ['brown-almost-linear'];

test.each(listBases().filter(({ formula }) => formula))(
  "a copy of $name finds a minimiser of the catalogue's base",
  (info) => {
    const fields = { n: nearestSize(info.sizes, TYPICAL_N), ...UNCONSTRAINED };
    const original = generate({ base: info.name, ...fields });
    const { x, value, error } = generate({ base: editableCopy(info), ...fields }).solution;
    if (END_ON_OTHER_LEVEL.includes(info.name)) {
      expect(original.verify(x).status).toBe('other-stationary-point');
      return;
    }
    expectClose(value, original.solution.value, 1e-10, 1);
    const isIsolated = Number.isFinite(error) && !END_ELSEWHERE.includes(info.name);
    if (isIsolated) expectClose(x, original.solution.x, 1e-9, 1);
    else expect(original.verify(x).status).toBe('solved');
  },
);
