// The Hessian's pattern.
import { grouped } from '../../core/support/wording.js';
import { drawSparsity } from '../charts/sparsity.js';
import { byId } from '../dom.js';
import { standing } from '../state/standing.js';
import type { Store } from '../state/store.js';
import type { Sparsity } from '../problem/messages.js';
import { markStale, setText } from './parts.js';

function show(sparsity?: Sparsity): void {
  markStale('pattern', sparsity);
  if (!sparsity) return;
  setText(
    'entries',
    sparsity.entries === undefined
      ? 'Too large to assemble here. Products show which blocks have entries.'
      : `Entries stored in the lower triangle: ${grouped(sparsity.entries)}.`,
  );
  drawSparsity(sparsity, byId<HTMLCanvasElement>('sparsity'));
}

export function setUpSparsity(store: Store): void {
  store.watch((state) => [standing(state, state.sparsity)], show);
}
