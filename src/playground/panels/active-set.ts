// The strip of states and multipliers.
import { grouped } from '../../core/support/wording.js';
import { stripChart } from '../charts/strip.js';
import { byId } from '../dom.js';
import { standing } from '../state/standing.js';
import type { Store } from '../state/store.js';
import { figure } from './figure.js';
import { markStale, setText } from './parts.js';

export function setUpActiveSet(store: Store): void {
  const draw = figure('strip');
  store.watch(
    (state) => [standing(state, state.description)],
    (description) => {
      markStale('strip', description);
      if (!description) return;
      const { bins } = description;
      const perBin = bins.at(-1)!.to / bins.length;
      const binned = `Each column stands for about ${grouped(perBin)} variables, with their mean multiplier.`;
      setText('binned', perBin > 1 ? binned : '');
      byId('fixed-key').hidden = !bins.some(({ fixed }) => fixed > 0);
      draw((width) => stripChart(description, width));
    },
  );
}
