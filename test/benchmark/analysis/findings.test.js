import { describe, expect, test } from 'vitest';
import { analyse } from '../../../src/benchmark/analysis/analysis.js';
import { FACTORS } from '../../../src/benchmark/analysis/factors/factors.js';
import { findingsOf } from '../../../src/benchmark/analysis/findings/of-solver.js';
import { describeFactorFindings } from '../../../src/benchmark/analysis/findings/situations.js';
import { termsIn } from '../../../src/benchmark/analysis/pairs/costs.js';
import { chanceOfAtLeast } from '../../../src/benchmark/analysis/statistics/distributions.js';
import { madeUpRun, randomNumbers, specsOf, upTo } from '../../support/made-up-runs.js';

const STARTS = ['projected', 'far'];
const failsIf = (fails) => ({ outcome: fails ? 'not-stationary' : 'solved' });
const isFar = ({ start }) => start === 'far';

function sentences(specs, behave, success = 'solved') {
  const runs = specs.map((spec) => madeUpRun(spec, behave(spec)));
  return findingsOf(runs, termsIn({ success })).map(({ text }) => text);
}

test('the tail is the binomial one', () => {
  expect(chanceOfAtLeast(8, 10, 5)).toBeCloseTo(56 / 1024, 12);
  expect(chanceOfAtLeast(3, 4, 1)).toBeCloseTo(13 / 256, 12);
  // Two standard deviations, where the single terms underflow.
  expect(chanceOfAtLeast(5101, 10_000, 5000)).toBeCloseTo(0.0222, 3);
});

describe('a real effect is found', () => {
  const specs = specsOf({ starts: STARTS, degenerate: [0, 0.5], seeds: upTo(6) });

  test('on failure', () => {
    expect(sentences(specs, (spec) => failsIf(isFar(spec) && spec.seed < 6))).toEqual([
      'mine fails on 10 of 12 far starts, and on none of the 12 others.',
    ]);
  });

  test('on cost', () => {
    const cost = (spec) => ({ evaluations: 10 * spec.seed * (FACTORS.degenerate(spec) > 0 ? 3 : 1) });
    expect(sentences(specs, cost)).toEqual([
      'mine takes a median of 3 times as many evaluations on problems with 50% of the active bounds degenerate ' +
        'as with 0% (more in all 12 pairs that it solved).',
    ]);
  });

  test('on other stationary points, which are not called failures', () => {
    const strays = (spec) => ({ outcome: isFar(spec) ? 'other-stationary-point' : 'solved' });
    expect(sentences(specs, strays)).toEqual([
      'mine ends at another stationary point on all 12 far starts, and on none of the 12 others.',
    ]);
    expect(sentences(specs, strays, 'stationary')).toEqual([]);
  });

  test('of bases, whose sizes snap differently', () => {
    const bases = ['tridia', 'torsion', 'engval1', 'woods'];
    const crossed = specsOf({ bases, sizes: [1001], seeds: upTo(10) });
    expect(sentences(crossed, ({ base }) => failsIf(base === 'torsion' || base === 'woods'))).toEqual([
      'mine fails on all 20 problems built on torsion or woods, and on none of the 20 others.',
    ]);
  });

  test('and says when it leaves out problems that have no match', () => {
    const unmatched = specsOf({ bases: ['engval1'], sizes: [500], starts: ['far'], seeds: upTo(5) });
    expect(sentences([...specs, ...unmatched], (spec) => failsIf(isFar(spec) && spec.n === 20))).toEqual([
      'mine fails on all 12 far starts, and on none of the 12 others, counting only problems that are otherwise alike.',
    ]);
  });
});

