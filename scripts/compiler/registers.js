// Turns the registers of assembly/simd/registers.ts into locals of the kernel that they were inlined into.
// AssemblyScript has no structs by value, so this is how a formula hands several vectors to its driver for free.
import { Transform } from 'assemblyscript/transform';
import { withOffset } from './offsets.js';
import { rewriteFunctions } from './rewrite.js';

const SCALAR = /\/registers\/Register\./;
const ARRAY = /\/registers\/(read|write)Register$/;
const FOLD = ['simplify-globals', 'precompute-propagate', 'dce', 'remove-unused-names', 'vacuum'];

export default class Registers extends Transform {
  /** @param {import('binaryen').Module} module */
  afterCompile(module) {
    const { binaryen } = this;
    // Lets the optimiser drop the loads of variables that a formula does not use.
    binaryen.setTrapsNeverHappen(true);
    this.localise(module, (expression) => this.scalarAccess(expression));
    module.runPasses(FOLD);
    this.localise(
      module,
      (expression) => this.arrayAccess(expression),
      (expression) => withOffset(binaryen, module, expression),
    );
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
   * @param {(expression: number) => number} otherwise For all other expressions. A second walk would take seconds.
   */
  localise(module, access, otherwise = (expression) => expression) {
    const { binaryen } = this;
    rewriteFunctions(binaryen, module, (func) => {
      const locals = new Map();
      return (expression) => {
        const { name, value } = access(expression) ?? {};
        if (!name) return otherwise(expression);
        const type = binaryen.getExpressionType(value || expression);
        if (!locals.has(name)) locals.set(name, binaryen._BinaryenFunctionAddVar(func, type));
        return value ? module.local.set(locals.get(name), value) : module.local.get(locals.get(name), type);
      };
    });
  }
}
