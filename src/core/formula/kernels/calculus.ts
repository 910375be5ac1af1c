// Symbolic derivatives of a term. Factors that are the same for all terms are kept together, where they cost nothing.
import type { Graph } from '../expression/graph.js';
import { exactOutcome, guardOfArgument, guardsOf } from '../expression/guards.js';
import { reachable, type Node, type Operation } from '../expression/node.js';
import { functionOf } from '../functions/functions.js';

const hasNoDerivative = (node: Node): boolean => node.isCondition || node.op === 'held';

export class Calculus {
  private readonly graph: Graph;
  private readonly variables: readonly Node[];
  private readonly active: Map<Node, boolean>;

  constructor(graph: Graph, variables: readonly Node[]) {
    this.graph = graph;
    this.variables = variables;
    this.active = new Map(variables.map((variable) => [variable, true]));
  }

  times(a: Node, b: Node): Node {
    const { graph } = this;
    const [factorOfA, restOfA] = this.factored(a);
    const [factorOfB, restOfB] = this.factored(b);
    return graph.apply('mul', graph.apply('mul', factorOfA, factorOfB), graph.apply('mul', restOfA, restOfB));
  }

  plus(a: Node, b: Node): Node {
    const { graph } = this;
    const [factorOfA, restOfA] = this.factored(a);
    const [factorOfB, restOfB] = this.factored(b);
    const shareFactor = factorOfA === factorOfB && a.varies && b.varies;
    return shareFactor
      ? graph.apply('mul', factorOfA, graph.apply('add', restOfA, restOfB))
      : graph.apply('add', a, b);
  }

  /** `weight` times the derivatives of `root` by each variable, in one sweep backward. */
  gradient(root: Node, weight: Node): Node[] {
    const { graph } = this;
    const outcome = exactOutcome(graph);
    const guards = guardsOf(graph, root, outcome, hasNoDerivative);
    const adjoints = new Map([[root, weight]]);
    for (const node of reachable([root], hasNoDerivative).reverse()) {
      const adjoint = adjoints.get(node);
      if (!adjoint || !this.isActive(node)) continue;
      node.args.forEach((arg, k) => {
        if (!this.isActive(arg)) return;
        const share = node.op === 'select' ? adjoint : this.through(node, k, adjoint);
        // What a branch that is not taken computes may be NaN, and is dropped where it would leave the branch.
        const guard = guardOfArgument(graph, node, k, guards.get(node)!, outcome);
        const staysInBranch = guard === guards.get(arg) && arg.op !== 'input';
        const safeShare = staysInBranch ? share : graph.select(guard, share, graph.zero);
        adjoints.set(arg, this.plus(adjoints.get(arg) ?? graph.zero, safeShare));
      });
    }
    return this.variables.map((variable) => adjoints.get(variable) ?? graph.zero);
  }

  /** How `roots` change when inputs change as given, in one sweep forward. */
  changes(roots: readonly Node[], ofInputs: ReadonlyMap<Node, Node>): Node[] {
    const { graph } = this;
    const changes = new Map(ofInputs);
    const changeOf = (node: Node): Node => changes.get(node) ?? graph.zero;
    for (const node of reachable(roots, hasNoDerivative)) {
      if (hasNoDerivative(node) || !node.args.some((arg) => changes.has(arg))) continue;
      const [test, yes, no] = node.args;
      const share = (arg: Node, k: number): Node => this.throughWhereTaken(node, k, changeOf(arg));
      const change =
        node.op === 'select'
          ? graph.select(test, changeOf(yes), changeOf(no))
          : node.args.map(share).reduce((a, b) => this.plus(a, b));
      changes.set(node, change);
    }
    return roots.map(changeOf);
  }

  /**
   * Bounds on the errors of `roots`, in units of the rounding of 1, to first order. Inputs have the errors given, and
   * each operation adds the size of its own result.
   */
  errors(roots: readonly Node[], ofInputs: ReadonlyMap<Node, Node>): Node[] {
    const { graph } = this;
    const errors = new Map(ofInputs);
    const errorOf = (node: Node): Node => errors.get(node) ?? graph.zero;
    const withOwn = (node: Node, inherited: Node[]): Node =>
      [node, ...inherited].map((part) => graph.apply('abs', part)).reduce((a, b) => graph.apply('add', a, b));
    for (const node of reachable(roots, hasNoDerivative)) {
      if (hasNoDerivative(node) || !node.args.some((arg) => errors.has(arg))) continue;
      const [a, b, c] = node.args;
      const share = (arg: Node, k: number): Node => this.throughWhereTaken(node, k, errorOf(arg));
      if (node.op === 'select') errors.set(node, graph.select(a, errorOf(b), errorOf(c)));
      else if (node.op === 'neg' || node.op === 'abs') errors.set(node, errorOf(a));
      else errors.set(node, withOwn(node, node.args.map(share)));
    }
    // Adding a root to the others rounds once more.
    return roots.map((root) => withOwn(root, [errorOf(root)]));
  }

