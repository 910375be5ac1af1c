// --success, --cost and --weights, for the commands that set runs side by side.
import { InvalidArgumentError, type Command } from 'commander';
import { weightsFrom } from '../../benchmark/analysis/pairs/costs.js';
import { EVALUATION_KINDS, type ByKind } from '../../benchmark/run/kinds.js';
import { successOption } from './help.js';
import { toNumber } from './values.js';

function toWeights(text: string, earlier: ByKind = {}): ByKind {
  const entries = text.split(',').map((entry) => {
    const [, kind, weight] = /^\s*(\w+)\s*=(.+)$/.exec(entry) ?? [];
    if (kind) return [kind, toNumber(weight)] as const;
    throw new InvalidArgumentError(
      'It must be KIND=WEIGHT, or several with commas, such as gradient=2,hessian=10.',
    );
  });
  const weights = { ...earlier, ...Object.fromEntries(entries) };
  weightsFrom(weights, '--weights');
  return weights;
}

export const addCostOptions = (command: Command): Command =>
  command
    .addOption(successOption())
    .option(
      '--cost <measure>',
      "evaluations (default), seconds, identifiedFrom, degenerateHeldFrom, multiplierError, or one of the solvers' own counts, such as iterations",
    )
    .option(
      '--weights <kind=weight,...>',
      `what each kind of evaluation costs (default 1): ${EVALUATION_KINDS.join(', ')}`,
      toWeights,
    );
