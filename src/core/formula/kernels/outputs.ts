// What each kernel of a term computes, as expressions.
import { Access, Want } from '../../wasm/boundary.js';
import { Graph } from '../expression/graph.js';
import { checkLimit } from '../expression/limits.js';
import type { Node, Operation } from '../expression/node.js';
import { Calculus } from './calculus.js';
import type { Leaf, TermShape } from './shape.js';

export interface Input {
  /** A `rowWeight` is a residual's entry in the vector of a transposed product. */
  kind: Leaf | 'tangent' | 'weight' | 'weightTangent' | 'rowWeight';
  number: number;
}

export interface Outputs {
  /** These two are summed over the terms. */
  value?: Node;
  tangent?: Node;
  /** What to add at each slot. */
  shares?: Node[];
  /** In a product, slots in the sums get the gradient's shares as well. */
  adjoints?: Node[];
  /** One row of the buffer for each pair. */
  pairs?: Node[];
  /** In a plan of residuals: what a term stores in its row of a vector, and its derivative for each pair. */
  row?: Node;
  slopes?: Node[];
}

export const nodesOf = (outputs: Outputs): Node[] =>
  Object.values(outputs).flatMap((part?: Node | Node[]) =>
    Array.isArray(part) ? [...new Set(part)] : (part ?? []),
  );

export interface Derivatives {
  graph: Graph;
  /** By the number of their nodes. */
  inputs: Input[];
  kernels: Record<Exclude<Want, typeof Want.Memo>, Outputs>;
  /** The slots of each entry that is not zero throughout. The one after the last slot stands for the term's own sum. */
  pairs: [number, number][];
}

