// The facts of the problem, or why there are none yet.
import type { Guarantee } from '../../core/spec/types.js';
import { inPageWords } from '../controls/words.js';
import { byId, element } from '../dom.js';
import { isFaulty, standing } from '../state/standing.js';
import type { Store } from '../state/store.js';
import type { Description } from '../problem/messages.js';
import { markStale, setText } from './parts.js';

const MEANINGS: Record<Guarantee, string> = {
  unique: 'no other point of the box is stationary',
  global: 'no point of the box is lower, though others may be stationary',
  local: 'it is a local minimiser, and the box may hold lower points',
  stationary: 'it meets the first-order conditions, and may not be a minimiser',
};
const FAULTY = 'There is nothing to draw until the fault in red is mended.';

function show(description?: Description): void {
  markStale('description', description);
  if (!description) return;
  const { facts, guarantee, notes, warnings } = description;
  byId('facts').replaceChildren(
    ...facts.map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value))),
  );
  setText('guarantee', `The guarantee is what is known of the solution: ${MEANINGS[guarantee]}.`);
  setText('notes', notes.join(' '));
  setText('warnings', warnings.map(inPageWords).join(' '));
}

export function setUpSummary(store: Store): void {
  store.watch((state) => [standing(state, state.description)], show);
  store.watch(
    (state) => [state.isBusy, isFaulty(state)],
    (isBusy, hasFault) => {
      byId('views').ariaBusy = String(isBusy);
      setText('progress', hasFault ? FAULTY : 'Finding the solution… Any change starts afresh.');
      setText('slice-progress', hasFault ? FAULTY : 'Drawing…');
    },
  );
}
