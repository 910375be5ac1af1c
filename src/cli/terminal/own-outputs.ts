// Every command takes its output files here, before it writes any. It gets none that it has read, or that another has.
import { statSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { BoxgenError } from '../../core/support/errors.js';
import { accessing, quietly } from '../../io/files/access.js';
import {
  ABANDONED_MS,
  claim,
  rivalsOf,
  targetsOf,
  type Claim,
  type Claimant,
} from '../../io/files/claims.js';
import { readAs } from '../../io/files/inputs.js';

const TOUCH_MS = ABANDONED_MS / 6;
const LOOK_AGAIN_MS = 20;
const MOST_LOOKS = 50;

/** Whether the output only writes the input anew. */
type IsRewrite = (input: string, output: string) => boolean;

function checkNotRead(path: string, isRewrite?: IsRewrite): void {
  const input = accessing('write', path, () => readAs(path));
  if (input === undefined || isRewrite?.(input, path)) return;
  const spelling = input === path ? '' : ` as ${input}`;
  throw new BoxgenError(
    'invalid-argument',
    `Cannot write ${path}: this command has read it${spelling}, and its contents would be lost. Name another file.`,
  );
}

/** Of commands that start together, the one whose entry comes first waits for the others to give way. */
async function lastingRival(own: Claim): Promise<Claimant | undefined> {
  for (let looks = 1; ; looks++) {
    const rivals = rivalsOf(own);
    const isFirst = rivals.every(({ entry }) => own.entry < entry);
    if (rivals.length === 0 || !isFirst || looks === MOST_LOOKS) return rivals[0];
    await new Promise((resolve) => setTimeout(resolve, LOOK_AGAIN_MS));
  }
}

function refusal(path: string, { entry, pid, host }: Claimant): BoxgenError {
  return new BoxgenError(
    'file-access',
    `Another command (process ${pid} on ${host}) is writing to ${path}. Wait for it, or name another output. ` +
      `If none is running, delete ${dirname(entry)}.`,
  );
}

/** A device such as /dev/null keeps nothing to protect. */
function needsLock(path: string): boolean {
  return accessing('write', path, () => statSync(path, { throwIfNoEntry: false })?.isFile() ?? true);
}

/** Does the work while no other command can write these files. The lock of one that was killed is taken over. */
export async function owningOutputs<Result>(
  paths: string[],
  work: () => Result | Promise<Result>,
  isRewrite?: IsRewrite,
): Promise<Result> {
  for (const path of paths) checkNotRead(path, isRewrite);

  const claims: Claim[] = [];
  const touch = ({ entry }: Claim): void => quietly(() => utimesSync(entry, new Date(), new Date()));
  const timer = setInterval(() => claims.forEach(touch), TOUCH_MS).unref();
  const release = (): void => claims.forEach((own) => own.release());
  process.on('exit', release);
  try {
    // In one order, so that two commands do not each take a part and both give up.
    for (const path of paths.filter(needsLock).sort()) {
      for (const target of accessing('write', path, () => targetsOf(path))) {
        const own = accessing('write', path, () => claim(target));
        claims.push(own);
        const rival = await lastingRival(own);
        if (rival) throw refusal(path, rival);
      }
    }
    return await work();
  } finally {
    clearInterval(timer);
    process.off('exit', release);
    release();
  }
}
