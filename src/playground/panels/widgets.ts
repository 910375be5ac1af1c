// The elements of a control.
import type { Control, Option, Widget } from '../controls/control.js';
import { element } from '../dom.js';
import { editorOf } from './editor.js';

export const FOR_CODE = { spellcheck: false, autocapitalize: 'off', autocomplete: 'off' } as const;

export function optionsOf(options: readonly Option[]): HTMLElement[] {
  const groups = [...new Set(options.map(({ group }) => group))];
  return groups.flatMap((heading): HTMLElement[] => {
    const members = options
      .filter(({ group }) => group === heading)
      .map(({ value, label = value }) => element('option', { value, textContent: label }));
    return heading ? [element('optgroup', { label: heading }, ...members)] : members;
  });
}

function inputOf(id: string, widget: Widget): HTMLElement {
  switch (widget.kind) {
    case 'slider':
      return element('input', { id, type: 'range', min: '0', max: `${widget.max}`, step: `${widget.step}` });
    case 'menu': {
      const none = element('option', {
        value: '',
        textContent: 'as the spec has it',
        disabled: true,
        hidden: true,
      });
      return element('select', { id }, ...optionsOf(widget.options), none);
    }
    case 'number': {
      const steps = widget.isWhole ? { inputMode: 'numeric' } : { step: 'any' };
      return element('input', {
        id,
        type: 'number',
        min: `${widget.min}`,
        placeholder: widget.ifEmpty ?? '',
        ...steps,
      });
    }
    case 'numbers':
      return element('input', { id, type: 'text', ...FOR_CODE });
    case 'editor':
      return editorOf(element('textarea', { id, rows: 1, placeholder: widget.placeholder, ...FOR_CODE }));
    case 'checkbox':
      return element('input', { id, type: 'checkbox' });
  }
}

/** For a control that stands beneath another. */
export const bareInputOf = ({ id, label, widget }: Control): HTMLElement =>
  Object.assign(inputOf(id, widget), { ariaLabel: label });

export function labelledFieldOf({ id, label, widget }: Control): HTMLElement {
  const input = inputOf(id, widget);
  const caption = element('label', { htmlFor: id }, label);
  const hint = element('small', { id: `${id}-hint` });
  if (widget.kind === 'slider') caption.append(element('output', { id: `${id}-readout` }));
  if (widget.kind === 'checkbox') caption.prepend(input);
  const parts = widget.kind === 'checkbox' ? [caption] : [caption, input];
  return element('div', { className: 'field' }, ...parts, hint);
}
