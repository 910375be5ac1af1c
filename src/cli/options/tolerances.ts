// The options that set the tolerances of a verdict.
import type { Command } from 'commander';
import type { Tolerances } from '../../core/judge/index.js';
import { toNumber } from './values.js';

const TOLERANCES: Record<keyof Tolerances, string> = {
  gradient: 'the largest projected gradient of a solved point (default 1e-5)',
  value: 'how far f may be above its minimum at a point that is not near the solution (default 1e-6)',
  distance: 'the relative distance that counts as near the solution (default 1e-3)',
  feasibility: 'how far a point may lie outside the box (default 1e-9)',
  active: 'the distance that counts as being on a bound (default 1e-8)',
};

export function addToleranceOptions(command: Command): Command {
  for (const [name, description] of Object.entries(TOLERANCES))
    command.option(`--${name}-tolerance <number>`, description, toNumber);
  return command;
}

export function tolerancesGiven(options: object): Tolerances {
  const given = Object.entries(options).filter(([key]) => key.endsWith('Tolerance'));
  return Object.fromEntries(given.map(([key, value]) => [key.replace('Tolerance', ''), value as number]));
}
