// The loops of the search for a minimiser, for the host. It runs the passes by their table indices.
import {
  addShift, along, dot, inverseDiagonal, largerSize, largestRatio, over, root, scatter, times, unheld, weightedSquare,
} from "./arithmetic";
import { addBarrier, leaveBarriers, stepBarrier } from "./barrier";
import { hold, land, overrun, pin, snap, stopAtZero, unpress } from "./bounds";
import { followHessian, raiseLevels, standstillReach, usableLevels } from "./levels";
import { adaptRadii, cut, downhill, limitRadii, misses, shift, shrinkRadii, survey } from "./trust-region";

export { factorRows, substituteBack, substituteForward } from "./cholesky";

export function alongPass(): u32 { return along.index; }
export function timesPass(): u32 { return times.index; }
export function overPass(): u32 { return over.index; }
export function rootPass(): u32 { return root.index; }
export function largerSizePass(): u32 { return largerSize.index; }
export function dotPass(): u32 { return dot.index; }
export function weightedSquarePass(): u32 { return weightedSquare.index; }
export function largestRatioPass(): u32 { return largestRatio.index; }
export function scatterPass(): u32 { return scatter.index; }
export function unheldPass(): u32 { return unheld.index; }
export function addShiftPass(): u32 { return addShift.index; }
export function inverseDiagonalPass(): u32 { return inverseDiagonal.index; }

export function addBarrierPass(): u32 { return addBarrier.index; }
export function stepBarrierPass(): u32 { return stepBarrier.index; }
export function leaveBarriersPass(): u32 { return leaveBarriers.index; }

export function landPass(): u32 { return land.index; }
export function overrunPass(): u32 { return overrun.index; }
export function unpressPass(): u32 { return unpress.index; }
export function holdPass(): u32 { return hold.index; }
export function pinPass(): u32 { return pin.index; }
export function snapPass(): u32 { return snap.index; }
export function stopAtZeroPass(): u32 { return stopAtZero.index; }

export function usableLevelsPass(): u32 { return usableLevels.index; }
export function raiseLevelsPass(): u32 { return raiseLevels.index; }
export function standstillReachPass(): u32 { return standstillReach.index; }
export function followHessianPass(): u32 { return followHessian.index; }

export function surveyPass(): u32 { return survey.index; }
export function downhillPass(): u32 { return downhill.index; }
export function shiftPass(): u32 { return shift.index; }
export function cutPass(): u32 { return cut.index; }
export function missesPass(): u32 { return misses.index; }
export function adaptRadiiPass(): u32 { return adaptRadii.index; }
export function limitRadiiPass(): u32 { return limitRadii.index; }
export function shrinkRadiiPass(): u32 { return shrinkRadii.index; }
