// What `boxgen hunt --out` writes.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { HuntFailure } from '../../../benchmark/hunt/hunter.js';
import type { HuntSettings } from '../../../benchmark/hunt/settings.js';
import { expandSuite } from '../../../benchmark/suites/expand.js';
import type { SuiteInput } from '../../../benchmark/suites/types.js';
import { fieldError } from '../../../core/support/errors.js';
import { show } from '../../../core/support/wording.js';
import { accessing } from '../../../io/files/access.js';
import { replaceFile } from '../../../io/files/replace-file.js';
import { stringify } from '../../../io/formats/json.js';
import { writeExpandedSuite } from '../../../io/write/suite.js';
import { owningOutputs } from '../../terminal/own-outputs.js';

const OWN_FILE = /^(failure_\d+|failures)\.(json|py|h)$/i;

/** With an underscore, so that Python can import it. */
export const stemOf = (k: number): string => `failure_${k + 1}`;

function writeJson(path: string, value: object): void {
  replaceFile(path, (write) => write(`${stringify(value, 2)}\n`));
}

/** Each failure as a spec and as source, and all of them as a suite with the hunt's budget and tolerances. */
export class FailureFiles {
  private readonly folder: string;
  private readonly settings: HuntSettings;
  private written: HuntFailure[] = [];
  private readonly warnings = new Set<string>();

  constructor(folder: string, settings: HuntSettings) {
    this.folder = folder;
    this.settings = settings;
  }

  /** Brings the files up to date, and returns the warnings that are new. */
  write(failures: HuntFailure[]): string[] {
    const { budget, tolerances } = this.settings;
    const known = this.warnings.size;
    const suite = { specs: failures.map(({ spec }) => spec), budget, tolerances };
    // First, since it holds all that the other files do.
    this.writeStem('failures', suite, suite);
    for (const [k, failure] of failures.entries()) {
      const { spec } = failure;
      if (failure !== this.written[k]) this.writeStem(stemOf(k), spec, { specs: [spec], tolerances });
    }
    // A new cause may take the place of several that were cases of it.
    for (let k = failures.length; k < this.written.length; k++)
      for (const path of this.pathsOf(stemOf(k)))
        accessing('write', path, () => rmSync(path, { force: true }));
    this.written = failures;
    return [...this.warnings].slice(known);
  }

  private pathsOf(stem: string): string[] {
    return ['json', 'py', 'h'].map((extension) => join(this.folder, `${stem}.${extension}`));
  }

  private writeStem(stem: string, asJson: object, asSource: SuiteInput): void {
    const [jsonPath, ...sourcePaths] = this.pathsOf(stem);
    writeJson(jsonPath, asJson);
    for (const warning of writeExpandedSuite(sourcePaths, expandSuite(asSource))) this.warnings.add(warning);
  }
}

/** An earlier hunt's files may be somebody's regression tests. */
function checkNoEarlierHunt(folder: string): void {
  const earlier = accessing('read', folder, () => readdirSync(folder)).find((name) => OWN_FILE.test(name));
  if (earlier)
    throw fieldError(
      '--out',
      `${show(folder)} has ${earlier} from an earlier hunt. Name another folder, or delete those files.`,
      'invalid-argument',
    );
}

/** Takes the folder before the hunt begins, so that none is wasted. */
export function owningFolder(
  folder: string,
  settings: HuntSettings,
  hunt: (files: FailureFiles) => Promise<void>,
): Promise<void> {
  accessing('write', folder, () => mkdirSync(folder, { recursive: true }));
  return owningOutputs([join(folder, 'failures.json')], () => {
    checkNoEarlierHunt(folder);
    return hunt(new FailureFiles(folder, settings));
  });
}
