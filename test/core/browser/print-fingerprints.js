// Runs in Node, Bun and Deno.
import * as core from 'boxgen';
import * as benchmark from 'boxgen/benchmark';
import { fingerprints, threadedFingerprints } from './fingerprints.js';

const plain = await fingerprints(core, benchmark);
const threaded = await threadedFingerprints(core, 2);
console.log(JSON.stringify({ plain, threaded }));
