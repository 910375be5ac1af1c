// The command that does a stored run again.
import type { CompleteSpec } from '../../core/spec/types.js';
import { canonical, oncePerConstant } from '../run/identity.js';
import { emptyRun } from '../run/run.js';
import type { Run } from '../run/types.js';
import { quickShortSpec } from './short-spec.js';
import { tagOf } from './tag.js';

/** A longer spec, such as one with a matrix, is no use on a command line. */
const LONGEST_SPEC = 4000;
/** With a longer one, a command would not fit on a few lines. */
const LONGEST_IN_SIGHT = 120;
const TAG_DIGITS = 10;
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

/** Names a problem within a result file, as in runs.jsonl#3f2a90c41e. */
export const tagOfSpec = (spec: CompleteSpec): string => tagOf(canonical(spec), TAG_DIGITS);

/** Undefined if the spec is too long. */
const shortJsonOf = oncePerConstant((spec: CompleteSpec): string | undefined =>
  printableJson(spec).length > LONGEST_SPEC ? undefined : printableJson(quickShortSpec(spec)),
);

function specArgument(spec: CompleteSpec, file: string | undefined): string | undefined {
  const json = shortJsonOf(spec);
  const isInSight = json !== undefined && json.length <= LONGEST_IN_SIGHT;
  return isInSight || file === undefined ? json : `${file}#${tagOfSpec(spec)}`;
}

/**
 * The shell command that does just this run again, from the folder in which `boxgen bench` was started. There is
 * none for a run that was made from code.
 * @param file the result file that holds the run. Without it, a very long spec has no command.
 */
export function rerunCommand(run: Run, file?: string): string | undefined {
  const spec = run.solverArgument && specArgument(run.spec, file);
  if (!spec) return undefined;
  const options = Object.entries(run.options ?? {});
  const words = [
    ...['boxgen', 'bench', '--solver', run.solverArgument!],
    ...options.flatMap(([name, value]) => ['--option', `${name}=${printableJson(value)}`]),
    ...['--spec', spec],
    ...limitFlags(run),
    ...['--fresh', '--verbose', '--out', 'rerun.jsonl'],
  ];
  const command = words.map(quoted).join(' ');
  return command.search(CONTROL_CHARACTERS) < 0 ? command : undefined;
}
