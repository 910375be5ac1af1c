// What the built-in suites share. An edition of a suite never changes, and so neither does this.

/** Most bases have a constant minimiser, which the active bounds would give away. */
export const SHIFTED = { transform: { shift: { uniform: [-5, 5] } } } as const;

/** Bounds that leave a base as hard as an obstacle would. A cubic h-term would dwarf a grid's gradient. */
export const LIKE_AN_OBSTACLE = {
  ...SHIFTED,
  partition: { placement: 'regions' },
  multipliers: { values: { uniform: [0.1, 1] }, relative: true },
  h: 'linear',
} as const;

export const quadratic = (condition: number, structure: 'banded' | 'dense' = 'banded') =>
  ({ name: 'quadratic', condition, structure }) as const;
