// Keeps the typed code and the choice of solver in this browser. It is restored, but runs only when the user says so.
import { byId } from './dom.js';

const keyOf = (id: string): string => `boxgen.${id}`;

/** A browser may forbid storage or have none left. The page then works without it. */
function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    byId('unsaved').hidden = false;
  }
}

export function keepAcrossReloads(id: string): void {
  const control = byId(id);
  withStorage((storage) => (control.value = storage.getItem(keyOf(id)) || control.value));
  control.addEventListener('input', () =>
    withStorage((storage) => storage.setItem(keyOf(id), control.value)),
  );
}
