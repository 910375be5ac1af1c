import type { Command } from 'commander';
import { cutestSpec, listCutest, nearestCutestSize } from '../../benchmark/cutest/cutest.js';
import { findCutestEntry } from '../../benchmark/cutest/entries.js';
import { cutestNameOf } from '../../benchmark/cutest/named.js';
import { listBases, type BaseFilter } from '../../core/bases/catalogue/catalogue.js';
import { MINIMISERS, SOURCES, STRUCTURES, type BaseInfo } from '../../core/bases/catalogue/entry.js';
import { describeSizes } from '../../core/bases/catalogue/sizes.js';
import { BoxgenError } from '../../core/support/errors.js';
import { examples, JSON_OPTION, toCount } from '../options/values.js';
import { formatTable } from '../render/tables/text.js';
import { note, print } from '../terminal/output.js';

const FLAGS = {
  convex: 'that are convex',
  quadratic: 'that are quadratic',
  'least-squares': 'that are sums of squares',
  isolated: 'with an isolated minimiser',
  'singular-hessian': 'with a singular Hessian at the minimiser',
  scalable: 'that can have millions of variables',
};

const toWords = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.toLowerCase().split(','),
];

const describeFormula = ({ name, formula }: Pick<BaseInfo, 'name' | 'formula'>): string =>
  `# ${name}\n${formula ?? '# The language cannot state this one.'}`;

type Options = Omit<BaseFilter, 'name'> & { name?: string[]; json?: boolean; formulas?: boolean };

function printBases({ json, formulas, ...filter }: Options): void {
  const bases = listBases(filter);
  print(json, bases, () =>
    formulas
      ? bases.map(describeFormula).join('\n\n')
      : formatTable({
          head: [
            'name',
            'source',
            'n',
            'structure',
            'minimiser',
            'convex',
            'quadratic',
            'isolated',
            'singular',
          ],
          rows: bases.map((base) => [
            base.name,
            base.source,
            describeSizes(base.sizes),
            base.structure,
            base.minimiser,
            base.convex,
            base.quadratic,
            base.isolated,
            base.singularHessian,
          ]),
        }),
  );
  const mayWantCutest = Object.keys(filter).length === 0 || filter.source?.includes('cutest');
  if (process.stdout.isTTY && !json && !formulas && mayWantCutest)
    note(`"boxgen list --cutest" shows CUTEst's ${listCutest().length} bounded problems, such as TORSION1.`);
}

function printCutest({ json, formulas, name, n, ...others }: Options): void {
  if (Object.keys(others).length > 0)
    throw new BoxgenError('invalid-argument', "CUTEst's problems can be chosen only by --name and --n.");
  const names = name?.map((given) => findCutestEntry(given).name);
  const problems = listCutest()
    .filter((problem) => names?.includes(problem.name) ?? true)
    .filter((problem) => n === undefined || nearestCutestSize(problem.name, n) === n)
    .map((problem) => ({ ...problem, formula: cutestSpec(problem.name, n).base.formula }));
  print(json, problems, () =>
    formulas
      ? problems.map(describeFormula).join('\n\n')
      : formatTable({
          head: ['name', 'n', 'small n', 'valid n', 'source'],
          rows: problems.map((problem) => [
            problem.name,
            problem.n,
            problem.smallN,
            problem.sizes.inWords,
            problem.source,
          ]),
        }),
  );
}

export function addList(program: Command): void {
  const command = program
    .command('list')
    .description('list the bases: the test functions that problems are built on')
    .option('--cutest', "list CUTEst's bounded problems instead, which have boxes of their own")
    .option('--name <names>', 'only these, separated by commas', toWords)
    .option('--source <sources>', `only from these collections: ${SOURCES.join(', ')}`, toWords)
    .option(
      '--structure <structures>',
      `only with these patterns of the Hessian: ${STRUCTURES.join(', ')}`,
      toWords,
    )
    .option(
      '--minimiser <kinds>',
      `only with these kinds of known minimiser: ${MINIMISERS.join(', ')}`,
      toWords,
    )
    .option('--n <n>', 'only bases that allow this size', toCount);
  for (const [flag, description] of Object.entries(FLAGS))
    command.option(`--${flag}`, `only bases ${description}`).option(`--no-${flag}`, 'only the others');

  command
    .option('--formulas', 'print their formulas in place of the table')
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'boxgen list --convex --scalable',
        'boxgen list --cutest --n 10000',
        'boxgen list --source mgh,minpack2 --no-singular-hessian --json',
      ),
    )
    .action(({ cutest, ...options }: Options & { cutest?: boolean }) =>
      cutest || options.name?.some(cutestNameOf) ? printCutest(options) : printBases(options),
    );
}
