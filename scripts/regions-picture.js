// `npm run docs` draws docs/images/regions.svg: three active sets on one grid, each with its condition.
import { writeFileSync } from 'node:fs';
import { cutestSpec } from '../dist/benchmark.js';
import { curvature, generate } from '../dist/index.js';

const SIDE = 50;
const CELL = 5;
const MARGIN = 25;
const TOP = 40;
const PANEL = SIDE * CELL;
const COLOURS = { lower: '#1660b0', upper: '#f0a050', free: '#eef1f5' };

const n = SIDE * SIDE;
const placed = (placement) => ({ base: 'torsion', n, partition: { lower: 0.18, upper: 0.18, placement } });
const PANELS = [
  ['At random', placed('random')],
  ['As regions', placed('regions')],
  ['The real obstacle: TORSION1', cutestSpec('TORSION1', n)],
];

/** One stroke for each run of neighbours in a row of the grid. */
function cells(variables, colour) {
  const set = new Set(variables);
  const strokes = [...set]
    .filter((i) => i % SIDE === 0 || !set.has(i - 1))
    .map((first) => {
      let end = first + 1;
      while (end % SIDE !== 0 && set.has(end)) end++;
      return `M${first % SIDE} ${Math.floor(first / SIDE) + 0.5}h${end - first}`;
    });
  return `<path transform="scale(${CELL})" stroke="${colour}" shape-rendering="crispEdges" d="${strokes.join('')}"/>`;
}

const leftOf = (k) => MARGIN + k * (PANEL + MARGIN);

function panel([title, spec], k) {
  const problem = generate(spec);
  const { lower, upper, free } = problem.partition;
  const condition = Number(curvature(problem).condition.toPrecision(2));
  const share = Math.round(100 * (1 - free.length / n));
  return `<g transform="translate(${leftOf(k)} ${TOP})">
<text y="-12" font-weight="600" font-size="16">${title}</text>
<rect width="${PANEL}" height="${PANEL}" fill="${COLOURS.free}"/>
${cells(lower, COLOURS.lower)}
${cells(upper, COLOURS.upper)}
<text y="${PANEL + 22}">${share}% active, condition ${condition}</text>
</g>`;
}

function legendEntry([name, colour], k) {
  const text = name === 'free' ? 'free' : `on its ${name} bound`;
  return `<g transform="translate(${MARGIN + 170 * k} ${TOP + PANEL + 42})"><rect width="14" height="14" fill="${colour}" stroke="#777"/><text x="20" y="12">${text}</text></g>`;
}

const [width, height] = [leftOf(PANELS.length), TOP + PANEL + 72];
writeFileSync(
  'docs/images/regions.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="system-ui, sans-serif" font-size="14" fill="#222">
<title>Three active sets on a grid of ${SIDE} by ${SIDE}</title>
<rect width="${width}" height="${height}" fill="#fff"/>
${[...PANELS.map(panel), ...Object.entries(COLOURS).map(legendEntry)].join('\n')}
</svg>
`,
);
