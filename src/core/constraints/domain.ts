// Finds a box around xbar that lies within a function's domain, by halving the gaps of the variables at fault.
import { along } from '../linear-algebra/dense.js';
import { SHARE_OF_ROOM, WIDEST_AUTO_GAP } from './box.js';
import type { Box, Domain } from './types.js';

/** After so many halvings a gap is cut faster, since the variable's scale is then far from 1. */
const PLAIN_HALVINGS = 12;
/** Gaps that are this small a share of their variable are spared while others are wider, and at the least are kept. */
const FIRST_SPARED = 1e-3;
const LEAST_SPARED = 1e-13;

/** 1 for each variable that may take the function out of its domain, within a box. */
type AtFault = (box: Box) => Uint8Array;

/** Shrinks the gaps below and above xbar until no variable is at fault. False if that leaves no box. */
function shrink(xbar: Float64Array, below: Float64Array, above: Float64Array, atFault: AtFault): boolean {
  let spared = FIRST_SPARED;
  for (let round = 0; spared >= LEAST_SPARED; round++) {
    const marks = atFault({ lower: along(xbar, -1, below), upper: along(xbar, 1, above) });
    if (!marks.includes(1)) return true;
    const isWide = (i: number): boolean => Math.max(below[i], above[i]) > spared * Math.abs(xbar[i]);
    if (!marks.some((mark, i) => mark && xbar[i] !== 0 && isWide(i))) spared /= 1.5;
    const divisor = round < PLAIN_HALVINGS ? 2 : 4;
    for (let i = 0; i < marks.length; i++) {
      if (!marks[i] || !isWide(i)) continue;
      below[i] /= divisor;
      above[i] /= divisor;
    }
  }
  return false;
}

/** Undefined if xbar itself lies on an edge. */
export function domainAround(xbar: Float64Array, atFault: AtFault): Domain | undefined {
  if (atFault({ lower: xbar, upper: xbar }).includes(1)) return undefined;
  const widest = WIDEST_AUTO_GAP / SHARE_OF_ROOM;
  const none = new Float64Array(xbar.length);
  const below = xbar.map(() => widest);
  const above = xbar.map(() => widest);

  // Each side by itself first, so that the edge of log(x) does not cost the room above x as well.
  const fits =
    shrink(xbar, below, none, atFault) &&
    shrink(xbar, none, above, atFault) &&
    shrink(xbar, below, above, atFault);
  if (!fits) return undefined;
  return {
    lower: (i) => (below[i] < widest ? xbar[i] - below[i] : -Infinity),
    upper: (i) => (above[i] < widest ? xbar[i] + above[i] : Infinity),
    open: false,
    beyond: 'it is not known to be defined',
  };
}
