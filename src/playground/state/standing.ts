// A result stands while the problem and the solver that made it are the present ones. Only then is it shown.
import type { Spec } from '../../core/spec/types.js';
import { isSame } from '../problem/fields.js';
import type { SolverChoice } from '../problem/messages.js';
import { choiceOf } from './solvers.js';
import type { Made, SolverHunt, SolverRun, State } from './state.js';

/** Undefined while a control holds text that cannot be read, since the spec is then not what the page says. */
export function problemOf({ spec, typed }: State): Spec | undefined {
  return Object.values(typed).some(({ fault }) => fault) ? undefined : spec;
}

export function standing<Value>(state: State, result: Made<Value> | undefined): Value | undefined {
  return result && isSame(result.spec, problemOf(state)) ? result.value : undefined;
}

/** Whether the controls are known to state no problem. */
export const isFaulty = (state: State): boolean =>
  !problemOf(state) || standing(state, state.complaint) !== undefined;

const isChosen = (state: State, solver: SolverChoice): boolean => isSame(solver, choiceOf(state));

export function standingRun(state: State): SolverRun | undefined {
  const { run } = state;
  return run && isSame(run.spec, state.spec) && !isFaulty(state) && isChosen(state, run.solver)
    ? run
    : undefined;
}

export function standingHunt(state: State): SolverHunt | undefined {
  const { hunt } = state;
  return hunt && isChosen(state, hunt.solver) ? hunt : undefined;
}
