// Membranes on a grid. The nodes of the boundary are variables too, which equal bounds fix.
import type { Entry } from '../entry.js';
import { evenSquares, squares, withOthers } from '../sizes.js';

const MORE_TORALDO = 'Moré and Toraldo, SIAM J. Optim. 1 (1991)';

const ANY_SQUARE = { sizes: squares(3), usual: 10_000, small: 100 };

/** Node (r, c) of a grid that is stored by columns, and where variable i lies. It needs `rows`. */
const GRID = [
  'columns = n/rows',
  'u(r, c) = x[r + (c - 1)*rows]',
  'row(i) = mod(i - 1, rows) + 1',
  'column(i) = ceil(i/rows)',
  '# The steps from a node to the boundary',
  'depth(i) = min(row(i) - 1, rows - row(i), column(i) - 1, columns - column(i))',
];

/** The squared differences from a node to its two neighbours ahead (s = 1) or behind (s = -1), with weights. */
const slopes = (down: string = '', across: string = ''): string =>
  `slopes(r, c, s) = ${down}(u(r + s, c) - u(r, c))^2 + ${across}(u(r, c + s) - u(r, c))^2`;

const overInterior = (term: string): string => `sum(c=2..columns-1, r=2..rows-1){ ${term} }`;

/** Each cell is two triangles. The right angle of one is at the cell's first node, and that of the other at its last. */
const overTriangles = (ahead: string, behind: string): string =>
  `sum(c=1..columns-1, r=1..rows-1){ ${ahead} } + sum(c=2..columns, r=2..rows){ ${behind} }`;

const inside = (expression: string): string => `if depth(i) > 0 then ${expression} else 0`;

const TORSION_ENERGIES = {
  byNodes: overInterior('slopes(r, c, 1) + slopes(r, c, -1)'),
  byTriangles: overTriangles('slopes(r, c, 1)', 'slopes(r, c, -1)'),
};

/** The stress in a twisted bar, which is at most the distance to its surface. */
function torsion(
  name: string,
  energy: keyof typeof TORSION_ENERGIES,
  twist: number,
  start: string | 0,
): Entry {
  return {
    name,
    source: MORE_TORALDO,
    sizes: evenSquares(4),
    usual: 5476,
    small: 100,
    at: () => ({
      formula: [
        'rows = sqrt(n)',
        ...GRID,
        'h = 1/(rows - 1)',
        slopes(),
        `energy = ${TORSION_ENERGIES[energy]}`,
        `f = energy/4 - twist*h^2*${overInterior('u(r, c)')}`,
      ],
      data: { twist },
      start,
      lower: '-h*depth(i)',
      upper: 'h*depth(i)',
    }),
  };
}

const AT_YIELD = 'h*depth(i)';
const TORSION1 = torsion('TORSION1', 'byNodes', 5, AT_YIELD);

const NOBNDTOR: Entry = {
  ...TORSION1,
  name: 'NOBNDTOR',
  at: (n) => ({
    ...TORSION1.at(n),
    lower: 'if depth(i) > 0 and row(i) <= rows/2 then -inf else -h*depth(i)',
    upper: 'if depth(i) > 0 and row(i) <= rows/2 then inf else h*depth(i)',
  }),
  misrecorded: "TORSION1's value",
};

/** The short constants and the products of weights are CUTEst's. */
const BEARING_FORMS = {
  byTriangles: {
    turn: '2*pi',
    energy: overTriangles(
      '(2*film(c) + film(c + 1))/12*slopes(r, c, 1)',
      '(2*film(c) + film(c - 1))/12*slopes(r, c, -1)',
    ),
    start: inside('sin(angle(column(i)))'),
  },
  byNodes: {
    turn: '6.2831853',
    energy: overInterior('0.1666666666*film(c)*(film(c + 1)*slopes(r, c, 1) + film(c - 1)*slopes(r, c, -1))'),
    start: 0,
  },
};

/** The pressure in the oil of a journal bearing. Each column lies at one angle. */
function journalBearing(name: string, form: keyof typeof BEARING_FORMS, eccentricity: number): Entry {
  const { turn, energy, start } = BEARING_FORMS[form];
  return {
    name,
    source: MORE_TORALDO,
    ...ANY_SQUARE,
    at: (n) => ({
      formula: [
        ...GRID,
        'hr = 20/(rows - 1)',
        `hc = ${turn}/(columns - 1)`,
        'angle(c) = (c - 1)*hc',
        'film(c) = (1 + eccentricity*cos(angle(c)))^3',
        slopes('hc/hr*', 'hr/hc*'),
        `energy = ${energy}`,
        `f = energy - eccentricity*hr*hc*${overInterior('sin(angle(c))*u(r, c)')}`,
      ],
      data: { rows: Math.sqrt(n), eccentricity },
      start,
      lower: 0,
      upper: inside('inf'),
    }),
  };
}

