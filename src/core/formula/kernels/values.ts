// The straight code of a term. What is the same for all terms goes before the loop.
import { Access, Frame } from '../../wasm/boundary.js';
import { reachable, type Node } from '../expression/node.js';
import { runParametersAt, slotRow } from './frame.js';
import { PARAMETERS, vectorOf, type KernelWriter } from './kernel-writer.js';
import type { Input, Passes } from './passes.js';
import type { TermShape } from './shape.js';
import { call, get, TYPE, v128, type Code, type Signature } from './wasm-code.js';

const vectorFunction = (...more: number[]): Signature => ({
  parameters: [TYPE.v128, ...more],
  result: TYPE.v128,
});

/** From assembly/programs/maths.ts. */
export const IMPORTS = {
  vectorExp: vectorFunction(),
  vectorLog: vectorFunction(),
  vectorSin: vectorFunction(TYPE.i32),
  vectorAtan: vectorFunction(),
  vectorTanh: vectorFunction(),
  vectorPow: vectorFunction(TYPE.v128),
};

const imported =
  (name: keyof typeof IMPORTS) =>
  (...args: Code[]): Code =>
    call(Object.keys(IMPORTS).indexOf(name), ...args);

const { add, sub, mul, div, neg, min, max, less, atMost, sqrt, abs, floor } = v128;
const INSTRUCTIONS: Partial<Record<Node['op'], (...args: Code[]) => Code>> = {
  ...{ add, sub, mul, div, neg, min, max, less, atMost, sqrt, abs, floor },
  exp: imported('vectorExp'),
  log: imported('vectorLog'),
  atan: imported('vectorAtan'),
  tanh: imported('vectorTanh'),
  pow: imported('vectorPow'),
};

/** Whole powers up to this one are multiplied out. */
const HIGHEST_MULTIPLIED = 32;
/** Below this a double has lost digits. */
const SMALLEST_NORMAL = 2.2250738585072014e-308;
/** A smaller divisor can make only those numbers underflow that were next to it already. */
const HUGE_DIVISOR = 1e30;

export class Values {
  private readonly kernel: KernelWriter;
  private readonly shape: TermShape;
  private readonly passes: Passes;
  private readonly computed = new Map<Node, Code>();
  /** By their angle. */
  private readonly sinesAndCosines = new Map<Node, { sin: Code; cos: Code }>();

  constructor(kernel: KernelWriter, shape: TermShape, passes: Passes) {
    this.kernel = kernel;
    this.shape = shape;
    this.passes = passes;
  }

  /** Adds the code of a node, unless it is there already, and returns the code that reads the result. */
  of(root: Node): Code {
    const { computed } = this;
    for (const node of reachable([root], (below) => computed.has(below))) {
      if (!computed.has(node)) computed.set(node, this.compute(node));
    }
    return computed.get(root)!;
  }

  private compute(node: Node): Code {
    const { kernel } = this;
    const part = node.varies ? kernel.body : kernel.prologue;
    const [a, b] = node.args;
    if (node.op === 'held') return this.computed.get(a)!;
    if (node.op === 'over') return kernel.keep(part, this.checkedQuotient(a, b));
    if (node.op === 'sin' || node.op === 'cos') return this.sineAndCosine(a, part)[node.op];
    if (
      node.op === 'pow' &&
      b.op === 'constant' &&
      Number.isInteger(b.value) &&
      Math.abs(b.value) <= HIGHEST_MULTIPLIED
    ) {
      return this.of(this.multipliedOut(a, b.value));
    }
    return kernel.keep(part, this.instruction(node));
  }

  private instruction(node: Node): Code {
    const { graph, inputs } = this.passes;
    const args = node.args.map((arg) => this.computed.get(arg)!);
    if (node.op === 'input') return this.load(inputs[node.value]);
    if (node === graph.true) return v128.allOnes;
    if (node.op === 'constant' || node.op === 'truth') return v128.constant(node.value);
    if (node.op !== 'select') return INSTRUCTIONS[node.op]!(...args);

    const [test, yes, no] = args;
    const isBlank = (k: number): boolean => node.args[k] === graph.zero || node.args[k] === graph.false;
    if (isBlank(2)) return v128.and(test, yes);
    return isBlank(1) ? v128.andNot(no, test) : v128.select(yes, no, test);
  }

  /** NaN where a huge divisor makes it underflow, since the chain rule goes on to multiply it by that divisor's slope. */
  private checkedQuotient(dividend: Node, divisor: Node): Code {
    const { graph } = this.passes;
    const quotient = graph.apply('mul', dividend, graph.apply('div', graph.one, divisor));
    const isHuge = graph.apply('less', graph.constant(HUGE_DIVISOR), graph.apply('abs', divisor));
    const least = graph.select(isHuge, graph.constant(SMALLEST_NORMAL), graph.zero);
    const isTiny = this.of(graph.apply('less', graph.apply('abs', quotient), least));
    const isLost = v128.and(isTiny, v128.unequal(this.of(dividend), this.of(graph.zero)));
    // A mask that is set has the bits of a NaN.
    return v128.or(this.of(quotient), isLost);
  }

  private multipliedOut(base: Node, exponent: number): Node {
    const { graph } = this.passes;
    if (exponent < 0) return graph.apply('div', graph.one, this.multipliedOut(base, -exponent));
    if (exponent === 1) return base;
    if (exponent % 2 === 1) return graph.apply('mul', this.multipliedOut(base, exponent - 1), base);
    const half = this.multipliedOut(base, exponent / 2);
    return graph.apply('mul', half, half);
  }

  private sineAndCosine(angle: Node, part: Code[]): { sin: Code; cos: Code } {
    if (!this.sinesAndCosines.has(angle)) {
      // The frame begins with the place for the cosine.
      const frame = get(PARAMETERS.frame);
      const sin = this.kernel.keep(part, imported('vectorSin')(this.computed.get(angle)!, frame));
      const cos = this.kernel.keep(part, v128.load(frame, Frame.at.cosine));
      this.sinesAndCosines.set(angle, { sin, cos });
    }
    return this.sinesAndCosines.get(angle)!;
  }

  private load({ kind, number }: Input): Code {
    const { kernel, shape } = this;
    switch (kind) {
      case 'slot':
        return this.loadSlot(number, 'value');
      case 'tangent':
        return this.loadSlot(number, 'tangent');
      case 'column':
        return v128.load(kernel.stream('tables', shape.slots.length + 1 + number, 1), 0);
      case 'parameter':
        return v128.loadSplat(get(PARAMETERS.constants), 8 * number);
      case 'runParameter':
        return v128.loadSplat(get(PARAMETERS.run), runParametersAt(shape) + 8 * number);
      case 'index':
        return kernel.index();
      default:
        return v128.loadSplat(get(PARAMETERS.frame), Frame.at[kind]);
    }
  }

  private loadSlot(p: number, row: 'value' | 'tangent'): Code {
    const { kernel } = this;
    const slot = this.shape.slots[p];
    const { access, stride, leader, shift } = slot;
    if (access === Access.Fixed) return v128.loadSplat(kernel.address(vectorOf(slot, row), p), 0);
    if (access !== Access.Stream) return v128.load(...kernel.row(slotRow(p, row)));
    const stream = kernel.stream(vectorOf(slot, row), leader, stride);
    if (stride === 1) return v128.load(stream, 8 * shift);
    return v128.loadSecondLane(stream, 8 * (shift + stride), v128.loadFirstLane(stream, 8 * shift));
  }
}
