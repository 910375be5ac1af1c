// The choice of solver, and the user's own code.
import { editCode, forgetCode } from '../browser/saved-code.js';
import { byId, element } from '../dom.js';
import { startRun } from '../jobs/solve.js';
import { labelOfDraft } from '../problem/draft-label.js';
import { chooseSolver, exampleFor, isOwn, SOLVERS } from '../state/solvers.js';
import { standingHunt, standingRun } from '../state/standing.js';
import type { Draft, State } from '../state/state.js';
import type { Store } from '../state/store.js';
import type { Complaint } from '../problem/messages.js';
import { editorOf, redrawEditor } from './editor.js';
import { button, onClick, setValue, showFault } from './parts.js';
import { FOR_CODE, optionsOf } from './widgets.js';

/** What a run or a hunt found wrong in the code as it now is. */
function faultInCode(state: State): Complaint | undefined {
  for (const ending of [standingRun(state)?.ending, standingHunt(state)?.ending])
    if (ending?.kind === 'error' && ending.field === 'source') return ending;
  return undefined;
}

function rowOfDraft({ source, savedAt }: Draft, store: Store): HTMLElement {
  const all = store.state.drafts.map((draft) => draft.source);
  const when = savedAt ? ` (${new Date(savedAt).toLocaleString()})` : '';
  return element(
    'li',
    {},
    element('span', { title: source }, element('code', {}, labelOfDraft(source, all)), when),
    button('Open', () => store.update({ source })),
    button('Delete', () => confirm('Delete this code for good?') && forgetCode(store, source)),
  );
}

function setUpCode(store: Store): void {
  const textarea = element('textarea', { id: 'source', ...FOR_CODE });
  byId('source-hint').before(editorOf(textarea));
  textarea.addEventListener('input', () => editCode(store, textarea.value));
  textarea.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (key === 'Enter' && (ctrlKey || metaKey)) store.update(startRun);
  });

  // The code that it replaces stays among the drafts, so it is not offered where none can be kept.
  onClick('open-example', () => store.update(({ solverName }) => ({ source: exampleFor(solverName) })));
  store.watch(
    ({ source, solverName, isUnsaved }) => [isUnsaved || source === exampleFor(solverName)],
    (isHidden) => (byId('open-example').hidden = isHidden),
  );

  store.watch(
    (state) => [state.source, faultInCode(state)],
    (source, fault) => {
      setValue('source', source);
      showFault('source', fault?.message);
      redrawEditor('source', fault?.place);
    },
  );
  store.watch(
    ({ source, drafts, isUnsaved }) => [source, drafts, isUnsaved],
    (source, drafts, isUnsaved) => {
      const others = drafts.filter((draft) => draft.source !== source);
      byId('drafts').hidden = others.length === 0;
      byId('draft-list').replaceChildren(...others.map((draft) => rowOfDraft(draft, store)));
      byId('unsaved').hidden = !isUnsaved;
    },
  );
}

export function setUpSolver(store: Store): void {
  const menu = byId('solver');
  menu.append(...optionsOf(Object.entries(SOLVERS).map(([value, { label }]) => ({ value, label }))));
  menu.addEventListener('input', () => store.update(chooseSolver(menu.value)));
  store.watch(
    ({ solverName }) => [solverName],
    (name) => {
      setValue('solver', name);
      byId('code-field').hidden = !isOwn(name);
      byId('views').classList.toggle('coding', isOwn(name));
    },
  );
  setUpCode(store);
}
