// The ways in which the problem changes. Each is a step in the browser's history, and only the user makes one.
import type { Spec } from '../../core/spec/types.js';
import { isInUse, textOf, withText, type Control } from '../controls/control.js';
import { CONTROLS } from '../controls/table.js';
import { baseName } from '../problem/bases.js';
import { isSame, withField, withoutFields } from '../problem/fields.js';
import { remembering, type Memory } from '../problem/memory.js';
import { impliedSizeOf, resized, sizeOf, validSizeNear } from '../problem/size.js';
import { TypingFault } from '../../io/text/typed-numbers.js';
import { familyOf, standardOf, withTrueLabel } from '../problem/standard.js';
import type { State, Work } from './state.js';
import type { Change } from './store.js';

/** What was said of the last problem goes with it. */
const stepFrom = (state: State, editing?: string): Partial<State> => ({
  step: editing !== undefined && editing === state.editing ? state.step : state.step + 1,
  editing,
  notice: undefined,
  linkFault: undefined,
});

/** n follows the base and the lists when those change, and is otherwise left to the user. */
function withFittingSize(spec: Spec, previous: Spec, memory: Memory): Spec {
  if (standardOf(spec)) return spec;
  const implied = impliedSizeOf(spec);
  const hasLeftFamily = familyOf(previous) !== undefined && !familyOf(spec);
  const isNewBase = baseName(spec) !== baseName(previous) && baseName(spec) !== 'formula';
  const follows =
    spec.n === previous.n && (isNewBase || hasLeftFamily || implied !== impliedSizeOf(previous));
  const n = follows ? implied || validSizeNear(spec, memory.n) : (spec.n ?? sizeOf(previous));
  return n === sizeOf(previous) ? { ...spec, n } : resized(spec, n);
}

function faultIn(control: Control, spec: Spec, text: string, memory: Memory): string | undefined {
  try {
    withText(control, spec, text, memory);
    return undefined;
  } catch (error) {
    if (!(error instanceof TypingFault)) throw error;
    return error.message;
  }
}

/** Typed text stays while its control is in use, nothing else has changed its value, and any fault in it still holds. */
function stillTyped({ typed, spec: previous, memory }: Work, spec: Spec): Work['typed'] {
  const kept = CONTROLS.filter((control) => {
    if (!typed[control.id] || !isInUse(control, spec)) return false;
    const { text, fault } = typed[control.id];
    if (fault && fault !== faultIn(control, spec, text, memory)) return false;
    return textOf(control, spec) === textOf(control, previous);
  });
  return Object.fromEntries(kept.map(({ id }) => [id, typed[id]]));
}

function changedTo(work: Work, changed: Spec): Pick<Work, 'spec' | 'typed' | 'memory'> {
  const spec = withTrueLabel(withFittingSize(changed, work.spec, work.memory));
  return { spec, typed: stillTyped(work, spec), memory: remembering(work.memory, spec, work.spec) };
}

export function edit(control: Control, text: string): Change {
  const { id, widget } = control;
  const isChoice = widget.kind === 'menu' || widget.kind === 'checkbox';
  return (state) => {
    const step = stepFrom(state, isChoice ? undefined : id);
    try {
      // A label says what a problem tests, which need not hold for another.
      const unlabelled = withoutFields(state.spec, ['label']);
      const next = changedTo(state, withText(control, unlabelled, text, state.memory));
      const isTyped = !isChoice && widget.kind !== 'editor';
      return { ...step, ...next, typed: isTyped ? { ...next.typed, [id]: { text } } : next.typed };
    } catch (error) {
      if (!(error instanceof TypingFault)) throw error;
      return { ...step, typed: { ...state.typed, [id]: { text, fault: error.message } } };
    }
  };
}

export function drop(paths: string[]): Change {
  return (state) => ({
    ...stepFrom(state),
    ...changedTo(state, withoutFields(state.spec, [...paths, 'label'])),
  });
}

/** Has the minimiser searched for anew. What a link said of the old one goes. */
export function searchFrom(point: number[]): Change {
  return (state) => {
    const unsolved = withoutFields(state.spec, ['label', 'solution', 'base.solution', 'base.guarantee']);
    return { ...stepFrom(state), ...changedTo(state, withField(unsolved, 'base.start', point)) };
  };
}

/** Puts another problem, such as a hunt's failure, in place of the user's. */
export function replace(spec: Spec): Change {
  return (state) => ({ ...(!isSame(spec, state.spec) && stepFrom(state)), spec, typed: {} });
}

/** The next change is a new step, even by the same control. */
export const endStep: Change = () => ({ editing: undefined });
