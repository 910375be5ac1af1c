// A step that stops short of the bounds on which f or its gradient is not finite.
import { productOf, type Landscape, type Point } from '../landscape.js';
import type { Step } from '../search/model.js';
import { landing } from './bounds.js';

const SHARE_OF_THE_WAY = 0.9;

/** Undefined if the step reaches no bound, or no longer promises a fall. */
export function shortOfBounds(f: Landscape, { x, gradient }: Point, step: Step): Step | undefined {
  const box = f.box!;
  const end = f.at(landing(f, x, step.change));
  const arrives = (i: number): boolean =>
    end.x[i] !== x[i] && (end.x[i] === box.lower[i] || end.x[i] === box.upper[i]);
  const arrivals = [...x.keys()].filter(arrives);
  if (arrivals.length === 0) return undefined;

  const culprits = arrivals.filter((i) => !Number.isFinite(end.gradient[i]));
  const change = step.change.slice();
  for (const i of culprits.length > 0 ? culprits : arrivals) change[i] *= SHARE_OF_THE_WAY;
  const response = productOf(f, x, change);
  const gain = -f.vectors.dot(gradient, change) - f.vectors.dot(change, response) / 2;
  return gain > 0 ? { change, response, gain } : undefined;
}
