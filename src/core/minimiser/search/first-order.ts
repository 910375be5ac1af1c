// Projected gradient steps of Barzilai and Borwein's length. Each costs one gradient, and moves all variables at once.
import { runPass, type Input } from '../../wasm/pass.js';
import { isFinitePoint, type Landscape, type Point } from '../landscape.js';
import { SUFFICIENT } from '../limits.js';
import { mayCrossPole } from '../poles.js';

/** A step must improve on the worst of this many recent values. */
const MEMORY = 10;
const MOST_SHORTENINGS = 20;
/** It ends when this many steps have not gained a digit of the projected gradient, or once it has so many digits. */
const PATIENCE = 250;
const ENOUGH = 1e-10;

export function firstOrderSteps(f: Landscape, from: Float64Array, onStep: () => void): Float64Array {
  const { vectors, bounds } = f;
  const mark = vectors.mark();
  const start = f.at(from);
  const operandsOf = ({ x, gradient }: Point): Input[] => [x, gradient, ...bounds];
  const recent = [start.value];

  function stepFrom(point: Point, length: number): Point | undefined {
    const before = vectors.mark();
    for (let count = 0, share = 1; count < MOST_SHORTENINGS; count++, share /= 4) {
      const x = vectors.take();
      const { slope } = runPass(
        'placeTrialPass',
        [...operandsOf(point), point.gradient],
        [x],
        [-length, share],
      );
      if (!(slope < 0)) return undefined;
      const next = f.at(x);
      const isLower = next.value <= Math.max(...recent) + SUFFICIENT * slope;
      if (isLower && isFinitePoint(next) && !mayCrossPole(f, point.x, x)) return next;
      vectors.keepOnly(before);
    }
    return undefined;
  }

  const first = runPass('projectedGradientNormPass', operandsOf(start)).projectedGradientNorm;
  let point = start;
  let length = 1 / first;
  for (let goal = first / 10, waited = 0; waited < PATIENCE && goal >= ENOUGH * first; waited++) {
    const next = stepFrom(point, length);
    if (!next) break;
    const seen = runPass('normAndSecantPass', [...operandsOf(next), point.x, point.gradient]);
    // Without positive curvature, a step that moves about as far as x is large.
    length = seen.sDotY > 0 ? seen.sDotS / seen.sDotY : seen.sizeOfX / seen.projectedGradientNorm;
    if (seen.projectedGradientNorm <= goal) {
      [goal, waited] = [seen.projectedGradientNorm / 10, 0];
      onStep();
    }
    if (recent.push(next.value) > MEMORY) recent.shift();
    point = next;
    vectors.keepOnly(mark, point);
  }
  vectors.keepOnly(mark, point.x);
  return point.x;
}
