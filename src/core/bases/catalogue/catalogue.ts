import * as v from 'valibot';
import type { BaseName } from '../../spec/base-names.js';
import type { Suggested } from '../../spec/types.js';
import { fieldError } from '../../support/errors.js';
import {
  choice,
  flag,
  oneOf,
  optionalFields,
  validate,
  wholeNumber,
  type Schema,
} from '../../support/validate.js';
import { nearest, show } from '../../support/wording.js';
import { cutest } from './cutest.js';
import { formulaOf, MINIMISERS, SOURCES, STRUCTURES, type BaseInfo, type Entry } from './entry.js';
import { mgh } from './mgh.js';
import { minpack2 } from './minpack2.js';
import { nearestSize } from './sizes.js';

const bySource: Record<BaseInfo['source'], Entry[]> = { mgh, cutest, minpack2 };

type OneOrAny<Option> = Option | readonly Option[];

/** A base is listed if it meets every condition given. An array allows any of its members. */
export interface BaseFilter {
  /** In any letter case, or an alias. */
  name?: OneOrAny<Suggested<BaseName>>;
  source?: OneOrAny<BaseInfo['source']>;
  structure?: OneOrAny<BaseInfo['structure']>;
  minimiser?: OneOrAny<BaseInfo['minimiser']>;
  convex?: boolean;
  quadratic?: boolean;
  leastSquares?: boolean;
  isolated?: boolean;
  singularHessian?: boolean;
  /** Whether the base goes up to millions of variables. */
  scalable?: boolean;
  /** A size that the base must allow. */
  n?: number;
}

const SCALABLE_FROM = 1_000_000;

const oneOrAny = (option: Schema): Schema =>
  oneOf('', [
    [Array.isArray, v.array(option)],
    [() => true, option],
  ]);

export const filterSchema: Schema = optionalFields({
  name: oneOrAny(v.string('the name of a base')),
  source: oneOrAny(choice(SOURCES)),
  structure: oneOrAny(choice(STRUCTURES)),
  minimiser: oneOrAny(choice(MINIMISERS)),
  convex: flag,
  quadratic: flag,
  leastSquares: flag,
  isolated: flag,
  singularHessian: flag,
  scalable: flag,
  n: wholeNumber(1),
});

const entries = Object.values(bySource).flat();

/** @param otherNames bases outside the catalogue that are worth suggesting */
export function findEntry(name: string, otherNames: string[] = []): Entry {
  const wanted = name.toLowerCase();
  const entry = entries.find((known) => known.name === wanted || known.aliases?.includes(wanted));
  if (entry) return entry;
  const suggestion = nearest(name, [...entries.map((known) => known.name), ...otherNames]);
  throw fieldError(
    'base',
    `${show(name)} is unknown. Did you mean "${suggestion}"? listBases() or "boxgen list" shows them all. ` +
      'For the bounded problems of CUTEst, see cutestSpec() or "boxgen list --cutest".',
    'unknown-base',
  );
}

export const isConvex = (entry: Entry): boolean => entry.minimiser === 'unique' || entry.convex === true;

function infoOf(entry: Entry, source: BaseInfo['source']): BaseInfo {
  return {
    name: entry.name,
    aliases: [...(entry.aliases ?? [])],
    source,
    sizes: { ...entry.sizes },
    structure: entry.structure,
    convex: isConvex(entry),
    quadratic: entry.quadratic ?? false,
    leastSquares: entry.leastSquares ?? (source === 'mgh' && entry.formula !== undefined),
    isolated: entry.hessian !== 'flat',
    singularHessian: entry.hessian !== undefined,
    minimiser: entry.minimiser,
    ...(entry.formula && { formula: formulaOf(entry) }),
  };
}

/** The catalogue. The bases `quadratic`, `matrix` and `linear` are made to order, and so are not in it. */
export function listBases(filter: BaseFilter = {}): BaseInfo[] {
  const { name, n, scalable, ...properties } = validate<BaseFilter>(
    filterSchema,
    filter,
    'filter',
    'invalid-argument',
  );
  const names = name === undefined ? undefined : [name].flat().map((given) => findEntry(given).name);
  const matches = (info: BaseInfo): boolean =>
    (names === undefined || names.includes(info.name)) &&
    (n === undefined || nearestSize(info.sizes, n) === n) &&
    (scalable === undefined || scalable === info.sizes.max >= SCALABLE_FROM) &&
    Object.entries(properties).every(
      ([key, wanted]) =>
        wanted === undefined || [wanted].flat().includes(info[key as keyof typeof properties]),
    );
  return SOURCES.flatMap((source) => bySource[source].map((entry) => infoOf(entry, source))).filter(matches);
}
