// If a bench is killed outright, a solver in an endless loop would live on. So this process is told of the living
// workers, and kills those of the last line when its input ends.
import { createInterface } from 'node:readline';
import { killTree } from './process-tree.js';

let living: string[] = [];

createInterface({ input: process.stdin })
  .on('line', (line) => (living = line.split(' ').filter(Boolean)))
  .on('close', () => living.forEach((pid) => void killTree(Number(pid))));
