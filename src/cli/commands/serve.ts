import type { Command } from 'commander';
import { generate } from '../../core/problem/generate.js';
import { serve } from '../protocol/server.js';
import type { Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { examples } from '../output.js';
import { addSpecOptions, fieldsGiven, problemFrom } from '../spec-options.js';

export function addServe(program: Command): void {
  addSpecOptions(
    program
      .command('serve')
      .description('evaluate a problem for another program, over standard input and output'),
  )
    .addHelpText(
      'after',
      `\nThe protocol is binary; python/boxgen.py in the package is a client. Without a spec, the client sends one.\n${examples(
        'boxgen serve spec.json',
        'boxgen serve --base torsion --n 10000',
      )}`,
    )
    .action(async (path: string | undefined, options: Record<string, unknown>) => {
      const given =
        path === undefined && fieldsGiven(options).length === 0 ? undefined : problemFrom(path, options);
      if (process.stdin.isTTY)
        throw new BoxgenError(
          'invalid-argument',
          'serve speaks a binary protocol, and is for a program to start. See "boxgen serve --help".',
        );
      await serve(process.stdin, process.stdout, (spec) => {
        if (!given === !spec)
          throw new BoxgenError(
            'invalid-argument',
            'The problem must be given once: on the command line, or as a spec in Hello.',
          );
        const problem = given ?? generate(spec as Spec);
        const { guarantee } = problem.solution;
        return {
          problem,
          answerKey: problem,
          facts: { spec: problem.spec, warnings: problem.warnings, guarantee },
        };
      });
    });
}
