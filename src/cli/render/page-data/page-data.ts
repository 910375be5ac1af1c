// What the page's script reads.
import type { Analysis } from '../../../benchmark/analysis/analysis.js';
import { costFigure, successFigure, type FactorFigure } from './factor-figures.js';
import { pack, packRuns, type PackedRuns } from './packed-runs.js';
import { isDrawable, performanceFigure, thinned, usualFigures } from './profile-figures.js';

export interface PageData extends PackedRuns {
  /** The best first. A solver's place decides its look. */
  solvers: string[];
  /** Packed lists of `ProfileFigure`, by the id of the element that they are drawn in. */
  profiles: string;
  factors: FactorFigure[];
}

/** Whether the two meanings of success differ on any run. */
export const hasOtherPoints = ({ solvers }: Analysis): boolean =>
  solvers.some(({ solved, stationary }) => stationary > solved);

function profilesOf(analysis: Analysis): object {
  const other = analysis.success === 'solved' ? 'stationary' : 'solved';
  const others = hasOtherPoints(analysis) ? [performanceFigure(analysis, analysis.cost, other)] : [];
  const sections = Object.entries({
    ...usualFigures(analysis),
    'other-performance': others.filter(isDrawable),
  });
  const drawn = sections.filter(([, figures]) => figures.length > 0);
  return Object.fromEntries(drawn.map(([id, figures]) => [id, figures.map(thinned)]));
}

export function pageDataOf(analysis: Analysis): PageData {
  const { runs, table, factors, fields } = analysis;
  const figures = factors.flatMap((breakdown) => [
    successFigure(analysis, breakdown),
    costFigure(analysis, breakdown),
  ]);
  return {
    solvers: table.solvers,
    profiles: pack(profilesOf(analysis)),
    factors: figures.filter(({ dots }) => dots.length > 0),
    ...packRuns(runs, analysis, fields),
  };
}
