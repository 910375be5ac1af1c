// A file or folder of this repository that a page or a comment names must exist.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/system.js';

const FOLDERS = ['assembly', 'bench', 'clients', 'docs', 'examples', 'python', 'scripts', 'src', 'test'];
const within = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).map((path) => `${folder}/${path}`);
const PATHS = [...readdirSync(ROOT), ...FOLDERS.flatMap(within)];

/** From the root, such as src/core/wasm. */
const ROOTED = new RegExp(String.raw`(?<![\w./<>-])(?:${FOLDERS.join('|')})/[\w./*-]*\w`, 'g');
/** Any tail of a path to our own sources or pages, such as judge/limits.ts. */
const TAIL = /(?<![\w./*<>-])\w[\w./-]*\.(?:ts|peggy|test\.js|md)\b/g;

/** Named as examples of a user's files, or made by the build. */
const NOT_IN_REPOSITORY = ['util.ts', 'dist/THIRD-PARTY-LICENSES.md'];

const COMMENT = /(?:^|\s)(?:\/\/|#|!) .*|\/\*[^]*?\*\/|"""[^]*?"""/g;

function proseOf(file) {
  const text = readFileSync(join(ROOT, file), 'utf8');
  return file.endsWith('.md') ? text.replace(/^```[^]*?^```/gm, '') : (text.match(COMMENT) ?? []).join('\n');
}

function missingIn(prose) {
  const isTail = (path) => PATHS.some((whole) => `/${whole}`.endsWith(`/${path}`));
  const rooted = (prose.match(ROOTED) ?? []).filter((path) => !path.includes('*') && !PATHS.includes(path));
  const tails = (prose.match(TAIL) ?? []).filter((path) => !isTail(path));
  return [...new Set([...rooted, ...tails])].filter((path) => !NOT_IN_REPOSITORY.includes(path));
}

test('a path that is gone is noticed, from the root or by its tail', () => {
  const prose = 'See src/core/wasm, src/core/was, judge/limits.ts, spec/limits.ts and docs/gone.md.';
  expect(missingIn(prose)).toEqual(['src/core/was', 'docs/gone.md', 'spec/limits.ts']);
});

test('every path that a page or a comment cites exists', () => {
  const sources = PATHS.filter(
    (file) => /\.(md|ts|js|py|peggy|c|h|f90)$/.test(file) && !file.startsWith('test/clients/release-'),
  );
  expect(sources.length).toBeGreaterThan(500);
  expect(sources.flatMap((file) => missingIn(proseOf(file)).map((path) => `${file}: ${path}`))).toEqual([]);
});
