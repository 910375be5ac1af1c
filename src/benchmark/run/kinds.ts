// The kinds of call that a solver can make. Counts, weights, result files and reports all follow this table.

/** What a call tells of its point. Two calls that tell one part each are one evaluation. */
export const VALUE = 1;
export const GRADIENT = 2;
export const BOTH = VALUE | GRADIENT;

interface Kind {
  /** VALUE, GRADIENT, BOTH, or 0 for a call that is always an evaluation of its own. */
  parts: number;
  /** What an evaluation of this kind costs, unless the user says otherwise. */
  weight: number;
  isSecondOrder: boolean;
}

export const KINDS = {
  value: { parts: VALUE, weight: 1, isSecondOrder: false },
  gradient: { parts: GRADIENT, weight: 1, isSecondOrder: false },
  valueAndGradient: { parts: BOTH, weight: 1, isSecondOrder: false },
  hessianVector: { parts: 0, weight: 1, isSecondOrder: true },
  hessianDiagonal: { parts: 0, weight: 1, isSecondOrder: true },
  hessian: { parts: 0, weight: 1, isSecondOrder: true },
  residuals: { parts: 0, weight: 1, isSecondOrder: false },
  jacobian: { parts: 0, weight: 1, isSecondOrder: false },
  jacobianVector: { parts: 0, weight: 1, isSecondOrder: false },
  jacobianTransposeVector: { parts: 0, weight: 1, isSecondOrder: false },
} as const satisfies Record<string, Kind>;

export type EvaluationKind = keyof typeof KINDS;
export const EVALUATION_KINDS = Object.keys(KINDS) as EvaluationKind[];

/** A run lists these only where it has made such a call. */
export const OF_RESIDUALS = ['residuals', 'jacobian', 'jacobianVector', 'jacobianTransposeVector'] as const;
export type ResidualKind = (typeof OF_RESIDUALS)[number];

/** A kind that is absent counts as 0. */
export type ByKind = Partial<Record<EvaluationKind, number>>;

/** Each kind by its number, since counting by name would take as long as a small evaluation. */
export const KIND = Object.fromEntries(EVALUATION_KINDS.map((kind, k) => [kind, k])) as Record<
  EvaluationKind,
  number
>;

/** By a kind's number. */
export const PARTS: readonly number[] = EVALUATION_KINDS.map((kind) => KINDS[kind].parts);
