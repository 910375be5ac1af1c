// Writes a formula in the prefix notation of AMPL's .nl format, with every sum written out and all that does not
// depend on x worked out.
import { Interpreter, levelsOf } from '../../../core/formula/expression/interpreter.js';
import { reachable, type Node } from '../../../core/formula/expression/node.js';
import { fromFunctions } from '../../../core/formula/functions/functions.js';
import { formatNumber } from '../../text/format-number.js';

export type Sink = (text: string) => void;

/** From Gay, "Writing .nl Files", 2005. */
export const OP = {
  add: 'o0\n',
  sub: 'o1\n',
  mul: 'o2\n',
  div: 'o3\n',
  pow: 'o5\n',
  min: 'o11\n2\n',
  max: 'o12\n2\n',
  neg: 'o16\n',
  less: 'o22\n',
  atMost: 'o23\n',
  select: 'o35\n',
  atan2: 'o48\n',
  ...fromFunctions(({ nlOpcode }) => `o${nlOpcode}\n`),
} as const;

export const number = (value: number): string => `n${formatNumber(value + 0)}\n`;

/** What comes before `count` terms to add them up. The list operator needs three or more. */
export function sumOf(count: number): string {
  if (count >= 3) return `o54\n${count}\n`;
  return [number(0), '', OP.add][Math.max(count, 0)];
}

function largestOf(count: number): string {
  if (count >= 2) return `o12\n${count}\n`;
  return count === 1 ? '' : number(-Number.MAX_VALUE);
}

/** In halves, since the format has no list for it and readers recurse. */
function writeProduct(first: number, last: number, writeFactor: (index: number) => void, out: Sink): void {
  if (first > last) return out(number(1));
  if (first === last) return writeFactor(first);
  const middle = Math.floor((first + last) / 2);
  out(OP.mul);
  writeProduct(first, middle, writeFactor, out);
  writeProduct(middle + 1, last, writeFactor, out);
}

/** A part that is used twice is written twice up to this size, and beyond it becomes a defined variable. */
const LARGEST_REPEATED = 40;
/** Defined variables are evaluated even if their branch is not taken, so within a branch much more is repeated. */
const LARGEST_REPEATED_IN_BRANCH = 100_000;

function usedTwice(root: Node): Set<Node> {
  const used = new Set<Node>();
  const twice = new Set<Node>();
  for (const arg of reachable([root]).flatMap(({ args }) => args)) (used.has(arg) ? twice : used).add(arg);
  return twice;
}

/** Where a node is written: within which sums, and whether in a branch that x chooses. */
interface Position {
  indices: number;
  inBranch: boolean;
  out: Sink;
}

export class ExpressionWriter {
  /** The numbers of the defined variables, by node and indices. */
  readonly defined = new Map<string, number>();

  private readonly root: Node;
  private readonly firstDefined: number;
  private readonly variable: (i: number) => string;
  private readonly definitions: Sink;
  private readonly interpreter: Interpreter;
  private readonly shared: Set<Node>;
  private readonly positions = new Map<Node, () => number>();

  /**
   * @param variable the text for the base's i-th variable, from 0
   * @param definitions takes the V segments, which the file must have before the expression
   * @param firstDefined the number of the first variable that it may define
   */
  constructor(
    root: Node,
    n: number,
    variable: (i: number) => string,
    definitions: Sink,
    firstDefined: number,
  ) {
    this.root = root;
    this.firstDefined = firstDefined;
    this.variable = variable;
    this.definitions = definitions;
    this.interpreter = new Interpreter(n);
    this.shared = usedTwice(root);
  }

  writeTo(out: Sink): void {
    this.write(this.root, { indices: 0, inBranch: false, out });
  }

  private valueOf(node: Node): number | undefined {
    return node.varies ? undefined : this.interpreter.getter(node)();
  }

  private write(node: Node, position: Position): void {
    if (!node.varies) position.out(number(this.valueOf(node)!));
    else if (this.deservesName(node, position)) position.out(`v${this.define(node)}\n`);
    else this.writeOut(node, position);
  }

  private deservesName(node: Node, { indices, inBranch }: Position): boolean {
    const isShared = this.shared.has(node);
    if (node.op === 'sum') return node.free !== indices || (isShared && !inBranch);
    return (
      isShared && !node.isCondition && node.size > (inBranch ? LARGEST_REPEATED_IN_BRANCH : LARGEST_REPEATED)
    );
  }

  private define(node: Node): number {
    const key = [node.id, ...levelsOf(node).map((level) => this.interpreter.indices[level])].join();
    if (!this.defined.has(key)) {
      // Those that it uses come first, so its own text has to wait.
      const pieces: string[] = [];
      this.writeOut(node, { indices: node.free, inBranch: false, out: (text) => pieces.push(text) });
      this.defined.set(key, this.firstDefined + this.defined.size);
      this.definitions(`V${this.defined.get(key)} 0 0\n`);
      for (const piece of pieces) this.definitions(piece);
    }
    return this.defined.get(key)!;
  }

  private writeOut(node: Node, position: Position): void {
    const { op, args } = node;
    const { out } = position;
    if (op === 'variable') return out(this.variable(this.positionOf(node)));
    if (op === 'sum') return this.writeSum(node, position);
    if (op === 'select') return this.writeChoice(node, position);
    // The AMPL library fails on the derivatives of x^0 and x^1 at 0.
    const exponent = op === 'pow' ? this.valueOf(args[1]) : undefined;
    if (exponent === 0) return out(number(1));
    if (exponent === 1) return this.write(args[0], position);
    out(OP[op as keyof typeof OP]);
    for (const arg of args) this.write(arg, position);
  }

  private positionOf(variable: Node): number {
    if (!this.positions.has(variable)) this.positions.set(variable, this.interpreter.position(variable));
    return this.positions.get(variable)!();
  }

  private writeSum(sum: Node, position: Position): void {
    const { indices } = this.interpreter;
    const { value: level, reduction } = sum;
    const [first, last] = sum.args.slice(0, 2).map((end) => this.valueOf(end)!);
    const inside = { ...position, indices: position.indices | (1 << level) };
    const outerIndex = indices[level];
    const writeTerm = (index: number): void => {
      indices[level] = index;
      this.write(sum.args[2], inside);
    };
    if (reduction === 'product') {
      writeProduct(first, last, writeTerm, position.out);
    } else {
      position.out((reduction === 'maximum' ? largestOf : sumOf)(last - first + 1));
      for (let index = first; index <= last; index++) writeTerm(index);
    }
    indices[level] = outerIndex;
  }

  /** The result of a test, where the indices alone decide it. */
  private decided(test: Node): number | undefined {
    if (!test.varies || test.op !== 'select') return this.valueOf(test);
    const [first, yes, no] = test.args;
    const way = this.decided(first);
    if (way !== undefined) return this.decided(way ? yes : no);
    return this.decided(yes) === this.decided(no) ? this.decided(yes) : undefined;
  }

  private writeChoice({ args: [test, yes, no] }: Node, position: Position): void {
    const way = this.decided(test);
    if (way !== undefined) return this.write(way ? yes : no, position);
    position.out(OP.select);
    // And, or and not are choices between 1 and 0.
    if (test.op === 'select') position.out(OP.less + number(0));
    this.writeOut(test, position);
    this.write(yes, { ...position, inBranch: true });
    this.write(no, { ...position, inBranch: true });
  }
}
