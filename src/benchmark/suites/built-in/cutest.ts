// CUTEst's bound-constrained problems. One that is added to the set belongs to a new edition.
import { ENTRIES } from '../../cutest/entries.js';
import type { Suite } from '../types.js';

export const CUTEST: Suite = {
  specs: ENTRIES.map(({ name, usual }) => ({ base: name, n: usual })),
  budget: { evaluations: 100_000, seconds: 60 },
};

export const CUTEST_SMALL: Suite = {
  specs: ENTRIES.map(({ name, small }) => ({ base: name, n: small })),
  budget: { evaluations: 50_000, seconds: 10 },
};
