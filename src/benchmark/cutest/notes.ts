// What is known of a problem of the set, beyond what boxgen works out for any problem.
import { uncounted } from '../../core/analysis/uncounted.js';
import { Graph } from '../../core/formula/expression/graph.js';
import { Formula } from '../../core/formula/language/formula.js';
import { exactOf } from '../../core/problem/methods/evaluation.js';
import { checkProblem } from '../../core/problem/methods/is-problem.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { completeSpec } from '../../core/spec/parse.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { CompleteSpec, FormulaBase, FormulaPoint } from '../../core/spec/types.js';
import { briefApart } from '../../core/support/wording.js';
import { canonical } from '../run/identity.js';
import { cutestSpec } from './cutest.js';
import { entryNamed } from './entries.js';
import type { Entry } from './entry.js';
import { LOWEST_SEEN } from './lowest-seen.js';

/** A value counts as lower only if it is so by this share of the larger of 1 and its size. Less may be rounding. */
const DISTINCT = 1e-10;

/** A number, a name, an operator of two characters, or any other character but a blank. */
const TOKEN = /\d+(?:\.\d+)?(?:e[-+]?\d+)?|\w+|\.\.|[<>=!]=|\n|\S/gi;

/** The same for formulas that differ only in empty lines and in the blanks between their words. */
export function withoutBlanks(formula: string): string {
  const lines = formula.split(/[\r\n]/).filter((line) => line.trim() !== '');
  return (lines.join('\n').match(TOKEN) ?? []).join(' ');
}

/** All that decides f and the box. */
function essenceOf({ base, box, transform }: CompleteSpec): string {
  const { formula, data } = base as FormulaBase;
  return canonical({ formula: withoutBlanks(formula), data, box, transform });
}

/** An edited copy may keep its label, so the label alone shows nothing. */
export function entryOf(spec: CompleteSpec): Entry | undefined {
  const { base, n } = spec;
  const entry = isFormulaBase(base) ? entryNamed(base.label) : undefined;
  if (entry?.sizes.around(n)[0] !== n) return undefined;
  const own = cutestSpec(entry.name, n);
  const complete = completeSpec(own, { spec: own.base, n, hasDomain: false });
  return essenceOf(complete) === essenceOf(spec) ? entry : undefined;
}

function valueAt(problem: Problem, point: FormulaPoint): number {
  const { n, spec } = problem;
  const { formula, data } = spec.base as FormulaBase;
  const x =
    typeof point === 'object'
      ? Float64Array.from(point)
      : new Formula(formula, data).point('best', String(point), new Graph(), n).values();
  return uncounted(problem, () => exactOf(problem).value(problem.project(x)));
}

function lowerValueNote(problem: Problem, entry: Entry): string | undefined {
  const { best } = entry.at(problem.n);
  const lowest = best === undefined ? LOWEST_SEEN[entry.name]?.[problem.n] : valueAt(problem, best);
  if (lowest === undefined) return undefined;
  const { value } = problem.solution;
  const rounding = DISTINCT * Math.max(Math.abs(value), 1);
  if (!(lowest < value - rounding)) return undefined;
  const [shown] = briefApart(Math.abs(lowest) < DISTINCT ? 0 : lowest, value, 7);
  return `f falls to ${shown} elsewhere in the box.`;
}

/**
 * Sentences on a problem from `cutestSpec`: a lower value than xbar's if one is known, an optimum that CUTEst records
 * wrongly, and other remarks. Any other problem has none.
 */
export function cutestNotes(problem: Problem): string[] {
  checkProblem(problem);
  const entry = entryOf(problem.spec);
  if (!entry) return [];
  const { misrecorded, remark } = entry;
  const wrongRecord = misrecorded && `CUTEst records ${misrecorded} as the optimum, which is wrong.`;
  return [lowerValueNote(problem, entry), wrongRecord, remark].filter((note) => note !== undefined);
}
