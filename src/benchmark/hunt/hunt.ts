// A hunt in the calling process. docs/testing.md is the manual.
import * as v from 'valibot';
import type { Spec } from '../../core/spec/types.js';
import { callback, optionalFields, validate } from '../../core/support/validate.js';
import { attempt, type Ending, type RunOptions } from '../run/run.js';
import type { Budget } from '../run/types.js';
import type { Solver } from '../solvers/types.js';
import { Hunter, type Hunt, type HuntProgress, type Runner } from './hunter.js';
import { SETTING_FIELDS, settingsOf, type GivenSettings } from './settings.js';

export interface HuntOptions extends GivenSettings, Pick<RunOptions, 'name' | 'options'> {
  /** Called before every run. If the solver then never returns, the last `spec` is the problem on which it hangs. */
  onProgress?: (progress: HuntProgress) => void;
}

/** Timers, pages and the garbage collector get a turn this often. */
const PAUSE_EVERY_MS = 100;

function runnerInProcess(solver: Solver, options: RunOptions): Runner {
  let paused = performance.now();
  /** The first problem that the solver solved. */
  let control: { spec: Spec; budget: Budget } | undefined;

  async function run(spec: Spec, budget: Budget): Promise<Ending> {
    if (performance.now() - paused > PAUSE_EVERY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      paused = performance.now();
    }
    const ending = await attempt(solver, spec, { ...options, budget });
    if (ending.run.outcome === 'solved') control ??= { spec, budget };
    return ending;
  }

  /** A function cannot be loaded anew. But one that now fails where it once succeeded is spoilt by its own state. */
  async function runAfresh(spec: Spec, budget: Budget): Promise<Ending | undefined> {
    const isSpoilt = control && (await run(control.spec, control.budget)).run.outcome !== 'solved';
    return isSpoilt ? undefined : run(spec, budget);
  }
  return { run, runAfresh };
}

/**
 * Tries the solver on random small problems, and shrinks each failure to its cause. A solver that loops without
 * evaluating cannot be stopped here, but can by the `boxgen hunt` command.
 */
export async function hunt(solver: Solver, given: HuntOptions = {}): Promise<Hunt> {
  validate(callback, solver, 'solver', 'invalid-argument');
  const fields = { ...SETTING_FIELDS, name: v.string('text'), options: v.unknown(), onProgress: callback };
  validate(optionalFields(fields), given, 'options', 'invalid-argument');
  const { name, options, onProgress, ...rest } = given;
  const settings = settingsOf(rest);
  const runner = runnerInProcess(solver, { name, options, tolerances: settings.tolerances });
  return new Hunter(runner, settings, onProgress).hunt();
}
