import { isatty } from 'node:tty';
import { Option, type Command } from 'commander';
import { listBases, type BaseFilter } from '../../core/bases/catalogue/catalogue.js';
import { tolerancesSchema } from '../../core/judge/index.js';
import { generate } from '../../core/problem/generate.js';
import { askedOf } from '../../core/problem/insides.js';
import type { Problem, Threads } from '../../core/problem/methods/types.js';
import type { Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { validate } from '../../core/support/validate.js';
import { problemFrom } from '../options/problem.js';
import { addSpecOptions, fieldsGiven } from '../options/spec.js';
import { loadSuite } from '../options/suite.js';
import { examples, toThreads } from '../options/values.js';
import { Conversation, type Library } from '../protocol/conversation.js';
import { judgeExpectation } from '../protocol/expectation.js';
import type { Service } from '../protocol/session.js';
import { serveStandardStreams } from '../protocol/standard-streams.js';

const LIBRARY: Library = {
  bases: (filter) => listBases(filter as BaseFilter | undefined),
  suite: loadSuite,
  expect: judgeExpectation,
};

/** It leaves `process.stdin` alone, as `serveStandardStreams` needs. */
const hasTerminal = (): boolean => isatty(0);

/** The problem of the command line, if there is one, or what is wrong with it. */
function problemGiven(
  path: string | undefined,
  options: Record<string, unknown>,
): Problem | BoxgenError | undefined {
  if (path === undefined && fieldsGiven(options).length === 0) return undefined;
  try {
    return problemFrom(path, options);
  } catch (error) {
    // A client learns of the error from the reply to its Hello. A person is told at once.
    if (error instanceof BoxgenError && !hasTerminal()) return error;
    throw error;
  }
}

function serviceFor(
  given: Problem | BoxgenError | undefined,
  sent: object | undefined,
  threads: Threads,
): Service {
  if (given instanceof BoxgenError) throw given;
  if (!given === !sent)
    throw new BoxgenError(
      'invalid-argument',
      'The problem must be given once: on the command line, or as a spec in Hello.',
    );
  const problem = given ?? generate(sent as Spec, { threads });
  const { guarantee, error } = problem.solution;
  return {
    problem,
    answerKey: {
      verify: problem.verify,
      explain: problem.explain,
      solution: problem.solution,
      partition: problem.partition,
      asked: (tolerances) =>
        askedOf(problem, validate(tolerancesSchema, tolerances ?? {}, 'tolerances', 'invalid-argument')),
    },
    facts: {
      spec: problem.spec,
      warnings: problem.warnings,
      guarantee,
      solutionError: error,
      threads: problem.threads,
    },
  };
}

export function addServe(program: Command): void {
  addSpecOptions(
    program
      .command('serve')
      .description('evaluate a problem for another program, over standard input and output'),
  )
    .addOption(
      new Option('--threads <count>', 'threads that evaluate a large problem, or auto')
        .env('BOXGEN_THREADS')
        .argParser(toThreads)
        .default(1),
    )
    .addHelpText(
      'after',
      `\nThe clients for Python, C and Fortran start this command themselves. Its protocol\nis binary (docs/protocol.md). Without a spec, the client sends one.\n${examples(
        'boxgen serve spec.json',
        'boxgen serve --base torsion --n 10000',
      )}`,
    )
    .action(async (path: string | undefined, options: Record<string, unknown>) => {
      const given = problemGiven(path, options);
      if (hasTerminal())
        throw new BoxgenError(
          'invalid-argument',
          'serve speaks a binary protocol, and is for a program to start. See "boxgen serve --help".',
        );
      const open = (sent: object | undefined): Service => serviceFor(given, sent, options.threads as Threads);
      await serveStandardStreams(new Conversation(open, LIBRARY));
      if (given instanceof BoxgenError) throw given;
    });
}
