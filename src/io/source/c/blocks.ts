// A compiler may not reorder a sum, nor stores that overlap, and so would take a loop's terms one at a time. Such
// results are therefore kept for a block of terms, and added afterwards in loops of their own.
import { apply, entry, local, numberIn, store, whole } from '../program/build.js';
import type { Entry, Expression, Loop, Store } from '../program/program.js';
import { braced, statementText, text } from './statements.js';

/** With the names of its first term and of its length. */
export interface Block {
  first: string;
  size: string;
  longest: number;
}

/** More results than this would not stay in the cache. */
const MOST_KEPT = 24;
/** Neighbours, such as g[t] and g[t + 2], lie at most so far apart. */
const WIDEST_WINDOW = 8;

const isTotal = ({ target }: Store): boolean => target.kind === 'local' || target.place.kind === 'fixed';

/** Adds the same number for each term, and so needs no room to wait in. */
const isUniform = (each: Store): boolean => each.value.kind === 'literal' && !isTotal(each);

/** NaN where the entries are not evenly spaced, or the problems that share the code differ. */
function spacingOf({ place }: Entry): { first: number; stride: number } {
  if (place.kind !== 'strided') return { first: NaN, stride: NaN };
  return { first: numberIn(place.first), stride: numberIn(place.stride) };
}

/** Such as x[2*t] and x[2*t + 1]. */
function neverMeet(a: Entry, b: Entry): boolean {
  const [one, other] = [spacingOf(a), spacingOf(b)];
  return one.stride === other.stride && Math.abs((one.first - other.first) % one.stride) > 0;
}

/** The additions that have to wait for the end of a block. */
export function keptOf({ extent, body }: Loop): Store[] {
  // Runs of different lengths are mostly short.
  if (extent.kind === 'runs') return [];
  const direct: Entry[] = [];
  const kept: Store[] = [];
  const additions = body.filter((each) => each.kind === 'store').filter(({ how }) => how === 'add');
  for (const statement of additions.sort((a, b) => Number(isUniform(a)) - Number(isUniform(b)))) {
    const target = statement.target as Entry;
    const meets = (other: Entry): boolean =>
      other.vector.name === target.vector.name && !neverMeet(other, target);
    if (isTotal(statement) || (target.place.kind !== 'listed' && direct.some(meets))) kept.push(statement);
    else direct.push(target);
  }
  return kept.length <= MOST_KEPT ? kept : [];
}

/** Additions to neighbours, which one loop can make together, with how far each lies after the first. */
function windowIn(kept: Store[]): Map<Store, number> {
  const streams = kept.filter((each) => !isTotal(each) && spacingOf(each.target as Entry).stride === 1);
  const firstOf = ({ target }: Store): number => spacingOf(target as Entry).first;
  const [leader] = streams
    .filter((each) => !Number.isNaN(firstOf(each)))
    .sort((a, b) => firstOf(a) - firstOf(b));
  const isNeighbour = (each: Store): boolean =>
    (each.target as Entry).vector.name === (leader.target as Entry).vector.name &&
    firstOf(each) - firstOf(leader) <= WIDEST_WINDOW;
  const neighbours = leader ? streams.filter(isNeighbour).sort((a, b) => firstOf(a) - firstOf(b)) : [];
  return new Map(
    neighbours.length > 1 ? neighbours.map((each) => [each, firstOf(each) - firstOf(leader)]) : [],
  );
}

export function blockLines(loop: Loop, waiting: Store[], { first, size, longest }: Block): string[] {
  const uniform = waiting.filter(isUniform);
  const kept = waiting.filter((each) => !uniform.includes(each));
  const body = loop.body.filter((each) => each.kind === 'let' || !uniform.includes(each));
  const window = windowIn(kept);
  const width = Math.max(0, ...window.values());
  const nameOf = (each: Store): string => `kept${kept.indexOf(each) + 1}`;
  const slot = (each: Store, shift: number = 0): Entry =>
    entry(nameOf(each), {
      kind: 'fixed',
      at: shift === 0 ? local('k') : apply('add', local('k'), whole(shift)),
    });
  const eachTerm = (count: string): string => `for (int k = 0, t = ${first}; k < ${count}; k++, t++)`;

  const rooms = kept.map((each) => `${nameOf(each)}[${longest + (window.has(each) ? width : 0)}]`);
  const computing = body.map((each) =>
    each.kind === 'store' && kept.includes(each)
      ? store(slot(each, window.get(each)), 'set', each.value)
      : each,
  );
  const lines = [
    ...(kept.length > 0 ? [`double ${rooms.join(', ')};`] : []),
    ...braced(eachTerm(size), computing.map(statementText)),
    ...uniform.map((each) => `${eachTerm(size)} ${statementText(each)}`),
  ];
  for (const each of kept.filter((other) => !window.has(other))) {
    if (isTotal(each)) lines.push(`${text(each.target)} += @total(${nameOf(each)}, ${size});`);
    else lines.push(`${eachTerm(size)} ${statementText({ ...each, value: slot(each) })}`);
  }
  if (window.size === 0) return lines;

  // Each neighbour has been kept at its own distance, and has zeros on both sides.
  const [leader] = window.keys();
  const holes = [...window].flatMap(([each, shift]) =>
    Array.from({ length: width }, (_, k) => `${nameOf(each)}[${k < shift ? k : `${size} + ${k}`}]`),
  );
  const sum = [...window.keys()].map((each): Expression => slot(each)).reduce((a, b) => apply('add', a, b));
  const clearing = holes.length > 0 ? [`${holes.join(' = ')} = 0;`] : [];
  return [
    ...lines,
    ...clearing,
    `${eachTerm(`${size} + ${width}`)} ${statementText({ ...leader, value: sum })}`,
  ];
}

export const eachBlock = (
  from: string,
  to: string,
  { first, size, longest }: Block,
  lines: string[],
): string[] =>
  braced(`for (int ${first} = ${from}; ${first} < ${to}; ${first} += ${longest})`, [
    `const int ${size} = @earlier(${to} - ${first}, ${longest});`,
    ...lines,
  ]);
