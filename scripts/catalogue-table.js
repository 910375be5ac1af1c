// `npm run docs` writes the table of docs/catalogue.md from the catalogue. A test keeps the two equal.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { replaceSection } from './sections.js';

/** The table of `boxgen list`, in Markdown. */
export function catalogueTable() {
  const lines = execFileSync(process.execPath, ['dist/cli.js', 'list'], { encoding: 'utf8' })
    .trimEnd()
    .split('\n');
  const starts = [...lines[0].matchAll(/\S+/g)].map(({ index }) => index);
  const [head, ...rows] = lines.map((line) =>
    starts.map((start, k) => line.slice(start, starts[k + 1]).trim()),
  );
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  replaceSection('docs/catalogue.md', 'catalogue', catalogueTable());
