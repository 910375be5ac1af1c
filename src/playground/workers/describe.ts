// Builds the problem and sends its pictures, the quick ones first. The page ends this worker if the spec changes meanwhile.
import { generate } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { parseSpec } from '../../core/spec/parse.js';
import type { Spec } from '../../core/spec/types.js';
import { fieldError } from '../../core/support/errors.js';
import { grouped } from '../../core/support/wording.js';
import { pairOf } from '../slice/axes.js';
import { SLICE_SIZES, SliceSampler } from '../slice/sample.js';
import { descriptionOf } from './description.js';
import { complaintOf, type DescribeReply, type DescribeRequest } from '../problem/messages.js';
import { residualsOf } from './residuals.js';
import { sparsityOf } from './sparsity.js';

const LARGEST_N = 2_000_000;
/** The slice is refined while the next size is expected to take no longer than this. */
const SLICE_LIMIT_MS = 3000;
/** A coarse slice is not worth showing if the next follows this soon. */
const FLICKER_MS = 100;

const reply = (message: DescribeReply): void => postMessage(message);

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
  reply({
    kind: 'description',
    description: descriptionOf(problem, residualsOf(problem, spec), milliseconds),
  });

  const sampler = new SliceSampler(problem, pairOf(problem, variables));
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
});
