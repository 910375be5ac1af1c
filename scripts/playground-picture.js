// Renews the picture of the playground in the README and the docs. Needs a build, and Chromium on the PATH or in
// BOXGEN_CHROMIUM.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from 'playwright-core';
import which from 'which';

const [path = 'docs/images/playground.png'] = process.argv.slice(2);
/** Half of the gap between two cards. */
const MARGIN = 6;

const browser = await chromium.launch({
  executablePath: await which(process.env.BOXGEN_CHROMIUM ?? 'chromium'),
});
const server = spawn(process.execPath, ['dist/cli.js', 'playground', '--port', '0', '--json']);
try {
  const { url } = JSON.parse(await once(server.stdout, 'data'));
  const page = await browser.newPage({ viewport: { width: 1400, height: 2000 } });
  await page.goto(url);
  await page.waitForSelector('#views[aria-busy=false] #outcome.good');
  // The charts follow in the next frame.
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const { y, height } = await page.locator('#strip-card').boundingBox();
  await page.screenshot({ path, clip: { x: 0, y: 0, width: 1400, height: y + height + MARGIN } });
} finally {
  server.kill();
  await browser.close();
}
