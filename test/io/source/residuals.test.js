// The residuals of exported files, in both languages, against boxgen's own.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../../src/core/index.js';
import { writeProblem, writeSuite } from '../../../src/io/index.js';
import { randomFit } from '../../core/formula/random-formulas.js';
import { expectClose, nearSolution, noise } from '../../support/numbers.js';
import { output, scratch } from '../../support/system.js';
import { hasLanguages, here, runPython, SANITISED, WARNINGS } from './support.js';

const { path, read, write } = scratch();
const MOVED = { shift: { uniform: [-1, 1] }, scale: { uniform: [0.5, 2] }, factor: 3 };

/** In the order in which residuals.py and residuals.c print them. */
function partsOf({ leastSquares: fit }, { x, v, u }) {
  if (!fit) return [[0]];
  const { rowStart, columns, values } = fit.jacobian(x);
  const vectors = [fit.residuals(x), fit.jacobianVector(x, v), fit.jacobianTransposeVector(x, u)];
  return [[fit.m, Number(fit.isLinear)], ...vectors, rowStart, columns, values];
}

async function expectExported(name, specs, pointOf = (problem) => nearSolution(problem, 0.1)) {
  const problems = specs.map(generate);
  const save = (file) => (specs.length > 1 ? writeSuite(file, specs) : writeProblem(file, problems[0]));
  for (const file of [`${name}.py`, `${name}.h`].map(path)) save(file);
  const points = problems.map((problem) => ({
    x: [...pointOf(problem)],
    v: [...noise(problem.n, 2)],
    u: [...noise(problem.leastSquares?.m ?? 0, 3)],
  }));
  write(`${name}.json`, points);
  const names = [`-DHEADER="${path(name)}.h"`, `-DNAME=${name}`];
  await output('cc', [
    '-std=c99',
    ...WARNINGS,
    ...SANITISED,
    ...names,
    here('residuals.c'),
    '-o',
    path(name),
    '-lm',
  ]);
  const input = Buffer.from(Float64Array.from(points.flatMap(({ x, v, u }) => [...x, ...v, ...u])).buffer);
  const inC = await output(path(name), [], { env: { ASAN_OPTIONS: 'detect_leaks=0' }, input });

  for (const text of [inC, await runPython([here('residuals.py'), path(name)])]) {
    JSON.parse(text).forEach((numbers, k) => {
      for (const part of partsOf(problems[k], points[k])) {
        const found = numbers.splice(0, part.length);
        if (part.every(Number.isNaN)) expect(found).toEqual(Array(part.length).fill(null));
        else
          expectClose(
            found.map((number) => number ?? NaN),
            part,
            1e-10,
            1,
          );
      }
      expect(numbers).toEqual([]);
    });
  }
}

describe.skipIf(!hasLanguages)('exported residuals', () => {
  test('of every base that has them, beside a problem that has none', async () => {
    const ofCatalogue = listBases({ leastSquares: true }).map(({ name, sizes }, k) => ({
      base: name,
      n: nearestSize(sizes, 24),
      transform: [undefined, MOVED, { ...MOVED, warp: 0.4 }][k % 3],
    }));
    const linear = ['sparse', 'dense'].map((structure) => ({
      base: { name: 'linear', structure, residual: 1 },
      n: 20,
    }));
    const squares = [...ofCatalogue, ...linear].map((spec) => ({ ...spec, h: 'square' }));
    await expectExported('bases', [
      ...squares,
      { base: 'engval1', n: 5 },
      { base: 'wood', box: { upper: 0.5 } },
    ]);
  });

  test('of random formulas', async () => {
    const specs = fc.sample(randomFit, { seed: 5, numRuns: 6 }).map(({ formula, n, data, x }) => ({
      base: { formula, data },
      n,
      // Every variable is fixed, so there is nothing to search for.
      box: { lower: x, upper: x },
    }));
    await expectExported('random', specs, ({ lower }) => lower);
  });

  test('of a tiny problem alone, which has the h-term square in f too', async () => {
    const spec = { base: 'rosenbrock', h: 'square', partition: { upper: [1] }, transform: MOVED };
    await expectExported('tiny', [spec]);
    expect(read('tiny.py')).toContain('def derivatives');
  });

  test('are NaN outside the box where the spec says so', async () => {
    const spec = { base: 'genrose', n: 6, h: 'square', evaluation: { outside: 'nan' } };
    await expectExported('outside', [spec], ({ lower }) => lower.map((bound) => bound - 1));
  });
});

test('residuals that would make a file too large are left out, with a warning', () => {
  const problem = generate({ base: 'linear-rank-1', n: 2300, h: 'square' });
  const { warnings } = writeProblem(path('large.py'), problem);
  expect(warnings.join()).toContain('The residuals are left out');
  expect(read('large.py')).not.toContain('def residuals');
});
