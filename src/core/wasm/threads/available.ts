import { core } from '../module.js';
import { pool } from './pool.js';

/** How many of the threads that are wanted can be had, starting them if need be. */
export function threadsAvailable(wanted: number): number {
  try {
    // A host that forbids compiling has only the module for one thread.
    core.compiled(true);
  } catch {
    return 1;
  }
  return pool.grow(wanted);
}
