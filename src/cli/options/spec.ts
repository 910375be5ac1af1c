// The options that describe a problem, for `generate` and `serve`.
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  GUARANTEES,
  H_KINDS,
  LINEAR_STRUCTURES,
  OUTSIDE_BEHAVIOURS,
  PLACEMENTS,
  QUADRATIC_STRUCTURES,
  SPECTRA,
  STARTS,
} from '../../core/spec/types.js';
import { readMatrixMarket } from '../../io/formats/matrix-market.js';
import { readNumbers } from '../../io/read/data-file.js';
import { dataFromTable, hasTable } from '../../io/read/data-table.js';
import { parseNumber } from '../../io/text/text.js';
import { typedList } from '../../io/text/typed-list.js';
import { typedNumbers, TypingFault } from '../../io/text/typed-numbers.js';
import { toNumber } from './values.js';

export const toWord = (text: string): string => text.toLowerCase();

/** A number, LOW:HIGH for a uniform range, or log:LOW:HIGH. */
function toValues(text: string): unknown {
  if (/^inf(inity)?$/i.test(text)) return Infinity;
  if (!text.includes(':')) return text.toLowerCase() === 'auto' ? 'auto' : toNumber(text);
  const [first, ...rest] = text.split(':');
  return first.toLowerCase() === 'log'
    ? { logUniform: rest.map(toNumber) }
    : { uniform: [first, ...rest].map(toNumber) };
}

/** As in a suite, the active variables are shared equally between the lower and the upper bounds. */
function toHalfShare(text: string): number {
  const share = toNumber(text);
  if (!(share >= 0 && share <= 1)) throw new InvalidArgumentError('It must be a fraction from 0 to 1.');
  return share / 2;
}

/** `--lower 0,1` is likely meant as the bounds themselves. */
function toShare(text: string): number {
  if (!typedList(text)) return toNumber(text);
  throw new InvalidArgumentError(
    'It must be a fraction from 0 to 1. For your own bounds, use --box-lower and --box-upper.',
  );
}

/** A kind of start, or a point. */
const toStart = (text: string): unknown => typedList(text) ?? typedList(`[${text}]`) ?? toWord(text);

/** A number, a list or an expression. */
function toNumbers(text: string): unknown {
  try {
    return typedNumbers(text);
  } catch (error) {
    throw error instanceof TypingFault ? new InvalidArgumentError(error.message) : error;
  }
}

function toData(text: string, earlier?: unknown): unknown {
  if (!text.includes('=')) {
    if (hasTable(earlier))
      throw new InvalidArgumentError('There can be only one table. Give other files as NAME=FILE.');
    return { ...(earlier as object), ...dataFromTable(text) };
  }
  const [, name, given] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be FILE, NAME=NUMBER or NAME=FILE.');
  const value = parseNumber(given);
  return { ...(earlier as object), [name]: Number.isNaN(value) ? readNumbers(given) : value };
}

type Flag = [
  flags: string,
  fields: string | string[],
  description: string,
  parse?: (text: string, earlier?: unknown) => unknown,
];

const TOMS774: Record<string, string> = {
  bnd: 'percentage of the 2n bounds that exist',
  lowbnd: 'percentage of those that are lower bounds',
  actbnd: 'percentage of the bounds that are active',
  pair: '1: both bounds or none; 0: independent',
  deg: 'percentage of multipliers in [lowm1, uppm1]',
  lowm1: 'first range of multipliers, from',
  uppm1: 'first range of multipliers, to',
  lowm2: 'second range of multipliers, from',
  uppm2: 'second range of multipliers, to',
  width1: 'distance to an inactive bound, from',
  width2: 'distance to an inactive bound, to',
  hif: '1 linear, 2 cubic, 3 seven-thirds',
  iseed: 'seed, from 1',
};

