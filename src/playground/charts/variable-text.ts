// A variable in words and numbers, for the table and for the pointer.
import { grouped } from '../../core/support/wording.js';
import { shortNumber } from '../slice/levels.js';
import type { Bin, Variables } from '../problem/messages.js';

/** With every digit, since a narrow box may differ only in the last. */
export const exactNumber = (value: number): string => String(value).replace('Infinity', '∞');

function stateOf({ lower, upper, side, multiplier }: Variables, i: number): string {
  if (side[i] === 0) return 'free';
  const place = side[i] > 0 ? 'lower' : 'upper';
  if (lower[i] === upper[i]) return `fixed, ${place}`;
  return multiplier[i] === 0 ? `${place}, degenerate` : place;
}

/** By their headings. */
export const COLUMNS: Record<string, (variables: Variables, i: number) => string> = {
  Solution: ({ solution }, i) => exactNumber(solution[i]),
  State: stateOf,
  'Lower bound': ({ lower }, i) => exactNumber(lower[i]),
  'Upper bound': ({ upper }, i) => exactNumber(upper[i]),
  Multiplier: ({ side, multiplier }, i) => (side[i] === 0 ? '' : exactNumber(multiplier[i])),
  Start: ({ start }, i) => exactNumber(start[i]),
};

function aboutVariable(variables: Variables, i: number): string[] {
  const cells = Object.entries(COLUMNS).map(([heading, cell]) => [heading, cell(variables, i)]);
  return [`x[${i + 1}]`, ...cells.filter(([, text]) => text).map(([heading, text]) => `${heading}: ${text}`)];
}

function aboutGroup({ from, to, shares, multipliers }: Bin): string[] {
  const ends = (['lower', 'upper'] as const).map((end) => {
    const count = (shares[end] + shares[`${end}Degenerate`]) * (to - from);
    const mean = count > 0 ? `, with a mean multiplier of ${shortNumber(multipliers[end])}` : '';
    return `On the ${end} bound: ${grouped(count)}${mean}`;
  });
  return [`x[${from + 1}] to x[${to}]`, ...ends];
}

export const aboutBin = (bin: Bin, variables: Variables): string =>
  (bin.to - bin.from === 1 ? aboutVariable(variables, bin.from) : aboutGroup(bin)).join('\n');
