// A logarithmic axis on which every tick has a label. Plot's own leaves most ticks bare, often all those near the end.
import type * as Plot from '@observablehq/plot';

const MOST_TICKS = 7;
/** The ticks within a power of ten, the densest first. */
const MULTIPLES = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];

function ticksWithin(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.floor(Math.log10(high)) - first + 1 }, (_, k) => first + k);
  const choices = MULTIPLES.map((multiples) =>
    powers
      .flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)))
      .filter((tick) => low <= tick && tick <= high),
  );
  const ticks = choices.find(({ length }) => length <= MOST_TICKS) ?? choices.at(-1)!;
  const stride = Math.ceil(ticks.length / MOST_TICKS);
  return ticks.filter((_, k) => k % stride === 0);
}

/** Longer labels would run into each other. */
function plainly(tick: number): string {
  const isOrdinary = tick >= 1e-3 && tick < 1e7;
  return isOrdinary
    ? tick.toLocaleString('en', { maximumSignificantDigits: 3 })
    : tick.toExponential().replace('+', '');
}

export function logAxis(
  low: number,
  high: number,
  tickFormat: (tick: number) => string = plainly,
): Plot.ScaleOptions {
  // Room around a value at the end of the range of doubles may have underflowed or overflowed.
  const domain = [Math.max(low, Number.MIN_VALUE), Math.min(high, Number.MAX_VALUE)] as const;
  return { type: 'log', domain, ticks: ticksWithin(...domain), tickFormat };
}