const GROUPS: Record<string, Flag[]> = {
  'Problem (these outrank the spec file; <values> is a number, or a range to draw from: LOW:HIGH or log:LOW:HIGH):':
    [
      [
        '--base <name>',
        'base.name',
        'a base from "boxgen list", a problem from "boxgen list --cutest", quadratic or linear',
        toWord,
      ],
      ['--n <n>', 'n', 'number of variables', toNumber],
      ['--seed <seed>', 'seed', 'seed of all random choices', toNumber],
      [
        '--active <fraction>',
        ['partition.lower', 'partition.upper'],
        'share of variables on a bound at the solution, half on each side',
        toHalfShare,
      ],
      [
        '--lower <fraction>',
        'partition.lower',
        'share of variables on their lower bound; for a value, see --box-lower',
        toShare,
      ],
      ['--upper <fraction>', 'partition.upper', 'share of variables on their upper bound', toShare],
      [
        '--placement <how>',
        'partition.placement',
        `which variables those are: ${PLACEMENTS.join(', ')}`,
        toWord,
      ],
      [
        '--lower-bounds <fraction>',
        'bounds.lower',
        'share of inactive lower bounds that exist; for their values, see --box-lower',
        toShare,
      ],
      ['--upper-bounds <fraction>', 'bounds.upper', 'share of inactive upper bounds that exist', toShare],
      ['--paired', 'bounds.paired', 'give each variable both bounds or none'],
      [
        '--fixed <fraction>',
        'bounds.fixed',
        'share of active variables whose two bounds are equal',
        toNumber,
      ],
      ['--gap <values>', 'bounds.gap', 'distance from the solution to an inactive bound', toValues],
      ['--multipliers <values>', 'multipliers.values', 'multipliers of the active bounds', toValues],
      ['--relative-multipliers', 'multipliers.relative', "take those as multiples of the base's own scale"],
      [
        '--degenerate <fraction>',
        'multipliers.degenerate',
        'share of active bounds whose multiplier is 0',
        toNumber,
      ],
      [
        '--h <kind>',
        'h.kind',
        `the terms that press active variables against their bounds: ${H_KINDS.join(', ')}`,
        toWord,
      ],
      ['--alpha <values>', 'h.alpha', 'weight of the nonlinear part of h', toValues],
      [
        '--start <kind>',
        'start',
        `where solvers begin: ${STARTS.join(', ')}, or a point such as 1,2.5`,
        toStart,
      ],
      [
        '--on-bounds <fraction>',
        'start',
        'start with this share of variables on a bound',
        (text) => ({ onBounds: toNumber(text) }),
      ],
      ['--solution <values>', 'solution', 'put the solution here; needs a convex base', toValues],
      [
        '--shift <values>',
        'transform.shift',
        'move the variables: the base is evaluated at scale * (x - shift)',
        toValues,
      ],
      ['--scale <values>', 'transform.scale', 'scale the variables, as in --shift', toValues],
      ['--factor <number>', 'transform.factor', 'multiply all of f by this', toNumber],
      [
        '--warp <number>',
        'transform.warp',
        'from 0 to below 1: bend f so that it is not convex, and keep its solution',
        toNumber,
      ],
    ],
  'Your own box, whose solution is found (<bounds> is a number, a list such as 0,-inf,2, or an expression in i and n):':
    [
      ['--box-lower <bounds>', 'box.lower', 'the lower bounds (default: none)', toNumbers],
      ['--box-upper <bounds>', 'box.upper', 'the upper bounds (default: none)', toNumbers],
    ],
  'Evaluation (verify and written files use the exact f):': [
    [
      '--outside <what>',
      'evaluation.outside',
      `what a call outside the box does: ${OUTSIDE_BEHAVIOURS.join(', ')}`,
      toWord,
    ],
    ['--value-noise <number>', 'evaluation.noise.value', 'standard deviation of noise on f', toNumber],
    [
      '--gradient-noise <number>',
      'evaluation.noise.gradient',
      'the same on each entry of the gradient',
      toNumber,
    ],
    ['--relative-noise', 'evaluation.noise.relative', 'take both as shares of the exact numbers'],
  ],
  'A formula as the base (<point> is a number, a list such as 1,2.5, or an expression in i and n):': [
    ['--formula <text>', 'base.formula', 'such as "sum(i=1..n){ (x[i] - i)^2 }"'],
    [
      '--data <file|name=value>',
      'base.data',
      "the formula's data: a table whose header names the arrays, NAME=NUMBER, or NAME=FILE for a CSV, .npy or Matrix Market file; may be repeated",
      toData,
    ],
    [
      '--base-start <point>',
      'base.start',
      'where the search for its minimiser begins, and by default solvers too (default 0)',
      toNumbers,
    ],
    ['--base-solution <point>', 'base.solution', 'its minimiser (default: found from the start)', toNumbers],
    [
      '--guarantee <kind>',
      'base.guarantee',
      `what you know of that minimiser: ${GUARANTEES.join(', ')}`,
      toWord,
    ],
    ['--label <text>', 'base.label', 'its name in reports'],
  ],
  'The bases quadratic, linear and matrix:': [
    [
      '--condition <number>',
      'base.condition',
      'largest eigenvalue, or for linear the largest singular value; the smallest is 1',
      toNumber,
    ],
    ['--spectrum <kind>', 'base.spectrum', `spacing of the eigenvalues: ${SPECTRA.join(', ')}`, toWord],
    [
      '--structure <kind>',
      'base.structure',
      `pattern of the Hessian: ${QUADRATIC_STRUCTURES.join(', ')}; or of A: ${LINEAR_STRUCTURES.join(', ')}`,
      toWord,
    ],
    ['--rows <count>', 'base.rows', 'rows of A, where linear is |Ax - b|^2 (default 2n)', toNumber],
    ['--rank <count>', 'base.rank', 'rank of A (default: full)', toNumber],
    ['--residual <number>', 'base.residual', '|Ax - b| at the minimiser of linear (default 0)', toNumber],
    [
      '--matrix <file>',
      'base.matrix',
      'a symmetric matrix in Matrix Market format',
      (path) => readMatrixMarket(path),
    ],
    ['--definite', 'base.definite', 'declare the matrix positive definite'],
  ],
  "The parameters of ACM Algorithm 774, the method's Fortran code (give all thirteen, and --n):": [
    ...Object.entries(TOMS774).map(([name, description]): Flag => [
      `--${name} <number>`,
      `toms774.${name}`,
      description,
      toNumber,
    ]),
    ['--as-published', 'toms774.asPublished', 'leave out the h-terms of upper bounds, as the Fortran does'],
  ],
};

export function addSpecOptions(command: Command): Command {
  command.argument('[spec]', 'a spec file in JSON, or the name of a base or of a problem of CUTEst');
  for (const [heading, flags] of Object.entries(GROUPS)) {
    for (const [text, , description, parse] of flags) {
      const option = new Option(text, description).helpGroup(heading);
      if (option.name() === 'active') option.conflicts(['lower', 'upper']);
      if (option.name() === 'on-bounds') option.conflicts('start');
      command.addOption(parse ? option.argParser(parse) : option);
    }
  }
  return command;
}

/** The fields that the options set, each as its path and its value. */
export function fieldsGiven(options: Record<string, unknown>): [string[], unknown][] {
  return Object.values(GROUPS)
    .flat()
    .flatMap(([text, fields]) => {
      const value = options[new Option(text).attributeName()];
      return [fields].flat().map((field): [string[], unknown] => [field.split('.'), value]);
    })
    .filter(([, value]) => value !== undefined);
}