  /** Where a branch does not change, neither does a function of it, even one such as sqrt at 0. */
  private throughWhereTaken(node: Node, k: number, change: Node): Node {
    const { graph } = this;
    if (change === graph.zero) return change;
    const [test, yes, no] = change.args;
    if (change.op !== 'select' || (yes !== graph.zero && no !== graph.zero))
      return this.through(node, k, change);
    return graph.select(test, this.throughWhereTaken(node, k, yes), this.throughWhereTaken(node, k, no));
  }

  private factored(node: Node): [sameForAllTerms: Node, rest: Node] {
    const { graph } = this;
    const [a, b] = node.args;
    if (!node.varies) return [node, graph.one];
    if (node.op === 'mul' && !a.varies) return [a, b];
    if (node.op !== 'neg') return [graph.one, node];
    const [factor, rest] = this.factored(a);
    return [graph.apply('neg', factor), rest];
  }

  /** Whether a node has a derivative by some variable. */
  private isActive(node: Node): boolean {
    if (!this.active.has(node))
      this.active.set(node, !hasNoDerivative(node) && node.args.some((arg) => this.isActive(arg)));
    return this.active.get(node)!;
  }

  /**
   * `amount` times the derivative of an operation by its k-th argument. Where that is a quotient, the division comes
   * last: a/b² by itself leaves the range of doubles long before the share that it is part of does.
   */
  private through(node: Node, k: number, amount: Node): Node {
    const { graph } = this;
    const { one } = graph;
    const [a, b] = node.args;
    const minus = (value: Node): Node => graph.apply('neg', value);
    const times = (slope: Node): Node => this.times(amount, slope);
    switch (node.op as Operation) {
      case 'add':
        return amount;
      case 'sub':
        return k === 0 ? amount : times(minus(one));
      case 'neg':
        return times(minus(one));
      case 'mul':
        return times(k === 0 ? b : a);
      case 'div':
      case 'over':
        return this.over(amount, k === 0 ? one : minus(node), b);
      case 'pow':
        return k === 0 ? this.throughBase(node, amount) : times(this.powerByExponent(node));
      case 'atan2': {
        const squaredRadius = graph.apply('add', graph.apply('mul', a, a), graph.apply('mul', b, b));
        return this.over(amount, k === 0 ? b : minus(a), squaredRadius);
      }
      default: {
        const { factor, divisor } = functionOf(node.op)!.slope!(graph, a, node);
        return divisor ? this.over(amount, factor, divisor) : times(factor);
      }
    }
  }

  /** amount * dividend / divisor */
  private over(amount: Node, dividend: Node, divisor: Node): Node {
    const { graph } = this;
    if (!this.isActive(divisor))
      return this.times(amount, this.times(dividend, graph.apply('div', graph.one, divisor)));
    return graph.apply('over', dividend === graph.one ? amount : this.times(amount, dividend), divisor);
  }

  private throughBase(power: Node, amount: Node): Node {
    const { graph } = this;
    const [base, exponent] = power.args;
    const isQuotient = graph.apply('less', exponent, graph.one);
    const asQuotient = this.over(amount, this.times(exponent, power), base);
    const lower = graph.apply('pow', base, graph.apply('sub', exponent, graph.one));
    const isFlat = graph.equal(exponent, graph.zero);
    const slope = graph.select(isFlat, graph.zero, this.times(exponent, lower));
    return graph.select(isQuotient, graph.select(isFlat, graph.zero, asQuotient), this.times(amount, slope));
  }

  private powerByExponent(power: Node): Node {
    const { graph } = this;
    const [base] = power.args;
    return graph.select(
      graph.equal(base, graph.zero),
      graph.zero,
      this.times(power, graph.apply('log', base)),
    );
  }
}
