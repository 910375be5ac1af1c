// What the page shows before a link or the browser's storage has said anything.
import type { Spec } from '../../core/spec/types.js';
import { EXAMPLE, TYPICAL_N } from '../problem/formula-bases.js';
import { FIRST_MEMORY } from '../problem/memory.js';
import { EXAMPLE_SOURCE } from './examples.js';
import type { State } from './state.js';

export const FIRST_SPEC: Spec = {
  base: EXAMPLE,
  n: TYPICAL_N,
  partition: { lower: 0.25, upper: 0.25 },
  multipliers: { degenerate: 0.2 },
  start: 'far',
  seed: 3,
};

export const FIRST_STATE: State = {
  spec: FIRST_SPEC,
  typed: {},
  memory: FIRST_MEMORY,
  step: 0,
  firstRow: 0,
  solverName: 'spg',
  source: EXAMPLE_SOURCE,
  drafts: [],
  isUnsaved: false,
  isBusy: true,
};
