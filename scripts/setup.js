// Installs and builds what is missing, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

const installed = Object.entries(readJson('package-lock.json').packages).every(
  ([folder, { version, optional }]) =>
    folder === '' ||
    optional ||
    (existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === version),
);

if (!installed) execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });
await import('./build.js');
