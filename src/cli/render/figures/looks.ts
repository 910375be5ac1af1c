// How solvers are told apart: by colour, dashes and marker at once, so that any one of them is enough.
import * as Plot from '@observablehq/plot';

/** From Okabe and Ito's palette for colour-blind readers. Its black follows the page, and its yellow is too pale. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', 'currentColor'];
const DASHES = ['none', '7 4', '2 3', '10 3 2 3', '4 7', '14 4'];
// With five markers to six dashes, a pair of them comes back only after 30 solvers.
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star'] as const;

export function lineLook(index: number): Plot.MarkOptions {
  return {
    stroke: COLOURS[index % COLOURS.length],
    strokeDasharray: DASHES[index % DASHES.length],
    strokeWidth: 1.8,
  };
}

export function markerLook(index: number): Plot.DotOptions {
  const colour = COLOURS[index % COLOURS.length];
  const isHollow = Math.floor(index / SYMBOLS.length) % 2 === 1;
  return { symbol: SYMBOLS[index % SYMBOLS.length], r: 3.8, [isHollow ? 'stroke' : 'fill']: colour };
}

const FONT = { fontSize: '12px', fontFamily: 'Helvetica, Arial, sans-serif' };

export const MARGIN_LEFT = 66;
export const FRAME = { style: FONT, marginBottom: 42, marginRight: 26 };
export const CENTRED_LABEL = { labelAnchor: 'center', labelArrow: 'none' } as const;

/** In pixels of FONT, a little above Helvetica's widths. The first that fits a character counts. */
const CHARACTER_WIDTHS: [RegExp, number][] = [
  [/[ijlftI .,:;!|'/()[\]]/, 4],
  [/[r-]/, 4.5],
  [/[mwMW@%]/, 11.5],
  [/[A-Z]/, 9],
  [/[ -~]/, 7],
];
const WIDEST = 12;

/** An estimate, since without a browser there is no font to measure. */
export function textWidth(text: string): number {
  const widthOf = (character: string): number =>
    CHARACTER_WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? WIDEST;
  return [...text].reduce((sum, character) => sum + widthOf(character), 0);
}

/** Lines of at most this width. They break at spaces, and within a word only if that is too wide by itself. */
export function wrapped(text: string, width: number): string[] {
  const words = text.replace(/\s+/g, ' ').split(/(?<= )/);
  const pieces = words.flatMap((word) => (textWidth(word) > width ? [...word] : [word]));
  const lines = [''];
  for (const piece of pieces) {
    const last = lines.length - 1;
    if (lines[last] && textWidth(lines[last] + piece.trimEnd()) > width) lines.push(piece);
    else lines[last] += piece;
  }
  return lines.map((line) => line.trim());
}
