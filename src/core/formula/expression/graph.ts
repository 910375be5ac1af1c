// Makes nodes. Equal expressions become one node, and whatever is constant is worked out on the way.
import { Allowance } from './limits.js';
import {
  isConstant,
  reachable,
  type Extent,
  type Node,
  type Operation,
  type Origin,
  type Reduction,
  type Table,
} from './node.js';
import { EVALUATE } from './operations.js';

type Details = Partial<Pick<Node, 'value' | 'table' | 'origin' | 'varies' | 'reduction'>>;

/** The level of an index, its name and place, and its two ends. */
type Range = Pick<Node, 'value' | 'origin' | 'args'>;

/** Dividing by these is the same as multiplying by the inverse, which is faster. */
const isPowerOfTwo = (value: number): boolean =>
  value >= 2 && value <= 1 << 30 && (1 << 30) % value === 0 && Number.isInteger(value);

function extend(extent: Extent, subscript: number): void {
  if (subscript < extent.first) extent.first = subscript;
  if (subscript > extent.last) extent.last = subscript;
}

/** The place of an entry among a table's values, or -1. The entry then counts as read. */
export function positionIn({ shape, read }: Table, row: number, column: number = 1): number {
  const [rows, columns = 1] = shape;
  const inside = row >= 1 && row <= rows && column >= 1 && column <= columns;
  if (!inside || !Number.isInteger(row) || !Number.isInteger(column)) return -1;
  extend(read[0], row);
  extend(read[1], column);
  return (row - 1) * columns + column - 1;
}

export class Graph {
  readonly zero: Node;
  readonly one: Node;
  readonly true: Node;
  readonly false: Node;
  /** All that its nodes refer to. */
  readonly tables = new Set<Table>();
  /** Leaves the tails of tanh, erf and erfc as they are written, for a formula that has no operations to spare. */
  isSparing = false;

  private readonly nodes = new Map<string, Node>();
  private readonly allowance = new Allowance('operations, with definitions and derivatives written out');
  private readonly keepsPlacesApart: boolean;

  /** @param keepsPlacesApart makes equal subscripts in two places two nodes, so that an error names the right one */
  constructor(keepsPlacesApart: boolean = false) {
    this.keepsPlacesApart = keepsPlacesApart;
    this.zero = this.constant(0);
    this.one = this.constant(1);
    this.true = this.node('truth', [], { value: 1 });
    this.false = this.node('truth', [], { value: 0 });
  }

  get size(): number {
    return this.nodes.size;
  }

  /** A graph that shares the first nodes of this one, and goes on from there by itself. */
  copy(size: number = this.size): Graph {
    const copy = new Graph(this.keepsPlacesApart);
    const { zero, one, isSparing, tables } = this;
    copy.allowance.spend(size - copy.size);
    for (const [key, node] of this.nodes) if (node.id < size) copy.nodes.set(key, node);
    return Object.assign(copy, { zero, one, isSparing, tables, true: this.true, false: this.false });
  }

  constant(value: number): Node {
    return this.node('constant', [], { value });
  }

  index(level: number): Node {
    return this.node('index', [], { value: level });
  }

  input(number: number, varies: boolean): Node {
    return this.node('input', [], { value: number, varies });
  }

  variable(subscript: Node, origin: Origin | undefined): Node {
    return this.node('variable', [subscript], { origin, varies: true });
  }

  /** A subscript out of range is no error yet, since its branch may never be taken. */
  data(table: Table, subscripts: readonly Node[], origin: Origin | undefined): Node {
    this.tables.add(table);
    const known = subscripts.every(({ op }) => op === 'constant');
    const position = known ? positionIn(table, subscripts[0].value, subscripts[1]?.value) : -1;
    return position >= 0
      ? this.constant(table.values[position])
      : this.node('data', subscripts, { table, origin });
  }

  sum(level: number, from: Node, to: Node, term: Node, origin: Origin | undefined): Node {
    return this.reduce('total', { value: level, origin, args: [from, to] }, term);
  }

  /** Any reduction of `term`, over the range of a sum. */
  reduce(reduction: Reduction, { value, origin, args: [from, to] }: Range, term: Node): Node {
    if (reduction === 'total' && term === this.zero) return term;
    return this.node('sum', [from, to, term], { value, origin, reduction });
  }

  /** The largest of `term` over the range of a sum. It has no derivative. */
  maximum(sum: Node, term: Node): Node {
    return this.held(this.reduce('maximum', sum, this.held(term)));
  }

  /** It counts as varying even where its argument does not, so that the kernels compute it and no plan turns on it. */
  held(node: Node): Node {
    return node.op === 'held' ? node : this.node('held', [node], { varies: true });
  }

  select(condition: Node, yes: Node, no: Node): Node {
    if (condition === this.true || yes === no) return yes;
    if (condition === this.false) return no;
    if (yes === this.true && no === this.false) return condition;
    return this.node('select', [condition, yes, no]);
  }

