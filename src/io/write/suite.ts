import { expandSuite } from '../../benchmark/suites/expand.js';
import type { ExpandedSuite, SuiteInput } from '../../benchmark/suites/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { accessing, extensionOf } from '../files/access.js';
import { replaceFile } from '../files/replace-file.js';
import { warningsOf } from '../source/source-file.js';
import { SOURCE_EXTENSIONS, sourceOfSuite } from '../source/write.js';
import { printSource } from './source.js';

export function checkSuitePath(path: string): void {
  if (SOURCE_EXTENSIONS.includes(accessing('write', path, () => extensionOf(path)))) return;
  const known = SOURCE_EXTENSIONS.map((extension) => `.${extension}`).join(' or ');
  throw new BoxgenError('invalid-argument', `A suite is written as ${known}, and ${path} is neither.`, {
    field: 'path',
  });
}

/** Builds the problems once for all paths, and returns the warnings. */
export function writeExpandedSuite(
  paths: string[],
  { specs, tolerances }: ExpandedSuite,
  onProgress?: (fraction: number) => void,
): string[] {
  const file = sourceOfSuite(specs, tolerances, onProgress);
  for (const path of paths) replaceFile(path, (write) => printSource(file, path, write));
  return warningsOf(file);
}

/**
 * Writes all problems of a suite as one source file, in the language that the extension names: .py or .h.
 * A failure leaves an existing file as it was.
 */
export function writeSuite(path: string, suite: SuiteInput): { warnings: string[] } {
  checkSuitePath(path);
  return { warnings: writeExpandedSuite([path], expandSuite(suite)) };
}
