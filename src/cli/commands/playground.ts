import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Command } from 'commander';
import { fieldError } from '../../core/support/errors.js';
import { validate, wholeNumber } from '../../core/support/validate.js';
import { extensionOf } from '../../io/files/access.js';
import { LOOPBACK, USUAL_PORT } from '../../playground/link.js';
import { packageFile } from '../harness/system/package-files.js';
import { examples, JSON_OPTION, toNumber } from '../options/values.js';
import { print } from '../terminal/output.js';

const OPENERS: Record<string, string> = { darwin: 'open', win32: 'explorer' };
const TYPES: Record<string, string> = {
  html: 'text/html',
  js: 'text/javascript',
  css: 'text/css',
  svg: 'image/svg+xml',
};

/** Serves from a table read at the start, so that no request can name any other file. */
function listener(): RequestListener {
  const folder = packageFile('dist/playground');
  const files = new Map(readdirSync(folder).map((name) => [`/${name}`, readFileSync(join(folder, name))]));
  return ({ method, url = '/', headers }, response) => {
    const path = url.split('?')[0].replace(/^\/$/, '/index.html');
    const body = files.get(path);
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '')) response.writeHead(403).end();
    else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else if (!body) response.writeHead(404).end();
    else
      response
        .writeHead(200, {
          'content-type': `${TYPES[extensionOf(path)]}; charset=utf-8`,
          'cache-control': 'no-cache',
        })
        .end(body);
  };
}

async function listen(port: number): Promise<number> {
  const server = createServer(listener()).listen(port, LOOPBACK);
  try {
    await once(server, 'listening');
  } catch (error) {
    throw fieldError(
      '--port',
      `${port} cannot be used (${(error as NodeJS.ErrnoException).code}). Try another, or 0 for any free one.`,
      'invalid-argument',
    );
  }
  return (server.address() as AddressInfo).port;
}

function openBrowser(url: string): void {
  const opener = OPENERS[process.platform] ?? 'xdg-open';
  // The address is printed anyway, so a missing opener is no error.
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

export function addPlayground(program: Command): void {
  program
    .command('playground')
    .description('explore problems and solvers in your browser')
    .option('--port <port>', `on ${LOOPBACK} (default ${USUAL_PORT}, or any free one)`, toNumber)
    .option('--no-open', 'do not open a browser')
    .option(...JSON_OPTION)
    .addHelpText('after', examples('boxgen playground', 'boxgen playground --port 8080 --no-open'))
    .action(async ({ port, open, json }: { port?: number; open: boolean; json?: boolean }) => {
      const listening =
        port === undefined
          ? listen(USUAL_PORT).catch(() => listen(0))
          : listen(validate(wholeNumber(0, 65535), port, '--port', 'invalid-argument'));
      const url = `http://${LOOPBACK}:${await listening}/`;
      print(json, { url }, () => `The playground is at ${url}\nPress Ctrl-C to stop.`);
      if (open && process.stdout.isTTY) openBrowser(url);
    });
}
