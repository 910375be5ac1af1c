// The values under the pointer, on a slice.
import * as Plot from '@observablehq/plot';
import { brief } from '../../core/support/wording.js';
import { shortNumber } from '../slice/levels.js';
import type { Axis, Pair, Reading, Slice } from '../problem/messages.js';
import type { Ruler } from './ruler.js';
import { exactNumber } from './variable-text.js';

/** A place that the pointer can read. */
interface Tip {
  at: Pair;
  text: string;
}

const tipMark = (tips: Tip[]): Plot.Markish =>
  Plot.tip(
    tips,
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

function excessText({ excess, isSure }: Reading): string {
  if (Number.isNaN(excess)) return 'f is undefined';
  if (!Number.isFinite(excess)) return 'f is infinite, or too large to compute';
  return isSure ? `f − f* ≈ ${brief(excess)}` : 'f − f* is lost in rounding';
}

function readingText(rulers: Ruler[], reading: Reading): string {
  const places = rulers.map(
    ({ scale, place }, k) => `${scale.label} = ${shortNumber(place(reading.point[k]))}`,
  );
  return [...places, excessText(reading)].join('\n');
}

/** The solution comes last, so that it wins over a reading at the same place. */
export function contourTip({ axes, readings }: Slice, across: Ruler, up: Ruler): Plot.Markish {
  const tips = readings.map((reading): Tip => ({
    at: [across.place(reading.point[0]), up.place(reading.point[1])],
    text: readingText([across, up], reading),
  }));
  return tipMark([...tips, { at: [across.solution, up.solution], text: solutionText(axes) }]);
}

/** Every row of the slice is the curve, so the first will do. */
export function curveTip({ axes, readings }: Slice, across: Ruler, highest: number): Plot.Markish {
  const tips = readings
    .filter(({ point, excess }) => point[1] === readings[0].point[1] && Math.abs(excess) <= highest)
    .map((reading): Tip => ({
      at: [across.place(reading.point[0]), reading.excess],
      text: readingText([across], reading),
    }));
  return tipMark([...tips, { at: [across.solution, 0], text: solutionText([axes[0]]) }]);
}
