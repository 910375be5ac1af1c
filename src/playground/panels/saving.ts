// The problem outside the page: as code, as a spec file, and as Python or C.
import type { Spec } from '../../core/spec/types.js';
import { download } from '../browser/download.js';
import { inPageWords } from '../controls/words.js';
import { byId } from '../dom.js';
import { sourceFile } from '../jobs/save.js';
import { isFaulty } from '../state/standing.js';
import type { Notice } from '../state/state.js';
import type { Store } from '../state/store.js';
import type { SaveRequest } from '../problem/messages.js';
import { onClick, setText } from './parts.js';

export const LANGUAGES = [
  { name: 'Python', extension: 'py' },
  { name: 'C', extension: 'h' },
] as const;

const BUTTONS = ['copy', 'download', ...LANGUAGES.map(({ extension }) => `save-${extension}`)];

const asCode = (spec: Spec): string =>
  `import { generate } from 'boxgen';\n\nconst problem = generate(${JSON.stringify(spec, undefined, 2)});\n`;

export async function saveSource(store: Store, request: SaveRequest, at: Notice['at']): Promise<void> {
  const name = `${request.stem}.${request.extension}`;
  store.update({ notice: { text: `Writing ${name}…`, at } });
  const reply = await sourceFile(request);
  if (reply.kind === 'error') {
    store.update({
      notice: { text: `${name} was not written. ${inPageWords(reply.message)}`, at, isBad: true },
    });
    return;
  }
  download(name, reply.contents);
  store.update({ notice: { text: [`Wrote ${name}.`, ...reply.warnings].join(' '), at } });
}

function copy(store: Store): void {
  const say = (text: string): void => store.update({ notice: { text, at: 'action-status' } });
  // A page that is served without TLS from another host has no clipboard.
  const writing = navigator.clipboard?.writeText(asCode(store.state.spec)) ?? Promise.reject();
  writing.then(
    () => say('Copied.'),
    () => say('The browser refused. Copy it from "Spec as code".'),
  );
}

function showNotice(notice: Notice | undefined, hasFault: boolean): void {
  for (const id of ['action-status', 'hunt-status']) {
    // A fault may come to light only after the problem was copied.
    const isShown = notice?.at === id && !(hasFault && id === 'action-status');
    setText(id, isShown ? notice.text : '');
    byId(id).classList.toggle('bad', notice?.isBad === true);
  }
  for (const id of BUTTONS) byId(id).disabled = hasFault;
}

export function setUpSaving(store: Store): void {
  onClick('copy', () => copy(store));
  onClick('download', () => {
    const text = `${JSON.stringify({ version: 1, ...store.state.spec }, undefined, 2)}\n`;
    download('spec.json', new Blob([text], { type: 'application/json' }));
  });
  for (const { extension } of LANGUAGES) {
    onClick(`save-${extension}`, () => {
      void saveSource(store, { spec: store.state.spec, stem: 'problem', extension }, 'action-status');
    });
  }
  store.watch((state) => [state.notice, isFaulty(state)], showNotice);
  store.watch(
    ({ spec }) => [spec],
    (spec) => setText('code', asCode(spec)),
  );
}
