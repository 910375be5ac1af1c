import { chmodSync, closeSync, fsyncSync, openSync, renameSync, statSync } from 'node:fs';
import { BoxgenError } from '../../core/support/errors.js';
import { accessing, PIECE_BYTES, writeAll, type Write } from './access.js';
import { claim, targetOf } from './claims.js';

export type Producer = (write: Write) => void;

function fill(path: string, produce: Producer): void {
  const file = openSync(path, 'w');
  let pending = '';
  function flush(): void {
    writeAll(file, Buffer.from(pending));
    pending = '';
  }
  try {
    produce((data) => {
      if (typeof data === 'string') pending += data;
      if (typeof data !== 'string' || pending.length >= PIECE_BYTES) flush();
      if (typeof data !== 'string') writeAll(file, data);
    });
    flush();
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Writes a draft and renames it, so that a failure leaves what was there. */
export function replaceFile(path: string, produce: Producer): void {
  accessing('write', path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw new BoxgenError('file-access', `Cannot write ${path}: it is not an ordinary file.`);
    const target = targetOf(path);
    const { entry: draft, release } = claim(target);
    try {
      fill(draft, produce);
      if (existing) chmodSync(draft, existing.mode);
      renameSync(draft, target);
    } finally {
      release();
    }
  });
}
