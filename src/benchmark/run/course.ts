// What there is to find on a problem, which decides the measures that a run of it has.
import { uncounted } from '../../core/analysis/uncounted.js';
import type { Margins } from '../../core/judge/index.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { Role } from '../../core/wasm/boundary.js';
import type { ActiveCounts } from './types.js';

export interface Course {
  /** At the start, projected on the box. */
  initialExcess: number;
  /** Whether there are active bounds with a multiplier above 0, and with one of 0. */
  hasBinding: boolean;
  hasDegenerate: boolean;
  /** Whether xbar is known to be a global minimiser. */
  isGlobal: boolean;
}

export function activeCountsOf({ roles }: Margins): ActiveCounts {
  let binding = 0;
  let degenerate = 0;
  for (let i = 0; i < roles.length; i++) {
    const strength = Math.abs(roles[i]);
    if (strength === Role.Binding) binding++;
    if (strength === 1) degenerate++;
  }
  return { active: binding + degenerate, degenerate };
}

export function courseOf(problem: Problem, margins: Margins): Course {
  const { value, guarantee } = problem.solution;
  const { active, degenerate } = activeCountsOf(margins);
  const atStart = uncounted(problem, (exact) => exact.value(problem.project(problem.x0)));
  return {
    initialExcess: atStart - value,
    hasBinding: active > degenerate,
    hasDegenerate: degenerate > 0,
    isGlobal: guarantee === 'unique' || guarantee === 'global',
  };
}
