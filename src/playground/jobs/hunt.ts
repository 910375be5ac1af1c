// Hunts the chosen solver, for as long as it stays. The user's problem is never touched.
import { headlineOf } from '../../benchmark/hunt/headline.js';
import { choiceOf } from '../state/solvers.js';
import { standingHunt } from '../state/standing.js';
import type { SolverHunt, State } from '../state/state.js';
import type { Change, Store } from '../state/store.js';
import type { HuntReply, SolverChoice } from '../problem/messages.js';
import { Job, NEVER_LOADED } from './worker.js';

export const startHunt: Change = (state) => ({
  hunt: { id: (state.hunt?.id ?? 0) + 1, solver: choiceOf(state), failures: [] },
  notice: undefined,
});

export const stopHunt: Change = ({ hunt }) => ({ hunt: hunt && { ending: { kind: 'stopped' }, ...hunt } });

const giveUp: Change = ({ hunt }) => ({ hunt: { ...hunt!, ending: { kind: 'hung' } } });

function withReply(hunt: SolverHunt, reply: HuntReply): SolverHunt {
  if (reply.kind === 'error') return { ...hunt, ending: reply };
  if (reply.kind === 'loading' || reply.kind === 'loaded') return hunt;
  // Each reply brings a copy, and a list that is drawn anew would lose a click.
  const trialsOf = ({ failures }: Pick<SolverHunt, 'failures'>): string =>
    failures.map(({ trial }) => trial).join();
  const failures = trialsOf(reply) === trialsOf(hunt) ? hunt.failures : reply.failures;
  if (reply.kind === 'progress') return { ...hunt, failures, progress: reply };
  return { ...hunt, failures, ending: { kind: 'done', headline: headlineOf(reply) } };
}

export function huntUnderWay(state: State): number | undefined {
  const hunt = standingHunt(state);
  return hunt?.ending ? undefined : hunt?.id;
}

export function keepHunting(store: Store): void {
  let job: Job<SolverChoice, HuntReply> | undefined;

  function receive(reply: HuntReply): void {
    if (reply.kind === 'loading') job!.onSilence(() => receive(NEVER_LOADED));
    if (reply.kind === 'progress') job!.onSilence(() => store.update(giveUp));
    store.update(({ hunt }) => ({ hunt: withReply(hunt!, reply) }));
  }

  store.watch(
    (state) => [huntUnderWay(state)],
    (id) => {
      job?.end();
      if (id === undefined) return store.update(stopHunt);
      job = new Job('hunt', receive);
      job.send(store.state.hunt!.solver);
    },
  );
}