  and(a: Node, b: Node): Node {
    return this.select(a, b, this.false);
  }

  or(a: Node, b: Node): Node {
    return this.select(a, this.true, b);
  }

  not(a: Node): Node {
    return this.select(a, this.false, this.true);
  }

  equal(a: Node, b: Node): Node {
    return this.and(this.apply('atMost', a, b), this.apply('atMost', b, a));
  }

  apply(op: Operation, ...args: Node[]): Node {
    const [a, b] = args;
    if (args.every((arg) => arg.op === 'constant')) {
      const value = EVALUATE[op](a.value, b?.value);
      if (op === 'less' || op === 'atMost') return value ? this.true : this.false;
      return this.constant(value);
    }
    if (op === 'add' || op === 'mul') {
      // One order for both ways of writing it, with what does not vary first.
      const swap = a.varies === b.varies ? a.id > b.id : a.varies;
      if (swap) return this.apply(op, b, a);
    }
    return this.simplified(op, a, b) ?? this.node(op, args);
  }

  /** A copy of `root` in which `replacement` has its say on each node, given that node's new arguments. */
  rewrite(
    root: Node,
    isLeaf: (node: Node) => boolean,
    replacement: (node: Node, args: readonly Node[]) => Node | undefined,
  ): Node {
    const copies = new Map<Node, Node>();
    for (const node of reachable([root], isLeaf)) {
      const args = isLeaf(node) ? node.args : node.args.map((arg) => copies.get(arg)!);
      copies.set(node, replacement(node, args) ?? this.withArgs(node, args));
    }
    return copies.get(root)!;
  }

  withArgs(node: Node, args: readonly Node[]): Node {
    const [a, b, c] = args;
    if (args.every((arg, k) => arg === node.args[k])) return node;
    if (node.op === 'variable') return this.variable(a, node.origin);
    if (node.op === 'data') return this.data(node.table!, args, node.origin);
    if (node.op === 'sum') return this.reduce(node.reduction!, { ...node, args }, c);
    if (node.op === 'held') return this.held(a);
    if (node.op === 'select') return this.select(a, b, c);
    return this.apply(node.op as Operation, ...args);
  }

  /** Only rules that round as the original does. A factor of 0 switches off what it multiplies, finite or not. */
  private simplified(op: Operation, a: Node, b: Node): Node | undefined {
    const { zero, one } = this;
    switch (op) {
      case 'add':
        if (a === zero || b === zero) return a === zero ? b : a;
        if (a.op === 'neg') return this.apply('sub', b, a.args[0]);
        return b.op === 'neg' ? this.apply('sub', a, b.args[0]) : undefined;
      case 'sub':
        if (b === zero) return a;
        return a === zero ? this.apply('neg', b) : undefined;
      case 'mul':
        if (a === zero || b === zero) return zero;
        if (a === one || b === one) return a === one ? b : a;
        return isConstant(a, -1) ? this.apply('neg', b) : undefined;
      case 'div':
        if (b === one) return a;
        if (b.op !== 'constant' || !isPowerOfTwo(b.value)) return undefined;
        return this.apply('mul', this.constant(1 / b.value), a);
      case 'over':
        return a === zero ? zero : undefined;
      case 'neg':
        return a.op === 'neg' ? a.args[0] : undefined;
      case 'pow':
        if (b === zero) return one;
        if (b === one) return a;
        return isConstant(b, 0.5) ? this.apply('sqrt', a) : undefined;
      default:
        return undefined;
    }
  }

  private node(op: Node['op'], args: readonly Node[], details: Details = {}): Node {
    const { value = 0, table, origin, reduction } = details;
    let key = `${reduction ?? op} ${table ? table.name : value}`;
    for (const arg of args) key += ` ${arg.id}`;
    if (origin && this.keepsPlacesApart) key += ` at ${origin.place.offset}`;
    const known = this.nodes.get(key);
    if (known) return known;

    this.allowance.spend(1);
    let free = op === 'index' ? 1 << value : 0;
    let depth = 0;
    let size = 1;
    for (const arg of args) {
      free |= op === 'sum' && arg === args[2] ? arg.free & ~(1 << value) : arg.free;
      depth = Math.max(depth, arg.depth + 1);
      size += arg.size;
    }
    const isTest = op === 'truth' || op === 'less' || op === 'atMost';
    const node: Node = {
      id: this.nodes.size,
      op,
      args,
      value,
      table,
      origin,
      reduction,
      free,
      varies: details.varies ?? args.some((arg) => arg.varies),
      isCondition: isTest || (op === 'select' && args[1].isCondition),
      hasSum: op === 'sum' || args.some((arg) => arg.hasSum),
      hasData: op === 'data' || args.some((arg) => arg.hasData),
      depth,
      size,
    };
    this.nodes.set(key, node);
    return node;
  }
}
