// Small pieces that several panels have.
import { byId, element } from '../dom.js';

export const fieldOf = (id: string): HTMLElement => byId(id).closest('.field')!;

/** A screen reader announces every change, so text that is the same is left alone. */
export function setText(id: string, text: string = ''): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Setting a value moves the cursor, so text that is the same is left alone. */
export function setValue(id: string, text: string): void {
  if (byId(id).value !== text) byId(id).value = text;
}

/** Hides what is left of another problem's result. */
export function markStale(id: string, result: unknown): void {
  byId(id).classList.toggle('stale', result === undefined);
}

export function onClick(id: string, act: () => void): void {
  byId(id).addEventListener('click', act);
}

export function button(text: string, act: () => void, ariaLabel: string | null = null): HTMLElement {
  return element('button', { type: 'button', textContent: text, ariaLabel, onclick: act });
}

/** Shows a message beside a control, or none, and ties the two together for screen readers. */
export function showFault(id: string, message: string | undefined): void {
  const errorId = `${id}-error`;
  const shown = document.getElementById(errorId);
  if (shown?.textContent === message) return;
  shown?.remove();
  byId(id).ariaInvalid = message ? 'true' : null;
  if (!message) return byId(id).removeAttribute('aria-describedby');
  fieldOf(id).append(element('p', { id: errorId, className: 'error', role: 'alert', textContent: message }));
  byId(id).setAttribute('aria-describedby', errorId);
}
