// How a kernel hands over what it does not add up: a residual for each term, or the term's slopes.
import { Frame } from '../../wasm/boundary.js';
import { PARAMETERS, type KernelWriter } from './kernel-writer.js';
import type { TermShape } from './shape.js';
import { get, i32, v128, type Code } from './wasm-code.js';

/** The current terms' entries in the vector that has one for each residual. */
export const rowStream = (kernel: KernelWriter, { slots }: TermShape): Code =>
  kernel.stream('rows', slots.length, 1);

/** Stores the numbers of the first term one after the other, and then those of the second. */
function storeInTurn(kernel: KernelWriter, stream: Code, numbers: Code[]): void {
  const width = numbers.length;
  const shuffleFor = (first: number): ((a: Code, b: Code) => Code) => {
    if (first + 1 < width) return v128.firstLanes;
    return first < width ? v128.outerLanes : v128.secondLanes;
  };
  kernel.stores.push((mask, isLast) =>
    numbers.map((_, pair) => {
      const first = 2 * pair;
      const shuffle = shuffleFor(first);
      const both = width === 1 ? numbers[0] : shuffle(numbers[first % width], numbers[(first + 1) % width]);
      if (!isLast) return v128.store(stream, 8 * first, both);
      // What lies beyond the last term is another run's.
      const isOwn = shuffle(mask(v128.allOnes), mask(v128.allOnes));
      return v128.store(stream, 8 * first, v128.select(both, v128.load(stream, 8 * first), isOwn));
    }),
  );
}

export function storeRow(kernel: KernelWriter, shape: TermShape, row: Code): void {
  storeInTurn(kernel, rowStream(kernel, shape), [row]);
}

export function storeSlopes(kernel: KernelWriter, slopes: Code[]): void {
  const start = i32.load(get(PARAMETERS.frame), Frame.at.entries);
  storeInTurn(kernel, kernel.pointer('entries', start, 8 * slopes.length), slopes);
}
