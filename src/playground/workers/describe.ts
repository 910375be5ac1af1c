// Builds the problem and sends its pictures, the quick ones first. The page ends this worker if the spec changes meanwhile.
import { generate } from '../../core/problem/generate.js';
import { errorInWords } from '../../core/problem/layout/accuracy.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { parseSpec } from '../../core/spec/parse.js';
import type { Spec } from '../../core/spec/types.js';
import { fieldError } from '../../core/support/errors.js';
import { grouped } from '../../core/support/wording.js';
import { interestingPair } from '../slice/axes.js';
import { SliceSampler } from '../slice/sample.js';
import { binsOf } from './bins.js';
import { complaintOf, type DescribeReply, type DescribeRequest } from './messages.js';
import { sparsityOf } from './sparsity.js';

const LARGEST_N = 2_000_000;
/** The slice is refined through these sizes, while the next is expected to take no longer than the limit. */
const SLICE_SIZES = [16, 40, 120];
const SLICE_LIMIT_MS = 3000;
/** A coarse slice is not worth showing if the next follows this soon. */
const FLICKER_MS = 100;

const reply = (message: DescribeReply): void => postMessage(message);

function factsOf(
  { n, partition: { lower, upper, fixed }, solution }: Problem,
  milliseconds: number,
): [string, string][] {
  const degenerate = [...lower, ...upper].filter(
    (i) => solution.lowerMultipliers[i] + solution.upperMultipliers[i] === 0,
  ).length;
  return [
    ['Variables', grouped(n)],
    ['Active bounds', grouped(lower.length + upper.length)],
    ['Degenerate', grouped(degenerate)],
    ...(fixed.length > 0 ? [['Fixed', grouped(fixed.length)] as [string, string]] : []),
    ['Minimum f*', String(Number(solution.value.toPrecision(8)))],
    ['Guarantee', solution.guarantee],
    ['Error of the solution', errorInWords(solution.error)],
    ['Generated in', `${grouped(Math.max(milliseconds, 1))} ms`],
  ];
}

/** Another slice of the same problem need not search for its minimiser again. */
let latest: { key: string; problem: Problem; milliseconds: number } | undefined;

function build(spec: Spec): NonNullable<typeof latest> {
  const key = JSON.stringify(spec);
  if (latest?.key === key) return latest;
  if (typeof spec.n === 'number' && spec.n > LARGEST_N)
    throw fieldError('n', `is above the playground's limit of ${grouped(LARGEST_N)}.`);

  latest = undefined;
  const started = performance.now();
  // Pictures show the exact f. The whole spec is checked first, so that a fault in what is left out still shows.
  const problem = generate({ ...parseSpec(spec), evaluation: undefined });
  latest = { key, problem, milliseconds: performance.now() - started };
  return latest;
}

function describe({ spec, variables }: DescribeRequest): void {
  const { problem, milliseconds } = build(spec);
  const { n, warnings } = problem;
  reply({
    kind: 'facts',
    facts: factsOf(problem, milliseconds),
    guarantee: problem.solution.guarantee,
    warnings,
    bins: binsOf(problem),
  });

  const pair = variables ?? interestingPair(problem);
  if (variables && (pair[0] === pair[1] || !pair.every((i) => Number.isInteger(i) && i >= 0 && i < n))) {
    throw fieldError('slice', `needs two different variables from 1 to ${n}.`);
  }
  const sampler = new SliceSampler(problem, pair);
  for (const [k, size] of SLICE_SIZES.entries()) {
    const before = performance.now();
    const grid = sampler.sample(size);
    const growth = (SLICE_SIZES[k + 1] ?? Infinity) / size;
    const next = (performance.now() - before + 0.01) * growth * growth;
    if (next > FLICKER_MS) reply({ kind: 'slice', slice: sampler.sliceFrom(grid) });
    if (next > SLICE_LIMIT_MS) break;
  }
  reply({ kind: 'sparsity', sparsity: sparsityOf(problem) });
}

addEventListener('message', ({ data }: MessageEvent<DescribeRequest>) => {
  try {
    describe(data);
  } catch (error) {
    reply({ kind: 'error', ...complaintOf(error) });
  }
  reply({ kind: 'done' });
});
