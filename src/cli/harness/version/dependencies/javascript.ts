// What a JavaScript or TypeScript file imports.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { isFile } from '../solver-files.js';
import { codeIn } from './package.js';

const RELATIVE_IMPORT = /\b(?:from|import|require|URL)\s*\(?\s*['"`](\.\.?\/[^'"`\n]+)['"`]/g;
const PACKAGE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"`]((?:@[\w.-]+\/)?\w[\w.-]*)['"`/]/g;
const MADE_REQUIRE = /\bcreateRequire\((?:[^()]|\([^()]*\))*\)/g;
const NAME_OF_REQUIRE = /\b(\w+)\s*=\s*(?:\w+\.)?createRequire\(/g;

/** What createRequire makes may have any name, or none. */
export function withPlainRequire(text: string): string {
  if (!text.includes('createRequire')) return text;
  const names = [...text.matchAll(NAME_OF_REQUIRE)].map(([, name]) => name);
  const calls = new RegExp(`\\b(?:${['require', ...names].join('|')})\\(`, 'g');
  return text.replace(calls, 'require(').replace(MADE_REQUIRE, 'require');
}

function relativeImport(path: string, specifier: string): string[] {
  const target = resolve(dirname(path), specifier);
  const completed = ['', '.js', '.ts', '.json', '/index.js', '/index.ts'].map((ending) => target + ending);
  // TypeScript names the file that it will be compiled to.
  return [...completed, target.replace(/js$/, 'ts')].filter(isFile).slice(0, 1);
}

function packageImport(path: string, name: string): string[] {
  // Every run records boxgen's version, and a new release is no new solver.
  if (name === 'boxgen') return [];
  const folders = createRequire(path).resolve.paths(name) ?? [];
  const found = folders.map((folder) => join(folder, name, 'package.json')).find(isFile);
  if (!found) return [];
  const manifest = realpathSync(found);
  // A package that is linked from elsewhere is being worked on, and changes without a new version.
  const isInstalled = manifest.split(sep).includes('node_modules');
  return isInstalled ? [manifest] : codeIn(dirname(manifest));
}

export function moduleImports(path: string, text: string): string[] {
  return [
    ...[...text.matchAll(RELATIVE_IMPORT)].flatMap(([, specifier]) => relativeImport(path, specifier)),
    ...[...text.matchAll(PACKAGE_IMPORT)].flatMap(([, name]) => packageImport(path, name)),
  ];
}
