// What a hunt holds against a solver. It is far less than `verify` does, since a false accusation is worse than a miss.
import { WideStandard, type Tolerances } from '../../core/judge/index.js';
import { generate } from '../../core/problem/generate.js';
import { askedOf, standardOf } from '../../core/problem/insides.js';
import { refusesOutside } from '../../core/problem/methods/evaluation.js';
import type { Spec } from '../../core/spec/types.js';
import { grouped } from '../../core/support/wording.js';
import type { Ending } from '../run/run.js';
import type { Run } from '../run/types.js';
import { projectedNewtonCg } from '../solvers/newton-cg.js';
import { spg } from '../solvers/spg.js';
import { gaveUpUnderWay, hasRunOut, isStuck, neverStops } from './progress.js';

export type FailureKind = 'wrong-answer' | 'unfinished' | 'error' | 'crash' | 'hang' | 'call-outside';

export interface Fault {
  kind: FailureKind;
  /** Equal for two runs that fail in the same way. */
  way: string;
  explanation: string;
}

/** What each reference solver may use. A problem that needs more is hard, and failing on it shows no bug. */
const REFERENCE_EVALUATIONS = 500;
const LETTERS_COMPARED = 40;

const fault = (kind: FailureKind, explanation: string, detail: string = ''): Fault => ({
  kind,
  way: `${kind} ${detail}`,
  explanation,
});

const lastLine = (message: string | null): string => (message ?? '').trim().split('\n').at(-1)!.trim();

/** Two errors are the same if their messages are, but for the numbers. */
const gist = (message: string): string =>
  message.replace(/\d[\d.e+-]*|NaN|Infinity|[^\p{L}]/gu, '').slice(0, LETTERS_COMPARED);

function describeStall({ measures, spec, verdict }: Run): string {
  const { evaluations, callsOutsideBox } = measures!;
  const sentences = [`After ${grouped(evaluations.total)} evaluations, f had long stopped falling.`];
  if (callsOutsideBox > 0) {
    const where = refusesOutside(spec) ? 'outside the box, where f is NaN' : 'outside the box';
    sentences.push(`It made ${grouped(callsOutsideBox)} of them ${where}.`);
  }
  if (!verdict) sentences.push('It returned no point.');
  return sentences.join(' ');
}

function faultOfRunningOut(run: Run, wide: WideStandard): Fault | undefined {
  // A history has only excesses, and a point that is near may have a large one.
  const nearby = run.verdict ? 0 : wide.excessNearby();
  if (isStuck(run, wide.limits.goodExcess + nearby))
    return fault('unfinished', `${describeStall(run)} ${run.explanation ?? ''}`.trim(), 'stuck');
  if (neverStops(run))
    return fault('unfinished', `It came close to f*, but did not stop. ${describeStall(run)}`, 'endless');
  return undefined;
}

function faultOfAnswer({ run, point }: Ending): Fault | undefined {
  const wide = new WideStandard(standardOf(generate(run.spec), run.tolerances));
  const isOutside = point !== undefined && wide.isOutside(point);
  if (point && !isOutside && !wide.isWrong(point)) return undefined;
  if (hasRunOut(run)) return faultOfRunningOut(run, wide);
  if (gaveUpUnderWay(run)) return undefined;

  const { explanation = '' } = run;
  const quoted = run.message ? ` ("${lastLine(run.message)}")` : '';
  if (run.claimedSuccess === false) return fault('unfinished', `It gave up${quoted}. ${explanation}`);
  const claim = run.claimedSuccess ? `It claimed success${quoted}. ` : '';
  return fault('wrong-answer', claim + explanation, isOutside ? 'outside' : '');
}

function faultOfOutcome(ending: Ending): Fault | undefined {
  const { outcome, message, budget } = ending.run;
  const said = lastLine(message);
  switch (outcome) {
    case 'solved':
      return undefined;
    case 'error':
      if (hasRunOut(ending.run)) return faultOfAnswer(ending);
      return fault('error', `It failed with an error: ${said}`, gist(said));
    case 'crashed':
      return fault('crash', said, gist(said));
    case 'invalid-result':
      return fault('wrong-answer', said, 'invalid');
    case 'time-limit':
      // One that was still evaluating may only be slow, or on a busy machine.
      if (!ending.isSilent) return undefined;
      return fault('hang', `It stopped evaluating, and had not returned after ${budget.seconds} s.`);
    default:
      return faultOfAnswer(ending);
  }
}

export function faultOf(ending: Ending, staysInside: boolean): Fault | undefined {
  const calls = staysInside ? (ending.run.measures?.callsOutsideBox ?? 0) : 0;
  if (calls === 0) return faultOfOutcome(ending);
  return fault('call-outside', `It made ${calls} ${calls === 1 ? 'call' : 'calls'} outside the box.`);
}

/**
 * Whether both reference solvers solve the problem quickly. `spg` has only gradients and no scaling, so a problem
 * that takes Newton's method is not held against anybody.
 */
export function isFair(spec: Spec, tolerances: Tolerances, evaluations: number): boolean {
  const problem = generate(spec);
  const { tolerance } = askedOf(problem, tolerances);
  const options = { tolerance, maxEvaluations: Math.min(REFERENCE_EVALUATIONS, Math.ceil(evaluations / 10)) };
  return [spg, projectedNewtonCg].every(
    (solver) => problem.verify(solver(problem, options).x, tolerances).status === 'solved',
  );
}
