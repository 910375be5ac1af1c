// Runs whose outcomes and costs a test chooses, on the specs of a real suite.
import { emptyRun } from '../../src/benchmark/run/run.js';
import { expandSuite } from '../../src/benchmark/suites/expand.js';
import { stream } from '../../src/core/support/random.js';

export const upTo = (count) => Array.from({ length: count }, (_, k) => k + 1);

export const specsOf = (suite) => expandSuite({ bases: ['tridia'], sizes: [20], ...suite }).specs;

/** A seeded stand-in for Math.random. */
export function randomNumbers(seed) {
  const draw = stream(seed, 'made-up runs');
  let calls = 0;
  return () => draw(calls++);
}

/** Samples 15% apart, as the harness takes them, of a gap that falls by fits and starts. */
export function historyOf(evaluations, random) {
  const history = [];
  let gap = 1e4 * random();
  for (let evaluation = 1; evaluation <= evaluations; evaluation = Math.ceil(1.15 * evaluation)) {
    history.push({ evaluation, gap, misidentified: Math.floor(10 * random()) });
    gap *= random();
  }
  return history;
}

export function madeUpRun(
  spec,
  { solver = 'mine', outcome = 'solved', evaluations = 100, history = [], ...rest } = {},
) {
  const gap = history.at(-1)?.gap ?? 0;
  const unused = { value: 0, gradient: 0, hessianVector: 0, hessianDiagonal: 0, hessian: 0 };
  const reachedAt = (tau) => history.find((sample) => sample.gap <= tau * history[0].gap)?.evaluation ?? null;
  return {
    ...emptyRun(solver, spec, {}),
    outcome,
    verdict: {
      status: outcome,
      value: gap,
      valueGap: gap,
      projectedGradientNorm: Math.sqrt(gap),
      distance: Math.sqrt(gap),
      infeasibility: 0,
    },
    measures: {
      evaluations: { ...unused, valueAndGradient: evaluations, total: evaluations },
      charged: { valueAndGradient: evaluations },
      seconds: { solver: 1e-5 * evaluations, evaluation: 1e-3 },
      callsOutsideBox: 0,
      identifiedFrom: Math.ceil(evaluations / 3),
      reached: Object.fromEntries([1e-1, 1e-3, 1e-5, 1e-7].map((tau) => [tau, reachedAt(tau)])),
      history,
    },
    ...rest,
  };
}

/** A thousand runs for each seed, by five solvers, with long and irregular histories. */
export function largeStudy(seeds) {
  const random = randomNumbers(1);
  const specs = specsOf({
    bases: ['tridia', 'engval1', 'bdqrtic', 'genrose', 'liarwhd'],
    sizes: [100, 1000],
    active: [0.2, 0.8],
    degenerate: [0, 0.25, 0.5, 0.75, 1],
    starts: ['projected', 'far'],
    seeds: upTo(seeds),
  });
  return specs.flatMap((spec) =>
    upTo(5).map((k) => {
      const evaluations = Math.round(10 ** (2 + 3 * random()));
      return madeUpRun(spec, {
        solver: `solver-${k}`,
        solverArgument: `./solver-${k}.mjs`,
        outcome: random() < 0.1 ? 'not-stationary' : 'solved',
        evaluations,
        history: historyOf(evaluations, random),
      });
    }),
  );
}

export const withMeasures = (run, more) => ({ ...run, measures: { ...run.measures, ...more } });
