// What a search has found, as plain data. With it, another process makes the same problem without searching again.
import type { Claims, MinimumOnBox } from '../../bases/base.js';

export interface Found extends Omit<MinimumOnBox, 'claimsOn'> {
  claims?: Claims;
}

/** For one spec. `generate` uses what it holds, and otherwise fills it if there was a search. */
export interface SearchRecord {
  found?: Found;
}

/** Copies, so that the record does not keep the memory of the search alive. */
function copyOf({ x, accuracy, pressure, innerSlopes }: MinimumOnBox): Found {
  const { error, errors, lengths } = accuracy;
  return {
    x: x.slice(),
    accuracy: { error, errors: errors?.slice(), lengths: lengths?.slice() },
    pressure: pressure && { held: pressure.held.slice(), margins: pressure.margins.slice() },
    innerSlopes,
  };
}

export function foundOnce(record: SearchRecord | undefined, search: () => MinimumOnBox): MinimumOnBox {
  if (record?.found) {
    const { claims, ...minimum } = record.found;
    return { ...minimum, claimsOn: claims && (() => claims) };
  }
  const minimum = search();
  const { claimsOn, accuracy } = minimum;
  const isClosedForm = !claimsOn && !accuracy.errors;
  if (!record || isClosedForm) return minimum;
  const found = (record.found = copyOf(minimum));
  return { ...minimum, claimsOn: claimsOn && ((...where) => (found.claims = claimsOn(...where))) };
}
