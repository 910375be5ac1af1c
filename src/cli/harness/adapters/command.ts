// Any program as a solver: it speaks the protocol of docs/protocol.md on its standard input and output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter } from 'node:path';
import { serve } from '../../protocol/server.js';
import type { Solver } from '../../../benchmark/solvers/types.js';
import { packageFile } from '../package-files.js';
import { waitAtMost } from '../waiting.js';

const STDERR_KEPT = 4000;
const STDERR_IN_MESSAGE = 500;
/** How long to wait for the end of a program that has closed its output, or sent its point. */
const EXIT_WAIT_MS = 500;

export interface Program {
  solver: Solver;
  /** Until it has said Hello, a program has not begun to solve. */
  hasGreeted(): boolean;
  /** The end of its standard error, where a traceback would be. */
  stderr(): string;
  /** Gives it a moment to end, which is when most programs flush what they have printed. */
  ended(): Promise<void>;
}

/**
 * Resolves once the program has spoken or ended, so that its start-up does not count as solving.
 * @param isHeard pass on what it prints
 * @param stepTolerance for the reply to Hello
 */
export async function startProgram(
  command: string,
  args: string[] | undefined,
  isHeard: boolean,
  stepTolerance: number,
): Promise<Program> {
  const env = {
    ...process.env,
    PYTHONPATH: [process.env.PYTHONPATH, packageFile('python')].filter(Boolean).join(delimiter),
  };
  // Without arguments, the command is a line that the user wrote for the shell.
  const child = spawn(command, args ?? [], { env, shell: !args, windowsHide: true });
  let stderr = '';
  let hasGreeted = false;
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(-STDERR_KEPT);
    if (isHeard) process.stderr.write(text);
  });
  const closed = once(child, 'close');
  const outputEnded = once(child.stdout, 'end');
  const ended = (): Promise<void> => waitAtMost(EXIT_WAIT_MS, closed);
  await Promise.race([once(child.stdout, 'readable'), closed]);

  const solver: Solver = async (problem, { tolerance, maxEvaluations, ...options }) => {
    const served = serve(child.stdout, child.stdin, (spec) => {
      if (spec) throw new Error('A solver under benchmark is given its problem, and must not send a spec.');
      hasGreeted = true;
      return { problem, facts: { tolerance, maxEvaluations, stepTolerance, options } };
    });
    const finish = await Promise.race([served, outputEnded.then(() => undefined)]);
    if (finish) return finish;

    await ended();
    const status =
      child.signalCode ?? (child.exitCode === null ? 'its output closed' : `status ${child.exitCode}`);
    if (!hasGreeted) throw new Error(`The command ended (${status}) without asking for its problem.`);
    const lastWords = stderr.slice(-STDERR_IN_MESSAGE).trim();
    throw new Error(`The command ended (${status}) without sending its point.\n${lastWords}`.trim());
  };
  return { solver, hasGreeted: () => hasGreeted, stderr: () => stderr.trim(), ended };
}
