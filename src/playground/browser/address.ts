// The state in the address and in the browser's history, in both directions.
import type { Spec } from '../../core/spec/types.js';
import { isObject } from '../../core/support/validate.js';
import { fragmentOf, SPEC_PREFIX } from '../link.js';
import { catalogueInfo } from '../problem/bases.js';
import { remembering } from '../problem/memory.js';
import { withNameExpanded } from '../problem/standard.js';
import { FIRST_SPEC } from '../state/first.js';
import type { State, Work } from '../state/state.js';
import type { Change, Store } from '../state/store.js';
import type { Pair } from '../problem/messages.js';

/** After the spec. It counts variables from 1, as the page does. */
const SLICE = /&slice=(\d+),(\d+)$/;
/** Browsers refuse a page that rewrites its address much more often. */
const PAUSE_MS = 100;

/** What a step of the history holds besides its address. */
type Entry = Pick<Work, 'typed' | 'memory'>;

function addressOf({ spec, chosenPair }: Work): string {
  const isWhole = chosenPair?.every((i) => Number.isSafeInteger(i) && i >= 0);
  return fragmentOf(spec) + (isWhole ? `&slice=${chosenPair!.map((i) => i + 1)}` : '');
}

/** Throws if the fragment has a broken spec. */
function linkIn(fragment: string): Pick<Work, 'spec' | 'chosenPair'> {
  if (!fragment.startsWith(SPEC_PREFIX)) return { spec: FIRST_SPEC, chosenPair: undefined };
  const spec: unknown = JSON.parse(decodeURIComponent(fragment.slice(SPEC_PREFIX.length).replace(SLICE, '')));
  if (!isObject(spec)) throw new Error('it is not an object');
  const numbers = SLICE.exec(fragment)?.slice(1);
  const linked = spec as unknown as Spec;
  return {
    spec: catalogueInfo(linked) ? linked : withNameExpanded(linked),
    chosenPair: numbers?.map((i) => Number(i) - 1) as Pair | undefined,
  };
}

const arrive: Change = ({ memory }) => {
  const fresh = { typed: {}, editing: undefined, notice: undefined, linkFault: undefined };
  try {
    const link = linkIn(location.hash);
    return { ...fresh, ...link, memory: remembering(memory, link.spec), ...(history.state as Entry | null) };
  } catch (error) {
    const linkFault = `The spec in this link is broken (${(error as Error).message}), so this is the default problem.`;
    return { ...fresh, ...linkIn(''), linkFault };
  }
};

export function keepInAddress(store: Store): void {
  let writtenStep = store.state.step;
  let unwritten: State | undefined;
  let pause = 0;

  function write(): void {
    if (!unwritten) return;
    const state = unwritten;
    unwritten = undefined;
    const entry: Entry = { typed: state.typed, memory: state.memory };
    try {
      history[state.step === writtenStep ? 'replaceState' : 'pushState'](entry, '', addressOf(state));
      writtenStep = state.step;
    } catch {
      const text = 'The browser refused to put this problem in the address. Download the spec to keep it.';
      store.update({ notice: { text, at: 'action-status', isBad: true } });
    }
  }

  function writeAndPause(): void {
    clearTimeout(pause);
    pause = unwritten ? window.setTimeout(writeAndPause, PAUSE_MS) : 0;
    write();
  }

  store.update(arrive);
  store.watch(
    ({ spec, typed, chosenPair, step }) => [spec, typed, chosenPair, step],
    (_spec, _typed, _pair, step) => {
      // A broken link stays, so that it can be mended.
      if (store.state.linkFault) return;
      const isNewStep = step !== writtenStep;
      // The last step ends as the user left it.
      if (isNewStep) write();
      unwritten = store.state;
      if (isNewStep || pause === 0) writeAndPause();
    },
  );
  addEventListener('popstate', () => {
    unwritten = undefined;
    store.update(arrive);
  });
  addEventListener('beforeunload', write);
}
