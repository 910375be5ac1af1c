import type { Command } from 'commander';
import { explainedVerdict } from '../../../core/problem/methods/verify.js';
import { readPointWithRemarks, type Remarks } from '../../../io/read/point.js';
import { buildProblem } from '../../options/problem.js';
import { addToleranceOptions, tolerancesGiven } from '../../options/tolerances.js';
import { examples, JSON_OPTION } from '../../options/values.js';
import { formatFacts } from '../../render/tables/text.js';
import { print } from '../../terminal/output.js';
import { fewDigitsNote } from './few-digits.js';
import { ipoptNote } from './ipopt.js';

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
      const ofDigits = verdict.status === 'solved' ? undefined : fewDigitsNote(problem, x, tolerances);
      if (ofDigits) notes.push(ofDigits);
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
