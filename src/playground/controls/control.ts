// What a control is. An entry of the table needs only a label, a widget and a field; the rest has defaults.
import type { Spec } from '../../core/spec/types.js';
import { fieldAt, withField } from '../problem/fields.js';
import type { Memory } from '../problem/memory.js';
import { numberFrom, numbersFrom, textOfNumbers } from '../problem/typed-numbers.js';

export interface Option {
  value: string;
  label?: string;
  /** The heading under which it stands. */
  group?: string;
}

export type Widget =
  | { kind: 'slider'; max: number; step: number; readout: (value: number) => string }
  | { kind: 'menu'; options: readonly Option[] }
  /** With `ifEmpty`, it may be left empty, and then shows that text for the default. */
  | { kind: 'number'; min: number; isWhole?: boolean; ifEmpty?: string }
  | { kind: 'numbers' }
  | { kind: 'editor'; placeholder: string }
  | { kind: 'checkbox' };

export interface Control {
  id: string;
  /** Errors call the field by it too, unless there is a `name`. */
  label: string;
  name?: string;
  /** The id of the element of index.html that holds it. */
  section: 'main-controls' | 'formula-controls' | 'own-box' | 'edge-cases';
  widget: Widget;
  /** The path in the spec. */
  field: string;
  /** What an absent field means. A control at this value leaves no trace in the spec. */
  usual?: unknown;
  /** The control whose label it shares, if it has none to show. */
  beneath?: string;
  hint?: string | ((spec: Spec) => string | undefined);
  isHidden?(spec: Spec): boolean;
  whyDisabled?(spec: Spec): string | undefined;
  /** Where the control does not simply show the field, or set it. */
  read?(spec: Spec): unknown;
  write?(spec: Spec, value: unknown, memory: Memory): Spec;
}

export const menuOf = (values: readonly string[]): Widget => ({
  kind: 'menu',
  options: values.map((value) => ({ value })),
});

export function valueOf({ read, field, usual }: Control, spec: Spec): unknown {
  return read ? read(spec) : (fieldAt(spec, field) ?? usual);
}

/** Whether the control can stand for what the spec has. A slider cannot show a list, for one. */
export function canShow(control: Control, spec: Spec): boolean {
  const { widget } = control;
  const value = valueOf(control, spec);
  if (widget.kind === 'menu') return widget.options.some((option) => option.value === value);
  if (widget.kind === 'slider' || widget.kind === 'number') return typeof value === 'number';
  return widget.kind !== 'checkbox' || typeof value === 'boolean';
}

export function textOf(control: Control, spec: Spec): string {
  return canShow(control, spec) ? textOfNumbers(valueOf(control, spec)) : '';
}

export const isInUse = (control: Control, spec: Spec): boolean =>
  !control.isHidden?.(spec) && !control.whyDisabled?.(spec);

function valueFrom({ widget, usual }: Control, text: string): unknown {
  if (widget.kind === 'number' && widget.ifEmpty && text === '') return undefined;
  if (widget.kind === 'slider' || widget.kind === 'number') return numberFrom(text);
  if (widget.kind === 'numbers') return numbersFrom(text) ?? usual;
  return widget.kind === 'checkbox' ? text === 'true' : text;
}

/** Throws a `TypingFault` if the text cannot be read. */
export function withText(control: Control, spec: Spec, text: string, memory: Memory): Spec {
  const value = valueFrom(control, text);
  if (control.write) return control.write(spec, value, memory);
  return withField(spec, control.field, value === control.usual ? undefined : value);
}
