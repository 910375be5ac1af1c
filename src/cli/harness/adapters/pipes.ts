// Starts a program with pipes for its standard streams. Node's own "pipes" are sockets, which Linux does not let a
// program open as /dev/stdin or /dev/stdout. In R, for one, that is the only way to write bytes there.
import { spawnSync, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import spawn from 'cross-spawn';

export interface Piped {
  child: ChildProcess;
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
}

interface Pipe {
  reader: number;
  writer: number;
}

/** Other systems open /dev/stdout whatever it is. Bun and Deno cannot make a stream of a descriptor. */
const WANTS_PIPES = process.platform === 'linux' && !process.versions.bun && !process.versions.deno;

function openPipe(path: string): Pipe {
  // Opening one end would otherwise wait for the other.
  const reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return { reader, writer: openSync(path, constants.O_WRONLY) };
}

/** Node cannot make a pipe, but it can open a named one, which then needs its name no more. */
function threePipes(): Pipe[] | undefined {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'boxgen-'));
    const paths = ['stdin', 'stdout', 'stderr'].map((name) => join(folder!, name));
    spawnSync('mkfifo', paths, { stdio: 'ignore' });
    return paths.map(openPipe);
  } catch {
    // Without mkfifo or a temporary folder, sockets still serve most programs.
    return undefined;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

export function spawnPiped(command: string, args: string[], options: SpawnOptions): Piped {
  const pipes = WANTS_PIPES ? threePipes() : undefined;
  if (!pipes) {
    const child = spawn(command, args, options);
    return { child, stdin: child.stdin!, stdout: child.stdout!, stderr: child.stderr! };
  }

  const [input, output, errors] = pipes;
  const stdio = [input.reader, output.writer, errors.writer];
  const child = spawn(command, args, { ...options, stdio });
  // Or this process would never see the end of the output.
  for (const end of stdio) closeSync(end);
  return {
    child,
    stdin: new Socket({ fd: input.writer, readable: false, writable: true }),
    stdout: new Socket({ fd: output.reader, readable: true, writable: false }),
    stderr: new Socket({ fd: errors.reader, readable: true, writable: false }),
  };
}
