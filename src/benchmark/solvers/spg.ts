// Birgin, Martínez and Raydan, "Nonmonotone spectral projected gradient methods on convex sets", SIAM J. Optim. 10(4), 2000.
import { descend, type Descent } from './descent.js';
import type { SolverOptions, SolverProblem, SolverResult } from './types.js';

/** A step must improve on the worst of this many recent values. */
const MEMORY = 10;
/** For an f of ordinary size. The range widens for one that is far larger or smaller. */
const SHORTEST_STEP = 1e-30;
const LONGEST_STEP = 1e30;

/** The minimiser of the interpolating parabola, kept within a tenth and a half of the length tried. */
function shortened(length: number, slope: number, rise: number): number {
  const best = (-0.5 * slope * length) / (rise - slope);
  return Number.isFinite(best) ? Math.min(Math.max(best, 0.1 * length), 0.5 * length) : 0.1 * length;
}

function takeSpectralSteps(descent: Descent): SolverResult {
  const recent = [descent.current.value];
  const shortest = SHORTEST_STEP / Math.max(descent.initialSlope, 1);
  const longest = Math.min(LONGEST_STEP / Math.min(descent.initialSlope, 1), Number.MAX_VALUE);
  let spectral = 1 / descent.projectedGradientNorm;

  return descent.run(() => {
    spectral = Math.min(Math.max(spectral, shortest), longest);
    for (let length = 1; !descent.exhausted;) {
      const { slope } = descent.placeTrial(descent.current.gradient, -spectral, length);
      // A spectral step can be too short to change x at all.
      if (slope === 0 && length === 1 && spectral < longest) {
        spectral *= 1000;
        continue;
      }
      if (!(slope < 0)) return false;
      descent.evaluateTrial();
      if (descent.trialImproves(Math.max(...recent), slope)) {
        const { ss, sy, size } = descent.acceptWithSecant();
        if (recent.push(descent.current.value) > MEMORY) recent.shift();
        // Barzilai and Borwein's step. Without positive curvature, one that moves about as far as x is large.
        spectral = sy > 0 ? ss / sy : Math.max(1, size) / descent.projectedGradientNorm;
        return true;
      }
      length = shortened(length, slope, descent.trial.value - descent.current.value);
    }
    return false;
  });
}

/** The spectral projected gradient method. It needs gradients only. */
export function spg(problem: SolverProblem, options: SolverOptions = {}): SolverResult {
  return descend(problem, options, takeSpectralSteps);
}
