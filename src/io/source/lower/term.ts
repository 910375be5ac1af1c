// One sweep of a formula's plan, differentiated by the compiler, as loops of a program.
import { reachable, type Node } from '../../../core/formula/expression/node.js';
import { memoOf, NO_MEMO, type Memo } from '../../../core/formula/kernels/memo.js';
import { derivativesOf, type Input, type Derivatives } from '../../../core/formula/kernels/outputs.js';
import type { Instruction, TermShape } from '../../../core/formula/kernels/shape.js';
import type { CompiledSweep } from '../../../core/formula/plan/plan.js';
import type { Sweep } from '../../../core/formula/plan/sweep.js';
import { Access } from '../../../core/wasm/boundary.js';
import { entry, N, repeat, room, store } from '../program/build.js';
import type { Expression, Loop, Room, Routine, Store } from '../program/program.js';
import { partsOf } from '../program/walk.js';
import { straightCode, type Leaves, type Style } from './expressions.js';
import { Layout, type Arrays } from './layout.js';

/** A number that each term computes, and what becomes of it. */
export interface Result {
  node: Node | undefined;
  use(value: Expression): Store;
}

/** A routine while it is being written. */
export class Draft {
  readonly work: Room[] = [];
  readonly body: Loop[] = [];
  private locals = 0;
  private memos = 0;

  readonly newLocal = (): string => `t${++this.locals}`;

  newMemo(): string {
    const name = `memo${++this.memos}`;
    this.work.push(room(name, N, 'defined'));
    return name;
  }

  finish(inputs: string[], outputs: Room[], returnsValue: boolean): Routine {
    const { body } = this;
    const used = new Set(partsOf(body).map((part) => part.kind === 'entry' && part.vector.name));
    return { inputs, outputs, work: this.work.filter(({ name }) => used.has(name)), returnsValue, body };
  }
}

export class Term {
  readonly sweep: Sweep;
  readonly shape: TermShape;
  readonly layout: Layout;
  readonly derivatives: Derivatives;
  private readonly memo: Memo;
  private readonly isTiny: boolean;

  /** @param isTiny whether the code is for reading more than for speed */
  constructor({ sweep, shape }: CompiledSweep, arrays: Arrays, isTiny: boolean) {
    this.isTiny = isTiny;
    this.sweep = sweep;
    this.layout = new Layout(sweep, arrays);
    const instructions = shape.instructions.map((instruction): Instruction => {
      const value = this.layout.constantOf(instruction);
      return value === undefined ? instruction : ['constant', value];
    });
    // The compiler gathers the factors that do not change from term to term. In a single term, those are the numbers.
    const isSingle = this.layout.extent.kind === 'once';
    const slots = shape.slots.map((slot) => (isSingle ? { ...slot, access: Access.Listed } : slot));
    this.shape = { ...shape, instructions, slots };
    this.derivatives = derivativesOf(this.shape);
    this.memo = shape.hasMemo && !isSingle && !isTiny ? memoOf(this.derivatives, this.shape) : NO_MEMO;
  }

  /** The node of an input, if any kernel has it. */
  input(kind: Input['kind']): Node | undefined {
    const number = this.derivatives.inputs.findIndex((input) => input.kind === kind);
    return number < 0 ? undefined : this.derivatives.graph.input(number, false);
  }

  /** Adds a loop over the terms, unless all their results are 0 and only added. */
  write(draft: Draft, results: Result[]): void {
    const { graph } = this.derivatives;
    const isIdle = ({ node, use }: Result): boolean => !node || (node === graph.zero && use(N).how === 'add');
    const wanted = results.filter((result) => !isIdle(result));
    if (wanted.length === 0) return;

    const roots = wanted.map(({ node }) => node!);
    const memoNames = this.writeMemo(draft, roots);
    const leaves: Leaves = {
      has: (node) => node.op === 'input' || this.memo.readers.has(node),
      read: (node) => {
        const reader = this.memo.readers.get(node);
        return reader ? entry(memoNames.get(reader.entry)!, this.layout.slots[reader.slot]) : this.read(node);
      },
      isNeverZero: (node) => this.isNeverZero(node),
    };
    const { lets, values } = straightCode(graph, roots, leaves, this.styleIn(draft));
    const body: Loop['body'] = [...lets, ...wanted.map(({ use }, k) => use(values[k]))];
    draft.body.push({ kind: 'loop', extent: this.layout.extent, body });
  }

  private styleIn(draft: Draft): Style {
    return { newName: draft.newLocal, repeatsSmallParts: this.isTiny };
  }

  private isNeverZero(node: Node): boolean {
    if (node.op !== 'input') return false;
    const { kind, number } = this.derivatives.inputs[node.value];
    return kind === 'column' && !this.layout.valuesOfColumn(number).includes(0);
  }

  private read(input: Node): Expression {
    const { layout } = this;
    const { kind, number } = this.derivatives.inputs[input.value];
    if (kind === 'index') return layout.index();
    if (kind === 'column') return layout.column(number);
    if (kind === 'runParameter') return layout.runParameter(number);
    if (kind === 'weight') return entry('weights', layout.target);
    if (kind === 'rowWeight') return entry('u', layout.rows());
    if (kind === 'weightTangent') return entry('weight_changes', layout.target);
    const [values, changes] = this.shape.slots[number].inSums ? ['sums', 'sum_changes'] : ['x', 'v'];
    return entry(kind === 'slot' ? values : changes, layout.slots[number]);
  }

  /** Computes the costly functions of one variable that `roots` need. Returns their vectors, by entry of the memo. */
  private writeMemo(draft: Draft, roots: Node[]): Map<number, string> {
    const { readers, entries } = this.memo;
    const needed = reachable(roots, (node) => readers.has(node)).flatMap(
      (node) => readers.get(node)?.entry ?? [],
    );
    const names = new Map([...new Set(needed)].map((k) => [k, draft.newMemo()]));
    if (names.size === 0) return names;

    const leaves: Leaves = {
      has: (node) => node.op === 'input',
      read: () => entry('x'),
      isNeverZero: () => false,
    };
    const functions = [...names.keys()].map((k) => entries[k]);
    const { lets, values } = straightCode(this.derivatives.graph, functions, leaves, this.styleIn(draft));
    const stores = [...names.values()].map((name, k) => store(entry(name), 'define', values[k]));
    draft.body.push(repeat(N, ...lets, ...stores));
    return names;
  }
}
