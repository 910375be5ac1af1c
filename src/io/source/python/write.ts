// A source file in Python: a class for f, a subclass for each base, and the list of problems.
import type { Write } from '../../files/access.js';
import { formatNumber } from '../../text/format-number.js';
import type { CheckLimits } from '../check.js';
import type { ExportedProblem } from '../exported-problem.js';
import { headingOf } from '../print/heading.js';
import { indented, mapped, wrapped } from '../print/infix.js';
import { routinesIn, type Datum, type Routine, type RoutineName } from '../program/program.js';
import { baseNumbersOf, type SourceFile } from '../source-file.js';
import { denseMethods } from './dense.js';
import { HELPERS } from './functions.js';
import { float } from './loops.js';
import {
  checkOf,
  CONSTRUCTOR,
  decoratorsOf,
  guardsBox,
  guardsOf,
  hessianMethods,
  isTiny,
  SHORTHANDS,
  VECTOR,
} from './methods.js';
import { baseMethod, INDENT, objectiveMethod } from './routines.js';

/** Python compiles a longer list slowly, and in much memory. So that is written as text. */
const LONGEST_LIST = 100;

const METHODS: Record<RoutineName, string> = {
  gradient: 'value_and_gradient',
  product: 'hessian_vector',
  pattern: 'hessian_pattern',
  entries: 'hessian_values',
};

/** A tiny file is meant to be pasted, and does without blank lines. */
function classOf(file: SourceFile, head: string, methods: string[][]): string[] {
  const lines = methods.filter((method) => method.length > 0).flatMap((method) => ['', ...method]);
  return [head, ...indented(isTiny(file) ? lines.filter(Boolean) : lines.slice(1), INDENT)];
}

function derivativeMethods(file: SourceFile): string[][] {
  const dense = denseMethods(file);
  if (dense) return [dense];
  const decorators = decoratorsOf(file);
  function methodOf(name: RoutineName, routine: Routine): string[] {
    if (name === 'pattern') return objectiveMethod(METHODS[name], routine);
    return [...decorators, ...objectiveMethod(`${guardsBox(file) ? 'exact_' : ''}${METHODS[name]}`, routine)];
  }
  const routines = routinesIn(file.objective).map(([name, routine]) => methodOf(name, routine));
  return [...routines, guardsOf(file), hessianMethods(file)];
}

function problemClass(file: SourceFile): string[] {
  const decorators = decoratorsOf(file);
  const methods = [
    ...derivativeMethods(file),
    [...decorators, ...checkOf(file).lines],
    SHORTHANDS,
    VECTOR,
    CONSTRUCTOR,
  ];
  return classOf(file, 'class Problem:', methods);
}

function baseClasses(file: SourceFile): string[][] {
  return file.bases.map(({ routines }, k) => {
    const methods = routinesIn(routines).map(([name, routine]) => baseMethod(name, routine));
    return classOf(file, `class Base${k + 1}(Problem):`, methods);
  });
}

const isUniform = (values: Float64Array | Int32Array): boolean =>
  values.every((value) => Object.is(value, values[0]));

function arrayText(values: Float64Array | Int32Array): string {
  const isWhole = values instanceof Int32Array;
  const format = isWhole ? String : float;
  if (values.length === 0) return `np.zeros(0${isWhole ? ', int' : ''})`;
  if (values.length > 3 && isUniform(values)) return `np.full(${values.length}, ${format(values[0])})`;
  const lines = (items: Iterable<string>, separator: string): string =>
    [...wrapped(items, separator, 100)].join(`\n${INDENT.repeat(3)}`);
  if (values.length <= LONGEST_LIST) return `np.array([${lines(mapped(values, format), ', ')}])`;
  return `numbers("""${lines(mapped(values, formatNumber), ' ')}"""${isWhole ? ', int' : ''})`;
}

function datumText(datum: Datum): string {
  if (!('kind' in datum)) return arrayText(datum);
  return datum.isWhole ? String(datum.value) : float(datum.value);
}

