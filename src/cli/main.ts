import { Command, CommanderError } from 'commander';
import { BoxgenError } from '../core/support/errors.js';
import { VERSION } from '../core/support/version.js';
import { nearest, show } from '../core/support/wording.js';
import { startNotingInputs } from '../io/files/inputs.js';
import { addBench } from './commands/bench/command.js';
import { addCompare } from './commands/compare.js';
import { addGenerate } from './commands/generate/command.js';
import { addHunt } from './commands/hunt/command.js';
import { addList } from './commands/list.js';
import { addPlayground } from './commands/playground.js';
import { addReport } from './commands/report.js';
import { addServe } from './commands/serve.js';
import { addVerify } from './commands/verify/command.js';
import { withAddressSpace } from './harness/system/address-space.js';
import { examples } from './options/values.js';
import { BAD_INPUT, exitOnFailedPrinting, note, print } from './terminal/output.js';

const INTERNAL_ERROR = 3;

const CLOSING_HELP = `
A spec describes one problem, and a base is the function that it is built on.
The manual is in the package's docs folder; docs/words.md defines the terms.

The exit status is 0 on success, and 2 for bad input or a failed write. It is 1
if a point, a check or a comparison fails, or if a hunt does not pass.`;

function fail(error: unknown): void {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  const known = error instanceof BoxgenError;
  const usage = error instanceof CommanderError;
  const cause = error instanceof Error ? error.message : String(error);
  const message = known || usage ? cause : `Something went wrong inside boxgen; please report it: ${cause}`;
  // Commander has printed its own message.
  if (!usage) note(`error: ${message}`);
  const details = known
    ? { code: error.code, field: error.field, infrm: error.infrm, line: error.line, column: error.column }
    : { code: usage ? 'invalid-argument' : 'internal' };
  if (process.argv.includes('--json')) print(true, { error: { ...details, message } }, () => '');
  process.exitCode = known || usage ? BAD_INPUT : INTERNAL_ERROR;
}

const program = new Command('boxgen')
  .description('Box-constrained optimisation test problems with known solutions.')
  .version(VERSION)
  .exitOverride()
  .showHelpAfterError('(add --help for the options)')
  .addHelpText(
    'after',
    `${examples(
      'boxgen list --convex',
      'boxgen generate --base genrose --n 1000 --out spec.json',
      'boxgen verify spec.json x.txt',
      'boxgen bench --suite quick --solver spg --solver ./mine.mjs --out runs.jsonl',
      'boxgen hunt --solver ./mine.mjs --out found',
      'boxgen compare runs.jsonl',
      'boxgen report runs.jsonl --out report.html',
    )}\n${CLOSING_HELP}`,
  );

for (const add of [
  addList,
  addGenerate,
  addVerify,
  addBench,
  addHunt,
  addCompare,
  addReport,
  addServe,
  addPlayground,
])
  add(program);

// Commander's own suggestion reaches only typing errors, and not from "benchmark" to "bench".
program.on('command:*', ([given]: string[]) => {
  const names = program.commands.map((command) => command.name());
  program.error(`error: unknown command ${show(given)}\n(Did you mean ${nearest(given, names)}?)`);
});

exitOnFailedPrinting();
startNotingInputs();
withAddressSpace(() => void program.parseAsync().catch(fail));
