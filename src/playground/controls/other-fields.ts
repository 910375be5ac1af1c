// The fields of a spec that no control shows, as a link or a hunt may bring.
import type { Spec } from '../../core/spec/types.js';
import { fieldAt, isWithin, pathsOf } from '../problem/fields.js';
import { standardOf } from '../problem/standard.js';
import { canShow, isInUse } from './control.js';
import { CONTROLS } from './table.js';

/** No problem could do without these, so their controls answer for them. */
const UNLISTED = ['n', 'base', 'base.name', 'base.matrix'];

function isShown(spec: Spec, path: string): boolean {
  // The field h is short for h.kind.
  const field = path === 'h' ? 'h.kind' : path;
  return CONTROLS.some(
    (control) => control.field === field && canShow(control, spec) && isInUse(control, spec),
  );
}

export function otherFieldsOf(spec: Spec): string[] {
  const standard = standardOf(spec);
  // The menu of bases shows it.
  const isName = (path: string): boolean => standard !== undefined && fieldAt(spec, path) === standard.name;
  const isPlain = (path: string): boolean =>
    UNLISTED.includes(path) || (path === 'version' && spec.version === 1);
  return pathsOf(spec).filter((path) => !isPlain(path) && !isName(path) && !isShown(spec, path));
}

/** Whether an error's field is among them, or is a group with nothing else in it. */
export function isOtherField(spec: Spec, field: string): boolean {
  const others = otherFieldsOf(spec);
  const inner = pathsOf(spec).filter((path) => isWithin(path, field));
  const isGroupOfOthers = inner.length > 0 && inner.every((path) => others.includes(path));
  return isGroupOfOthers || others.some((path) => isWithin(field, path));
}
