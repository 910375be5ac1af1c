// Runs the chosen solver on the present problem, for as long as both stay.
import { isSame } from '../problem/fields.js';
import { sizeOf } from '../problem/size.js';
import { choiceOf, isOwn } from '../state/solvers.js';
import { isFaulty, standing, standingRun } from '../state/standing.js';
import type { SolverRun, State } from '../state/state.js';
import type { Change, Store } from '../state/store.js';
import type { SolveReply, SolveRequest } from '../problem/messages.js';
import { Job, NEVER_LOADED } from './worker.js';

/** Up to this n, a reference solver runs without being asked. */
const LARGEST_RUN_UNASKED = 1000;

export const startRun: Change = (state) => {
  if (isFaulty(state)) return {};
  return { run: { id: (state.run?.id ?? 0) + 1, spec: state.spec, solver: choiceOf(state), samples: [] } };
};

export const stopRun: Change = ({ run }) => ({ run: run && { ending: { kind: 'stopped' }, ...run } });

function withReply(run: SolverRun, reply: SolveReply): SolverRun {
  if (reply.kind === 'sample') return { ...run, samples: [...run.samples, reply.sample] };
  if (reply.kind === 'point')
    return {
      ...run,
      path: { variables: reply.variables, points: [...(run.path?.points ?? []), reply.point] },
    };
  return reply.kind === 'loading' || reply.kind === 'loaded' ? run : { ...run, ending: reply };
}

/** A reference solver fills the charts of each problem that is drawn. The user's code runs only when they say so. */
function isRunDue(state: State): boolean {
  const slice = standing(state, state.slice);
  if (!slice || isFaulty(state) || isOwn(state.solverName) || sizeOf(state.spec) > LARGEST_RUN_UNASKED)
    return false;
  const run = standingRun(state);
  if (!run) return true;
  const drawn = slice.axes.map(({ variable }) => variable);
  return !state.isBusy && run.ending?.kind === 'run' && !isSame(run.path?.variables, drawn);
}

function underWay(state: State): number | undefined {
  const run = standingRun(state);
  return run?.ending ? undefined : run?.id;
}

export function keepRunning(store: Store): void {
  let job: Job<SolveRequest, SolveReply> | undefined;

  function receive(reply: SolveReply): void {
    if (reply.kind === 'loading') job!.onSilence(() => receive(NEVER_LOADED));
    store.update(({ run }) => ({ run: withReply(run!, reply) }));
  }

  store.watch(
    (state) => [underWay(state)],
    (id) => {
      job?.end();
      const { run, chosenPair } = store.state;
      if (id !== undefined) {
        job = new Job('solve', receive);
        job.send({ spec: run!.spec, solver: run!.solver, variables: chosenPair });
      } else if (run && !run.ending) {
        // Its problem or its solver has changed under it.
        store.update({ run: undefined });
      }
    },
  );
  store.watch(
    (state) => [isRunDue(state)],
    (isDue) => isDue && store.update(startRun),
  );
}
