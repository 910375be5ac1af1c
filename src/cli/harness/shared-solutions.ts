// A problem's solution is found by the process of its first run, and handed to those of the others.
import { isRecipe } from '../../core/bases/catalogue/entry.js';
import { sizingOf } from '../../core/bases/resolve.js';
import type { Found } from '../../core/problem/layout/found.js';
import { isFormulaBase } from '../../core/spec/schema.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import type { Sharing, Task } from './messages.js';

/** Runs on other problems need not wait for each other. */
function mayNeedSearch({ base, box }: CompleteSpec): boolean {
  if (box || isFormulaBase(base)) return true;
  const sizing = sizingOf(base);
  return typeof sizing === 'object' && isRecipe(sizing.xbar);
}

export class SharedSolutions {
  private readonly runsLeft = new Map<CompleteSpec, number>();
  private readonly searches = new Map<CompleteSpec, Promise<Found | undefined>>();

  /** The tasks of one problem must share the object of its spec. */
  constructor(tasks: readonly Task[]) {
    for (const { spec } of tasks) this.runsLeft.set(spec, (this.runsLeft.get(spec) ?? 0) + 1);
  }

  /** Does a run, once any search that is under way for its problem has ended. */
  async during<Result>({ spec }: Task, run: (sharing: Sharing) => Promise<Result>): Promise<Result> {
    const left = this.runsLeft.get(spec)! - 1;
    const search = this.searches.get(spec);
    this.runsLeft.set(spec, left);
    if (left === 0) this.searches.delete(spec);
    if (search) return run({ found: await search });
    if (left === 0 || !mayNeedSearch(spec)) return run({});

    let onFound!: (found?: Found) => void;
    this.searches.set(spec, new Promise((resolve) => (onFound = resolve)));
    // If the process dies first, the other runs search for themselves.
    return run({ onFound }).finally(() => onFound());
  }
}
