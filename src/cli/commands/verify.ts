import type { Command } from 'commander';
import { readPointWithRemarks, type Remarks } from '../../io/point.js';
import type { Tolerances } from '../../core/judge/types.js';
import { explainedVerdict } from '../../core/problem/verify.js';
import { ipoptNote } from '../ipopt.js';
import { examples, formatFacts, JSON_OPTION, print, toNumber } from '../output.js';
import { roundingNote } from '../rounding.js';
import { buildProblem } from '../spec-options.js';

const TOLERANCES: Record<keyof Tolerances, string> = {
  gradient: 'the largest projected gradient of a solved point (default 1e-5)',
  value: 'how far f may be above its minimum at a point that is not near the solution (default 1e-6)',
  distance: 'the relative distance that counts as near the solution (default 1e-3)',
  feasibility: 'how far a point may lie outside the box (default 1e-9)',
  active: 'the distance that counts as being on a bound (default 1e-8)',
};

export function addToleranceOptions(command: Command): Command {
  for (const [name, description] of Object.entries(TOLERANCES))
    command.option(`--${name}-tolerance <number>`, description, toNumber);
  return command;
}

export function tolerancesGiven(options: object): Tolerances {
  const given = Object.entries(options).filter(([key]) => key.endsWith('Tolerance'));
  return Object.fromEntries(given.map(([key, value]) => [key.replace('Tolerance', ''), value as number]));
}

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('judge a point against the known solution')
    .argument('<spec>', 'a spec file in JSON')
    .argument(
      '<point>',
      'a file with the point: text, CSV, JSON, .npy, .npz, .mtx, or the solution file of Clp, HiGHS or an AMPL solver',
    )
    .option('--column <name>', 'the column, key or array that holds the point');
  addToleranceOptions(command)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      `\nThe status is 0 if the point is "solved", and 1 otherwise.\n${examples(
        'boxgen verify spec.json x.npy',
        'boxgen verify spec.json result.csv --column x --gradient-tolerance 1e-8',
      )}`,
    )
    .action((specPath: string, pointPath: string, options: { column?: string; json?: boolean }) => {
      const problem = buildProblem(specPath);
      const tolerances = tolerancesGiven(options);
      const remarks: Remarks = { notes: [] };
      const x = readPointWithRemarks(pointPath, problem.n, { column: options.column }, remarks);
      const { notes, solverMessage = '' } = remarks;
      const verdict = explainedVerdict(problem, x, tolerances);
      const rounding = verdict.status === 'solved' ? undefined : roundingNote(problem, x, tolerances);
      if (rounding) notes.push(rounding);
      const ofIpopt = ipoptNote(problem, x, verdict, solverMessage);
      if (ofIpopt) notes.push(ofIpopt);

      const { identified, missed, spurious } = verdict.activeSet;
      const why: [string, string][] = verdict.reason ? [['why', verdict.explanation]] : [];
      print(options.json, notes.length > 0 ? { ...verdict, notes } : verdict, () =>
        formatFacts([
          ['status', verdict.reason ? `${verdict.status} (${verdict.reason})` : verdict.status],
          ['f', verdict.value],
          ['f - f*', verdict.valueGap.toPrecision(3)],
          ['projected gradient', verdict.projectedGradientNorm.toPrecision(3)],
          ['distance', verdict.distance.toPrecision(3)],
          ['infeasibility', verdict.infeasibility.toPrecision(3)],
          ['active set', identified ? 'identified' : `${missed} missed, ${spurious} spurious`],
          ...why,
          ...notes.map((note): [string, string] => ['note', note]),
        ]),
      );
      process.exitCode = verdict.status === 'solved' ? 0 : 1;
    });
}
