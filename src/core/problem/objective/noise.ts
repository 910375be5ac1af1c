// Seeded normal noise. Stored specs depend on every bit of this file.
import type { Noise } from '../../spec/types.js';
import { keysOf } from '../../support/random.js';
import type { Vector } from '../../support/vectors.js';
import { runPass } from '../../wasm/pass.js';

function disturb(numbers: Vector, deviation: number, relative: boolean, seed: number, name: string): void {
  runPass('disturbPass', [numbers], [numbers], [0, ...keysOf(seed, name), deviation, Number(relative)]);
}

/** Values and gradients are numbered apart, so that asking for both at once gives the same as asking in turn. */
export class NoiseSequence {
  private readonly noise: Required<Noise>;
  private readonly seed: number;
  private values = 0;
  private gradients = 0;

  constructor(noise: Required<Noise>, seed: number) {
    this.noise = { ...noise };
    this.seed = seed;
  }

  addToValue(value: number): number {
    const { value: deviation, relative } = this.noise;
    if (deviation === 0) return value;
    const result = [value];
    disturb(result, deviation, relative, this.seed, `noise.value.${this.values++}`);
    return result[0];
  }

  addToGradient(gradient: Vector): void {
    const { gradient: deviation, relative } = this.noise;
    if (deviation === 0) return;
    disturb(gradient, deviation, relative, this.seed, `noise.gradient.${this.gradients++}`);
  }

  restart(): void {
    this.values = 0;
    this.gradients = 0;
  }
}
