// The library's messages in the page's words: variables count from 1, and fields go by the names of their controls.
import { isFormulaBase } from '../../core/spec/schema.js';
import type { Spec } from '../../core/spec/types.js';
import { isWithin } from '../problem/fields.js';
import type { Complaint } from '../problem/messages.js';
import type { Control } from './control.js';
import { isOtherField } from './other-fields.js';
import { CONTROLS } from './table.js';

/** A complaint, and the control beside which it stands. Without one, it stands with the other fields. */
export interface Fault extends Complaint {
  control?: string;
}

/** Groups that errors name as a whole. */
const GROUP_NAMES: Record<string, string> = {
  box: 'the box',
  partition: 'the active set',
  'evaluation.noise': 'the noise',
};

/** Advice that the page has no control for, and words of programming. */
const PHRASES: [RegExp, string][] = [
  [/Try another base\.start, or give base\.solution/, 'Start the search elsewhere'],
  [/, or give it in base\.data/, ''],
  [/give a base of your own another base\.start/, 'start the search for the minimiser elsewhere'],
  [/(?<=no residuals: )base is/, 'the base is'],
  [/(?<=no residuals: )h is/, 'the kind of h-term is'],
  [/Use h: "square", or your own box/, 'Set the h-terms to "square", or give your own box'],
  [/Use partition, bounds and h: "square"/, 'Drop it under "Other fields", and set the h-terms to "square"'],
  [/Move xbar with transform\.shift/, 'Drop it under "Other fields"'],
  [/listBases\(\{ leastSquares.*/, 'Choose a base that is one, such as linear or extended-rosenbrock.'],
  [/is not written as a sum of squares: .*/, '$& Write each term as a square, or choose the base linear.'],
  [/no residuals would add up to those\./, '$& Set it to 0 under "Edge cases".'],
  [/\bis NaN\b/g, 'is undefined'],
  [/\bis (-?)Infinity\b/g, 'is $1∞'],
];

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const controlOf = (field: string): Control | undefined => CONTROLS.find((control) => control.field === field);

function nameOf(field: string): string | undefined {
  const control = controlOf(field);
  if (!control) return Object.hasOwn(GROUP_NAMES, field) ? GROUP_NAMES[field] : undefined;
  return control.name ?? `the ${control.label.toLowerCase()}`;
}

/** For warnings and errors about the problem. */
export function inPageWords(message: string): string {
  const plain = PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), message);
  return plain
    .replace(/\bvariable (\d+)/g, (_, i: string) => `x[${Number(i) + 1}]`)
    .replace(/(?<!")\b[a-z]+(\.[a-zA-Z]+)+/g, (path) => nameOf(path) ?? path);
}

/** The library starts a message with the field at fault, and then with the place in its text. */
function withoutField({ message, field = '', place }: Complaint): string {
  if (!message.startsWith(field)) return message;
  const rest = message.slice(field.length);
  if (place) return capitalised(rest.replace(/^, /, ''));
  const [, list, index] = /^(.*?)(?:\[(\d+)\])?$/.exec(field)!;
  const name = nameOf(list);
  if (name === undefined) return message;
  if (index !== undefined) return `Entry ${Number(index) + 1} of ${name}${rest}`;
  return (name === 'n' ? name : capitalised(name)) + rest;
}

function controlFor(spec: Spec, field: string): string | undefined {
  if (isFormulaBase(spec.base) && (field === 'base' || field === '')) return 'formula';
  const owner = controlOf(field.replace(/\[.*/, ''));
  const inner = CONTROLS.findLast((control) => isWithin(control.field, field));
  const outer = CONTROLS.find((control) => isWithin(field, control.field));
  return (owner ?? inner ?? outer)?.id;
}

/** A field without a control is listed as the spec has it, so its errors keep the spec's name for it. */
export function faultOf(spec: Spec, complaint: Complaint): Fault {
  const { field = '', message } = complaint;
  if (isOtherField(spec, field)) return { ...complaint, message: inPageWords(message) };
  return { ...complaint, message: inPageWords(withoutField(complaint)), control: controlFor(spec, field) };
}
