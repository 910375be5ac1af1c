import { power } from './tables.js';

const SERIES = [
  ['boxgen', 'boxgen', '#2762c9'],
  ['javascript', 'plain JavaScript', '#e8a02c'],
  ['c', 'C, -O3 -march=native', '#8a94a6'],
];
const LABELS = 150;
const PANEL = 330;
const ROW = 40;
const TOP = 76;

/**
 * An SVG of value and gradient at two sizes. Each base has its own scale, so that bars compare within a group only.
 * @param {{ base: string, size: number, kind: string, n: number, gradient: Record<string, number> }[]} comparisons
 */
export function chart(comparisons) {
  const text = (x, y, words, more = '') => `<text x="${x.toFixed(0)}" y="${y}"${more}>${words}</text>`;
  const box = (x, y, width, colour) =>
    `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="10" fill="${colour}"/>`;
  const panels = [1e4, 1e6].map((wanted) =>
    comparisons.filter(({ size, kind }) => size === wanted && kind === 'cubic'),
  );
  const marks = panels.flatMap((rows, panel) => {
    const left = LABELS + panel * PANEL;
    return [
      text(left, TOP - 10, `n = ${power(rows[0].size)}`, ' font-weight="bold"'),
      ...rows.flatMap(({ base, n, gradient }, row) => {
        const top = TOP + row * ROW;
        const longest = Math.max(...SERIES.map(([key]) => gradient[key] ?? 0));
        const bars = SERIES.filter(([key]) => gradient[key]).flatMap(([key, , colour], k) => {
          const width = ((PANEL - 60) * gradient[key]) / longest;
          return [
            box(left, top + 11 * k, width, colour),
            text(left + width + 4, top + 11 * k + 9, (gradient[key] / n).toPrecision(2), ' font-size="10"'),
          ];
        });
        return panel === 0 ? [text(LABELS - 8, top + 20, base, ' text-anchor="end"'), ...bars] : bars;
      }),
    ];
  });
  const legend = SERIES.flatMap(([, name, colour], k) => [
    box(LABELS + 130 * k, 32, 10, colour),
    text(LABELS + 130 * k + 15, 41, name),
  ]);
  const width = LABELS + 2 * PANEL;
  const height = TOP + ROW * panels[0].length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="12" fill="#1c2330">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    text(
      LABELS,
      20,
      'Value and gradient, ns per variable. Shorter is faster; each group has its own scale.',
      ' font-size="13"',
    ),
    ...legend,
    ...marks,
    '</svg>\n',
  ].join('\n');
}
