import * as Plot from '@observablehq/plot';
import { shortNumber } from '../slice/levels.js';
import type { Bin, Description } from '../problem/messages.js';
import { aboutBin } from './variable-text.js';

/** From the top of the strip down. Each has a colour in style.css. */
const STATES = ['lower', 'lowerDegenerate', 'free', 'upperDegenerate', 'upper'] as const;

/** The strip of states, with the multipliers of L above it and those of U below. */
export function stripChart({ bins, variables }: Description, width: number): Element {
  const largest = Math.max(...bins.flatMap(({ multipliers }) => Object.values(multipliers))) || 1;
  const half = 0.3 * largest;
  const inset = width / bins.length > 6 ? 0.75 : 0;
  const pieces = bins.flatMap(({ from, to, shares, fixed, multipliers }) => {
    // Variables count from 1, as in a formula, and each stands over its number.
    const span = { from: from + 0.5, to: to + 0.5 };
    let level = half;
    const states = STATES.map((state) => ({
      y1: level,
      y2: (level -= 2 * half * shares[state]),
      fill: `var(--${state.replace('Degenerate', '-degenerate')})`,
      opacity: 1,
    }));
    const bars = [
      ['lower', 1],
      ['upper', -1],
    ].map(([end, way]) => ({
      y1: 1.15 * half * +way,
      y2: (1.15 * half + multipliers[end as 'lower']) * +way,
      fill: `var(--${end})`,
      opacity: 0.8,
    }));
    const fixedMark = { y1: (-fixed * half) / 3, y2: (fixed * half) / 3, fill: 'var(--fixed)', opacity: 1 };
    return [...states, ...bars, fixedMark]
      .filter(({ y1, y2 }) => y1 !== y2)
      .map((piece) => ({ ...span, ...piece }));
  });
  const edge = 1.15 * half;
  const reach = edge + largest;
  return Plot.plot({
    width,
    height: 170,
    marginLeft: 56,
    marginRight: 30,
    marginTop: 22,
    marginBottom: 30,
    ariaLabel: 'The state and multiplier of each variable',
    x: { label: 'variable', ticks: Math.min(width / 110, bins.length), tickFormat: ',d' },
    y: {
      domain: [-reach, reach],
      label: 'multiplier',
      labelArrow: false,
      ticks: [-reach, -edge, edge, reach],
      tickFormat: (y: number) => shortNumber(Number((Math.abs(y) - edge).toPrecision(2))),
    },
    color: { type: 'identity' },
    opacity: { type: 'identity' },
    marks: [
      Plot.rect(pieces, {
        x1: 'from',
        x2: 'to',
        y1: 'y1',
        y2: 'y2',
        fill: 'fill',
        fillOpacity: 'opacity',
        insetLeft: inset,
        insetRight: inset,
        shapeRendering: 'crispEdges',
      }),
      Plot.tip(
        bins,
        Plot.pointerX({
          x: ({ from, to }: Bin) => (from + to + 1) / 2,
          title: (bin: Bin) => aboutBin(bin, variables),
          maxRadius: width,
          lineWidth: 40,
          className: 'tip',
        }),
      ),
    ],
  });
}
