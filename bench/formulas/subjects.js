import { generate, listBases } from 'boxgen';

export const FORMULA_BASES = [
  'extended-rosenbrock',
  'genrose',
  'arwhead',
  'bdqrtic',
  'cosine',
  'sparsine',
  'torsion',
  'penalty-1',
];

/** @param {string} name */
export const formulaOf = (name) => listBases({ name })[0].formula;

/**
 * The same problem as a catalogue one, but from its formula.
 * @param {import('boxgen').Problem} problem
 */
export function twinOf({ spec, solution: { x } }, base = { formula: formulaOf(spec.base) }) {
  const solution = x.every((entry) => entry === x[0]) ? x[0] : x;
  return generate({ ...spec, base: { ...base, solution } });
}
