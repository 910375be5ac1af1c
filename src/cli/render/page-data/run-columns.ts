// The columns of the page's table of runs.
import { exactLevelOf, FACTORS, type Factor } from '../../../benchmark/analysis/factors/factors.js';
import {
  costOf,
  costsIn,
  shortNameOf,
  wordsOf,
  type Cost,
  type Terms,
} from '../../../benchmark/analysis/pairs/costs.js';
import type { Run } from '../../../benchmark/run/types.js';
import { brief } from '../../../core/support/wording.js';
import type { Cell } from '../tables/tables.js';

export interface ColumnHead {
  /** What a filter such as n=400 calls it. */
  key: string;
  title: string;
  isNumber: boolean;
}

interface Column extends ColumnHead {
  cellOf(run: Run): Cell;
}

const text = (key: string, cellOf: Column['cellOf']): Column => ({
  key,
  title: key,
  isNumber: false,
  cellOf,
});

const TITLES: Record<Cost, string> = {
  identifiedFrom: 'active set from',
  degenerateHeldFrom: 'degenerate held from',
};

function costColumn(cost: Cost, { weights }: Terms): Column {
  const digits = cost === 'seconds' || cost === 'multiplierError' ? 2 : 6;
  const measure = { cost, weights };
  function cellOf(run: Run): Cell {
    const value = costOf(run, measure);
    if (value === undefined || Number.isInteger(value)) return value;
    return value === Infinity ? 'never' : brief(value, digits);
  }
  return { key: shortNameOf(cost), title: TITLES[cost] ?? wordsOf(cost).noun, isNumber: true, cellOf };
}

function factorColumns(runs: Run[], fields: Factor[]): Column[] {
  return [...Object.keys(FACTORS), ...fields].flatMap((name) => {
    const cellOf = (run: Run): Cell => exactLevelOf(name, run);
    const first = cellOf(runs[0]);
    const isShown = name === 'base' || name === 'n' || runs.some((run) => cellOf(run) !== first);
    return isShown
      ? [{ ...text(name, cellOf), isNumber: runs.every((run) => typeof cellOf(run) === 'number') }]
      : [];
  });
}

/** The outcome comes first, so that a narrow screen shows it. */
export function columnsFor(runs: Run[], terms: Terms, fields: Factor[]): Column[] {
  return [
    text('outcome', ({ outcome }) => outcome),
    text('solver', ({ solver }) => solver),
    ...(runs.some(({ spec }) => spec.label) ? [text('situation', ({ spec }) => spec.label)] : []),
    ...factorColumns(runs, fields),
    {
      key: 'gap',
      title: 'gap f\u00a0−\u00a0f*',
      isNumber: true,
      cellOf: ({ verdict }) => verdict?.valueGap.toExponential(1),
    },
    ...costsIn(runs).map((cost) => costColumn(cost, terms)),
  ];
}
