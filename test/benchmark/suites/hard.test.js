// bench/cutest/hardness.js measures L-BFGS-B's evaluations too.
import { expect, test } from 'vitest';
import { cutestSpec, expandSuite } from '../../../src/benchmark/index.js';
import { curvature, generate } from '../../../src/core/index.js';

const conditionOf = (spec) => curvature(generate(spec), { tolerance: 1e-2 }).condition;

test.each(
  [
    ['TORSION1', 'torsion', 0.3],
    ['TORSION3', 'torsion', 0.65],
    ['JNLBRNG1', 'journal-bearing', 0.3],
    ['OBSTCLAE', 'torsion', 0.5],
    ['TORSION1', 'torsion', 0.5, 'large@3'],
    ['JNLBRNG1', 'journal-bearing', 0.5, 'large@3'],
  ].map(([name, base, share, suite = 'hard@1']) => [name, base, share, suite]),
)('%s has within 3 times the condition of %s with the share %d active in %s', (name, base, share, suite) => {
  const real = conditionOf(cutestSpec(name, 10_000));
  const isMeant = (spec) =>
    spec.base === base && 2 * spec.partition.lower === share && spec.start === 'projected' && spec.n <= 1e5;
  const specs = expandSuite(suite).specs.filter(isMeant);
  expect(specs.length).toBeGreaterThan(0);
  for (const spec of specs) {
    const condition = conditionOf({ ...spec, n: 10_000 });
    expect(Math.max(condition / real, real / condition)).toBeLessThan(3);
  }
});
