// Holds the state, and tells those who draw it or work for it when their part has changed.
import type { State } from './state.js';

/** Gives the fields that change. */
export type Change = (state: State) => Partial<State>;

export class Store {
  private current: State;
  private readonly watchers: (() => void)[] = [];
  private isTelling = false;

  constructor(first: State) {
    this.current = first;
  }

  get state(): State {
    return this.current;
  }

  update(change: Change | Partial<State>): void {
    this.current = { ...this.current, ...(typeof change === 'function' ? change(this.current) : change) };
    // A watcher may update too. The others then hear of it in the next round.
    if (this.isTelling) return;
    this.isTelling = true;
    try {
      for (let told; told !== this.current;) {
        told = this.current;
        for (const watcher of this.watchers) watcher();
      }
    } finally {
      this.isTelling = false;
    }
  }

  /** Calls `react` with the selected parts now, and whenever one of them has changed. */
  watch<const Parts extends readonly unknown[]>(
    select: (state: State) => Parts,
    react: (...parts: Parts) => void,
  ): void {
    let seen: Parts | undefined;
    const watcher = (): void => {
      const parts = select(this.current);
      if (seen?.every((part, k) => Object.is(part, parts[k]))) return;
      seen = parts;
      react(...parts);
    };
    this.watchers.push(watcher);
    watcher();
  }
}
