// The command that does a stored run again.
import { emptyRun } from '../run/run.js';
import type { Run } from '../run/types.js';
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
 * none for a run that was made from code, or whose spec is very long.
 */
export function rerunCommand(run: Run): string | undefined {
  if (run.solverArgument === undefined) return undefined;
  if (printableJson(run.spec).length > LONGEST_SPEC) return undefined;
  return rerunCommandWith(run, ['--spec', printableJson(quickShortSpec(run.spec))]);
}
