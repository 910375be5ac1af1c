// Which runs `boxgen compare` takes for the old and the new. It refuses to guess between solvers.
import { BoxgenError } from '../../../core/support/errors.js';
import { show } from '../../../core/support/wording.js';
import { canonical } from '../../run/identity.js';
import type { Run } from '../../run/types.js';
import { currentRuns } from '../../run/variants.js';
import { pairRuns } from './compare.js';
import { USUAL_TERMS } from './costs.js';
import { solversOf } from './problems.js';

export interface ResultFile {
  path: string;
  runs: Run[];
}

export interface Side {
  file: string;
  /** Of one solver and one version, and never none. */
  runs: Run[];
}

export interface Sides {
  old: Side;
  new: Side;
  /** Versions that ran between the two, and share fewer problems with the new one. */
  passedOver?: Side[];
}

const refusal = (message: string): BoxgenError => new BoxgenError('invalid-argument', message);
const listed = (solvers: string[]): string => solvers.map(show).join(', ');

function runsOf({ path, runs }: ResultFile, solver: string): Run[] {
  const own = runs.filter((run) => run.solver === solver);
  if (own.length > 0) return own;
  throw refusal(`${path} has no solver ${show(solver)}. It has ${listed(solversOf(runs))}.`);
}

const latest = (file: ResultFile, solver: string): Side => ({
  file: file.path,
  runs: currentRuns(runsOf(file, solver)).runs,
});

/** The one that ran last comes first. */
function versionsOf(file: ResultFile, solver: string): Side[] {
  const versions: Side[] = [];
  let rest = runsOf(file, solver);
  while (rest.length > 0) {
    const { runs } = currentRuns(rest);
    const taken = new Set(runs);
    versions.push({ file: file.path, runs });
    rest = rest.filter((run) => !taken.has(run));
  }
  return versions;
}

/** The old side is the latest of the versions that make the most pairs, so that a trial on a few problems hides nothing. */
function latestAndBaseline([current, ...earlier]: Side[]): Sides {
  const counts = earlier.map(({ runs }) => pairRuns(runs, current.runs, USUAL_TERMS).pairs.length);
  const chosen = counts.indexOf(Math.max(...counts));
  return { old: earlier[chosen], new: current, passedOver: earlier.slice(0, chosen) };
}

function twoVersions(file: ResultFile, named?: string): Sides {
  const solvers = named === undefined ? solversOf(file.runs) : [named];
  const versions = new Map(solvers.map((solver) => [solver, versionsOf(file, solver)]));
  const changed = solvers.filter((solver) => versions.get(solver)!.length > 1);
  if (changed.length === 1) return latestAndBaseline(versions.get(changed[0])!);
  if (changed.length > 1)
    throw refusal(
      `${file.path} has several versions of each of ${listed(changed)}. Choose one with --solver.`,
    );
  throw refusal(
    `${file.path} has only one version of ${listed(solvers)}. Run "boxgen bench" again after an edit, ` +
      'or give a second file, or name two solvers: boxgen compare FILE OLD NEW.',
  );
}

function variantOf({ runs }: Side): string {
  const { solverVersion, options } = runs.at(-1)!;
  return canonical([solverVersion, options]);
}

/** The files' only solvers, or else the one that they share and that has changed. */
function solversToCompare(before: ResultFile, after: ResultFile): [string, string] {
  const oldSolvers = solversOf(before.runs);
  const newSolvers = solversOf(after.runs);
  if (oldSolvers.length === 1 && newSolvers.length === 1) return [oldSolvers[0], newSolvers[0]];
  const shared = oldSolvers.filter((solver) => newSolvers.includes(solver));
  const changed = shared.filter(
    (solver) => variantOf(latest(before, solver)) !== variantOf(latest(after, solver)),
  );
  const mayBeRenamed = oldSolvers.length > shared.length && newSolvers.length > shared.length;
  if (changed.length === 1 && !mayBeRenamed) return [changed[0], changed[0]];
  throw refusal(
    `${before.path} has ${listed(oldSolvers)}, and ${after.path} has ${listed(newSolvers)}. ` +
      'Choose with --solver NAME, or with --solver OLD --solver NEW.',
  );
}

/**
 * @param files one or two
 * @param solvers up to two names
 */
export function chooseSides(files: ResultFile[], solvers: string[]): Sides {
  const empty = files.find(({ runs }) => runs.length === 0);
  if (empty) throw new BoxgenError('invalid-file', `There are no runs in ${empty.path}.`);
  if (files.length === 1 && new Set(solvers).size < 2) return twoVersions(files[0], solvers[0]);

  const [before, after = before] = files;
  const [oldSolver, newSolver = oldSolver] = solvers.length > 0 ? solvers : solversToCompare(before, after);
  return { old: latest(before, oldSolver), new: latest(after, newSolver) };
}
