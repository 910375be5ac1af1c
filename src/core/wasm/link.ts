import type { CoreExports } from './exports.js';

/** Adds the functions of a formula's module to the core's table, and returns the index of the first. */
export function linkKernels(
  module: WebAssembly.Module,
  core: CoreExports,
  memory: WebAssembly.Memory,
): number {
  const { table } = core;
  const first = table.length;
  const imports = { env: { memory }, core: core as unknown as WebAssembly.ModuleImports };
  const { exports } = new WebAssembly.Instance(module, imports);
  // Bun would lose the signature of a function that is passed to `grow`.
  for (const kernel of Object.values(exports)) table.set(table.grow(1), kernel);
  return first;
}
