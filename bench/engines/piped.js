// ENGINE bench/engines/piped.js BASE N KIND: takes a turn for each line of its input, and prints the time.
import process from 'node:process';
import { createInterface } from 'node:readline';
import { takeTurn } from './player.js';

for await (const line of createInterface({ input: process.stdin })) console.log(takeTurn(JSON.parse(line)));
