// AMPL's .nl format, as text: Gay, "Writing .nl Files", 2005. Variables keep boxgen's order.
import { FREE, kindAt, type Constraints } from '../../../core/constraints/types.js';
import { Graph } from '../../../core/formula/expression/graph.js';
import { insidesOf } from '../../../core/problem/insides.js';
import { scaleAt } from '../../../core/problem/layout/transform.js';
import type { Problem } from '../../../core/problem/methods/types.js';
import { rowOfSquare } from '../../../core/problem/objective/residuals.js';
import { factorOf, holdsFunctions, warpOf } from '../../../core/spec/parse.js';
import { BoxgenError } from '../../../core/support/errors.js';
import type { Write } from '../../files/access.js';
import { bareEvaluator, formulaOfBase } from '../../model/base-formula.js';
import { placementOf } from '../../model/placement.js';
import { formatNumber } from '../../text/format-number.js';
import { ExpressionWriter, number, OP, sumOf, type Sink } from './expression.js';
import { inTermsOfNl, lackingFunctionIn } from './lacking.js';

const refusal = (reason: string): BoxgenError =>
  new BoxgenError('unsupported', `A .nl file holds the objective as a formula, and ${reason}.`);

const difference = (a: string, b: number): string => (b === 0 ? a : OP.sub + a + number(b));
const multiple = (factor: number, a: string): string => (factor === 1 ? a : OP.mul + number(factor) + a);
const power = (a: string, exponent: number): string => OP.pow + a + number(exponent);

/** The real power. Of the ways to write it, only this is right at 0 and below, where Ipopt steps. */
function sevenThirds(d: string): string {
  return OP.select + OP.atMost + number(0) + d + power(d, 7 / 3) + OP.neg + power(OP.neg + d, 7 / 3);
}

function hTerm({ side, beta, h }: Constraints, xbar: Float64Array, i: number): string {
  const kind = kindAt(h!, i);
  const d = difference(`v${i}\n`, xbar[i]);
  if (kind === 'square') {
    const { slope, offset } = rowOfSquare(side[i] * beta(i), h!.alpha(i));
    return power(difference(multiple(slope, d), -offset), 2);
  }
  const linear = multiple(side[i] * beta(i), d);
  if (kind === 'linear') return linear;
  return OP.add + linear + multiple(side[i] * h!.alpha(i), kind === 'cubic' ? power(d, 3) : sevenThirds(d));
}

/** y - w (2d - sin 2d) / 4, where d is y less its value at xbar. */
function warped(y: string, twiceD: string, warp: number): string {
  return OP.sub + y + multiple(warp / 4, OP.sub + twiceD + OP.sin + twiceD);
}

/** Calling every variable nonlinear keeps their order. The 1 on the sixth line asks for a status in the .sol file. */
function header(n: number, definedCount: number): string {
  const lines = [
    'g3 1 1 0',
    `${n} 0 1 0 0`,
    '0 1',
    '0 0',
    `0 ${n} 0`,
    '0 0 0 1',
    '0 0 0 0 0',
    `0 ${n}`,
    '0 0',
  ];
  return `${lines.join('\n')}\n0 0 ${definedCount} 0 0\n`;
}

function boundsLine(lower: number, upper: number): string {
  if (lower === upper) return `4 ${formatNumber(lower)}\n`;
  if (lower === -Infinity) return upper === Infinity ? '3\n' : `1 ${formatNumber(upper)}\n`;
  return upper === Infinity
    ? `2 ${formatNumber(lower)}\n`
    : `0 ${formatNumber(lower)} ${formatNumber(upper)}\n`;
}

function writeVectors({ n, x0, lower, upper }: Problem, write: Write): void {
  write(`x${n}\n`);
  for (let i = 0; i < n; i++) write(`${i} ${formatNumber(x0[i])}\n`);
  write('b\n');
  for (let i = 0; i < n; i++) write(boundsLine(lower[i], upper[i]));
  write(`k${n - 1}\n${'0\n'.repeat(n - 1)}`);
  // A variable that is not listed here gets a gradient of 0, whatever the objective says.
  write(`G0 ${n}\n`);
  for (let i = 0; i < n; i++) write(`${i} 0\n`);
}

export function writeNl(problem: Problem, write: Write): void {
  const { n, spec, solution } = problem;
  if (holdsFunctions(spec))
    throw refusal('this problem runs your own JavaScript. State the base as a formula, with a built-in h');
  const formula = formulaOfBase(spec, () => bareEvaluator(spec));
  if (!formula)
    throw refusal(
      `${spec.base as string} has none: it needs more than boxgen's language of formulas can state`,
    );

  const graph = new Graph();
  const root = inTermsOfNl(graph, formula.objective(graph, n));
  const lacking = lackingFunctionIn(root);
  if (lacking) throw refusal(`the format has no ${lacking}, nor anything to write it with`);
  const xbar = solution.x;
  const { transform, ybar, tilt } = placementOf(spec, xbar);
  const scaleOf = (i: number): number => (transform ? scaleAt(transform, i) : 1);
  const moved = (i: number): string => multiple(scaleOf(i), difference(`v${i}\n`, transform?.shift[i] ?? 0));

  // A base may use a variable many times, so the warped ones are defined once, as variables n to 2n - 1.
  const warp = warpOf(spec);
  const warpedCount = warp > 0 ? n : 0;
  const variable = (i: number): string => (warp > 0 ? `v${n + i}\n` : moved(i));
  function writeBase(definitions: Sink, expression: Sink): number {
    for (let i = 0; i < warpedCount; i++) {
      const twiceD = multiple(2 * scaleOf(i), difference(`v${i}\n`, xbar[i]));
      definitions(`V${n + i} 0 0\n${warped(moved(i), twiceD, warp)}`);
    }
    const writer = new ExpressionWriter(root, n, variable, definitions, n + warpedCount);
    writer.writeTo(expression);
    return warpedCount + writer.defined.size;
  }

  // The header counts the defined variables, and they come before the objective. Three walks spare holding either.
  const nowhere: Sink = () => undefined;
  const definedCount = writeBase(nowhere, nowhere);
  write(header(n, definedCount));
  if (definedCount > 0) writeBase(write, nowhere);

  const constraints = spec.box ? undefined : insidesOf(problem).known;
  const hCount = constraints ? n - problem.partition.free.length : 0;
  write(`O0 0\n${sumOf(1 + (tilt ? n : 0) + hCount)}`);
  // The h-terms have the factor in their coefficients already.
  const factor = factorOf(spec);
  if (factor !== 1) write(OP.mul + number(factor));
  writeBase(nowhere, write);
  tilt?.forEach((slope, i) => write(multiple(-factor * slope, difference(variable(i), ybar[i]))));
  constraints?.side.forEach((side, i) => {
    if (side !== FREE) write(hTerm(constraints, xbar, i));
  });
  writeVectors(problem, write);
}
