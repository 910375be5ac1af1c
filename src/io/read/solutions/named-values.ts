// Gathers the values that a solver lists by the names of boxgen's MPS file.
import { show } from '../../../core/support/wording.js';
import type { Complain } from '../../files/access.js';
import { finiteNumber } from '../../text/text.js';

/** X0 as boxgen names a variable, or C0 as the solvers name a column that came without a name. */
const NAME = /^[xc](\d+)$/i;

export class NamedValues {
  /** 0 for a variable that is not listed. */
  readonly point: Float64Array;
  count = 0;
  private readonly seen: Uint8Array;
  private readonly complain: Complain;

  constructor(n: number, complain: Complain) {
    this.point = new Float64Array(n);
    this.seen = new Uint8Array(n);
    this.complain = complain;
  }

  add(name: string, value: string): void {
    const { point, seen, complain } = this;
    const index = Number(NAME.exec(name)?.[1]);
    if (!(index < point.length))
      throw complain(
        `${show(name)} is not a variable of this problem, which has X0 to X${point.length - 1}.`,
      );
    if (seen[index]) throw complain(`${name} is given twice.`);
    point[index] = finiteNumber(value, complain);
    seen[index] = 1;
    this.count++;
  }

  checkComplete(): void {
    const missing = this.seen.indexOf(0);
    if (missing >= 0)
      throw this.complain(
        `The file has ${this.count} variables, but the problem has ${this.point.length}. X${missing} is missing.`,
      );
  }
}
