// What the tests of the playground's page share.
import { once } from 'node:events';
import { afterAll, beforeAll, expect } from 'vitest';
import { CLI, start } from '../support/system.js';

/** Serves the playground. Returns a function from a spec, or from none, to its address. */
export function usePlayground() {
  let server;
  let url;
  beforeAll(async () => {
    server = start(process.execPath, [CLI, 'playground', '--port', '0', '--json']).child;
    ({ url } = JSON.parse(await once(server.stdout, 'data')));
  });
  afterAll(() => server.kill());
  return (spec) => (spec ? `${url}#spec=${encodeURIComponent(JSON.stringify(spec))}` : url);
}

export const settled = (page) =>
  page.waitForSelector('#views[aria-busy=false]', { state: 'attached', timeout: 60_000 });

export const says = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();

export const specOf = (page) => JSON.parse(new URLSearchParams(page.url().split('#')[1]).get('spec'));

/** The address follows a moment after the page. */
export const expectSpec = (page) => expect.poll(() => specOf(page), { timeout: 30_000 });

/** Waits for a fact of the problem that is now in the controls. */
export const hasFact = (page, name, value) =>
  says(page, '#description:not(.stale) #facts div', new RegExp(`^${name}.?${value}$`));

/** Takes one step back in the history, which must lead to this spec. */
export async function back(page, spec) {
  await page.goBack();
  await expectSpec(page).toEqual(spec);
}
