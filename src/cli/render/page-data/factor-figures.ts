// The figures of success and cost at each level of a factor.
import type { Analysis } from '../../../benchmark/analysis/analysis.js';
import type { Breakdown, LevelTally } from '../../../benchmark/analysis/breakdown.js';
import { wordsOf } from '../../../benchmark/analysis/pairs/costs.js';
import { brief, counted } from '../../../core/support/wording.js';
import { ENDED, notesOnCost } from './profile-figures.js';

export interface FactorFigure {
  measure: 'success' | 'cost';
  title: string;
  factor: string;
  label: string;
  levels: string[];
  /** The legend's entry for each of the report's solvers. */
  names: string[];
  /** `solver` is a place in `names`. */
  dots: { solver: number; level: string; value: number; title: string }[];
  notes: string[];
}

function frameOf(
  { table }: Analysis,
  { factor, rows }: Breakdown,
): Pick<FactorFigure, 'factor' | 'levels' | 'names'> {
  return { factor, levels: [...new Set(rows.map(({ level }) => String(level)))], names: table.solvers };
}

function dotOf(
  { table }: Analysis,
  { solver, level }: LevelTally,
  value: number,
  detail: string,
): FactorFigure['dots'][0] {
  return {
    solver: table.solvers.indexOf(solver),
    level: String(level),
    value,
    title: `${solver}, ${level}: ${detail}`,
  };
}

export const successFigure = (analysis: Analysis, breakdown: Breakdown): FactorFigure => ({
  ...frameOf(analysis, breakdown),
  measure: 'success',
  title: `Success by ${breakdown.factor}`,
  label: `runs ${ENDED[analysis.success]}`,
  dots: breakdown.rows.map((row) =>
    dotOf(analysis, row, row.successes / row.runs, `${row.successes} of ${row.runs}`),
  ),
  notes: [],
});

/** Which problems a breakdown's medians are over. */
export function describeMedians({ factor, rows }: Breakdown): string {
  if (factor === 'base') return "Medians are over each solver's successes on the base.";
  if (rows.some(({ compared }) => compared > 0))
    return `Medians are over the problems on which the solver succeeds at every level of ${factor}.`;
  return `There are no medians: no solver succeeds on a problem at every level of ${factor}, with all else equal.`;
}

export function costFigure(analysis: Analysis, breakdown: Breakdown): FactorFigure {
  const { factor, rows } = breakdown;
  const { noun } = wordsOf(analysis.cost);
  const isDrawn = ({ medianCost }: LevelTally): boolean => medianCost! > 0 && medianCost! < Infinity;
  const withCount = (solver: string): string => {
    const counts = rows.filter((row) => row.solver === solver).map(({ compared }) => compared);
    return `${solver} (${counted(Math.max(...counts), 'problem')})`;
  };
  const isOffAxis = rows.some((row) => row.medianCost !== null && !isDrawn(row));
  return {
    ...frameOf(analysis, breakdown),
    ...(factor !== 'base' && { names: analysis.table.solvers.map(withCount) }),
    measure: 'cost',
    title: `Cost by ${factor}`,
    label: `median ${noun}`,
    dots: rows
      .filter(isDrawn)
      .map((row) =>
        dotOf(
          analysis,
          row,
          row.medianCost!,
          `${brief(row.medianCost!, 5)}, of ${counted(row.compared, 'problem')}`,
        ),
      ),
    notes: [
      describeMedians(breakdown),
      ...(isOffAxis ? ['A median of 0, or of never, has no mark.'] : []),
      ...notesOnCost(analysis, analysis.cost),
    ],
  };
}
