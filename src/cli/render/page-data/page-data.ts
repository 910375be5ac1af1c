// What the page's script reads.
import {
  dataSets,
  performanceSets,
  withShortSpecs,
  type Analysis,
  type ProfileSet,
} from '../../../benchmark/analysis/analysis.js';
import { commonProblems, type Profile } from '../../../benchmark/analysis/pairs/profiles.js';
import type { Success } from '../../../benchmark/run/types.js';
import { pack, packRuns, type PackedRuns } from './packed-runs.js';

/** A profile set, with what a run had to end as to count in it. */
export interface ProfileFigure extends ProfileSet {
  success?: Success;
  /** Drawn into the figure, so that a download keeps it. */
  warning?: string;
}

export interface PageData extends PackedRuns, Pick<Analysis, 'factors' | 'success'> {
  solvers: string[];
  /** Packed lists of `ProfileFigure`, by the id of the element that they are drawn in. */
  profiles: string;
}

/** Steps of a thousandth are finer than a printed line. */
const MOST_PROFILE_STEPS = 1000;

const UNLIKE_TIMES = 'Not comparable: the solvers did not run alike.';

const fiveDigits = (value: number): number => Number(value.toPrecision(5));

/** Leaves out points that raise the curve by less than a step. */
function thinnedProfile({ solver, points }: Profile): Profile {
  const stepOf = (k: number): number => Math.floor(points[k].share * MOST_PROFILE_STEPS);
  const isKept = (k: number): boolean => k === 0 || k === points.length - 1 || stepOf(k) > stepOf(k - 1);
  const kept = points.filter((_, k) => isKept(k));
  return { solver, points: kept.map(({ x, share }) => ({ x: fiveDigits(x), share: fiveDigits(share) })) };
}

const figuresOf = (sets: ProfileSet[], success?: Success): ProfileFigure[] =>
  sets.map((set) => ({ ...set, success, profiles: set.profiles.map(thinnedProfile) }));

type Section = 'performance' | 'other-performance' | 'data';

/** @param dataSuccess what a run must end as to count in the data profiles, if anything */
export function profileFiguresOf(
  { success, runs, timingWarning }: Analysis,
  dataSuccess?: Success,
): Partial<Record<Section, ProfileFigure[]>> {
  const profiled = withShortSpecs(runs);
  // Without a shared problem, curves at zero would say that nothing was solved.
  if (commonProblems(profiled).length === 0) return {};
  const performanceFigures = (meaning: Success): ProfileFigure[] =>
    figuresOf(performanceSets(profiled, meaning), meaning).map((figure) =>
      timingWarning && figure.measure === 'seconds' ? { ...figure, warning: UNLIKE_TIMES } : figure,
    );
  return {
    performance: performanceFigures(success),
    'other-performance': performanceFigures(success === 'solved' ? 'stationary' : 'solved'),
    data: figuresOf(dataSets(profiled, dataSuccess), dataSuccess),
  };
}

export function pageDataOf(analysis: Analysis, dataSuccess?: Success): PageData {
  const { success, runs, solvers, factors, fields } = analysis;
  return {
    success,
    solvers: solvers.map(({ solver }) => solver),
    factors,
    profiles: pack(profileFiguresOf(analysis, dataSuccess)),
    ...packRuns(runs, success, fields),
  };
}
