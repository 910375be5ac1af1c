// The controlled factors of a run, read from its spec.
import { isFormulaBase } from '../../../core/spec/schema.js';
import { H_KINDS, type Amount, type CompleteSpec } from '../../../core/spec/types.js';
import { isObject } from '../../../core/support/validate.js';
import { tagOf } from '../../naming/tag.js';
import { canonical, oncePerConstant } from '../../run/identity.js';
import type { Run } from '../../run/types.js';
import { isGroup, leavesOf, spelledOut } from './spec-fields.js';

export type Level = string | number;

const rounded = (share: number): number => Number(share.toPrecision(3));

function shareOf(amount: Amount, eligible: number): number {
  if (typeof amount === 'number') return amount;
  return ('count' in amount ? amount.count : amount.length) / Math.max(eligible, 1);
}

function activeShare({ partition, toms774, n }: CompleteSpec): number {
  return partition
    ? shareOf(partition.lower, n) + shareOf(partition.upper, n)
    : (2 * (toms774?.bnd ?? 0) * (toms774?.actbnd ?? 0)) / 1e4;
}

function degenerateShare(spec: CompleteSpec): number {
  return spec.multipliers
    ? shareOf(spec.multipliers.degenerate, activeShare(spec) * spec.n)
    : (spec.toms774?.deg ?? 0) / 100;
}

/** On a user's own box, the spec does not say which bounds are active. A run may. */
const OWN_BOX = 'own box';

/** The share of the active bounds that are lower ones. */
export function lowerSideShare(spec: CompleteSpec): number {
  const active = activeShare(spec);
  return spec.partition && active > 0 ? rounded(shareOf(spec.partition.lower, spec.n) / active) : 0.5;
}

const LONGEST_NAME = 40;
const LONGEST_GROUP = 80;

/** Formulas that start alike still get names of their own. */
function shortened(formula: string, longest: number = LONGEST_NAME): string {
  const text = formula.replace(/#.*/g, '').replace(/\s+/g, ' ').trim();
  if (text.length <= longest) return text;
  return `${text.slice(0, longest - 8)}… ${tagOf(text, 6)}`;
}

function baseName({ base }: CompleteSpec): string {
  if (typeof base === 'string') return base;
  if (isFormulaBase(base)) return base.label ?? shortened(base.formula);
  if (!('name' in base)) return 'own';
  if (!('structure' in base)) return base.name;
  if (base.name === 'linear') return `linear ${base.structure} ${base.condition!.toExponential()}`;
  const { structure, spectrum, condition } = base;
  return [
    'quadratic',
    structure,
    typeof spectrum === 'string' ? spectrum !== 'log' && spectrum : 'given',
    condition?.toExponential(),
  ]
    .filter(Boolean)
    .join(' ');
}

function hName({ h, toms774, box }: CompleteSpec): string {
  if (box) return 'none';
  if (!h) return H_KINDS[(toms774?.hif ?? 2) - 1];
  const { kind } = h as { kind: unknown };
  return typeof kind === 'string' ? kind : 'mixed';
}

function startName({ start }: CompleteSpec): string {
  if (typeof start === 'string') return start;
  if ('onBounds' in start) {
    // A fraction is one of the variables that have a bound to start on, and the spec does not say how many those are.
    const { onBounds } = start;
    return typeof onBounds === 'number' ? `onBounds ${onBounds}` : `onBounds count ${shareOf(onBounds, 1)}`;
  }
  return 'unprojected' in start ? 'unprojected' : 'given';
}

export const FACTORS = {
  base: baseName,
  n: ({ n }) => n,
  active: (spec) => (spec.box ? OWN_BOX : rounded(activeShare(spec))),
  degenerate: (spec) => (spec.box ? OWN_BOX : rounded(degenerateShare(spec))),
  h: hName,
  start: startName,
  seed: ({ seed }) => seed,
} satisfies Record<string, (spec: CompleteSpec) => Level>;

/** One of FACTORS, or the path of any other field of a spec, such as "transform.warp". */
export type Factor = string;

const textOf = (value: unknown): string => (typeof value === 'string' ? value : canonical(value));

function fieldLevel(spec: CompleteSpec, path: string): Level {
  const step = (holder: unknown, key: string): unknown =>
    isObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
  const value = path.split('.').reduce(step, spelledOut(spec));
  if (value === undefined) return 'not set';
  if (typeof value === 'number') return value;
  if (!isGroup(value)) return shortened(textOf(value));
  const parts = leavesOf(value).map(([key, part]) => `${key} ${textOf(part)}`);
  return shortened(`(${parts.sort().join(', ')})`, LONGEST_GROUP);
}

type LevelIn = (spec: CompleteSpec) => Level;

/** A report asks for each level of each spec dozens of times. */
const readers = new Map<Factor, LevelIn>();

export function exactLevelOf(factor: Factor, { spec, activeCounts }: Run): Level {
  if (activeCounts) {
    const { active, degenerate } = activeCounts;
    if (factor === 'active') return rounded(active / spec.n);
    if (factor === 'degenerate') return rounded(degenerate / Math.max(active, 1));
  }
  let read = readers.get(factor);
  if (!read) {
    const isUsual = Object.hasOwn(FACTORS, factor);
    const levelIn: LevelIn = isUsual
      ? FACTORS[factor as keyof typeof FACTORS]
      : (any) => fieldLevel(any, factor);
    read = oncePerConstant(levelIn);
    readers.set(factor, read);
  }
  return read(spec);
}

/** Sizes that snapped differently for different bases, such as 999 and 1024, are one level. */
export const roughSize = oncePerConstant(({ n }: CompleteSpec): number => Number(n.toPrecision(1)));

export const levelOf = (factor: Factor, run: Run): Level =>
  factor === 'n' ? roughSize(run.spec) : exactLevelOf(factor, run);

/** Numbers come before words. */
export function compareLevels(a: Level, b: Level): number {
  if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
  return Number(a > b) - Number(a < b);
}
