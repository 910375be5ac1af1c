// Adds a pair's row of second derivatives to entries that lie evenly apart. One entry at a time is slow, so rows of one
// batch help each other. Those with the same entries are summed first, and neighbours in memory go two at a time.
import { Vector } from "../simd/arrays";
import { firstLanes, secondLanes } from "../simd/lanes";
import { Frame, Sweep } from "./records";
import { addRow } from "./terms";

/** What a row does with the terms that it has in common with its partner. The plan's other kinds are negative. */
const enum Way { Alone, SumInto, LeaveTo, AddBelow, AddAbove }

/** Partners are at most so many terms apart. */
const FARTHEST: i32 = 8;
/** Finding partners takes the square of this. */
export const MOST_PARTNERS: i32 = 64;

@final @unmanaged
export class EvenRow {
  /** The pair whose row is the partner. Its term t + offset goes with this row's term t. */
  partner: u8;
  offset: i8;
  way: i16;
  position: i32;
  step: i32;

  @inline open(position: i32, step: i32): void {
    this.pairUp(Way.Alone, 0, 0);
    this.position = position;
    this.step = step;
  }

  @inline pairUp(way: Way, partner: i32, offset: i32): void {
    this.way = <i16>way;
    this.partner = <u8>partner;
    this.offset = <i8>offset;
  }
}

/** The even rows of the batch that is being planned, by their pairs. */
const rows = memory.data(4 * MOST_PARTNERS, 4);
@inline function rowAt(pair: i32): EvenRow | null { return load<EvenRow | null>(rows + (<usize>pair << 2)); }
@inline export function noteRow(pair: i32, row: EvenRow | null): void {
  store<EvenRow | null>(rows + (<usize>pair << 2), row);
}

/** Whether some term of `other` has the entry that lies `beside` this row's first. Neither may have a partner yet. */
function meets(row: EvenRow, other: EvenRow, beside: i32, count: i32): bool {
  const distance = row.position + beside - other.position;
  const isFree = row.way == Way.Alone && other.way == Way.Alone;
  if (!isFree || row.step != other.step || row.step < 2 || distance % row.step != 0) return false;
  return abs(distance / row.step) <= min(FARTHEST, count - 1);
}

/** A row's partner always comes later, and so is used only once the row has been dealt with. */
function findPartnersAt(beside: i32, pairCount: i32, count: i32): void {
  for (let pair = 0; pair < pairCount; pair++) {
    const row = rowAt(pair);
    for (let later = pairCount - 1; row && later > pair; later--) {
      const other = rowAt(later);
      if (!other || !meets(row, other, beside, count)) continue;
      const offset = (row.position + beside - other.position) / row.step;
      row.pairUp(beside == 0 ? Way.SumInto : Way.LeaveTo, later, offset);
      if (beside != 0) other.pairUp(beside > 0 ? Way.AddAbove : Way.AddBelow, pair, -offset);
    }
  }
}

export function findPartners(pairCount: i32, count: i32): void {
  findPartnersAt(0, pairCount, count);
  findPartnersAt(1, pairCount, count);
  findPartnersAt(-1, pairCount, count);
}

/** Adds low[t] and high[t] to the two entries at t * step. */
@inline function addSideBySide(target: Vector, step: i32, low: Vector, high: Vector, count: i32): void {
  let at = target;
  let t = 0;
  for (; t + 2 <= count; t += 2, at = at.from(2 * step)) {
    const lows = low.pair(t);
    const highs = high.pair(t);
    at.addPair(0, firstLanes(lows, highs));
    at.addPair(step, secondLanes(lows, highs));
  }
  if (t < count) at.addPair(0, firstLanes(low.pair(t), high.pair(t)));
}

@inline function addFew(target: Vector, step: i32, row: Vector, from: i32, to: i32): void {
  for (let t = from; t < to; t++) target.add(t * step, row[t]);
}

@inline export function addEvenRow(frame: Frame, sweep: Sweep, even: EvenRow, row: Vector, count: i32): void {
  const step = even.step;
  const target = frame.out.from(even.position);
  if (even.way == Way.Alone) {
    addRow(target, step, row, count);
    return;
  }
  const offset = <i32>even.offset;
  const from = max(-offset, 0);
  const to = count - max(offset, 0);
  addFew(target, step, row, 0, from);
  addFew(target, step, row, to, count);

  const own = row.from(from);
  const partner = sweep.pairRow(frame, even.partner).from(from + offset);
  if (even.way == Way.SumInto) addRow(partner, 1, own, to - from);
  else if (even.way == Way.AddBelow) addSideBySide(target.from(from * step), step, own, partner, to - from);
  else if (even.way == Way.AddAbove) addSideBySide(target.from(from * step - 1), step, partner, own, to - from);
}
