// What the pool sends to its workers.
import type { MessagePort } from 'node:worker_threads';

export interface WorkerData {
  /** The words of control.ts. */
  control: Int32Array;
  /** For mail. */
  port: MessagePort;
  /** From 1 on. The calling thread is 0. */
  thread: number;
}

/** What a worker needs to run the kernels on a memory. */
export interface SharedMemory {
  id: number;
  core: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** In the order of their places in the table. */
  terms: WebAssembly.Module[];
}

export interface Mail extends SharedMemory {
  /** Whether the worker is to let its other memories go. */
  replacesAll: boolean;
}
