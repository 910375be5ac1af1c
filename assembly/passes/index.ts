// The kernels of the passes, for the host, which runs them by their table indices.
import { countInside, project } from "./box";
import { digest } from "./digest";
import { disturb, draw, maxNorm, placeBounds, sample } from "./generation";
import { compare, countInfeasible } from "./judging";
import { locate, measure, measureFinite } from "./locate";
import { placeProbe, raiseByChange, stepFromXbar } from "./probing";
import {
  addToFree, advance, freeDot, normAndSecant, placeTrial, projectedGradientNorm, splitVariables,
 } from "./solvers";

export { runPass } from "./pass";

export function drawPass(): u32 { return draw.index; }
export function disturbPass(): u32 { return disturb.index; }
export function samplePass(): u32 { return sample.index; }
export function maxNormPass(): u32 { return maxNorm.index; }
export function placeBoundsPass(): u32 { return placeBounds.index; }

export function projectPass(): u32 { return project.index; }
export function countInsidePass(): u32 { return countInside.index; }

export function countInfeasiblePass(): u32 { return countInfeasible.index; }
export function locatePass(): u32 { return locate.index; }
export function measurePass(): u32 { return measure.index; }
export function measureFinitePass(): u32 { return measureFinite.index; }
export function comparePass(): u32 { return compare.index; }
export function digestPass(): u32 { return digest.index; }

export function placeProbePass(): u32 { return placeProbe.index; }
export function raiseByChangePass(): u32 { return raiseByChange.index; }
export function stepFromXbarPass(): u32 { return stepFromXbar.index; }

export function projectedGradientNormPass(): u32 { return projectedGradientNorm.index; }
export function placeTrialPass(): u32 { return placeTrial.index; }
export function normAndSecantPass(): u32 { return normAndSecant.index; }
export function splitVariablesPass(): u32 { return splitVariables.index; }
export function freeDotPass(): u32 { return freeDot.index; }
export function addToFreePass(): u32 { return addToFree.index; }
export function advancePass(): u32 { return advance.index; }