class Inputs {
  readonly list: Input[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly graph: Graph;
  private readonly shape: TermShape;

  constructor(graph: Graph, shape: TermShape) {
    this.graph = graph;
    this.shape = shape;
  }

  get(kind: Input['kind'], number: number = 0): Node {
    const key = `${kind} ${number}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.list.push({ kind, number }) - 1);
    const isOfSlot = kind === 'slot' || kind === 'tangent';
    const varies = isOfSlot
      ? this.shape.slots[number].access !== Access.Fixed
      : kind === 'column' || kind === 'index' || kind === 'rowWeight';
    return this.graph.input(this.numbers.get(key)!, varies);
  }
}

const LEAVES: string[] = ['slot', 'column', 'parameter', 'runParameter', 'index'] satisfies Leaf[];

function termOf({ instructions }: TermShape, graph: Graph, inputs: Inputs): Node {
  const nodes: Node[] = [];
  for (const [kind, ...operands] of instructions) {
    const args = operands.map((number) => nodes[number]);
    if (LEAVES.includes(kind)) nodes.push(inputs.get(kind as Leaf, operands[0]));
    else if (kind === 'constant') nodes.push(graph.constant(operands[0]));
    else if (kind === 'truth') nodes.push(operands[0] ? graph.true : graph.false);
    else if (kind === 'select') nodes.push(graph.select(args[0], args[1], args[2]));
    else nodes.push(graph.apply(kind as Operation, ...args));
  }
  return nodes.at(-1)!;
}

/** A term with its gradient, from which all its kernels follow. */
interface Differentiated {
  graph: Graph;
  inputs: Inputs;
  calculus: Calculus;
  term: Node;
  slots: Node[];
  tangents: Node[];
  weight: Node;
  /** The gradient times the weight. */
  shares: Node[];
  /** The tangent of each slot, and of the weight. */
  along: Map<Node, Node>;
}

function differentiated(shape: TermShape): Differentiated {
  const graph = new Graph();
  graph.isSparing = shape.isSparing;
  const inputs = new Inputs(graph, shape);
  const term = termOf(shape, graph, inputs);
  const slots = shape.slots.map((_, p) => inputs.get('slot', p));
  const tangents = shape.slots.map((_, p) => inputs.get('tangent', p));
  const calculus = new Calculus(graph, slots);
  const outerWeight = shape.orderOfSlopes ? inputs.get('rowWeight') : graph.one;
  const weight = shape.isInner ? inputs.get('weight') : outerWeight;
  const shares = calculus.gradient(term, weight);
  const along = new Map(slots.map((slot, p) => [slot, tangents[p]]));
  if (shape.isInner) along.set(weight, inputs.get('weightTangent'));
  return { graph, inputs, calculus, term, slots, tangents, weight, shares, along };
}

/**
 * Kernels for the product alone, in which errors take the place of tangents. Given the errors of x for v, it then
 * bounds those of the gradient, and returns that of f.
 */
export function roundingBoundsOf(shape: TermShape): Derivatives {
  const { graph, inputs, calculus, term, shares, along } = differentiated(shape);
  const [ofTerm, ...ofShares] = calculus.errors([term, ...shares], along);
  const kernels = {
    [Want.Value]: shape.isMaximum ? { value: term } : {},
    [Want.Tangent]: shape.isInner ? { value: term, tangent: ofTerm } : {},
    [Want.Gradient]: {},
    [Want.Product]: { value: shape.isInner ? undefined : ofTerm, shares: ofShares, adjoints: shares },
    [Want.Hessian]: {},
  };
  return { graph, inputs: inputs.list, kernels, pairs: [] };
}

function firstDerivativesOf(shape: TermShape, order: number[]): Derivatives {
  const { graph, inputs, calculus, term, shares, along } = differentiated(shape);
  const slopes = calculus.gradient(term, graph.one);
  const [tangent] = calculus.changes([term], along);
  const sloped = order.filter((p) => slopes[p] !== graph.zero);
  const kernels = {
    [Want.Value]: shape.isInner ? { value: term } : { row: term },
    [Want.Tangent]: shape.isInner ? { value: term, tangent } : { row: tangent },
    [Want.Gradient]: { shares },
    [Want.Product]: {},
    [Want.Hessian]: { slopes: sloped.map((p) => slopes[p]) },
  };
  return { graph, inputs: inputs.list, kernels, pairs: sloped.map((p) => [shape.slots.length, p]) };
}

/** On average, of the instructions that store the entries of a term with many pairs. */
const LEAST_BYTES_OF_PAIR = 11;

export function derivativesOf(shape: TermShape): Derivatives {
  const { isInner, orderOfSlopes } = shape;
  if (orderOfSlopes) return firstDerivativesOf(shape, orderOfSlopes);
  const { graph, inputs, calculus, term, slots, tangents, weight, shares, along } = differentiated(shape);
  const slopes = isInner ? calculus.gradient(term, graph.one) : shares;
  const tangent = slopes.reduce(
    (sum, slope, p) => calculus.plus(sum, calculus.times(slope, tangents[p])),
    graph.zero,
  );

  const pairs: Derivatives['pairs'] = [];
  const entries: Node[] = [];
  const addEntry = (p: number, q: number, entry: Node): void => {
    if (entry === graph.zero) return;
    pairs.push([p, q]);
    entries.push(entry);
    checkLimit('bytes of code for one term', LEAST_BYTES_OF_PAIR * pairs.length);
  };
  // A sum in a branch that was not taken has the weight 0, and may have NaN for its derivatives.
  const isUnused = graph.equal(weight, graph.zero);
  slots.forEach((slot, q) => {
    const column = calculus.changes(shares.slice(q), new Map([[slot, graph.one]]));
    column.forEach((entry, k) => addEntry(q + k, q, graph.select(isUnused, graph.zero, entry)));
    if (isInner) addEntry(slots.length, q, slopes[q]);
  });

  const kernels = {
    [Want.Value]: { value: term },
    [Want.Tangent]: isInner ? { value: term, tangent } : {},
    [Want.Gradient]: { value: isInner ? undefined : term, shares },
    [Want.Product]: { shares: calculus.changes(shares, along), adjoints: shares },
    [Want.Hessian]: { pairs: entries },
  };
  return { graph, inputs: inputs.list, kernels, pairs };
}
