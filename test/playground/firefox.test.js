import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { firefox, inFirefox } from '../support/firefox.js';
import { ROOT } from '../support/system.js';

/** Runs in Firefox, as a user of the page. */
async function visit(html, main) {
  document.body.innerHTML = html;
  await new Function('url', 'return import(url)')(main);
  const byId = (id) => document.getElementById(id);
  const type = (id, value) => Object.assign(byId(id), { value }).dispatchEvent(new Event('input'));
  async function text(id, pattern) {
    for (let k = 0; k < 1200 && !pattern.test(byId(id).textContent); k++)
      await new Promise((resolve) => setTimeout(resolve, 50));
    return pattern.exec(byId(id).textContent)?.[0] ?? byId(id).textContent;
  }

  type('formula', '(x[1]+10)^2 + (x[2]+10)^2');
  type('box-lower', '-2 -1');
  const seen = [
    await text('facts', /f\*145/),
    await text('outcome', /Solved/),
    await text('slice', /x\[2\]/),
  ];
  // A download would open a dialogue.
  HTMLAnchorElement.prototype.click = () => undefined;
  byId('save-h').click();
  seen.push(await text('action-status', /Wrote problem.h/));
  type('solver', 'own');
  type('source', 'export default (problem) => problem.x0;');
  byId('hunt').click();
  seen.push(await text('failures', /still the start/));
  type('source', 'export default () =>\n 1 +;');
  byId('run').click();
  seen.push(await text('code-field', /Line 2: SyntaxError/));
  history.back();
  seen.push(await text('box-lower-hint', /A number, a list/));
  return seen;
}

test.runIf(firefox)('the page works in Firefox', { timeout: 300_000 }, async () => {
  const [, body] = /<body>(.*)<\/body>/s.exec(readFileSync(join(ROOT, 'dist/playground/index.html'), 'utf8'));
  expect(await inFirefox(`return (${visit})(${JSON.stringify(body)}, '/dist/playground/main.js');`)).toEqual([
    'f*145',
    'Solved',
    'x[2]',
    'Wrote problem.h',
    'still the start',
    'Line 2: SyntaxError',
    'A number, a list',
  ]);
});
