// Keeps exponentials in range where a logarithm, a quotient or a power undoes them. For any number S,
//   log(exp(a) + exp(b)) = S + log(exp(a - S) + exp(b - S)),
// and likewise for the others. The shift S is the largest exponent, or 0 while that is moderate, so that ordinary
// values keep their bits. It is held, so the derivatives are those of the formula as it was written.
// The tail of erfc counts as an exponential.
import type { Graph } from '../expression/graph.js';
import { comparesHeld, isNatural, staysAsWritten, type Node } from '../expression/node.js';
import { tailOfErfc } from './erfc-tail.js';

/** Exponents up to this size are left as they are. */
const MODERATE = 32;
/** Larger expressions are left as they are too, since shifting could take them past the limit on operations. */
const LARGEST_SHIFTED = 2000;

function memoised<Result>(compute: (node: Node) => Result): (node: Node) => Result {
  const results = new Map<Node, Result>();
  return (node) => {
    if (!results.has(node)) results.set(node, compute(node));
    return results.get(node)!;
  };
}

/** The arguments whose size carries over to a node. */
function carriersOf({ op, args }: Node): readonly Node[] {
  if (op === 'sum') return [args[2]];
  if (op === 'select') return comparesHeld(args[0]) ? [] : args.slice(1);
  if (op === 'pow') return [args[0]];
  return ['add', 'sub', 'neg', 'mul', 'div', 'sqrt'].includes(op) ? args : [];
}

class Shifter {
  private readonly graph: Graph;
  private readonly reductions = new Map<string, Node>();

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** The same function, with every shift that it needs. */
  readonly stable = memoised((node: Node): Node => {
    const { graph } = this;
    const [a, b] = node.args;
    if (staysAsWritten(node)) return node;
    if (node.op === 'log' && this.needsShift(a))
      return graph.apply('add', this.shiftOf(a), graph.apply('log', this.mantissa(a)));
    const isRoot = node.op === 'sqrt' || (node.op === 'pow' && !isNatural(b));
    if ((isRoot && this.needsShift(a)) || (node.op === 'div' && this.needsShift(b)))
      return this.reduced(node, graph.zero);
    return graph.withArgs(node, node.args.map(this.stable));
  });

  private needsShift(node: Node): boolean {
    return node.size <= LARGEST_SHIFTED && this.isExponential(node);
  }

  private readonly isExponential = memoised(
    (node: Node): boolean =>
      node.varies && (this.hasExponent(node) || carriersOf(node).some(this.isExponential)),
  );

  private hasExponent({ op }: Node): boolean {
    return op === 'exp' || (op === 'erfc' && !this.graph.isSparing);
  }

  /** About the logarithm of a node's size, going by its exponentials alone. */
  private readonly exponentOf = memoised((node: Node): Node => {
    const { graph } = this;
    if (node === graph.zero) return graph.constant(-Infinity);
    if (!this.isExponential(node)) return graph.zero;
    if (node.op === 'exp') return this.stable(node.args[0]);
    if (node.op === 'erfc') return tailOfErfc(graph, this.stable(node.args[0])).exponent;
    const [a, b] = carriersOf(node).map(this.exponentOf);
    if (node.op === 'add' || node.op === 'sub') return graph.apply('max', a, b);
    if (node.op === 'sum') return graph.maximum(node, a);
    if (node.op === 'select') return graph.select(node.args[0], a, b);
    return node.op === 'neg' ? a : this.exponentOfProduct(node, a, b);
  });

  /** For a product, quotient, root or power, from the exponents of its arguments. */
  private exponentOfProduct({ op, args }: Node, a: Node, b: Node): Node {
    const { graph } = this;
    if (op === 'sqrt') return graph.apply('mul', graph.constant(0.5), a);
    if (op === 'pow') return graph.apply('mul', this.stable(args[1]), a);
    return graph.apply(op === 'mul' ? 'add' : 'sub', a, b);
  }

  private readonly shiftOf = memoised((node: Node): Node => {
    const { graph } = this;
    if (!this.isExponential(node)) return graph.zero;
    const exponent = this.exponentOf(node);
    const size = graph.apply('abs', exponent);
    const isLarge = graph.apply('less', graph.constant(MODERATE), size);
    const isFinite = graph.apply('less', size, graph.constant(Infinity));
    return graph.held(graph.select(graph.and(isLarge, isFinite), exponent, graph.zero));
  });

  /** What is left of a node after its own shift. */
  private mantissa(node: Node): Node {
    return this.reduced(node, this.shiftOf(node));
  }

  /** A node times exp(-shift). */
  private reduced(node: Node, shift: Node): Node {
    const key = `${node.id} ${shift.id}`;
    if (!this.reductions.has(key)) this.reductions.set(key, this.reduce(node, shift));
    return this.reductions.get(key)!;
  }

  private reduce(node: Node, shift: Node): Node {
    const { graph } = this;
    const [a, b, c] = node.args;
    const restoring = (part: Node, taken: Node): Node =>
      taken === shift ? part : graph.apply('mul', part, graph.apply('exp', graph.apply('sub', taken, shift)));

    if (!this.isExponential(node)) return restoring(this.stable(node), graph.zero);
    if (node.op === 'exp') return graph.apply('exp', graph.apply('sub', this.stable(a), shift));
    if (node.op === 'erfc') {
      const { factor, exponent } = tailOfErfc(graph, this.stable(a));
      return restoring(factor, exponent);
    }
    if (node.op === 'select') return graph.select(a, this.reduced(b, shift), this.reduced(c, shift));
    if (node.op === 'sum') {
      // With a shift from outside, a sum that is computed once would come to depend on outer indices.
      const own = this.shiftOf(node);
      return restoring(graph.withArgs(node, [a, b, this.reduced(c, own)]), own);
    }
    if (node.op === 'add' || node.op === 'sub' || node.op === 'neg') {
      const parts = node.args.map((arg) => this.reduced(arg, shift));
      return graph.withArgs(node, parts);
    }
    if (node.op === 'mul' && !this.isExponential(a))
      return graph.apply('mul', this.stable(a), this.reduced(b, shift));
    if ((node.op === 'mul' || node.op === 'div') && !this.isExponential(b))
      return graph.apply(node.op, this.reduced(a, shift), this.stable(b));

    const [shiftOfA, shiftOfB] = carriersOf(node).map(this.shiftOf);
    const mantissas = node.args.map((arg, k) =>
      node.op === 'pow' && k === 1 ? this.stable(arg) : this.mantissa(arg),
    );
    return restoring(graph.withArgs(node, mantissas), this.exponentOfProduct(node, shiftOfA, shiftOfB));
  }
}

export const shiftExponentials = (graph: Graph, root: Node): Node => new Shifter(graph).stable(root);
