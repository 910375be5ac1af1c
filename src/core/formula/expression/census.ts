// Reaching a limit by doing the work can take a minute and gigabytes. So a census first goes through the same loops,
// and charges the same allowances. It stores no term, and computes only what decides how the loops go on.
import { BoxgenError } from '../../support/errors.js';
import { Interpreter, type Getter } from './interpreter.js';
import type { Node } from './node.js';

const NOTHING: Getter = () => 0;

/** For values that a counter has charged for already. */
class Uncharged extends Interpreter {
  protected override chargeFor(): void {}
}

/** Its getters charge for the sums of data that an expression would evaluate. What they return means nothing. */
export class Counter extends Interpreter {
  /** Whether a rough count has met something that turns on a sum of data. */
  hasLeftOut = false;

  private readonly isRough: boolean;
  private readonly values: Interpreter;

  /** @param isRough never evaluates a sum of data, and so leaves out all that turns on one */
  constructor(n: number, isRough: boolean) {
    super(n);
    this.isRough = isRough;
    this.values = new Uncharged(n, undefined, this.indices);
  }

  override getter(node: Node): Getter {
    return node.hasSum ? super.getter(node) : NOTHING;
  }

  override position(node: Node): Getter {
    return this.inTurn(node.args);
  }

  /** NaN where a rough count cannot know. */
  override decider(node: Node): Getter {
    const get = this.values.getter(node);
    if (!node.hasSum) return get;
    const charge = this.getter(node);
    this.hasLeftOut ||= this.isRough;
    return () => {
      charge();
      return this.isRough ? NaN : get();
    };
  }

  override range(sum: Node): [from: Getter, to: Getter] {
    const ends = sum.args.slice(0, 2);
    if (!this.isRough || !ends.some((end) => end.hasSum)) return super.range(sum);
    this.hasLeftOut = true;
    // From 1 to 0, which is empty.
    return [() => 1, this.inTurn(ends)];
  }

  protected override compile(node: Node): Getter {
    if (node.op === 'sum') return node.args[2].hasSum ? super.compile(node) : this.sumOfPlainTerms(node);
    const [condition, yes, no] = node.args;
    if (node.op !== 'select' || !(yes.hasSum || no.hasSum)) return this.inTurn(node.args);
    const test = this.decider(condition);
    const branches = [this.getter(no), this.getter(yes)];
    return () => branches[test()]?.() ?? 0;
  }

  private sumOfPlainTerms(sum: Node): Getter {
    const [from, to] = this.range(sum);
    return () => {
      this.chargeFor(from(), to());
      return 0;
    };
  }

  private inTurn(nodes: readonly Node[]): Getter {
    const getters = nodes.filter((node) => node.hasSum).map((node) => this.getter(node));
    return () => {
      for (const get of getters) get();
      return 0;
    };
  }
}

/** Throws if `count` passes a limit. Any other fault is left to the work itself, which reports the first. */
export function takeCensus(count: () => void): void {
  try {
    count();
  } catch (error) {
    if (!(error instanceof BoxgenError) || error.code === 'too-large') throw error;
  }
}

/** Refuses an expression for the n entries of a point, whose index has level 0, if it is past a limit. */
export function checkSizeOfPoint(entry: Node, n: number): void {
  function count(isRough: boolean): void {
    const counter = new Counter(n, isRough);
    const charge = counter.getter(entry);
    for (let index = 1; index <= n; index++) {
      counter.indices[0] = index;
      charge();
    }
    if (counter.hasLeftOut) count(false);
  }
  if (entry.hasSum) takeCensus(() => count(true));
}
