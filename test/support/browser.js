import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { findChromium } from './system.js';

export const executablePath = findChromium();

/** A function that opens a page. Each page gathers its errors, and any request that leaves the machine. */
export function useBrowser() {
  let browser;
  beforeAll(async () => (browser = await chromium.launch({ executablePath })));
  afterAll(() => browser?.close());
  return async (url, options) => {
    const page = await browser.newPage(options);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on(
      'request',
      (request) =>
        /^(blob:|data:|file:|http:\/\/127\.0\.0\.1)/.test(request.url()) || errors.push(request.url()),
    );
    await page.goto(url);
    return Object.assign(page, { errors });
  };
}

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm' };

/** Serves a folder with no header but the type. Returns a function from a path to its address. */
export function useServer(folder) {
  const server = createServer(({ url }, response) => {
    const path = join(folder, url);
    if (existsSync(path) && extname(path) in TYPES)
      response.writeHead(200, { 'content-type': TYPES[extname(path)] }).end(readFileSync(path));
    else response.writeHead(404).end();
  });
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => void server.close().closeAllConnections());
  return (path) => `http://127.0.0.1:${server.address().port}/${path}`;
}
