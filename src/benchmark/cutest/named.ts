// In the command and in suites, a problem's name stands where a base's would.
import type { Spec } from '../../core/spec/types.js';
import { fieldError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { cutestSpec } from './cutest.js';
import { entryNamed, refuseIfLeftOut } from './entries.js';

/** With any of these, results would be reported under the name of a problem that they are not from. */
const CHANGE_THE_PROBLEM = [
  'box',
  'partition',
  'bounds',
  'multipliers',
  'h',
  'toms774',
  'solution',
  'transform',
];

/** CUTEst's name for the problem that a base names, if it names one. */
export function cutestNameOf(base: unknown): string | undefined {
  const name = isObject(base) ? base.name : base;
  refuseIfLeftOut('base', name);
  return entryNamed(name)?.name;
}

/** A spec whose base is the name of a problem, as an ordinary one. Anything else is returned as it is. */
export function withCutestSpelledOut(spec: Spec): Spec {
  const name = isObject(spec) ? cutestNameOf(spec.base) : undefined;
  if (name === undefined) return spec;

  const { base, n, ...others } = spec;
  const given = Object.entries(others).filter(([, value]) => value !== undefined);
  const ofBase = isObject(base) ? Object.keys(base).filter((key) => key !== 'name') : [];
  const [refused] = [
    ...ofBase.map((key) => `base.${key}`),
    ...given.map(([key]) => key).filter((key) => CHANGE_THE_PROBLEM.includes(key)),
  ];
  if (refused === undefined) return { ...cutestSpec(name, n), ...Object.fromEntries(given) };
  throw fieldError(
    refused,
    `cannot be given with ${name}, whose function and box are CUTEst's. ` +
      `For a problem of your own, edit the spec from cutestSpec("${name}") or "boxgen generate ${name} --out spec.json".`,
  );
}
