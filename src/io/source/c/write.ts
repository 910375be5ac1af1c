// A source file as a C header: the code, and then for each problem its data and the functions that need no more than x.
import type { Write } from '../../files/access.js';
import type { ExportedProblem } from '../exported-problem.js';
import { headingOf } from '../print/heading.js';
import { indented, wrapped } from '../print/infix.js';
import { routinesIn, type Datum, type Routine, type RoutineName } from '../program/program.js';
import { baseNumbersOf, type SourceFile } from '../source-file.js';
import { Arrays, fieldsOf, initial, typeOf } from './data.js';
import { createDigest } from './digest.js';
import { CASE_TYPE, fixedPartsOf, PORTABILITY } from './fixed-parts.js';
import { HELPERS, OWN } from './functions.js';
import { JACOBIAN, LEAST_SQUARES_TYPE, leastSquaresOfCase } from './least-squares.js';
import { functionOf, parametersOf, resultOf } from './routines.js';
import { INDENT } from './statements.js';

/** The stem of a file's name, as a name in C. */
function identifierOf(stem: string): string {
  const name = stem.replace(/[^A-Za-z0-9]+/g, '_').replace(/^_|_$/g, '');
  return /^[A-Za-z]/.test(name) ? name : `problem${name && `_${name}`}`;
}

