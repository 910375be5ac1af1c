// The profiles of a report, each with all that its figure must say to stand alone.
import { secondOrderSolvers, type Analysis } from '../../../benchmark/analysis/analysis.js';
import { isKnownGlobal } from '../../../benchmark/analysis/accuracy.js';
import {
  costsIn,
  describeWeights,
  hasUsualWeights,
  IDENTIFICATION,
  isCount,
  wordsOf,
  type Cost,
} from '../../../benchmark/analysis/pairs/costs.js';
import {
  dataSet,
  identificationSet,
  performanceSet,
  type Profile,
  type ProfileSet,
} from '../../../benchmark/analysis/profiles.js';
import { ACCURACIES, type Success } from '../../../benchmark/run/types.js';
import { counted, grouped } from '../../../core/support/wording.js';

export interface ProfileFigure extends ProfileSet {
  title: string;
  labels: { x: string; y: string };
  /** Drawn into the figure, so that a download keeps them. */
  notes: string[];
}

export const ENDED: Record<Success, string> = { solved: 'solved', stationary: 'at a stationary point' };

/** Steps of a thousandth are finer than a printed line. */
const MOST_PROFILE_STEPS = 1000;
const UNLIKE_TIMES = 'Not comparable: the solvers did not run alike.';

const HELD: Record<Cost, string> = {
  identifiedFrom: 'active set identified',
  degenerateHeldFrom: 'degenerate bounds held',
};

const fiveDigits = (value: number): number => Number(value.toPrecision(5));

/** Leaves out points that raise the curve by less than a step. */
function thinnedProfile({ solver, points }: Profile): Profile {
  const stepOf = (k: number): number => Math.floor(points[k].share * MOST_PROFILE_STEPS);
  const isKept = (k: number): boolean => k === 0 || k === points.length - 1 || stepOf(k) > stepOf(k - 1);
  const kept = points.filter((_, k) => isKept(k));
  return { solver, points: kept.map(({ x, share }) => ({ x: fiveDigits(x), share: fiveDigits(share) })) };
}

export const thinned = (figure: ProfileFigure): ProfileFigure => ({
  ...figure,
  profiles: figure.profiles.map(thinnedProfile),
});

function notesOnSecondOrder(analysis: Analysis): string[] {
  const users = secondOrderSolvers(analysis);
  return users.length > 0 ? [`The evaluations of ${users.join(', ')} include second derivatives.`] : [];
}

/** What a reader must know to read a figure of this cost. */
export function notesOnCost(analysis: Analysis, cost: Cost): string[] {
  if (cost === 'seconds') return analysis.timingWarning ? [UNLIKE_TIMES] : [];
  if (cost !== 'evaluations') return [];
  return [...(hasUsualWeights(analysis) ? [] : [describeWeights(analysis)]), ...notesOnSecondOrder(analysis)];
}

const notesOnScope = ({ problems }: ProfileSet, { table }: Analysis): string[] =>
  problems < table.problems.length
    ? [`On the ${grouped(problems)} of ${counted(table.problems.length, 'problem')} that have this measure.`]
    : [];

const notesOnCounting = (analysis: Analysis): string[] => [
  ...(hasUsualWeights(analysis) ? [] : ['Here every kind of evaluation weighs 1.']),
  ...notesOnSecondOrder(analysis),
];

export function performanceFigure(
  analysis: Analysis,
  cost: Cost,
  success: Success = analysis.success,
): ProfileFigure {
  const set = performanceSet(analysis.table, { success, cost, weights: analysis.weights });
  const { noun } = wordsOf(cost);
  return {
    ...set,
    title: `${success === 'solved' ? 'Solved' : 'Stationary'}, by ${noun}`,
    labels: { x: `${noun}, as a multiple of the best solver's`, y: `problems ${ENDED[success]}` },
    notes: [...notesOnScope(set, analysis), ...notesOnCost(analysis, cost)],
  };
}

function notesOnReference({ table: { problems } }: Analysis): string[] {
  const others = problems.filter((problem) => !isKnownGlobal(problem)).length;
  if (others === 0) return [];
  const scope = `${grouped(others)} of ${counted(problems.length, 'problem')}`;
  return [`On ${scope}, against the lowest value that any of these solvers found.`];
}

export function dataFigure(analysis: Analysis, tau: number): ProfileFigure {
  const set = dataSet(analysis.table, tau, analysis.success);
  const ending = analysis.success === 'solved' ? 'solved and ' : '';
  return {
    ...set,
    title: `Data profile, τ = ${set.measure}`,
    labels: { x: 'evaluations / (n + 1)', y: `problems ${ending}within τ = ${set.measure}` },
    notes: [...notesOnReference(analysis), ...notesOnCounting(analysis)],
  };
}

export function identificationFigure(analysis: Analysis, cost: Cost): ProfileFigure {
  const { table, success, weights } = analysis;
  const set = identificationSet(table, { success, cost, weights });
  return {
    ...set,
    title: HELD[cost][0].toUpperCase() + HELD[cost].slice(1),
    labels: { x: 'evaluations', y: `problems: ${HELD[cost]}` },
    notes: [...notesOnScope(set, analysis), ...notesOnCounting(analysis)],
  };
}

/** Without a problem, curves at zero would say that nothing was solved. */
export const isDrawable = ({ problems, profiles }: ProfileSet): boolean =>
  problems > 0 && profiles.length > 0;

export type ProfileSection = 'performance' | 'identification' | 'data';

/** The profiles that a report shows unasked. Of what solvers report of themselves, only what several can be compared by. */
export function usualFigures(analysis: Analysis): Record<ProfileSection, ProfileFigure[]> {
  const measured = costsIn(analysis.runs);
  const always = [...new Set([analysis.cost, 'evaluations', 'seconds'])];
  const reported = measured
    .filter((cost) => (cost === 'multiplierError' || isCount(cost)) && !always.includes(cost))
    .map((cost) => performanceFigure(analysis, cost))
    .filter(({ profiles }) => profiles.length > 1);
  const identification = IDENTIFICATION.filter((cost) => measured.includes(cost));
  return {
    performance: [...always.map((cost) => performanceFigure(analysis, cost)), ...reported].filter(isDrawable),
    identification: identification.map((cost) => identificationFigure(analysis, cost)).filter(isDrawable),
    data: ACCURACIES.map((tau) => dataFigure(analysis, tau)).filter(isDrawable),
  };
}