describe('nothing is said', () => {
  const suffersFromFar = (spec) => failsIf(isFar(spec));
  const slowedByFar = (spec) => ({ evaluations: isFar(spec) ? 1000 : 10 });

  test.each([suffersFromFar, slowedByFar])('of a tiny sample', (behave) => {
    expect(sentences(specsOf({ starts: STARTS, seeds: upTo(4) }), behave)).toEqual([]);
  });

  test.each([
    ['another factor', { degenerate: [1] }],
    ['a field that is no factor', { spec: { bounds: { gap: 1e-3 } } }],
    ['the side of the active bounds', { spec: { partition: { lower: 0.5, upper: 0 } } }],
  ])('of a factor that changes together with %s', (_, difference) => {
    const seeds = upTo(30);
    const specs = [...specsOf({ seeds }), ...specsOf({ seeds, starts: ['far'], ...difference })];
    expect([...sentences(specs, suffersFromFar), ...sentences(specs, slowedByFar)]).toEqual([]);
  });

  test('of a factor that changes together with the budget', () => {
    const starved = (spec) => ({
      ...suffersFromFar(spec),
      budget: { evaluations: isFar(spec) ? 5 : 500, seconds: 1 },
    });
    expect(sentences(specsOf({ starts: STARTS, seeds: upTo(30) }), starved)).toEqual([]);
  });

  test('of a factor that is only more common on a hard base', () => {
    const specs = [
      ...specsOf({ starts: STARTS, seeds: upTo(12) }),
      ...specsOf({ bases: ['engval1'], starts: ['far'], seeds: upTo(40) }),
    ];
    const found = sentences(specs, ({ base }) => failsIf(base === 'engval1'));
    expect(found).toEqual([expect.stringContaining('fails on all 12 problems built on engval1')]);
  });

  test('of a steady but slight rise in cost', () => {
    const cost = (spec) => ({ evaluations: isFar(spec) ? 110 : 100 });
    expect(sentences(specsOf({ starts: STARTS, seeds: upTo(30) }), cost)).toEqual([]);
  });

  test('of mere noise, but for one study in twenty at most', () => {
    const specs = specsOf({
      bases: ['tridia', 'engval1'],
      starts: STARTS,
      degenerate: [0, 0.5, 1],
      seeds: upTo(6),
    });
    const random = randomNumbers(7);
    const noise = () => ({ ...failsIf(random() < 0.3), evaluations: Math.ceil(1000 ** random()) });
    const fooled = upTo(100).filter(() => sentences(specs, noise).length > 0);
    expect(fooled.length).toBeLessThanOrEqual(5);
  });
});

test('failed situations are named by their labels', () => {
  const [first, second, third] = specsOf({ seeds: upTo(3) });
  const runs = [
    madeUpRun({ ...first, label: 'equal bounds' }, { outcome: 'infeasible' }),
    madeUpRun({ ...second, label: 'equal bounds' }),
    madeUpRun({ ...third, label: 'a tiny box' }),
  ];
  expect(analyse(runs).situations).toEqual([
    { solver: 'mine', label: 'equal bounds', runs: 2, outcomes: { infeasible: 1 } },
  ]);
});

test('the failures on a base are told once', () => {
  const specs = specsOf({ bases: ['tridia', 'engval1'], seeds: upTo(12) });
  const { findings, runs } = analyse(specs.map((spec) => madeUpRun(spec, failsIf(spec.base === 'tridia'))));
  expect(findings).toMatchObject([{ factor: 'base' }]);
  expect(describeFactorFindings(findings, runs, 'stationary')).toEqual([
    'mine fails only on tridia (12 of 12).',
  ]);
});

test('a few hard bases are named with their counts', () => {
  const specs = specsOf({ bases: ['tridia', 'engval1'], seeds: upTo(3) });
  const described = (fails) =>
    describeFactorFindings(
      [],
      specs.map((spec) => madeUpRun(spec, failsIf(fails(spec)))),
      'stationary',
    );
  expect(described(({ base, seed }) => base === 'tridia' && seed > 1)).toEqual([
    'mine fails only on tridia (2 of 3).',
  ]);
  expect([...described(() => true), ...described(() => false)]).toEqual([]);
});

test('a start that is left unprojected is a level of its own', () => {
  const starts = ['outside', { unprojected: [9] }, [9]];
  expect(starts.map((start) => FACTORS.start({ start }))).toEqual(['outside', 'unprojected', 'given']);
});

test('two versions of a solver are never counted under one name', () => {
  const specs = specsOf({ seeds: upTo(3) });
  const { solvers, notes } = analyse([
    ...specs.map((spec) => madeUpRun(spec, { solverVersion: 'old', outcome: 'infeasible' })),
    madeUpRun(specs[0], { solverVersion: 'new', options: { memory: 5 } }),
  ]);
  expect(solvers).toMatchObject([{ runs: 1, solved: 1, options: { memory: 5 } }]);
  expect(notes).toEqual([expect.stringContaining('left out')]);
});
