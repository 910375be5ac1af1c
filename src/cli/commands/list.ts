import type { Command } from 'commander';
import { listBases, type BaseFilter } from '../../core/bases/catalogue/catalogue.js';
import { MINIMISERS, SOURCES, STRUCTURES, type BaseInfo } from '../../core/bases/catalogue/entry.js';
import { describeSizes } from '../../core/bases/catalogue/sizes.js';
import { examples, JSON_OPTION, toCount } from '../options/values.js';
import { formatTable } from '../render/tables/text.js';
import { print } from '../terminal/output.js';

const FLAGS = {
  convex: 'that are convex',
  quadratic: 'that are quadratic',
  isolated: 'with an isolated minimiser',
  'singular-hessian': 'with a singular Hessian at the minimiser',
  scalable: 'that can have millions of variables',
};

const toWords = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.toLowerCase().split(','),
];

const describeFormula = ({ name, formula }: BaseInfo): string =>
  `# ${name}\n${formula ?? '# The language cannot state this one.'}`;

export function addList(program: Command): void {
  const command = program
    .command('list')
    .description('list the bases: the test functions that problems are built on')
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
        'boxgen list --source mgh,minpack2 --no-singular-hessian --json',
      ),
    )
    .action(({ json, formulas, ...filter }: BaseFilter & { json?: boolean; formulas?: boolean }) => {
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
    });
}
