// Reads a formula as a sum of weighted squares, going by how it is written.
import type { Graph } from '../expression/graph.js';
import { outcomeWithoutX } from '../expression/guards.js';
import { Allowance } from '../expression/limits.js';
import { isTotal, type Node } from '../expression/node.js';
import { textOf } from '../expression/wording.js';

/** The term weight root^2, once for each value of the indices. */
export interface Square {
  /** The sums around it, from the outside in. */
  loops: Node[];
  /** Does not depend on x. Whether it is negative is for the caller to find out. */
  weight: Node;
  root: Node;
  /** The part of the formula that it comes from. */
  written: Node;
}

/** Says why a formula is no sum of squares. The message completes "Its ...". */
export class NoSumOfSquares extends Error {}

const halfOfEven = ({ op, value }: Node): number | undefined =>
  op === 'constant' && value % 2 === 0 ? value / 2 : undefined;

const adviceOnWeight = ({ op }: Node): string =>
  `Take the root of the weight into the square, as in (r${op === 'mul' ? '*' : '/'}sqrt(w))^2`;

function hasSquareAsFactor({ op, args }: Node): boolean {
  if (op === 'pow') return halfOfEven(args[1]) !== undefined;
  return op === 'mul' ? args.some(hasSquareAsFactor) : op === 'div' && hasSquareAsFactor(args[0]);
}

class Reader {
  private readonly graph: Graph;
  /** Shared parts are read each time that they are used. */
  private readonly steps = new Allowance('operations, with definitions and derivatives written out');

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** Throws for the smallest part that is in the way. */
  squaresOf(node: Node, loops: Node[]): Square[] {
    this.steps.spend(1);
    const squares = this.read(node, loops);
    if (squares) return squares;
    const advice = hasSquareAsFactor(node) ? `, since its weight depends on x. ${adviceOnWeight(node)}` : '';
    throw new NoSumOfSquares(`term ${textOf(node, loops)} is not a square${advice}`);
  }

  private read(node: Node, loops: Node[]): Square[] | undefined {
    const { graph } = this;
    const [a, b, c] = node.args;
    const single = (weight: Node, root: Node): Square[] => [{ loops, weight, root, written: node }];
    if (node === graph.zero) return [];
    if (!node.varies) return single(node, graph.one);

    switch (node.op) {
      case 'add':
        return [...this.squaresOf(a, loops), ...this.squaresOf(b, loops)];
      case 'sub':
        return [...this.squaresOf(a, loops), ...this.negated(b, loops)];
      case 'neg':
        return this.negated(a, loops);
      case 'mul':
        return a === b ? single(graph.one, a) : this.ofProduct(a, b, loops);
      case 'div':
        return this.combined('div', a, b, loops);
      case 'pow':
        return this.ofPower(node, loops);
      case 'select':
        return this.ofChoice(node, loops);
      default: {
        // A sum that a definition brings may use the level of one around it.
        const canLoop = isTotal(node) && loops.every(({ value }) => value !== node.value);
        return canLoop ? this.squaresOf(c, [...loops, node]) : undefined;
      }
    }
  }

  private attempt(node: Node, loops: Node[]): Square[] | undefined {
    try {
      return this.squaresOf(node, loops);
    } catch (error) {
      if (error instanceof NoSumOfSquares) return undefined;
      throw error;
    }
  }

  private negated(node: Node, loops: Node[]): Square[] {
    const { graph } = this;
    return this.squaresOf(node, loops).map((square) => ({
      ...square,
      weight: graph.apply('neg', square.weight),
    }));
  }

  private ofProduct(a: Node, b: Node, loops: Node[]): Square[] | undefined {
    // In w*r*r, the weight has joined the first factor.
    for (const [weighted, root] of [
      [a, b],
      [b, a],
    ]) {
      const [weight, same] = weighted.args;
      if (weighted.op === 'mul' && !weight.varies && same === root)
        return [{ loops, weight, root, written: root }];
    }
    return this.combined('mul', b, a, loops) ?? (a.varies ? this.combined('mul', a, b, loops) : undefined);
  }

  /** Squares times, or over, a weight or one square. */
  private combined(op: 'mul' | 'div', many: Node, one: Node, loops: Node[]): Square[] | undefined {
    const { graph } = this;
    const [factor, ...others] = this.attempt(one, loops) ?? [];
    if (!factor || others.length > 0 || factor.loops !== loops) return undefined;
    const hasTerms = !one.varies && (many.hasSum || many.op === 'add' || many.op === 'sub');
    const squares = hasTerms ? this.squaresOf(many, loops) : this.attempt(many, loops);
    return squares?.map((square) => ({
      ...square,
      weight: graph.apply(op, square.weight, factor.weight),
      root: graph.apply(op, square.root, factor.root),
    }));
  }

  private ofPower(power: Node, loops: Node[]): Square[] | undefined {
    const { graph } = this;
    const [base, exponent] = power.args;
    const half = halfOfEven(exponent);
    if (half === undefined) return undefined;
    // Neither a norm nor an absolute value is smooth at 0, though its square is.
    const ofNorm = base.op === 'sqrt' && half === 1 ? this.attempt(base.args[0], loops) : undefined;
    const signed = base.op === 'abs' ? base.args[0] : base;
    const root = graph.apply('pow', signed, graph.constant(half));
    return ofNorm ?? [{ loops, weight: graph.one, root, written: power }];
  }

  /** Each branch has residuals of its own, which are 0 where the other is taken. */
  private ofChoice({ args: [test, ...branches] }: Node, loops: Node[]): Square[] | undefined {
    const { graph } = this;
    const squares = branches.flatMap((branch, k) => {
      const isTaken = k === 0 ? test : graph.not(test);
      const mayBeTaken = outcomeWithoutX(graph)(test, k === 0);
      return this.squaresOf(branch, loops).map((square) => ({
        ...square,
        weight: graph.select(mayBeTaken, square.weight, graph.zero),
        root: graph.select(isTaken, square.root, graph.zero),
      }));
    });
    return squares.every((square) => square.loops === loops) ? squares : undefined;
  }
}

/** In the order in which they are written, but with constants last. */
export function squaresOf(graph: Graph, objective: Node): Square[] {
  const placeOf = ({ written }: Square): number => (written.varies ? written.id : graph.size + written.id);
  return new Reader(graph).squaresOf(objective, []).sort((a, b) => placeOf(a) - placeOf(b));
}
