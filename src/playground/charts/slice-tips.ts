// The values under the pointer, on a slice.
import * as Plot from '@observablehq/plot';
import { brief } from '../../core/support/wording.js';
import { shortNumber } from '../slice/levels.js';
import type { Axis, Pair, Slice } from '../problem/messages.js';
import { centreOf, type Ruler } from './ruler.js';
import { exactNumber } from './variable-text.js';

/** The pointer reads one in so many of the samples, along each side. */
const POINTER_STEP = 4;

/** A place that the pointer can read. */
interface Reading {
  at: Pair;
  text: string;
}

const tipMark = (readings: Reading[]): Plot.Markish =>
  Plot.tip(
    readings,
    Plot.pointer({
      x: ({ at }) => at[0],
      y: ({ at }) => at[1],
      title: 'text',
      lineWidth: 40,
      className: 'tip',
    }),
  );

const solutionText = (axes: Axis[]): string =>
  [
    'The solution',
    ...axes.map(({ variable, solution }) => `x[${variable + 1}] = ${exactNumber(solution)}`),
  ].join('\n');

/** Between its samples the slice is interpolated, so the excess has few digits. */
function sampleText(rulers: Ruler[], at: number[], excess: number): string {
  const places = rulers.map(({ scale }, k) => `${scale.label} = ${shortNumber(at[k])}`);
  return [...places, Number.isNaN(excess) ? 'f is undefined' : `f − f* ≈ ${brief(excess)}`].join('\n');
}

export function contourTip({ axes, size, excesses }: Slice, across: Ruler, up: Ruler): Plot.Markish {
  const readings: Reading[] = [{ at: [across.solution, up.solution], text: solutionText(axes) }];
  for (let row = 0; row < size; row += POINTER_STEP) {
    for (let column = 0; column < size; column += POINTER_STEP) {
      const at: Pair = [centreOf(across, column, size), centreOf(up, row, size)];
      readings.push({ at, text: sampleText([across, up], at, excesses[row * size + column]) });
    }
  }
  return tipMark(readings);
}

export function curveTip(axis: Axis, across: Ruler, curve: Pair[]): Plot.Markish {
  const samples = curve.map((at) => ({ at, text: sampleText([across], at, at[1]) }));
  return tipMark([{ at: [across.solution, 0], text: solutionText([axis]) }, ...samples]);
}
