// Compiles a term into a small WebAssembly module, with a kernel for each thing that may be wanted of it.
import { BinaryModule } from '../../wasm/binary-module.js';
import { Access, Frame, Want } from '../../wasm/boundary.js';
import { checkLimit } from '../expression/limits.js';
import { remembered } from '../expression/remembered.js';
import { pairRow, ROW_BYTES } from './frame.js';
import { IMPORTS } from './instructions.js';
import { addToMemory, KernelWriter, PARAMETERS } from './kernel-writer.js';
import { loadParameter, Loads, memoAddress } from './loads.js';
import { memoOf, NO_MEMO, type Memo } from './memo.js';
import { derivativesOf, roundingBoundsOf, type Outputs, type Derivatives } from './outputs.js';
import { storeRow, storeSlopes } from './rows.js';
import type { TermShape } from './shape.js';
import { addShares } from './shares.js';
import { Values } from './values.js';
import {
  codeOfFunction,
  encodeModule,
  f64,
  get,
  i32,
  lengthOf,
  lengthOfStore,
  v128,
  type Code,
  type FunctionCode,
} from './wasm-code.js';

export interface CompiledTerm {
  module: BinaryModule;
  pairs: Derivatives['pairs'];
  /** The values that a memo has, or would have, for each variable, and how often one term reads each of them. */
  memoWidth: number;
  memoReads: number;
}

const NOTHING = f64.fromI32(i32.constant(0));

function valuesOfTerm(
  kernel: KernelWriter,
  shape: TermShape,
  { graph, inputs }: Derivatives,
  memo: Memo,
): Values {
  const loads = new Loads(kernel, shape);
  return new Values(kernel, graph, {
    has: (node) => node.op === 'input' || memo.readers.has(node),
    load(node) {
      const reader = memo.readers.get(node);
      return reader
        ? loads.memo(reader.slot, reader.entry, memo.entries.length)
        : loads.input(inputs[node.value]);
    },
  });
}

/** Its terms are the variables, each of which takes the place of every slot. */
function memoKernelOf({ graph, inputs }: Derivatives, { entries }: Memo): FunctionCode {
  const kernel = new KernelWriter();
  const from = get(PARAMETERS.from);
  const x = i32.add(i32.load(get(PARAMETERS.frame), Frame.at.x), i32.mul(from, i32.constant(8)));
  const values = new Values(kernel, graph, {
    has: (node) => node.op === 'input',
    load(node) {
      const { kind, number } = inputs[node.value];
      return kind === 'parameter' ? loadParameter(number) : v128.load(kernel.pointer('x', x, 8), 0);
    },
  });
  const width = entries.length;
  entries.forEach((entry, k) => {
    const code = values.of(entry);
    const target = kernel.pointer('memo', memoAddress(from, width), 8 * width);
    kernel.body.push(f64.store(target, 8 * k, v128.firstLane(code)));
    kernel.body.push(f64.store(target, 8 * (width + k), v128.secondLane(code)));
  });
  return kernel.finish(NOTHING);
}

function kernelOf(shape: TermShape, derivatives: Derivatives, memo: Memo, outputs: Outputs): FunctionCode {
  const { value, tangent, row, slopes, shares = [], adjoints = [], pairs = [] } = outputs;
  const kernel = new KernelWriter();
  const values = valuesOfTerm(kernel, shape, derivatives, memo);
  const shareCode = (share: (typeof shares)[number], p: number): Code | undefined => {
    // The driver scatters the row of a gathered slot, whatever it holds.
    const isNeeded = share !== derivatives.graph.zero || shape.slots[p].access >= Access.Strided;
    return isNeeded ? values.of(share) : undefined;
  };

  const overTerms = (code: Code): Code => (shape.isMaximum ? kernel.largest(code) : kernel.total(code));
  const result = value ? overTerms(values.of(value)) : NOTHING;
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
  if (row) storeRow(kernel, shape, values.of(row));
  if (slopes)
    storeSlopes(
      kernel,
      slopes.map((slope) => values.of(slope)),
    );
  pairs.forEach((entry, k) => {
    const code = values.of(entry);
    kernel.body.push(v128.store(...kernel.row(pairRow(shape, k)), code));
  });
  return kernel.finish(result);
}

/** With fewer pairs, the limit on operations keeps a kernel well within that on its bytes. */
const MANY_PAIRS = 100_000;

/** Measures the Hessian's kernel without its stores, whose code may take a gigabyte to build. */
function checkSizeOfHessian(shape: TermShape, derivatives: Derivatives, memo: Memo): void {
  const kernel = new KernelWriter();
  const values = valuesOfTerm(kernel, shape, derivatives, memo);
  let pointer: Code | undefined;
  let bytes = 0;
  derivatives.kernels[Want.Hessian].pairs!.forEach((entry, k) => {
    const code = values.of(entry);
    pointer ??= kernel.row(0)[0];
    bytes += lengthOfStore(pointer, pairRow(shape, k) * ROW_BYTES, code);
  });
  checkLimit('bytes of code for one term', bytes + lengthOf(codeOfFunction(kernel.finish(NOTHING))));
}

const compiled = remembered<CompiledTerm>(512);

function compile(shape: TermShape, derivatives: Derivatives): CompiledTerm {
  const possible = memoOf(derivatives, shape);
  const memo = shape.hasMemo ? possible : NO_MEMO;
  if (derivatives.pairs.length > MANY_PAIRS) checkSizeOfHessian(shape, derivatives, memo);
  const kernels: FunctionCode[] = [];
  for (const [want, outputs] of Object.entries(derivatives.kernels))
    kernels[Number(want)] = kernelOf(shape, derivatives, memo, outputs);
  if (shape.hasMemo) kernels[Want.Memo] = memoKernelOf(derivatives, memo);
  const bytes = encodeModule(IMPORTS, kernels);
  const module = new BinaryModule(() => bytes);
  // Now, so that a host that forbids compiling says so before any work is done.
  module.compiled(false);
  const memoWidth = possible.entries.length;
  return { module, pairs: derivatives.pairs, memoWidth, memoReads: possible.readers.size / (memoWidth || 1) };
}

export const compileTerm = (shape: TermShape): CompiledTerm =>
  compiled(JSON.stringify(shape), () => compile(shape, derivativesOf(shape)));

export const compileRounding = (shape: TermShape): CompiledTerm =>
  compiled(`rounding ${JSON.stringify(shape)}`, () => compile(shape, roundingBoundsOf(shape)));
