// Which runs of a result file need not be done again, and what the user should know of them.
import { canonical, limitsKey } from '../../benchmark/run/identity.js';
import { emptyRun } from '../../benchmark/run/run.js';
import type { Run } from '../../benchmark/run/types.js';
import { describeDifference, sameVariant, type Variant } from '../../benchmark/run/variants.js';
import { RULES_VERSION } from '../../core/judge/index.js';
import type { Task } from './messages.js';
import type { SolverChoice } from './solver-choice.js';

export interface Resumption {
  found: Map<Task, Run>;
  /** Runs to write again, since a report takes a solver's last run for its current version. */
  restated: Run[];
  notes: string[];
}

/** A run under another budget or other tolerances is another run. */
const identity = (run: Run): string => canonical(run.spec) + limitsKey(run);

const hasOlderRules = ({ rulesVersion }: Run): boolean => rulesVersion < RULES_VERSION;

function resumeSolver(solver: SolverChoice, tasks: Task[], earlier: Run[], resumption: Resumption): void {
  const wanted: Variant = { solverVersion: solver.version.hash, options: solver.options };
  const byIdentity = (runs: Run[]): Map<string, Run> => new Map(runs.map((run) => [identity(run), run]));
  const ofWanted = byIdentity(earlier.filter((run) => sameVariant(run, wanted)));
  const ofAny = byIdentity(earlier);

  const found: Run[] = [];
  const outdated: Run[] = [];
  let misjudged = 0;
  for (const task of tasks) {
    const key = identity(emptyRun(task.name, task.spec, task));
    const run = ofWanted.get(key) ?? ofAny.get(key);
    if (!run) continue;
    if (hasOlderRules(run)) {
      misjudged++;
    } else if (!sameVariant(run, wanted)) {
      outdated.push(run);
    } else {
      found.push(run);
      resumption.found.set(task, run);
    }
  }

  if (found.length > 0 && !sameVariant(earlier.at(-1)!, wanted)) resumption.restated.push(found[0]);
  if (outdated.length > 0) {
    resumption.notes.push(
      `${solver.name} has changed: the file has ${outdated.length} of these runs from ` +
        `${describeDifference(outdated, wanted)}, so they are done again.`,
    );
  }
  if (misjudged > 0)
    resumption.notes.push(
      `Older rules judged ${misjudged} of the runs of ${solver.name}, so they are done again.`,
    );
}

export function resume(solvers: SolverChoice[], tasks: Task[], earlier: Run[]): Resumption {
  const resumption: Resumption = { found: new Map(), restated: [], notes: [] };
  for (const solver of solvers) {
    const itsTasks = tasks.filter(({ name }) => name === solver.name);
    const itsRuns = earlier.filter((run) => run.solver === solver.name);
    resumeSolver(solver, itsTasks, itsRuns, resumption);
  }

  const ofNewerRules = [...resumption.found.values()].filter((run) => run.rulesVersion !== RULES_VERSION);
  if (ofNewerRules.length > 0)
    resumption.notes.push(
      `A newer boxgen judged ${ofNewerRules.length} of the runs from before. Its verdicts are kept.`,
    );
  return resumption;
}
