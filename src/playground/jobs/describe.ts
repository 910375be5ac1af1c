// Has the present problem built and pictured.
import type { Spec } from '../../core/spec/types.js';
import { problemOf } from '../state/standing.js';
import type { State } from '../state/state.js';
import type { Store } from '../state/store.js';
import type { DescribeReply, DescribeRequest } from '../problem/messages.js';
import { Job } from './worker.js';

/** Dragging a slider or typing should not start a problem for every pixel or key. */
const SETTLE_MS = 120;

function resultOf(reply: DescribeReply, spec: Spec): Partial<State> {
  if (reply.kind === 'description')
    return { description: { spec, value: reply.description }, complaint: undefined };
  if (reply.kind === 'slice') return { slice: { spec, value: reply.slice } };
  if (reply.kind === 'sparsity') return { sparsity: { spec, value: reply.sparsity }, isBusy: false };
  return { complaint: { spec, value: reply }, isBusy: false };
}

export function keepDescribed(store: Store): void {
  let job: Job<DescribeRequest, DescribeReply> | undefined;
  /** The problem that the worker is at. An idle one is kept, since it holds the last problem. */
  let asked: Spec | undefined;
  let timer = 0;

  function dismiss(): void {
    job?.end();
    job = asked = undefined;
  }

  function receive(reply: DescribeReply): void {
    const result = resultOf(reply, asked!);
    // A worker that could not start would never answer the next request.
    if (reply.kind === 'error' && reply.field === undefined) dismiss();
    if (result.isBusy === false) asked = undefined;
    store.update(result);
  }

  function ask(request: DescribeRequest): void {
    asked = request.spec;
    job ??= new Job('describe', receive);
    job.send(request);
  }

  store.watch(
    (state) => [problemOf(state), state.chosenPair],
    (spec, variables) => {
      if (asked) dismiss();
      clearTimeout(timer);
      if (spec) timer = window.setTimeout(() => ask({ spec, variables }), SETTLE_MS);
      store.update({ isBusy: spec !== undefined });
    },
  );
}
