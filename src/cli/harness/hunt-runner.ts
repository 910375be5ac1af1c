// Runs a hunt's problems in another process, which is kept until it misbehaves or a run must be a fresh one.
import type { Runner } from '../../benchmark/hunt/hunter.js';
import type { Ending } from '../../benchmark/run/run.js';
import type { Budget } from '../../benchmark/run/types.js';
import type { Tolerances } from '../../core/judge/index.js';
import { settledSpec } from '../../core/problem/generate.js';
import type { Spec } from '../../core/spec/types.js';
import { Pool } from './pool.js';
import type { SolverChoice } from './solver-choice.js';
import { variablesToWithhold, type OnOutput } from './worker-process.js';

export class ProcessRunner implements Runner {
  private readonly solver: SolverChoice;
  private readonly tolerances: Tolerances;
  private readonly pool: Pool;

  constructor(solver: SolverChoice, tolerances: Tolerances, onOutput?: OnOutput) {
    this.solver = solver;
    this.tolerances = tolerances;
    this.pool = new Pool({ jobs: 1, threads: 1, reuse: true, onOutput }, variablesToWithhold([solver]));
  }

  run(spec: Spec, budget: Budget): Promise<Ending> {
    const { name, source, options } = this.solver;
    const { tolerances } = this;
    return this.pool.run({
      name,
      source,
      options,
      spec: settledSpec(spec),
      budget,
      tolerances,
      isTest: true,
    });
  }

  async runAfresh(spec: Spec, budget: Budget): Promise<Ending> {
    await this.pool.dropUsed();
    return this.run(spec, budget);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