const OBSTACLES = {
  A: { frequencies: [3.2, 3.3], floor: 'wave(i)', ceiling: '2000' },
  B: { frequencies: [9.2, 9.3], floor: 'wave(i)^3', ceiling: 'wave(i)^2 + 0.02' },
};

/** A membrane under a constant force, between two obstacles. */
function obstacle(name: string, shape: keyof typeof OBSTACLES, start: string): Entry {
  const { frequencies, floor, ceiling } = OBSTACLES[shape];
  return {
    name,
    source: 'Dembo and Tulowitzki, Yale working paper 71 (1983)',
    ...ANY_SQUARE,
    at: (n) => ({
      formula: [
        ...GRID,
        'hr = 1/(rows - 1)',
        'hc = 1/(columns - 1)',
        `wave(i) = sin(${frequencies[0]}*(row(i) - 1)*hr)*sin(${frequencies[1]}*(column(i) - 1)*hc)`,
        `below(i) = ${floor}`,
        `above(i) = ${ceiling}`,
        slopes('hr/hc*', 'hc/hr*'),
        `f = ${overInterior('(slopes(r, c, 1) + slopes(r, c, -1))/4 - hr*hc*u(r, c)')}`,
      ],
      data: { rows: Math.sqrt(n) },
      start: inside(start),
      lower: inside('below(i)'),
      upper: inside('above(i)'),
    }),
  };
}

/** The grids of COPS that are not square. All of its grids have 52 columns. */
const COPS_COLUMNS = 52;
const COPS_SIZES = [27, 77, 102].map((rows) => rows * COPS_COLUMNS);

/** The least surface over a plateau, between two arches. */
const MINSURFO: Entry = {
  name: 'MINSURFO',
  source: 'Dolan and Moré, COPS 2.0 (2000), problem 17',
  sizes: withOthers(squares(3), COPS_SIZES),
  usual: 5304,
  small: 100,
  at: (n) => ({
    formula: [
      ...GRID,
      'hr = 1/(rows - 1)',
      'hc = 1/(columns - 1)',
      'arch(i) = 1 - (2*(column(i) - 1)*hc - 1)^2',
      'central(k, cells) = if k >= floor(cells/4) and k <= ceil(3*cells/4) then 1 else 0',
      'plateau(i) = central(row(i) - 1, rows - 1)*central(column(i) - 1, columns - 1)',
      'area(r, c, s) = hr*hc/2*sqrt(1 + ((u(r + s, c) - u(r, c))/hr)^2 + ((u(r, c + s) - u(r, c))/hc)^2)',
      `f = ${overTriangles('area(r, c, 1)', 'area(r, c, -1)')}`,
    ],
    data: { rows: COPS_SIZES.includes(n) ? n / COPS_COLUMNS : Math.sqrt(n) },
    start: 'arch(i)',
    lower: 'if depth(i) > 0 then plateau(i) else arch(i)',
    upper: 'if depth(i) > 0 then inf else arch(i)',
  }),
  remark: 'CUTEst has two more variables, which f never reads.',
};

export const GRIDS: Entry[] = [
  TORSION1,
  torsion('TORSION2', 'byNodes', 5, 0),
  torsion('TORSION3', 'byNodes', 10, AT_YIELD),
  torsion('TORSION4', 'byNodes', 10, 0),
  torsion('TORSION5', 'byNodes', 20, AT_YIELD),
  torsion('TORSION6', 'byNodes', 20, 0),
  torsion('TORSIONA', 'byTriangles', 5, AT_YIELD),
  torsion('TORSIONB', 'byTriangles', 5, 0),
  torsion('TORSIONC', 'byTriangles', 10, AT_YIELD),
  torsion('TORSIOND', 'byTriangles', 10, 0),
  torsion('TORSIONE', 'byTriangles', 20, AT_YIELD),
  torsion('TORSIONF', 'byTriangles', 20, 0),
  NOBNDTOR,
  journalBearing('JNLBRNG1', 'byTriangles', 0.1),
  { ...journalBearing('JNLBRNG2', 'byTriangles', 0.5), misrecorded: 'a tenth of f*' },
  journalBearing('JNLBRNGA', 'byNodes', 0.1),
  journalBearing('JNLBRNGB', 'byNodes', 0.5),
  obstacle('OBSTCLAE', 'A', '1'),
  obstacle('OBSTCLAL', 'A', 'below(i)'),
  obstacle('OBSTCLBL', 'B', 'below(i)'),
  obstacle('OBSTCLBM', 'B', '(below(i) + above(i))/2'),
  obstacle('OBSTCLBU', 'B', 'above(i)'),
  MINSURFO,
];
