import { readFileSync, writeFileSync } from 'node:fs';

/**
 * Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->` in a page.
 * @param {string} path
 * @param {string} name
 * @param {string} text
 */
export function replaceSection(path, name, text) {
  const page = readFileSync(path, 'utf8');
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  if (!page.includes(open) || !page.includes(close)) throw new Error(`${path} has no section named ${name}.`);
  writeFileSync(
    path,
    `${page.slice(0, page.indexOf(open))}${open}\n${text}\n${page.slice(page.indexOf(close))}`,
  );
}
