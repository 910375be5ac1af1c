// What there is to find on a problem, which decides the measures that a run of it has.
import { uncounted } from '../../core/analysis/uncounted.js';
import type { Margins } from '../../core/judge/index.js';
import type { Problem } from '../../core/problem/methods/types.js';
import { Role } from '../../core/wasm/boundary.js';

export interface Course {
  /** At the start, projected on the box. */
  initialExcess: number;
  /** Whether there are active bounds with a multiplier above 0, and with one of 0. */
  hasBinding: boolean;
  hasDegenerate: boolean;
  /** Whether xbar is known to be a global minimiser. */
  isGlobal: boolean;
}

export function courseOf(problem: Problem, { roles }: Margins): Course {
  const { value, guarantee } = problem.solution;
  const hasRole = (strength: number): boolean => roles.includes(strength) || roles.includes(-strength);
  const atStart = uncounted(problem, (exact) => exact.value(problem.project(problem.x0)));
  return {
    initialExcess: atStart - value,
    hasBinding: hasRole(Role.Binding),
    hasDegenerate: hasRole(1),
    isGlobal: guarantee === 'unique' || guarantee === 'global',
  };
}
