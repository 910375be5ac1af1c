/** Where and how a solver will run, which decides what its files refer to. */
export interface Setting {
  folder: string;
  env: NodeJS.ProcessEnv;
  /** The interpreter that its command names, if any. */
  python?: string;
}
