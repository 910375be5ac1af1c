// node bench/peers/arrays.js BASE N KIND FOLDER: writes what player.py needs of the problem, and the right answer.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { data, problem } from '../subject.js';

const { x, centre, alpha, beta, table } = data;
const gradient = new Float64Array(problem.n);
const value = Float64Array.of(problem.valueAndGradient(x, gradient));
for (const [name, array] of Object.entries({ x, centre, alpha, beta, table, gradient, value }))
  writeFileSync(join(process.argv[5], name), array);
