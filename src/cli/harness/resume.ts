// Which runs of a result file need not be done again, and what the user should know of them.
import { canonical } from '../../benchmark/identity.js';
import { describeDifference, runsOfVariant, sameVariant, type Variant } from '../../benchmark/rerun.js';
import type { Run } from '../../benchmark/run-types.js';
import { emptyRun } from '../../benchmark/run.js';
import { RULES_VERSION } from '../../core/judge/types.js';
import type { Task } from './messages.js';
import type { SolverChoice } from './solver-choice.js';

export interface Resumption {
  found: Map<Task, Run>;
  /** Runs to write again, since a report takes a solver's last run for its current version. */
  restated: Run[];
  notes: string[];
}

/** A run under another budget or other tolerances is another run. */
const identity = ({ spec, budget, tolerances }: Run): string => canonical([spec, budget, tolerances]);

/** The first release stored these as results. */
const neverLoaded = ({ message, measures }: Run): boolean =>
  measures === null && message?.startsWith('The solver did not load') === true;

function resumeSolver(solver: SolverChoice, tasks: Task[], earlier: Run[], resumption: Resumption): void {
  const wanted: Variant = { solverVersion: solver.version.hash, options: solver.options };
  const stored = earlier.filter((run) => !neverLoaded(run));
  const usable = new Map(runsOfVariant(stored, wanted).map((run) => [identity(run), run]));
  const latest = new Map(stored.map((run) => [identity(run), run]));

  const found: Run[] = [];
  const outdated: Run[] = [];
  for (const task of tasks) {
    const key = identity(emptyRun(task.name, task.spec, task));
    if (usable.has(key)) {
      found.push(usable.get(key)!);
      resumption.found.set(task, usable.get(key)!);
    } else if (latest.has(key)) {
      outdated.push(latest.get(key)!);
    }
  }

  const versioned = found.filter((run) => run.solverVersion !== undefined);
  const unversioned = found.length - versioned.length;
  const hasOwnFiles = solver.source.kind === 'module' || solver.source.kind === 'command';
  if (versioned.length > 0 && !sameVariant(earlier.at(-1)!, wanted)) resumption.restated.push(versioned[0]);
  if (outdated.length > 0) {
    resumption.notes.push(
      `${solver.name} has changed: the file has ${outdated.length} of these runs from ` +
        `${describeDifference(outdated, wanted)}, so they are done again.`,
    );
  }
  if (unversioned > 0 && hasOwnFiles) {
    resumption.notes.push(
      `${solver.name} has no version recorded for ${unversioned} of the runs from before, so an edit since then ` +
        'goes unnoticed. --fresh does them again.',
    );
  }
}

export function resume(solvers: SolverChoice[], tasks: Task[], earlier: Run[]): Resumption {
  const resumption: Resumption = { found: new Map(), restated: [], notes: [] };
  for (const solver of solvers) {
    const itsTasks = tasks.filter(({ name }) => name === solver.name);
    const itsRuns = earlier.filter((run) => run.solver === solver.name);
    resumeSolver(solver, itsTasks, itsRuns, resumption);
  }

  const judgedOtherwise = [...resumption.found.values()].filter((run) => run.rulesVersion !== RULES_VERSION);
  if (judgedOtherwise.length > 0) {
    const isNewer = judgedOtherwise.some(({ rulesVersion = 0 }) => rulesVersion > RULES_VERSION);
    resumption.notes.push(
      `${isNewer ? 'Another' : 'An older'} boxgen judged ${judgedOtherwise.length} of the runs from before, by other rules. ` +
        'Its verdicts are kept; --fresh does the runs again.',
    );
  }
  return resumption;
}
