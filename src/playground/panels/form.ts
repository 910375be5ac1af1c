// The controls of the problem, made and drawn from their table.
import type { Spec } from '../../core/spec/types.js';
import { canShow, textOf, valueOf, type Control } from '../controls/control.js';
import { CONTROLS } from '../controls/table.js';
import { faultOf, type Fault } from '../controls/words.js';
import { byId } from '../dom.js';
import { fieldAt } from '../problem/fields.js';
import { edit, endStep } from '../state/changes.js';
import { standing } from '../state/standing.js';
import type { Typed } from '../state/state.js';
import type { Store } from '../state/store.js';
import { redrawEditor } from './editor.js';
import { fieldOf, setText, setValue, showFault } from './parts.js';
import { bareInputOf, labelledFieldOf } from './widgets.js';

function add(control: Control, store: Store): void {
  const { id, widget, section, beneath } = control;
  if (beneath) byId(beneath).after(bareInputOf(control));
  else byId(section).append(labelledFieldOf(control));

  const input = byId(id);
  input.addEventListener('input', () =>
    store.update(edit(control, widget.kind === 'checkbox' ? String(input.checked) : input.value)),
  );
  input.addEventListener('blur', () => store.update(endStep));
  if (widget.kind === 'slider') input.addEventListener('pointerdown', () => store.update(endStep));
}

function showReadout(control: Control, spec: Spec): void {
  const { id, widget, beneath } = control;
  if (widget.kind !== 'slider') return;
  const text = canShow(control, spec) ? widget.readout(valueOf(control, spec) as number) : 'listed';
  byId(id).ariaValueText = text;
  if (!beneath) setText(`${id}-readout`, byId(id).disabled ? '' : text);
}

function show(control: Control, spec: Spec, typed?: Typed): void {
  const { id, widget, hint, beneath } = control;
  const text = typed?.text ?? textOf(control, spec);
  if (widget.kind === 'checkbox') byId(id).checked = text === 'true';
  else setValue(id, widget.kind === 'slider' ? text || '0' : text);

  const whyDisabled = control.whyDisabled?.(spec);
  byId(id).disabled = whyDisabled !== undefined;
  showReadout(control, spec);
  if (beneath) return;
  fieldOf(id).hidden = control.isHidden?.(spec) ?? false;
  const about = typeof hint === 'function' ? hint(spec) : hint;
  setText(`${id}-hint`, typed?.fault ? '' : (whyDisabled ?? about));
}

/** So that a link hides nothing. */
function unfold({ section, field }: Control, spec: Spec): void {
  const holder = byId<HTMLElement>(section);
  if (holder instanceof HTMLDetailsElement && fieldAt(spec, field) !== undefined) holder.open = true;
}

function showFaults(typed: Record<string, Typed>, fault?: Fault): void {
  for (const { id, widget } of CONTROLS) {
    const own = fault?.control === id ? fault : undefined;
    showFault(id, typed[id]?.fault ?? own?.message);
    if (widget.kind === 'editor') redrawEditor(id, own?.place);
  }
}

export function setUpForm(store: Store): void {
  for (const control of CONTROLS) add(control, store);
  byId('controls').addEventListener('submit', (event) => event.preventDefault());

  store.watch(
    (state) => [state.spec, state.typed, standing(state, state.complaint), state.linkFault],
    (spec, typed, complaint, linkFault) => {
      for (const control of CONTROLS) {
        show(control, spec, typed[control.id]);
        unfold(control, spec);
      }
      const fault = complaint && faultOf(spec, complaint);
      showFaults(typed, fault);
      setText('general-error', fault && !fault.control ? fault.message : linkFault);
    },
  );
}
