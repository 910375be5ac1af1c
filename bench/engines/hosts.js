// Starts a player in an engine. A player has `takeTurn(request)` and `stop()`, both asynchronous.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { here } from '../measure.js';

/**
 * @typedef {{ takeTurn(request: object): Promise<number>, stop(): Promise<unknown> }} Player
 * @typedef {{ name: string, start(subject: string[]): Promise<Player> }} Engine
 */

/**
 * A player that answers each line of its input with a line.
 * @param {string} command
 * @param {string[]} parameters
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Player}
 */
export function pipedPlayer(command, parameters, options) {
  const child = spawn(command, parameters, { stdio: ['pipe', 'pipe', 'inherit'], ...options });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const closed = once(child, 'close');
  return {
    async takeTurn(request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`${command} has stopped.`);
      return JSON.parse(value);
    },
    stop() {
      child.stdin.end();
      return closed;
    },
  };
}

const PAGE = '<script type="importmap">{ "imports": { "boxgen": "/dist/index.js" } }</script>';
/** These give the page its finest clock. */
const ISOLATED = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/** The page's requests are answered from the project's folder, and never leave the browser. */
async function pagePlayer(executablePath, subject) {
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage();
  await page.route('**/*', (route) => {
    const { pathname } = new URL(route.request().url());
    const content =
      pathname === '/' ? { body: PAGE, contentType: 'text/html' } : { path: join(here('..'), pathname) };
    return route.fulfill({ ...content, headers: ISOLATED });
  });
  await page.goto('http://localhost/');
  await page.evaluate(async (given) => {
    globalThis.BENCH_SUBJECT = given;
    globalThis.player = await import('/bench/engines/player.js');
  }, subject);
  return {
    takeTurn: (request) => page.evaluate((given) => globalThis.player.takeTurn(given), request),
    stop: () => browser.close(),
  };
}

/**
 * @param {string} command Node, Bun, Deno or Chromium, told apart by what it says of its version
 * @returns {Engine}
 */
export function engineOf(command) {
  const said = execFileSync(command, ['--version'], { encoding: 'utf8', stdio: 'pipe' });
  const [version, major] = said.match(/(\d+)\.\d+/);
  const piped =
    (...flags) =>
    async (subject) =>
      pipedPlayer(command, [...flags, here('engines/piped.js'), ...subject], {
        env: { ...process.env, NO_COLOR: '1' },
      });
  if (/chrom/i.test(said)) {
    const path = execFileSync('sh', ['-c', 'command -v "$0"', command], { encoding: 'utf8' }).trim();
    return { name: `Chromium ${major}`, start: (subject) => pagePlayer(path, subject) };
  }
  if (said.startsWith('deno'))
    return { name: `Deno ${version}`, start: piped('run', '--allow-read', '--allow-env') };
  return { name: said.startsWith('v') ? `Node ${major}` : `Bun ${version}`, start: piped() };
}
