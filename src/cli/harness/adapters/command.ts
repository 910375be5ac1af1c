// Any program as a solver: it speaks the protocol of docs/protocol.md on its standard input and output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter } from 'node:path';
import { serve } from '../../protocol/server.js';
import type { Solver } from '../../../benchmark/solvers/types.js';
import { packageFile } from '../package-files.js';

const STDERR_KEPT = 500;
/** How long to wait for the exit status of a program that has closed its output. */
const EXIT_WAIT_MS = 500;

/** Resolves once the program has spoken or ended, so that its start-up does not count as solving. */
export async function commandSolver(command: string, args: string[] | undefined): Promise<Solver> {
  const env = {
    ...process.env,
    PYTHONPATH: [process.env.PYTHONPATH, packageFile('python')].filter(Boolean).join(delimiter),
  };
  // Without arguments, the command is a line that the user wrote for the shell.
  const child = spawn(command, args ?? [], { env, shell: !args, windowsHide: true });
  let stderr = '';
  child.stderr.on('data', (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-STDERR_KEPT)));
  const closed = once(child, 'close');
  const ended = once(child.stdout, 'end');
  await Promise.race([once(child.stdout, 'readable'), closed]);

  return async (problem, options) => {
    const served = serve(child.stdout, child.stdin, (spec) => {
      if (spec) throw new Error('A solver under benchmark is given its problem, and must not send a spec.');
      return { problem, facts: options };
    });
    const finish = await Promise.race([served, ended.then(() => undefined)]);
    if (finish) return finish;
    await Promise.race([closed, new Promise((resolve) => setTimeout(resolve, EXIT_WAIT_MS))]);
    throw new Error(
      `The command ended (${child.signalCode ?? `status ${child.exitCode}`}) without sending its point. ${stderr.trim()}`.trim(),
    );
  };
}
