// Short names for problems. Within one list, different problems never get the same name.
import type { CompleteSpec } from '../../core/spec/types.js';
import { groupBy } from '../../core/support/group-by.js';
import { isObject } from '../../core/support/validate.js';
import { canonical } from '../run/identity.js';

/** A longer value, such as a vector or a formula, is numbered instead. */
const LONGEST_VALUE = 30;

export function plainHeading({ label, base, n, seed }: CompleteSpec): string {
  const named = base as { label?: string; name?: string; formula?: string };
  const kind = named.formula === undefined ? 'own base' : 'formula';
  const baseName = typeof base === 'string' ? base : (named.label ?? named.name ?? kind);
  const facts = `${baseName}, n = ${n}, seed ${seed}`;
  return label && label !== baseName ? `${label} (${facts})` : facts;
}

/** The values of a spec as text, by paths such as "partition.lower". */
function fieldsOf(spec: CompleteSpec): Map<string, string> {
  const entries = Object.entries(spec).flatMap(([key, value]): [string, unknown][] =>
    isObject(value)
      ? Object.entries(value).map(([inner, item]) => [`${key}.${inner}`, item])
      : [[key, value]],
  );
  const data = entries.filter(([, value]) => value !== undefined && typeof value !== 'function');
  return new Map(data.map(([path, value]) => [path, typeof value === 'string' ? value : canonical(value)]));
}

/** For each spec, its fields that are not the same in all. */
function differencesAmong(specs: CompleteSpec[]): string[][] {
  const fields = specs.map(fieldsOf);
  const differences = specs.map((): string[] => []);
  for (const path of new Set(fields.flatMap((own) => [...own.keys()]))) {
    const values = fields.map((own) => own.get(path));
    const numbers = new Map([...new Set(values)].map((value, k) => [value, k + 1]));
    if (numbers.size === 1) continue;
    values.forEach((value, k) => {
      if (value === undefined) return;
      const isShort = value.length <= LONGEST_VALUE && !value.includes('\n');
      differences[k].push(`${path} ${isShort ? value : `#${numbers.get(value)}`}`);
    });
  }
  return differences;
}

/** @param specs of different problems */
export function headingsOf(specs: readonly CompleteSpec[]): string[] {
  const headings = specs.map(plainHeading);
  const clashes = (): number[][] =>
    [...groupBy([...specs.keys()], (k) => headings[k]).values()].filter(({ length }) => length > 1);

  for (const alike of clashes()) {
    const differences = differencesAmong(alike.map((k) => specs[k]));
    alike.forEach((k, place) => (headings[k] = [headings[k], ...differences[place]].join(', ')));
  }
  // What is left differs in what a spec's text does not show, such as a user's functions.
  for (const alike of clashes()) alike.forEach((k, place) => (headings[k] += `, #${place + 1}`));
  return headings;
}
