import { LEVELS, levelsOf, type Interpreter } from '../expression/interpreter.js';
import type { Allowance } from '../expression/limits.js';
import type { Node } from '../expression/node.js';
import { NumberList } from './number-list.js';

/** A long sum within a term. It gets one value for each combination of outer indices that some term asks for. */
export class InnerSum {
  readonly node: Node;
  count = 0;
  /** Where its values start among those of all inner sums. */
  origin = 0;

  protected readonly interpreter: Interpreter;
  protected readonly allowance: Allowance;
  protected readonly levels: number[];
  /** The indices of the newest value. */
  protected readonly latest: Float64Array;
  /** While the indices only rise, every value is known to be new, and none has to be looked up. */
  protected isInOrder = true;
  private readonly indexNames: string[];
  private readonly numbers = new Map<number | string, number>();
  private readonly combinations = new NumberList();

  constructor(node: Node, interpreter: Interpreter, allowance: Allowance) {
    this.node = node;
    this.interpreter = interpreter;
    this.allowance = allowance;
    this.levels = levelsOf(node);
    this.latest = new Float64Array(this.levels.length);
    this.indexNames = [...interpreter.indexNames];
  }

  /** The number of the value for the indices as they are now. */
  request(): number {
    const { levels, latest, numbers } = this;
    const { indices } = this.interpreter;
    const step = this.isInOrder ? this.stepFromLatest() : NaN;
    if (step === 0) return this.count - 1;
    if (step < 0) this.numberAll();
    if (!this.isInOrder) {
      const key = this.keyOf(indices);
      const known = numbers.get(key);
      if (known !== undefined) return known;
      numbers.set(key, this.count);
    }
    this.allowance.spend(1);
    for (let k = 0; k < levels.length; k++) {
      latest[k] = indices[levels[k]];
      this.combinations.push(latest[k]);
    }
    return this.count++;
  }

  /** Visits each value that was requested, with `indices` set for it. */
  eachValue(visit: (number: number) => void, indices: Float64Array): void {
    const { levels } = this;
    const combinations = this.combinations.values;
    for (let number = 0; number < this.count; number++) {
      for (let k = 0; k < levels.length; k++) indices[levels[k]] = combinations[number * levels.length + k];
      visit(number);
    }
  }

  /** Gives the indices the names that they have where the sum is first read, for the sake of errors. */
  restoreNames(): void {
    for (const level of this.levels) this.interpreter.indexNames[level] = this.indexNames[level];
  }

  /** Above 0 if the indices come after those of the newest value, and 0 if they are the same. */
  protected stepFromLatest(): number {
    const { levels, latest } = this;
    const { indices } = this.interpreter;
    let step = this.count === 0 ? 1 : 0;
    for (let k = 0; k < levels.length && step === 0; k++) step = indices[levels[k]] - latest[k];
    return step;
  }

  private numberAll(): void {
    const indices = new Float64Array(LEVELS);
    this.isInOrder = false;
    this.eachValue((number) => this.numbers.set(this.keyOf(indices), number), indices);
  }

  private keyOf(indices: Float64Array): number | string {
    const { levels } = this;
    return levels.length === 1 ? indices[levels[0]] : levels.map((level) => indices[level]).join();
  }
}
