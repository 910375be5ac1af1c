// A textarea with line numbers and a mark at a fault. Both are drawn on an invisible copy of the text behind it, which
// also makes the textarea grow with its lines.
import { byId, element } from '../dom.js';
import type { Place } from '../problem/messages.js';

export function editorOf(textarea: HTMLTextAreaElement): HTMLElement {
  const backdrop = element('div', { className: 'backdrop', ariaHidden: 'true' });
  return element('div', { className: 'editor' }, element('div', {}, backdrop, textarea));
}

/** The word or sign at the column is marked, or a blank if the line ends there. */
function withMark(line: string, column: number): (Node | string)[] {
  const rest = line.slice(column - 1);
  const token = /^(\w+|.)/u.exec(rest)?.[0] ?? ' ';
  return [line.slice(0, column - 1), element('mark', { textContent: token }), rest.slice(token.length)];
}

/** Call it whenever the text has changed. */
export function redrawEditor(id: string, fault?: Place): void {
  const textarea = byId<HTMLTextAreaElement>(id);
  const backdrop = textarea.previousElementSibling!;
  const lines = document.createDocumentFragment();
  for (const [k, line] of textarea.value.split('\n').entries()) {
    const parts = fault?.line === k + 1 ? withMark(line, fault.column) : [line];
    lines.append(element('div', {}, ...parts));
  }
  backdrop.replaceChildren(lines);

  const mark = backdrop.querySelector('mark');
  if (mark && document.activeElement !== textarea)
    textarea.closest('.editor')!.scrollTop = mark.offsetTop - 40;
}
