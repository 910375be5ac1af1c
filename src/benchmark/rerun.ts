// How to do a stored run again, and which stored runs still speak for their solver.
import { canonical, problemKey } from './identity.js';
import type { Run } from './run-types.js';
import { emptyRun } from './run.js';
import { quickShortSpec } from './short-spec.js';

/** A longer spec, such as one with a matrix, is no use on a command line. */
const LONGEST_SPEC = 4000;
const CONTROL_CHARACTERS = /\p{Cc}/gu;

/** One word for a POSIX shell, whatever the text holds. */
function quoted(text: string): string {
  return /^[\w@%+:,./-][\w@%+:,./=-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** JSON leaves some control characters as they are, and a terminal would act on them. */
function printableJson(value: unknown): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(CONTROL_CHARACTERS, escaped);
}

/** Flags for the budget and the tolerances, where they are not what the command would choose anyway. */
function limitFlags({ solver, spec, budget, tolerances }: Run): string[] {
  const usual = emptyRun(solver, spec, {});
  // The defaults of the other tolerances follow this one.
  const { gradient } = tolerances;
  const implied = emptyRun(solver, spec, { tolerances: { gradient } }).tolerances;
  const usualTolerances: Record<string, number> = { ...implied, gradient: usual.tolerances.gradient };
  const flag = (name: string, value: number, unsaid: number): string[] =>
    value === unsaid ? [] : [name, String(value)];
  return [
    ...flag('--max-evaluations', budget.evaluations, usual.budget.evaluations),
    ...flag('--time-limit', budget.seconds, usual.budget.seconds),
    ...Object.entries(tolerances).flatMap(([name, value]) =>
      flag(`--${name}-tolerance`, value, usualTolerances[name]),
    ),
  ];
}

/** As `rerunCommand`, with the problem chosen by the given flags. */
export function rerunCommandWith(run: Run, problemFlags: string[]): string | undefined {
  if (run.solverArgument === undefined) return undefined;
  const options = Object.entries(run.options ?? {});
  const words = [
    ...['boxgen', 'bench', '--solver', run.solverArgument],
    ...options.flatMap(([name, value]) => ['--option', `${name}=${printableJson(value)}`]),
    ...problemFlags,
    ...limitFlags(run),
    ...['--fresh', '--verbose', '--out', 'rerun.jsonl'],
  ];
  const command = words.map(quoted).join(' ');
  return command.search(CONTROL_CHARACTERS) < 0 ? command : undefined;
}

/**
 * The shell command that does just this run again, from the folder in which `boxgen bench` was started. There is
 * none for a run that was made from code or by an older boxgen, or whose spec is very long.
 */
export function rerunCommand(run: Run): string | undefined {
  if (run.solverArgument === undefined) return undefined;
  if (printableJson(run.spec).length > LONGEST_SPEC) return undefined;
  return rerunCommandWith(run, ['--spec', printableJson(quickShortSpec(run.spec))]);
}

export type Variant = Pick<Run, 'solverVersion' | 'options'>;

const sameOptions = (a: Variant, b: Variant): boolean =>
  canonical(a.options ?? {}) === canonical(b.options ?? {});

export const sameVariant = (a: Variant, b: Variant): boolean =>
  a.solverVersion === b.solverVersion && sameOptions(a, b);

/** Runs without a version pass for the wanted one, unless the solver has had another or some were done again. */
function trustsUnversioned(runs: readonly Run[], wanted: Variant): boolean {
  const versioned = runs.filter((run) => run.solverVersion !== undefined);
  const unversioned = runs.filter((run) => run.solverVersion === undefined);
  if (versioned.length === 0 || unversioned.length === 0) return true;
  if (versioned.some((run) => run.solverVersion !== wanted.solverVersion)) return false;
  const done = new Set(versioned.map(problemKey));
  return !unversioned.some((run) => done.has(problemKey(run)));
}

/** Of the runs under one name, those that stand for the wanted version and options. */
function runsOfVariant(runs: readonly Run[], wanted: Variant): Run[] {
  const trusted = trustsUnversioned(runs, wanted);
  const hasVersion = ({ solverVersion }: Run): boolean =>
    solverVersion === wanted.solverVersion || (solverVersion === undefined && trusted);
  return runs.filter((run) => hasVersion(run) && sameOptions(run, wanted));
}

/** How runs that do not stand for the wanted variant differ from it, in words. */
export function describeDifference(others: readonly Run[], wanted: Variant): string {
  const version = others.some((run) => run.solverVersion !== wanted.solverVersion);
  const options = others.some((run) => !sameOptions(run, wanted));
  if (version && options) return 'another version or other options';
  return version ? 'another version' : 'other options';
}

function notesOnSolver(all: readonly Run[], kept: readonly Run[]): string[] {
  const latest = all.at(-1)!;
  const isKept = new Set(kept);
  const others = all.filter((run) => !isKept.has(run));
  const unversioned = kept.filter((run) => run.solverVersion === undefined);
  const notes: string[] = [];
  if (others.length > 0) {
    notes.push(
      `${latest.solver} has ${others.length} of its ${all.length} runs from ${describeDifference(others, latest)} ` +
        'than its last run, and they are left out. "boxgen compare" compares versions.',
    );
  }
  if (unversioned.length > 0 && unversioned.length < kept.length) {
    notes.push(
      `${latest.solver} has no version recorded for ${unversioned.length} of its runs. ` +
        'They are counted as if it had not changed since; "boxgen bench" does them again.',
    );
  }
  return notes;
}

/**
 * Keeps, for each solver name, the runs with the version and options of its last run, in the order given.
 * The notes tell the user what was left out, or kept on trust.
 */
export function currentRuns(given: readonly Run[]): { runs: Run[]; notes: string[] } {
  const bySolver = new Map<string, Run[]>();
  for (const run of given) {
    if (!bySolver.has(run.solver)) bySolver.set(run.solver, []);
    bySolver.get(run.solver)!.push(run);
  }

  const current = new Set<Run>();
  const notes: string[] = [];
  for (const all of bySolver.values()) {
    const kept = runsOfVariant(all, all.at(-1)!);
    for (const run of kept) current.add(run);
    notes.push(...notesOnSolver(all, kept));
  }
  return { runs: given.filter((run) => current.has(run)), notes };
}
