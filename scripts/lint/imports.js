// An ESLint rule that keeps the imports of src/ pointing one way: down the layers, and never in a circle.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';

/**
 * @param {string} file
 * @param {string} specifier
 */
const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, '.ts'));

/** @param {string} file */
function importsOf(file) {
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  return [...text.matchAll(/from '(\.[^']*)'/g)].map(([, specifier]) => targetOf(file, specifier));
}

/**
 * @param {string} start
 * @param {string} wanted
 */
function leadsTo(start, wanted) {
  const reached = new Set([start]);
  for (const file of reached) for (const next of importsOf(file)) reached.add(next);
  return reached.has(wanted);
}

/**
 * @param {string[]} layers paths from the root, lowest first; a file belongs to the first that holds it
 * @returns {import('eslint').Rule.RuleModule}
 */
export const oneWay = (layers) => ({
  create(context) {
    const levelOf = (file) => {
      const path = relative(context.cwd, file).replaceAll('\\', '/');
      return layers.findIndex((layer) => path.startsWith(`${layer}/`));
    };
    const own = levelOf(context.filename);

    function check({ source }) {
      if (!source?.value?.startsWith('.')) return;
      const target = targetOf(context.filename, source.value);
      const report = (message) => context.report({ node: source, message });
      if (own < 0) report('This folder is not among the layers of eslint.config.js.');
      else if (levelOf(target) > own) report(`${layers[own]} lies below ${layers[levelOf(target)]}.`);
      else if (leadsTo(target, context.filename)) report(`${basename(target)} leads back to this file.`);
    }
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ImportExpression: check };
  },
});
