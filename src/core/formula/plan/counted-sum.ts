// An inner sum for a census. Ten million values take the planner a gigabyte, and here about a tenth of that.
import { LEVELS } from '../expression/interpreter.js';
import { BATCH, type Fingerprints } from './fingerprints.js';
import { InnerSum } from './inner-sum.js';
import { PackedList } from './packed-list.js';

export class CountedSum extends InnerSum {
  private readonly fingerprints: Fingerprints;
  /** From the indices of each value to those of the next. */
  private readonly steps = new PackedList();
  /** Requests that have not been looked up yet. */
  private readonly batch = new Float64Array(BATCH * this.levels.length);
  private waiting = 0;

  constructor(fingerprints: Fingerprints, ...parts: ConstructorParameters<typeof InnerSum>) {
    super(...parts);
    this.fingerprints = fingerprints;
  }

  override request(): number {
    const { levels } = this;
    const { indices } = this.interpreter;
    if (this.isInOrder) {
      const step = this.stepFromLatest();
      if (step > 0) {
        for (let k = 0; k < levels.length; k++) this.batch[k] = indices[levels[k]];
        this.keep(0);
      }
      if (step >= 0) return 0;
      this.takeFingerprints();
    }
    this.enqueue(indices, this.keep);
    return 0;
  }

  override eachValue(visit: (number: number) => void, indices: Float64Array): void {
    this.lookUp(this.keep);
    const { levels } = this;
    const nextStep = this.steps.reader();
    const current = new Float64Array(levels.length);
    for (let number = 0; number < this.count; number++) {
      for (let k = 0; k < levels.length; k++) {
        current[k] += nextStep();
        indices[levels[k]] = current[k];
      }
      visit(number);
    }
  }

  /** Of the values so far, which are kept already. */
  private takeFingerprints(): void {
    const indices = new Float64Array(LEVELS);
    const ignore = (): void => {};
    this.isInOrder = false;
    this.eachValue(() => this.enqueue(indices, ignore), indices);
    this.lookUp(ignore);
  }

  private enqueue(indices: Float64Array, visitNew: (at: number) => void): void {
    const { levels, batch } = this;
    for (let k = 0; k < levels.length; k++) batch[this.waiting * levels.length + k] = indices[levels[k]];
    if (++this.waiting === BATCH) this.lookUp(visitNew);
  }

  private lookUp(visitNew: (at: number) => void): void {
    if (this.waiting === 0) return;
    this.fingerprints.add(this.node.id, this.batch, this.levels.length, this.waiting, visitNew);
    this.waiting = 0;
  }

  /** Counts the value that starts at a place in the batch. */
  private readonly keep = (at: number): void => {
    const { batch, latest } = this;
    this.allowance.spend(1);
    this.count++;
    for (let k = 0; k < latest.length; k++) {
      this.steps.push(batch[at + k] - latest[k]);
      latest[k] = batch[at + k];
    }
  };
}
