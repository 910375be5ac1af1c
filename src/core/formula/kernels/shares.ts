// How a kernel hands over what its terms add to the gradient or the product.
import { Access, Frame, HUBS } from '../../wasm/boundary.js';
import { slotRow } from './frame.js';
import { addToMemory, PARAMETERS, vectorOf, type KernelWriter } from './kernel-writer.js';
import type { TermShape } from './shape.js';
import { get, i32, set, v128, type Code } from './wasm-code.js';

/** By distance from the leading slot, with holes where no slot lies. */
type Neighbours = (Code | undefined)[];

const addPairToMemory = (address: Code, offset: number, amount: Code): Code =>
  v128.store(address, offset, v128.add(v128.load(address, offset), amount));

/** Adds the shares of the variables from one term up to the next, for both terms. */
function addWindow(stream: Code, stride: number, shares: Neighbours): Code {
  if (stride === 1) return addPairToMemory(stream, 0, shares[0]!);
  const code: Code[] = [];
  for (let shift = 0; shift < stride; shift++) {
    const share = shares[shift];
    const next = shift + 1 < stride ? shares[shift + 1] : undefined;
    const [first, second] = [8 * shift, 8 * (shift + stride)];
    if (share && next) {
      code.push(addPairToMemory(stream, first, v128.firstLanes(share, next)));
      code.push(addPairToMemory(stream, second, v128.secondLanes(share, next)));
      shift++;
    } else if (share) {
      code.push(addToMemory(stream, first, v128.firstLane(share)));
      code.push(addToMemory(stream, second, v128.secondLane(share)));
    }
  }
  return code;
}

/**
 * Each share moves on to the slot of the later term that has the same variable, as in the band driver. So memory is
 * touched once for each variable, and never read straight after an overlapping write, which would stall.
 */
function addNeighbours(kernel: KernelWriter, stream: Code, stride: number, given: Neighbours): void {
  const carries = new Map<number, number>();
  for (let shift = given.length - 1; shift >= stride; shift--) {
    if (!given[shift] && !carries.has(shift + stride)) continue;
    const carry = kernel.local();
    carries.set(shift, carry);
    kernel.epilogue.push(addToMemory(stream, 8 * (shift + stride), v128.secondLane(get(carry))));
  }
  kernel.stores.push((mask) => {
    const code: Code[] = [];
    const shares = given.map((share) => share && kernel.keep(code, mask(share)));
    for (const [shift, carry] of carries) {
      const moved = v128.straddle(get(carry), shares[shift]!);
      const own = shares[shift - stride];
      shares[shift - stride] = kernel.keep(code, own ? v128.add(own, moved) : moved);
      code.push(set(carry, shares[shift]!));
    }
    return [code, addWindow(stream, stride, shares)];
  });
}

/** @param shares by slot, with holes where a slot gets nothing */
export function addShares(
  kernel: KernelWriter,
  { slots }: TermShape,
  row: 'share' | 'adjoint',
  shares: readonly (Code | undefined)[],
): void {
  const byLeader = new Map<number, Neighbours>();
  slots.forEach((slot, p) => {
    const share = shares[p];
    if (!share) return;
    if (slot.hub >= 0) {
      const totals = i32.load(get(PARAMETERS.frame), Frame.at.totals);
      const place = row === 'share' ? slot.hub : HUBS + slot.hub;
      kernel.epilogue.push(addToMemory(totals, 8 * place, kernel.total(share)));
    } else if (slot.access === Access.Fixed) {
      kernel.epilogue.push(addToMemory(kernel.address(vectorOf(slot, row), p), 0, kernel.total(share)));
    } else if (slot.access === Access.Stream) {
      const neighbours = byLeader.get(slot.leader) ?? [];
      neighbours[slot.shift] = share;
      byLeader.set(slot.leader, neighbours);
    } else {
      kernel.body.push(v128.store(...kernel.row(slotRow(p, row)), share));
    }
  });
  for (const [leader, neighbours] of byLeader) {
    const { stride } = slots[leader];
    addNeighbours(kernel, kernel.stream(vectorOf(slots[leader], row), leader, stride), stride, neighbours);
  }
}
