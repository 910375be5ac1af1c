// Where a band's Hessian is regular. Each diagonal of it is a channel, and so are the first column and the last row.
// Near the ends, and where other stages add entries, rows differ; in between lie stretches of rows that are all alike.
import { Job } from "../core/job";
import { positionOf } from "../hessian/entries";
import { hasPair, SLOTS } from "../hessian/terms";
import { FIRST, LAST } from "./term";

/** Any further ones are treated as irregular, which is only slower. */
const MOST_STRETCHES = 8;

/** The rows [from, to). Both are multiples of twice the stride. */
@final @unmanaged
export class Stretch {
  from: i32;
  to: i32;
  /** The position of the band's first entry, and how far on it lies for each further term. */
  first: i32;
  step: i32;
}

/** Lies in job.driverRoom. */
@final @unmanaged
export class RowPlan {
  /** Bit SLOTS p + c says whether the row of a term's slot p has an entry in channel c. */
  shape: u64;
  stride: i32;
  hasCorner: bool;
  /** The table index of the kernel; see band-rows.ts. */
  kernel: u32;
  /** The first variable for which it stores anything, 0 or less. */
  start: i32;
  /** The most rows that it takes at once, and the doubles that it needs at the start of the scratch. */
  mostRows: i32;
  waitingRoom: i32;
  /** The `step` of the rows that it is storing now. */
  step: i32;
  /** Where column 0 of the last row would be, were that row full. */
  lastRow: i32;
  stretchCount: i32;

  @inline static of(job: Job): RowPlan { return changetype<RowPlan>(job.driverRoom); }

  @inline stretch(i: i32): Stretch {
    return changetype<Stretch>(changetype<usize>(this) + offsetof<RowPlan>() + <usize>i * offsetof<Stretch>());
  }

  @inline has(slot: i32, channel: i32): bool { return (this.shape >> <u64>(SLOTS * slot + channel) & 1) != 0; }

  /** Those in the last row apart. */
  @inline get entriesPerTerm(): i32 { return <i32>popcnt(this.shape) - <i32>this.has(0, LAST); }

  /** A bit for each, again without the last row. */
  @inline channelsOf(slot: i32): i32 { return <i32>(this.shape >> <u64>(SLOTS * slot)) & ((1 << LAST) - 1); }
  @inline entriesOf(slot: i32): i32 { return popcnt(this.channelsOf(slot)); }
}

@inline export function columnOf(variable: i32, channel: i32): i32 { return channel == FIRST ? 0 : variable - channel; }

export function openPlan(job: Job, pairs: u64, stride: i32): RowPlan {
  const plan = RowPlan.of(job);
  plan.stride = stride;
  plan.hasCorner = hasPair(pairs, LAST, FIRST);
  for (let p = 0; p < FIRST; p++) {
    // The diagonal is always there.
    let channels = 1;
    for (let q = 0; q < p; q++) channels |= <i32>hasPair(pairs, p, q) << (p - q);
    for (let hub = FIRST; hub <= LAST; hub++) channels |= <i32>hasPair(pairs, hub, p) << hub;
    plan.shape |= <u64>channels << <u64>(SLOTS * (p % stride));
  }
  job.planRows = findStretches.index;
  return plan;
}

/** Whether a row ends in the band's entries, and has nothing before them unless the stride is 1. */
function isRegular(job: Job, plan: RowPlan, row: i32, slot: i32): bool {
  const columns = job.columns;
  let at = job.rowStart[row + 1] - plan.entriesOf(slot);
  if (plan.stride == 1 ? at < job.rowStart[row] : at != job.rowStart[row]) return false;
  for (let channel = FIRST; channel >= 0; channel--) {
    if (plan.has(slot, channel) && columns[at++] != columnOf(row, channel)) return false;
  }
  if (!plan.has(slot, LAST)) return true;
  const inLastRow = plan.lastRow + row;
  const last = job.n - 1;
  return row < last && inLastRow >= job.rowStart[last] && inLastRow < job.rowStart[job.n] && columns[inLastRow] == row;
}

/** For the two terms from a row on, the entries of each one's rows; 0 unless both are regular and alike. */
function stepAt(job: Job, plan: RowPlan, row: i32): i32 {
  const stride = plan.stride;
  for (let slot = 0; slot < stride; slot++) {
    if (!isRegular(job, plan, row + slot, slot) || !isRegular(job, plan, row + stride + slot, slot)) return 0;
  }
  const step = job.rowStart[row + stride] - job.rowStart[row];
  return job.rowStart[row + 2 * stride] - job.rowStart[row] == 2 * step ? step : 0;
}

function findStretches(job: Job): void {
  const plan = RowPlan.of(job);
  const rows = 2 * plan.stride;
  // Away from its ends the last row is full, if it is used at all.
  const middle = job.n / 2;
  plan.lastRow = positionOf(job, job.n - 1, middle) - middle;

  let latest: Stretch | null = null;
  for (let row = plan.start < 0 ? rows : 0; row + rows <= job.n; row += rows) {
    const step = stepAt(job, plan, row);
    if (step == 0) continue;
    if (!latest || latest.to != row || latest.step != step) {
      if (plan.stretchCount == MOST_STRETCHES) return;
      latest = plan.stretch(plan.stretchCount++);
      latest.from = row;
      latest.first = job.rowStart[row] + step - plan.entriesPerTerm;
      latest.step = step;
    }
    latest.to = row + rows;
  }
}
