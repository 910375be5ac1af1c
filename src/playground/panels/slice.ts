// The slice, the choice of its variables, and a solver's path on it.
import { sliceCharts } from '../charts/slice.js';
import { byId } from '../dom.js';
import { isSame } from '../problem/fields.js';
import { sizeOf } from '../problem/size.js';
import { isPairOf } from '../slice/axes.js';
import { standing, standingRun } from '../state/standing.js';
import type { Store } from '../state/store.js';
import type { Pair, Slice } from '../problem/messages.js';
import { figure } from './figure.js';
import { fieldOf, markStale, setText } from './parts.js';

/** They count variables from 1, as a formula does. */
const INPUTS = ['across', 'up'];

const variablesOf = ({ axes }: Slice): Pair => [axes[0].variable, axes[1].variable];

function showChoice(slice: Slice | undefined, chosen: Pair | undefined, n: number): void {
  const drawn = slice && variablesOf(slice);
  (chosen ?? drawn)?.forEach((variable, k) => {
    if (!Object.is(byId(INPUTS[k]).valueAsNumber, variable + 1)) byId(INPUTS[k]).valueAsNumber = variable + 1;
  });
  fieldOf('across').hidden = n === 1;
  const isRefused = drawn && chosen && n > 1 && !isPairOf(n, chosen);
  const note = (): string =>
    `Choose two different variables from 1 to ${n}. This is x[${drawn![0] + 1}] and x[${drawn![1] + 1}].`;
  setText('pair-note', isRefused ? note() : '');
}

export function setUpSlice(store: Store): void {
  const draw = figure('slice');
  const choose = (): void =>
    store.update({ chosenPair: INPUTS.map((id) => byId(id).valueAsNumber - 1) as Pair });
  for (const id of INPUTS) byId(id).addEventListener('input', choose);

  store.watch((state) => [standing(state, state.slice), state.chosenPair, sizeOf(state.spec)], showChoice);
  store.watch(
    (state) => [standing(state, state.slice), standingRun(state)?.path, state.spec.evaluation],
    (slice, path, evaluation) => {
      for (const id of ['slice', 'slice-notes']) markStale(id, slice);
      if (!slice) return;
      const [across, up] = variablesOf(slice);
      const isOnSlice = isSame(path?.variables, [across, up]);
      byId('undefined-note').hidden = across === up || !slice.excesses.some(Number.isNaN);
      byId('exact-note').hidden = !evaluation;
      byId('path-note').hidden = !isOnSlice;
      byId('other-path-note').hidden = isOnSlice || !path;
      draw((width) => sliceCharts(slice, isOnSlice ? path!.points : [], width));
    },
  );
}
