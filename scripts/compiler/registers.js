// Turns the registers of assembly/simd/registers.ts into locals of the kernel that they were inlined into.
// AssemblyScript has no structs by value, so this is how a formula hands several vectors to its driver for free.
import { Transform } from 'assemblyscript/transform';

const SCALAR = /\/registers\/Register\./;
const ARRAY = /\/registers\/(read|write)Register$/;
const FOLD = ['simplify-globals', 'precompute-propagate', 'dce', 'remove-unused-names', 'vacuum'];

/** The children of each kind of expression. A trailing * marks a list. */
const CHILDREN = {
  Block: ['Child*'],
  If: ['Condition', 'IfTrue', 'IfFalse'],
  Loop: ['Body'],
  Break: ['Condition', 'Value'],
  Switch: ['Condition', 'Value'],
  Call: ['Operand*'],
  CallIndirect: ['Target', 'Operand*'],
  LocalSet: ['Value'],
  GlobalSet: ['Value'],
  Load: ['Ptr'],
  Store: ['Ptr', 'Value'],
  Unary: ['Value'],
  Binary: ['Left', 'Right'],
  Select: ['Condition', 'IfTrue', 'IfFalse'],
  Drop: ['Value'],
  Return: ['Value'],
  SIMDExtract: ['Vec'],
  SIMDReplace: ['Vec', 'Value'],
  SIMDShuffle: ['Left', 'Right'],
  SIMDTernary: ['A', 'B', 'C'],
  SIMDShift: ['Vec', 'Shift'],
  SIMDLoad: ['Ptr'],
  SIMDLoadStoreLane: ['Ptr', 'Vec'],
  MemoryCopy: ['Dest', 'Source', 'Size'],
  MemoryFill: ['Dest', 'Value', 'Size'],
};

export default class Registers extends Transform {
  /** @param {import('binaryen').Module} module */
  afterCompile(module) {
    const { binaryen } = this;
    // Lets the optimiser drop the loads of variables that a formula does not use.
    binaryen.setTrapsNeverHappen(true);
    this.kinds = new Map(Object.keys(CHILDREN).map((kind) => [binaryen[`${kind}Id`], kind]));
    this.localise(module, (expression) => this.scalarAccess(expression));
    module.runPasses(FOLD);
    this.localise(module, (expression) => this.arrayAccess(expression));
    module.runPasses(FOLD);
  }

  /** @param {number} expression */
  scalarAccess(expression) {
    const { GlobalGet, GlobalGetId, GlobalSet, GlobalSetId, getExpressionId } = this.binaryen;
    const id = getExpressionId(expression);
    if (id !== GlobalGetId && id !== GlobalSetId) return undefined;
    const name = (id === GlobalGetId ? GlobalGet : GlobalSet).getName(expression);
    return SCALAR.test(name)
      ? { name, value: id === GlobalSetId ? GlobalSet.getValue(expression) : 0 }
      : undefined;
  }

  /** @param {number} expression */
  arrayAccess(expression) {
    const { Call, CallId, Const, ConstId, getExpressionId } = this.binaryen;
    if (getExpressionId(expression) !== CallId || !ARRAY.test(Call.getTarget(expression))) return undefined;
    const [index, value = 0] = Call.getOperands(expression);
    if (getExpressionId(index) !== ConstId)
      throw new Error('A register index must be a constant; use unrolled() in loops.');
    return { name: `register ${Const.getValueI32(index)}`, value };
  }

  /**
   * @param {import('binaryen').Module} module
   * @param {(expression: number) => { name: string, value: number } | undefined} access A write has a value.
   */
  localise(module, access) {
    const { binaryen } = this;
    for (let i = 0; i < module.getNumFunctions(); i++) {
      const func = module.getFunctionByIndex(i);
      const body = binaryen.Function.getBody(func);
      if (!body) continue;
      const locals = new Map();
      const replace = (expression) => {
        const { name, value } = access(expression) ?? {};
        if (!name) return expression;
        const type = binaryen.getExpressionType(value || expression);
        if (!locals.has(name)) locals.set(name, binaryen._BinaryenFunctionAddVar(func, type));
        return value ? module.local.set(locals.get(name), value) : module.local.get(locals.get(name), type);
      };
      binaryen.Function.setBody(func, this.rewrite(body, replace));
    }
  }

  /**
   * @param {number} expression
   * @param {(expression: number) => number} replace Applied from the leaves up.
   */
  rewrite(expression, replace) {
    const { binaryen } = this;
    const kind = this.kinds.get(binaryen._BinaryenExpressionGetId(expression));
    for (const child of CHILDREN[kind] ?? []) {
      const isList = child.endsWith('*');
      const field = isList ? `${child.slice(0, -1)}At` : child;
      const count = isList
        ? binaryen[`_Binaryen${kind}GetNum${kind === 'Block' ? 'Children' : 'Operands'}`](expression)
        : 1;
      for (let i = 0; i < count; i++) {
        const at = isList ? [expression, i] : [expression];
        const before = binaryen[`_Binaryen${kind}Get${field}`](...at);
        const after = before && this.rewrite(before, replace);
        if (after !== before) binaryen[`_Binaryen${kind}Set${field}`](...at, after);
      }
    }
    return replace(expression);
  }
}
