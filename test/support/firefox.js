// Playwright drives only its own build of Firefox. So a page runs by itself here, and posts its result.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { firstThatRuns, ROOT } from './system.js';

export const firefox = firstThatRuns([process.env.BOXGEN_FIREFOX, 'firefox-esr', 'firefox'], ['--version']);

/** No other host is to be reached, and no script stopped for taking long. */
const PREFERENCES = 'user_pref("network.dns.disabled", true); user_pref("dom.max_script_run_time", 0);';

const pageFor = (code) => `<!doctype html><script type="module">
  const result = await (async () => { ${code} })().catch(String);
  fetch('/', { method: 'POST', body: JSON.stringify(result) });
</script>`;

function serverFor(code) {
  const server = createServer(async (request, response) => {
    const path = join(ROOT, request.url);
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    if (request.method === 'POST') server.emit('result', await json(request));
    else if (request.url === '/') send('text/html', pageFor(code));
    else if (path.endsWith('.js') && existsSync(path)) send('text/javascript', readFileSync(path));
    else response.writeHead(404).end();
  });
  return server;
}

/** What the body of an async function returns. It may import the repository's files by their paths. */
export async function inFirefox(code) {
  const server = serverFor(code);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const profile = mkdtempSync(join(tmpdir(), 'boxgen-firefox-'));
  writeFileSync(join(profile, 'user.js'), PREFERENCES);

  const url = `http://127.0.0.1:${server.address().port}/`;
  const browser = spawn(firefox, ['--headless', '--no-remote', '--profile', profile, url], {
    stdio: 'ignore',
    env: { ...process.env, HOME: profile },
  });
  const ended = once(browser, 'exit');
  try {
    const early = ended.then(([status]) => [`Firefox ended with status ${status}.`]);
    const [result] = await Promise.race([once(server, 'result'), early]);
    return result;
  } finally {
    browser.kill();
    await ended;
    server.close().closeAllConnections();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