function limitText(limit: Float64Array | number): string {
  if (typeof limit === 'number') return float(limit);
  return isUniform(limit) ? float(limit[0]) : arrayText(limit);
}

/** JSON's escapes are Python's too, but for those of a character beyond 16 bits. */
const quoted = (text: string): string =>
  JSON.stringify(text).replace(
    /[^ -~]/gu,
    (character) => `\\U${character.codePointAt(0)!.toString(16).padStart(8, '0')}`,
  );

function argumentsOf(file: SourceFile): (problem: ExportedProblem) => string[] {
  const limitNames: (keyof CheckLimits)[] = checkOf(file).names;
  const hasOutside = guardsBox(file);
  const hasBand = file.problems.some(({ hessian }) => hessian.kind === 'band');
  return (problem) => {
    const { hessian, xbar, value, lowerMultipliers, upperMultipliers } = problem;
    const solution = [
      arrayText(xbar),
      float(value),
      arrayText(lowerMultipliers),
      arrayText(upperMultipliers),
    ];
    return [
      `label=${quoted(problem.label)}`,
      `n=${problem.n}`,
      ...(['lower', 'upper', 'x0'] as const).map((name) => `${name}=${arrayText(problem[name])}`),
      `solution=Solution(${solution.join(', ')})`,
      `tolerance=${float(problem.tolerance)}`,
      ...[...problem.fields].map(([name, datum]) => `${name}=${datumText(datum)}`),
      ...(hasOutside ? [`outside="${problem.outside}"`] : []),
      `entries=${hessian.entries}`,
      ...(hasBand ? [`band=${hessian.kind === 'band' ? hessian.band : -1}`] : []),
      ...limitNames.map((name) => `${name}=${limitText(problem.limits[name])}`),
    ];
  };
}

function hasLongList({ n, fields }: ExportedProblem): boolean {
  return (
    n > LONGEST_LIST || [...fields.values()].some((datum) => 'length' in datum && datum.length > LONGEST_LIST)
  );
}

/** The helpers that some code calls, and those that they call. */
function helpersFor(code: string): string[][] {
  const needed: string[] = [];
  for (const [name, text] of Object.entries(HELPERS).reverse())
    if (new RegExp(`(?<![\\w.])${name}\\(`).test(code + needed.join())) needed.unshift(text);
  return needed.map((text) => text.split('\n').slice(1));
}

const AS_WIDE_AS_CHECK = 160;

export function writePython(file: SourceFile, write: Write): void {
  const classes = [problemClass(file), ...baseClasses(file)];
  const helpers = helpersFor(
    `${classes.flat().join('\n')} ${file.problems.some(hasLongList) ? 'numbers(' : ''}`,
  );
  const opening = [
    ...headingOf(file).map((line) => `# ${line}`),
    `import collections, ${helpers.join().includes('math.') ? 'math, ' : ''}numpy as np`,
    'Solution = collections.namedtuple("Solution", "x value lower_multipliers upper_multipliers")',
  ];
  const spacing = isTiny(file) ? '\n' : '\n\n\n';
  for (const lines of [opening, ...helpers, ...classes]) write(lines.join('\n') + spacing);

  const baseNumbers = baseNumbersOf(file);
  const classOfProblem = (problem: ExportedProblem): string =>
    baseNumbers.has(problem) ? `Base${baseNumbers.get(problem)! + 1}` : 'Problem';
  const argumentsFor = argumentsOf(file);
  const isSuite = file.problems.length > 1;
  write(isSuite ? 'PROBLEMS = [\n' : 'PROBLEMS = [');
  for (const problem of file.problems) {
    const [first, ...rest] = argumentsFor(problem);
    const lines = wrapped(
      [`${classOfProblem(problem)}(${first}`, ...rest],
      ', ',
      isTiny(file) ? AS_WIDE_AS_CHECK : undefined,
    );
    const text = [...lines].join(`\n${INDENT.repeat(isSuite ? 2 : 1)}`);
    write(isSuite ? `${INDENT}${text}),\n` : `${text})`);
  }
  write(']\n');
}
