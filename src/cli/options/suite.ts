import { existsSync } from 'node:fs';
import { namesBuiltInSuite } from '../../benchmark/suites/built-in/editions.js';
import { expandSuite } from '../../benchmark/suites/expand.js';
import type { ExpandedSuite, SuiteInput } from '../../benchmark/suites/types.js';
import { loadSettings } from '../../io/read/spec-file.js';

/** A built-in name wins over a file of that name. Any other bare word that names no file is a mistyped name. */
function isSuiteFile(suite: unknown): suite is string {
  if (typeof suite !== 'string' || namesBuiltInSuite(suite)) return false;
  return /[./\\]/.test(suite) || existsSync(suite);
}

/** The problems of a suite that is given as itself, by its name or by its file. */
export function loadSuite(suite: unknown): ExpandedSuite {
  if (!isSuiteFile(suite)) return expandSuite(suite as SuiteInput);
  const file = loadSettings(suite);
  return file.blame(() => expandSuite(file.value as SuiteInput));
}
