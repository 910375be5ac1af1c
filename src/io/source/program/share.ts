// Lets problems share code. Routines that differ only in their numbers become one, which reads those from fields.
import { groupBy } from '../../../core/support/group-by.js';
import { field } from './build.js';
import type { Fields, Literal, Routines } from './program.js';
import { partsOf, replaced } from './walk.js';

export interface Member {
  routines: Routines;
  fields: Fields;
}

export interface Family<Given extends Member> {
  routines: Routines;
  members: Given[];
}

const outlineOf = (routines: Routines): string =>
  JSON.stringify(replaced(routines, (part) => (part.kind === 'literal' ? { ...part, value: 0 } : undefined)));

const literalsOf = (routines: Routines): Literal[] =>
  partsOf(routines).filter((part) => part.kind === 'literal');

/** Adds the numbers in which the members differ to their fields. */
function commonRoutines(members: Member[]): Routines {
  const literals = members.map(({ routines }) => literalsOf(routines));
  const names = new Map<string, string>();
  const counts = { size: 0, c: 0 };
  let next = 0;

  return replaced(members[0].routines, (part) => {
    if (part.kind !== 'literal') return undefined;
    const position = next++;
    const values = literals.map((own) => own[position].value);
    if (values.every((value) => Object.is(value, part.value))) return part;

    const prefix = part.isWhole ? 'size' : 'c';
    const key = `${prefix} ${values.join()}`;
    if (!names.has(key)) {
      const name = `${prefix}${++counts[prefix]}`;
      names.set(key, name);
      members.forEach(({ fields }, k) => fields.set(name, literals[k][position]));
    }
    return field(names.get(key)!);
  });
}

export function familiesOf<Given extends Member>(members: Given[]): Family<Given>[] {
  const byOutline = groupBy(members, ({ routines }) => outlineOf(routines));
  return [...byOutline.values()].map((alike) => ({ routines: commonRoutines(alike), members: alike }));
}
