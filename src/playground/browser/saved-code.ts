// Keeps the typed code and the choice of solver in this browser. The code is restored, but runs only when the user says so.
//
// All tabs share one list of drafts. An edit replaces the draft that it began from, and a tab whose own code has
// thereby left the list puts it back. Each tab also has its code to itself, for a reload.
import { isExample } from '../state/examples.js';
import { chooseSolver, SOLVERS } from '../state/solvers.js';
import type { Draft } from '../state/state.js';
import type { Store } from '../state/store.js';

const SOLVER_KEY = 'boxgen.solver';
/** A draft's key goes on with the time of saving. */
const SOURCE_KEY = 'boxgen.source';

/** The newest first. */
function readDrafts(): Draft[] {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(SOURCE_KEY));
  const drafts = keys.map((key) => ({
    key,
    source: localStorage.getItem(key) ?? '',
    savedAt: Number(key.split('.')[2]) || undefined,
  }));
  return drafts.sort((a, b) => (b.savedAt ?? 0) - (a.savedAt ?? 0));
}

function addDraft(source: string): void {
  const isWorthKeeping = source.trim() !== '' && !isExample(source);
  if (!isWorthKeeping || readDrafts().some((draft) => draft.source === source)) return;
  localStorage.setItem(`${SOURCE_KEY}.${Date.now()}.${Math.random().toString(36).slice(2)}`, source);
}

export function forgetCode(store: Store, source: string): void {
  withStorage(store, () => {
    for (const draft of readDrafts()) if (draft.source === source) localStorage.removeItem(draft.key);
  });
}

/** A browser may forbid storage or have none left. The page then works without it. */
function withStorage(store: Store, use: () => void): void {
  try {
    use();
    store.update({ drafts: readDrafts() });
  } catch {
    store.update({ isUnsaved: true });
  }
}

export function editCode(store: Store, source: string): void {
  const previous = store.state.source;
  store.update({ source });
  if (source !== previous && !store.state.isUnsaved) forgetCode(store, previous);
}

export function keepCode(store: Store): void {
  withStorage(store, () => {
    const name = sessionStorage.getItem(SOLVER_KEY) ?? localStorage.getItem(SOLVER_KEY) ?? '';
    const source = sessionStorage.getItem(SOURCE_KEY) ?? readDrafts()[0]?.source;
    if (Object.hasOwn(SOLVERS, name)) store.update(chooseSolver(name));
    if (source !== undefined) store.update({ source });
  });
  store.watch(
    ({ solverName, source }) => [solverName, source],
    (name, source) =>
      withStorage(store, () => {
        for (const storage of [sessionStorage, localStorage]) storage.setItem(SOLVER_KEY, name);
        sessionStorage.setItem(SOURCE_KEY, source);
        addDraft(source);
        store.update({ isUnsaved: false });
      }),
  );
  addEventListener('storage', () => withStorage(store, () => addDraft(store.state.source)));
}
