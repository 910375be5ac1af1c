// The straight code of a term. What is the same for all terms goes before the loop.
import { Frame } from '../../wasm/boundary.js';
import type { Graph } from '../expression/graph.js';
import { reachable, type Node } from '../expression/node.js';
import { functionOf } from '../functions/functions.js';
import { callImport, codeOf, isMultipliedOut } from './instructions.js';
import { PARAMETERS, type KernelWriter } from './kernel-writer.js';
import { get, v128, type Code } from './wasm-code.js';

/** The nodes that a kernel reads from memory, and does not compute. */
export interface Sources {
  has(node: Node): boolean;
  load(node: Node): Code;
}

/** Below this a double has lost digits. */
const SMALLEST_NORMAL = 2.2250738585072014e-308;
/** A smaller divisor can make only those numbers underflow that were next to it already. */
const HUGE_DIVISOR = 1e30;

export class Values {
  private readonly kernel: KernelWriter;
  private readonly graph: Graph;
  private readonly sources: Sources;
  private readonly computed = new Map<Node, Code>();
  /** By their angle. */
  private readonly sinesAndCosines = new Map<Node, { sin: Code; cos: Code }>();

  constructor(kernel: KernelWriter, graph: Graph, sources: Sources) {
    this.kernel = kernel;
    this.graph = graph;
    this.sources = sources;
  }

  /** Adds the code of a node, unless it is there already, and returns the code that reads the result. */
  of(root: Node): Code {
    const { computed } = this;
    if (computed.has(root)) return computed.get(root)!;
    for (const node of reachable([root], (below) => computed.has(below) || this.sources.has(below))) {
      if (!computed.has(node)) computed.set(node, this.compute(node));
    }
    return computed.get(root)!;
  }

  private compute(node: Node): Code {
    const { kernel } = this;
    const part = node.varies ? kernel.body : kernel.prologue;
    const [a, b] = node.args;
    if (this.sources.has(node)) return kernel.keep(part, this.sources.load(node));
    if (node.op === 'held') return this.computed.get(a)!;
    if (node.op === 'over') return kernel.keep(part, this.checkedQuotient(a, b));
    const instruction = functionOf(node.op)?.instruction;
    if (instruction && 'ofAngle' in instruction) return this.sineAndCosine(a, part)[instruction.ofAngle];
    if (isMultipliedOut(node)) return this.of(this.multipliedOut(a, b.value));
    return kernel.keep(part, this.instruction(node));
  }

  private instruction(node: Node): Code {
    const { graph } = this;
    const args = node.args.map((arg) => this.computed.get(arg)!);
    if (node === graph.true) return v128.allOnes;
    if (node.op === 'constant' || node.op === 'truth') return v128.constant(node.value);
    if (node.op !== 'select') return codeOf(node, args);

    const [test, yes, no] = args;
    const isBlank = (k: number): boolean => node.args[k] === graph.zero || node.args[k] === graph.false;
    if (isBlank(2)) return v128.and(test, yes);
    return isBlank(1) ? v128.andNot(no, test) : v128.select(yes, no, test);
  }

  /** NaN where a huge divisor makes it underflow, since the chain rule goes on to multiply it by that divisor's slope. */
  private checkedQuotient(dividend: Node, divisor: Node): Code {
    const { graph } = this;
    const quotient = graph.apply('mul', dividend, graph.apply('div', graph.one, divisor));
    const isHuge = graph.apply('less', graph.constant(HUGE_DIVISOR), graph.apply('abs', divisor));
    const least = graph.select(isHuge, graph.constant(SMALLEST_NORMAL), graph.zero);
    const isTiny = this.of(graph.apply('less', graph.apply('abs', quotient), least));
    const isLost = v128.and(isTiny, v128.unequal(this.of(dividend), this.of(graph.zero)));
    // A mask that is set has the bits of a NaN.
    return v128.or(this.of(quotient), isLost);
  }

  private multipliedOut(base: Node, exponent: number): Node {
    const { graph } = this;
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
      const sin = this.kernel.keep(part, callImport('vectorSin', this.computed.get(angle)!, frame));
      const cos = this.kernel.keep(part, v128.load(frame, Frame.at.cosine));
      this.sinesAndCosines.set(angle, { sin, cos });
    }
    return this.sinesAndCosines.get(angle)!;
  }
}
