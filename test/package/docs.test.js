import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { catalogueTable } from '../../scripts/catalogue-table.js';
import { ROOT } from '../support/system.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test("the catalogue's table is current", () => expect(read('docs/catalogue.md')).toContain(catalogueTable()));

test('the walk through adding a base quotes the real one', () => {
  const [entry, formula] = [...read('docs/catalogue.md').matchAll(/```ts\n([^]*?)```/g)].map(
    ([, code]) => code,
  );
  expect(read('assembly/bases/cutest/qing.ts')).toBe(formula);
  expect(read('src/core/bases/catalogue/cutest.ts')).toContain(entry);
});

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    'CHANGELOG.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the citations and the line that installs name this version', () => {
  const { version } = JSON.parse(read('package.json'));
  expect(read('README.md')).toContain(`boxgen-${version}.tgz`);
  expect(read('CITATION.cff')).toContain(`\nversion: ${version}\n`);
  expect(read('docs/method.md')).toContain(`Version ${version}}`);
});