/** As UTF-8. A question mark could start a trigraph, and the sign for the file's name must not be taken for one. */
function quoted(label: string): string {
  const characters = [...new TextEncoder().encode(label)].map((byte) => {
    const character = String.fromCharCode(byte);
    const isPlain = /[ -~]/.test(character) && !`"\\?${OWN}`.includes(character);
    return isPlain ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${characters.join('')}"`;
}

/** The helpers that some code calls, and those that they call. */
function helpersFor(code: string): string[] {
  const needed: string[] = [];
  for (const [name, text] of Object.entries(HELPERS).reverse())
    if ((code + needed.join()).includes(`${OWN}${name}(`)) needed.unshift(text.trim());
  return needed;
}

/** The routines that the code of f calls through a problem's data. */
const calledIn = ({ bases, objective }: SourceFile): [RoutineName, Routine][] =>
  bases.length > 0 ? routinesIn(objective) : [];

function structOf(file: SourceFile, members: Map<string, Datum>): string {
  const lines = [
    ...calledIn(file).map(
      ([name, routine]) => `${resultOf(routine)} (*base_${name})(${parametersOf(routine)});`,
    ),
    ...[...members].map(([name, datum]) => `${typeOf(datum)}${name};`),
  ];
  return ['typedef struct @data @data;', 'struct @data {', ...indented(lines, INDENT), '};'].join('\n');
}

function codeOf(file: SourceFile): string[] {
  const ofBases = file.bases.flatMap(({ routines }, k) =>
    routinesIn(routines).map(([name, routine]) => functionOf(`base${k + 1}_${name}`, routine)),
  );
  const ofObjective = routinesIn(file.objective).map(([name, routine]) => functionOf(name, routine));
  const code = [
    ...[...ofBases, ...ofObjective].map((lines) => lines.join('\n')),
    ...fixedPartsOf(file),
    ...(file.objective.residuals ? [JACOBIAN] : []),
  ];
  return [...helpersFor(code.join()), ...code];
}

const refusal = (own: string, results: string, count: number): string =>
  `@refuses(&${own}, x, ${results}, ${count})`;

/** What stands before a call that fills so many results. */
const guardOf =
  ({ outside }: ExportedProblem, own: string) =>
  (results: string, count: number): string =>
    outside === 'evaluate' ? '' : `if (!${refusal(own, results, count)}) `;

/** The functions of one case, and the members of `boxgen_case` from the first of them on. */
function caseFunctions(problem: ExportedProblem, own: string): { lines: string[]; members: string[] } {
  const { n, outside, hessian } = problem;
  const isGuarded = outside !== 'evaluate';
  const unlessRefused = guardOf(problem, own);
  const way = hessian.kind === 'band' ? '@band_' : '@';
  const ofHessian = [
    `static void ${own}_pattern(int *rows, int *columns) { ${way}pattern(&${own}, rows, columns); }`,
    `static void ${own}_entries(const double *x, double *values) { ${unlessRefused('values', hessian.entries)}${way}entries(&${own}, x, values); }`,
  ];
  const hasHessian = hessian.kind !== 'too-large';
  const lines = [
    `static double ${own}_gradient(const double *x, double *g) { return ${isGuarded ? `${refusal(own, 'g', n)} ? NAN : ` : ''}@gradient(&${own}, x, g); }`,
    `static void ${own}_product(const double *x, const double *v, double *out) { ${unlessRefused('out', n)}@product(&${own}, x, v, out); }`,
    ...(hasHessian ? ofHessian : []),
    `static int ${own}_check(const double *x) { return @check(&${own}, x); }`,
  ];
  const hessianMembers = hasHessian ? [`${own}_pattern`, `${own}_entries`] : ['0', '0'];
  return {
    lines,
    members: [
      `${own}_gradient`,
      `${own}_product`,
      String(hessian.entries),
      ...hessianMembers,
      `${own}_check`,
    ],
  };
}

const listed = (items: string[]): string => [...wrapped(items, ', ')].join(`\n${INDENT.repeat(2)}`);

/** Writes each problem's data and functions, and returns its entries in the lists of cases and of residuals. */
function writeCases(
  file: SourceFile,
  members: Map<string, Datum>,
  write: (line: string) => void,
): { ofCase: string; ofResiduals: string }[] {
  const arrays = new Arrays(write);
  const baseNumbers = baseNumbersOf(file);
  return file.problems.map((problem, k) => {
    const own = `@case${k}`;
    const base = baseNumbers.get(problem)!;
    const fields = fieldsOf(problem);
    const routines = calledIn(file).map(([name]) =>
      file.bases[base].routines[name] ? `@base${base + 1}_${name}` : '0',
    );
    const data = [...members.keys()].map((name) => arrays.textOf(fields.get(name)));
    const { lower, upper, x0, xbar, lowerMultipliers, upperMultipliers } = problem;
    const vectors = [lower, upper, x0, xbar, lowerMultipliers, upperMultipliers].map((vector) =>
      arrays.textOf(vector),
    );
    const functions = caseFunctions(problem, own);
    const fit = leastSquaresOfCase(problem, own, arrays, guardOf(problem, own));
    write(`static const @data ${own} = {${listed([...routines, ...data])}};`);
    write(`${[...functions.lines, ...fit.lines].join('\n')}\n`);
    const numbers = [problem.value, problem.tolerance].map(initial);
    const ofCase = [String(problem.n), quoted(problem.label), ...vectors, ...numbers, ...functions.members];
    return { ofCase: `{${listed(ofCase)}},`, ofResiduals: `{${listed(fit.members)}},` };
  });
}

/** The guard holds a fingerprint of the code. So the same header may be included again, but no other of its name. */
const guardEnd = (
  guard: string,
  name: string,
  fingerprint: string,
): string => `#define ${guard} ${fingerprint}
#elif ${guard} != ${fingerprint}
#error "Two different headers define ${name}_cases. Let boxgen write one of them under another file name."
#endif
`;

export function writeHeader(file: SourceFile, write: Write, stem: string): void {
  const name = identifierOf(stem);
  const guard = `BOXGEN_CASES_${name}`;
  const digest = createDigest();
  function writeCode(text: string): void {
    digest.add(text);
    write(`${text.replaceAll(OWN, `${name}_`)}\n`);
  }
  const hasResiduals = file.objective.residuals !== undefined;
  const members = new Map(file.problems.flatMap((problem) => [...fieldsOf(problem)]));

  write(
    `/*\n${headingOf(file)
      .map((line) => ` * ${line}\n`)
      .join('')} */\n`,
  );
  writeCode(`#ifndef ${guard}\n`);
  writeCode(['math', 'stdio', 'stdlib', 'string'].map((header) => `#include <${header}.h>\n`).join(''));
  for (const part of [
    PORTABILITY,
    CASE_TYPE,
    ...(hasResiduals ? [LEAST_SQUARES_TYPE] : []),
    structOf(file, members),
    ...codeOf(file),
  ])
    writeCode(`${part}\n`);
  const cases = writeCases(file, members, writeCode);
  writeCode(`enum { @count = ${cases.length} };\n`);
  writeCode('static const boxgen_case @cases[@count] BOXGEN_MAYBE_UNUSED = {');
  for (const { ofCase } of cases) writeCode(INDENT + ofCase);
  writeCode('};\n');
  if (hasResiduals) {
    writeCode('static const boxgen_least_squares @least_squares[@count] BOXGEN_MAYBE_UNUSED = {');
    for (const { ofResiduals } of cases) writeCode(INDENT + ofResiduals);
    writeCode('};\n');
  }
  write(guardEnd(guard, name, `0x${digest.hex().slice(0, 15)}`));
}
