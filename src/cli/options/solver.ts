// --solver and --option, for the commands that run solvers.
import { InvalidArgumentError, type Command } from 'commander';
import type { SolverRequest } from '../harness/solver-choice.js';
import { SOLVER_HELP } from './help.js';

/** The requests with one more setting for the last. A value that is not JSON is text. */
function withOption(requests: SolverRequest[] | undefined, text: string): SolverRequest[] {
  const [, name, given] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be NAME=VALUE, such as memory=5.');
  if (!requests) throw new InvalidArgumentError('It must come after the --solver that it is for.');
  const { argument, options } = requests.at(-1)!;
  return requests.with(-1, { argument, options: { ...options, [name]: toOptionValue(given) } });
}

function toOptionValue(text: string): unknown {
  // Python's False would otherwise arrive as text, which is true.
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  // JSON wants a digit on both sides of the point.
  if (/^[+-]?(\d+\.\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** @param remark ends the description of --solver */
export function addSolverOptions(command: Command, remark: string = ''): Command {
  return command
    .addHelpText('after', SOLVER_HELP)
    .requiredOption(
      '--solver <solver>',
      `a JavaScript module, or another of the solvers below${remark}`,
      (argument: string, earlier: SolverRequest[] = []) => [...earlier, { argument, options: {} }],
    )
    .option(
      '--option <name=value>',
      'a setting for the --solver before it; may be repeated',
      (text: string) => {
        command.setOptionValue(
          'solver',
          withOption(command.opts<{ solver?: SolverRequest[] }>().solver, text),
        );
      },
    );
}
