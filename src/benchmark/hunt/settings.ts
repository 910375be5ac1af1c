// The options of a hunt, checked and with their defaults.
import * as v from 'valibot';
import { tolerancesSchema, type Tolerances } from '../../core/judge/index.js';
import { fieldError } from '../../core/support/errors.js';
import { choice, numberIn, optionalFields, validate, wholeNumber } from '../../core/support/validate.js';
import { budgetSchema } from '../run/run.js';
import type { Budget } from '../run/types.js';
import { FEATURE_NAMES, type FeatureName } from './features.js';
import { FITS, type Fit } from './forms.js';

export interface HuntSettings {
  /** How many problems to draw. Default 1,000, or no limit if `seconds` is given. */
  trials: number;
  /** Draw no more after this time. A failure that is being shrunk is finished first. */
  seconds: number;
  /** Default 1. */
  seed: number;
  /** Features that the solver does not claim to handle. No problem has any of them. */
  without: readonly FeatureName[];
  /** Loosens the default tolerances. */
  derivativeFree: boolean;
  /** Makes a call outside the box a failure. */
  staysInside: boolean;
  /** Draws only sums of squares of this form. `true` means `'nonlinear'`, which includes the others. */
  leastSquares: Fit | undefined;
  /** For each run. Default 10,000 evaluations and 5 seconds. */
  budget: Budget;
  tolerances: Tolerances;
}

export type GivenSettings = Partial<Omit<HuntSettings, 'budget' | 'leastSquares'>> & {
  budget?: Partial<Budget>;
  leastSquares?: boolean | Fit;
};

const DERIVATIVE_FREE: Tolerances = { gradient: 1e-3, distance: 1e-2, value: 1e-3 };

const flag = v.boolean('true or false');

export const SETTING_FIELDS = {
  trials: wholeNumber(1),
  seconds: numberIn('a number of seconds above 0', Number.MIN_VALUE),
  seed: wholeNumber(0),
  without: v.array(choice(FEATURE_NAMES), 'a list of features'),
  derivativeFree: flag,
  staysInside: flag,
  leastSquares: v.union([flag, choice(FITS)], `true, false or one of ${FITS.join(', ')}`),
  budget: budgetSchema,
  tolerances: tolerancesSchema,
};

export function settingsOf(given: GivenSettings): HuntSettings {
  validate(optionalFields(SETTING_FIELDS), given, 'options', 'invalid-argument');
  const { seconds = Infinity, seed = 1, without = [], derivativeFree = false, staysInside = false } = given;
  if (without.includes('odd-n') && without.includes('even-n'))
    throw fieldError(
      'options.without',
      'has both odd-n and even-n, which leaves no problem.',
      'invalid-argument',
    );
  return {
    trials: given.trials ?? (seconds === Infinity ? 1000 : Infinity),
    seconds,
    seed,
    without,
    derivativeFree,
    staysInside,
    leastSquares: given.leastSquares === true ? 'nonlinear' : given.leastSquares || undefined,
    budget: { evaluations: given.budget?.evaluations ?? 10_000, seconds: given.budget?.seconds ?? 5 },
    tolerances: { ...(derivativeFree && DERIVATIVE_FREE), ...given.tolerances },
  };
}
