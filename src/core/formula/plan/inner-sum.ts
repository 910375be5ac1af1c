import { levelsOf, type Interpreter } from '../expression/interpreter.js';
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
  private readonly indexNames: string[];
  private readonly numbers = new Map<number | string, number>();
  private readonly combinations = new NumberList();

  constructor(node: Node, interpreter: Interpreter, allowance: Allowance) {
    this.node = node;
    this.interpreter = interpreter;
    this.allowance = allowance;
    this.levels = levelsOf(node);
    this.indexNames = [...interpreter.indexNames];
  }

  /** The number of the value for the indices as they are now. */
  request(): number {
    const { levels, numbers } = this;
    const { indices } = this.interpreter;
    const key = levels.length === 1 ? indices[levels[0]] : levels.map((level) => indices[level]).join();
    const known = numbers.get(key);
    if (known !== undefined) return known;
    this.allowance.spend(1);
    numbers.set(key, this.count);
    for (const level of levels) this.combinations.push(indices[level]);
    return this.count++;
  }

  /** Visits each value that was requested, with `indices` set for it. */
  eachValue(visit: (number: number) => void, indices: Float64Array): void {
    const { levels } = this;
    const { indexNames } = this.interpreter;
    const combinations = this.combinations.values;
    for (const level of levels) indexNames[level] = this.indexNames[level];
    for (let number = 0; number < this.count; number++) {
      for (let k = 0; k < levels.length; k++) indices[levels[k]] = combinations[number * levels.length + k];
      visit(number);
    }
  }
}
