// Compiles a term into a small WebAssembly module, with a kernel for each pass.
import { Frame, Access } from '../../wasm/boundary.js';
import { BinaryModule } from '../../wasm/binary-module.js';
import { remembered } from '../expression/remembered.js';
import { pairRow } from './frame.js';
import { addToMemory, KernelWriter, PARAMETERS } from './kernel-writer.js';
import { passesOf, roundingPassesOf, type Outputs, type Passes } from './passes.js';
import type { TermShape } from './shape.js';
import { addShares } from './shares.js';
import { IMPORTS, Values } from './values.js';
import { encodeModule, f64, get, i32, v128, type Code, type FunctionCode } from './wasm-code.js';

export interface CompiledTerm {
  module: BinaryModule;
  pairs: Passes['pairs'];
}

function kernelOf(shape: TermShape, passes: Passes, outputs: Outputs): FunctionCode {
  const { value, tangent, shares = [], adjoints = [], pairs = [] } = outputs;
  const kernel = new KernelWriter();
  const values = new Values(kernel, shape, passes);
  const shareCode = (share: (typeof shares)[number], p: number): Code | undefined => {
    // The driver scatters the row of a gathered slot, whatever it holds.
    const isNeeded = share !== passes.graph.zero || shape.slots[p].access >= Access.Strided;
    return isNeeded ? values.of(share) : undefined;
  };

  const overTerms = (code: Code): Code => (shape.isMaximum ? kernel.largest(code) : kernel.total(code));
  const result = value ? overTerms(values.of(value)) : f64.fromI32(i32.constant(0));
  if (tangent)
    kernel.epilogue.push(
      addToMemory(get(PARAMETERS.frame), Frame.at.tangent, kernel.total(values.of(tangent))),
    );
  addShares(kernel, shape, 'share', shares.map(shareCode));
  addShares(
    kernel,
    shape,
    'adjoint',
    adjoints.map((share, p) => (shape.slots[p].inSums ? shareCode(share, p) : undefined)),
  );
  pairs.forEach((entry, k) => {
    const code = values.of(entry);
    kernel.body.push(v128.store(...kernel.row(pairRow(shape, k)), code));
  });
  return kernel.finish(result);
}

const compiled = remembered<CompiledTerm>(512);

function compile(shape: TermShape, passes: Passes): CompiledTerm {
  // Keys that are numbers come in their order.
  const kernels = Object.values(passes.kernels).map((outputs) => kernelOf(shape, passes, outputs));
  const bytes = encodeModule(IMPORTS, kernels);
  const module = new BinaryModule(() => bytes);
  // Now, so that a host that forbids compiling says so before any work is done.
  module.compiled(false);
  return { module, pairs: passes.pairs };
}

export const compileTerm = (shape: TermShape): CompiledTerm =>
  compiled(JSON.stringify(shape), () => compile(shape, passesOf(shape)));

export const compileRounding = (shape: TermShape): CompiledTerm =>
  compiled(`rounding ${JSON.stringify(shape)}`, () => compile(shape, roundingPassesOf(shape)));

export const compilePlain = (shape: TermShape): CompiledTerm =>
  compiled(`plain ${JSON.stringify(shape)}`, () => compile(shape, passesOf(shape, 'plain')));
