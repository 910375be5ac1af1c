// Any program as a solver: it speaks the protocol of docs/protocol.md on its standard input and output.
import { once } from 'node:events';
import { delimiter } from 'node:path';
import type { Solver, SolverAnswer } from '../../../benchmark/solvers/types.js';
import { show } from '../../../core/support/wording.js';
import { Conversation } from '../../protocol/conversation.js';
import { serve } from '../../protocol/server.js';
import { launchOf, type Launch } from '../system/command-line.js';
import { packageFile } from '../system/package-files.js';
import { waitAtMost } from '../system/waiting.js';
import { spawnPiped, type Piped } from './pipes.js';

const STDERR_KEPT = 4000;
const STDERR_IN_MESSAGE = 500;
/** How long to wait for the end of a program that has closed its output, or sent its point. */
const EXIT_WAIT_MS = 500;

const LONGEST_VERSION = 200;

const isVersion = (version: unknown): version is string =>
  typeof version === 'string' &&
  version.length > 0 &&
  version.length <= LONGEST_VERSION &&
  !/\p{Cc}/u.test(version);

export class Program {
  /** Until it has said Hello, a program has not begun to solve. */
  hasGreeted = false;
  /** Whether it asked for another problem as it handed in its point. */
  wantsAnother = false;
  /** What it has called itself. That holds for its later problems too. */
  version: string | undefined;

  private readonly piped: Piped;
  private readonly closed: Promise<unknown>;
  private readonly outputEnded: Promise<unknown>;
  private printed = '';

  /** @param isHeard pass on what it prints */
  constructor(command: string, args: string[] | undefined, isHeard: boolean) {
    const env = {
      ...process.env,
      PYTHONPATH: [process.env.PYTHONPATH, packageFile('python')].filter(Boolean).join(delimiter),
      // What it prints is read as UTF-8. Left to the code page or the locale, Python would throw at a Greek letter.
      PYTHONIOENCODING: 'utf-8:backslashreplace',
    };
    // Without arguments, the command is a line that the user wrote for the shell.
    const launch: Launch = args ? { command, args } : launchOf(command);
    this.piped = spawnPiped(launch.command, launch.args, { ...launch.options, env, windowsHide: true });
    const { child, stdout, stderr } = this.piped;
    stderr.setEncoding('utf8').on('data', (text: string) => {
      this.printed = (this.printed + text).slice(-STDERR_KEPT);
      if (isHeard) process.stderr.write(text);
    });
    this.closed = Promise.all([once(child, 'close'), once(stderr, 'close')]);
    this.outputEnded = once(stdout, 'end');
  }

  /** The end of its standard error, where a traceback would be. */
  get stderr(): string {
    return this.printed.trim();
  }

  /** Resolves once the program has spoken or ended, so that its start-up does not count as solving. */
  async ready(): Promise<void> {
    this.hasGreeted = false;
    this.wantsAnother = false;
    await Promise.race([once(this.piped.stdout, 'readable'), this.closed]);
  }

  /** For one problem. @param stepTolerance for the reply to Hello */
  solverWith(stepTolerance: number): Solver {
    return async (problem, { tolerance, maxEvaluations, ...options }) => {
      const conversation = new Conversation((spec) => {
        if (spec) throw new Error('A solver under benchmark is given its problem, and must not send a spec.');
        this.hasGreeted = true;
        return { problem, facts: { tolerance, maxEvaluations, stepTolerance, options } };
      });
      const served = serve(this.piped.stdout, this.piped.stdin, conversation);
      const finish = await Promise.race([served, this.outputEnded.then(() => undefined)]);
      const { version } = conversation.told;
      if (isVersion(version)) this.version = version;
      if (!finish) throw await this.whyItEnded();
      if (version !== undefined && !isVersion(version))
        throw new Error(
          `"version" must be one line of 1 to ${LONGEST_VERSION} characters, but is ${show(version)}.`,
        );
      this.wantsAnother = finish.next === true;
      // What it has printed so far is no part of a later failure.
      this.printed = '';
      return finish as SolverAnswer;
    };
  }

  /** Tells it that no problem is left, and gives it a moment to end. That is when most programs flush what they have printed. */
  dismiss(): Promise<void> {
    this.piped.stdin.end();
    this.piped.stdout.resume();
    return waitAtMost(EXIT_WAIT_MS, this.closed);
  }

  private async whyItEnded(): Promise<Error> {
    await waitAtMost(EXIT_WAIT_MS, this.closed);
    const { signalCode, exitCode } = this.piped.child;
    const status = signalCode ?? (exitCode === null ? 'its output closed' : `status ${exitCode}`);
    if (!this.hasGreeted) return new Error(`The command ended (${status}) without asking for its problem.`);
    const lastWords = this.printed.slice(-STDERR_IN_MESSAGE).trim();
    const ending = `The command ended (${status}) without sending its point.`;
    // A program that gives up with one line has named the cause. Of several lines, any may hold it.
    const isCause = Boolean(exitCode) && /^.+$/.test(this.stderr) && lastWords === this.stderr;
    return new Error(isCause ? `${lastWords} [${ending}]` : `${ending}\n${lastWords}`.trim());
  }
}
