// A rollup plugin that writes the licences of all bundled packages, as those licences require.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PERMISSIVE = ['MIT', 'ISC', 'Apache-2.0', 'BSD-3-Clause', 'BSD-2-Clause', 'BlueOak-1.0.0', 'Unlicense'];

/** @param {string} folder */
function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  if (!PERMISSIVE.includes(license))
    throw new Error(`${name} is under ${license}, which must not be bundled.`);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`# ${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** One instance serves all bundles, and the file grows with each. */
export function collectLicences() {
  // AssemblyScript's standard library is compiled into the WebAssembly.
  const notices = new Set([noticeOf('node_modules/assemblyscript')]);
  return {
    name: 'licences',
    writeBundle(_, bundle) {
      for (const id of Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])) {
        const folder = /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0];
        if (folder) notices.add(noticeOf(folder));
      }
      writeFileSync('dist/THIRD-PARTY-LICENSES.md', `${[...notices].sort().join('\n\n')}\n`);
    },
  };
}
