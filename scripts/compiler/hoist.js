// Moves what does not change in a loop to before it. V8 did that itself until version 12, and now does not: it even
// builds each vector constant anew at every use, in three or four instructions. This runs on the finished binary,
// since the optimiser would move everything back.
import binaryen from 'assemblyscript/binaryen';
import { childReplacer, rewriteFunctions } from './rewrite.js';

const { Const, GlobalGet, LocalGet, LocalSet, getExpressionId, getExpressionType, v128 } = binaryen;
const replaceChildren = childReplacer(binaryen);

const idsOf = (...kinds) => new Set(kinds.map((kind) => binaryen[`${kind}Id`]));
const ARITHMETIC = idsOf(
  'Unary',
  'Binary',
  'Select',
  'SIMDExtract',
  'SIMDReplace',
  'SIMDShuffle',
  'SIMDTernary',
  'SIMDShift',
);
const FREE = idsOf('Const', 'LocalGet');
/** These trap on 0, and so must not run sooner than they were meant to. */
const DIVISIONS = new Set(
  ['DivS', 'DivU', 'RemS', 'RemU'].flatMap((name) => [binaryen[`${name}Int32`], binaryen[`${name}Int64`]]),
);
const CONSTANT = 'constant ';

/** An engine cannot build what comes from a mutable global: it has to load it. Zeros cost nothing as they are. */
function putConstantsInGlobals(module) {
  const names = new Set();
  rewriteFunctions(binaryen, module, () => (expression) => {
    const isVector =
      getExpressionId(expression) === binaryen.ConstId && getExpressionType(expression) === v128;
    const bytes = isVector ? Const.getValueV128(expression) : [];
    if (bytes.every((byte) => byte === 0)) return expression;
    const name = CONSTANT + bytes.join();
    if (!names.has(name)) module.addGlobal(name, v128, true, expression);
    names.add(name);
    return module.global.get(name, v128);
  });
}

function localsSetIn(expression, found = new Set()) {
  if (getExpressionId(expression) === binaryen.LocalSetId) found.add(LocalSet.getIndex(expression));
  replaceChildren(expression, (child) => {
    localsSetIn(child, found);
    return child;
  });
  return found;
}

/** For one loop. An expression is steady if it has the same value in every round. */
class Hoister {
  /**
   * @param {import('binaryen').Module} module
   * @param {number} func
   * @param {number} firstSingle locals from this one on are set in one place, before every use
   * @param {number} loop
   */
  constructor(module, func, firstSingle, loop) {
    this.module = module;
    this.func = func;
    this.firstSingle = firstSingle;
    this.changing = localsSetIn(loop);
    this.constants = new Map();
    this.before = [];
  }

  /** Returns what is to stand in the loop, and whether that is steady. */
  visit(expression) {
    const id = getExpressionId(expression);
    if (id === binaryen.ConstId) return [expression, true];
    if (id === binaryen.LocalGetId) return [expression, !this.changing.has(LocalGet.getIndex(expression))];
    if (id === binaryen.GlobalGetId) return this.visitGlobal(expression);
    if (id === binaryen.LoopId) return [expression, false];

    const steady = new Set();
    let isSteady = true;
    replaceChildren(expression, (child, field) => {
      // What a branch needs only now and then would take registers from the rest.
      const isBranch = id === binaryen.IfId && field !== 'Condition';
      const [result, isChildSteady] = isBranch ? [child, false] : this.visit(child);
      if (isChildSteady) steady.add(result);
      isSteady &&= isChildSteady;
      return result;
    });
    const mayTrap = id === binaryen.BinaryId && DIVISIONS.has(binaryen.Binary.getOp(expression));
    if (isSteady && ARITHMETIC.has(id) && !mayTrap) return [expression, true];
    if (isSteady && id === binaryen.LocalSetId && LocalSet.getIndex(expression) >= this.firstSingle)
      return this.hoistSet(expression);
    replaceChildren(expression, (child) => (steady.has(child) ? this.hoisted(child) : child));
    return [expression, false];
  }

  visitGlobal(expression) {
    const name = GlobalGet.getName(expression);
    if (!name.startsWith(CONSTANT)) return [expression, false];
    if (!this.constants.has(name)) this.constants.set(name, this.keep(expression));
    return [this.module.local.get(this.constants.get(name), v128), true];
  }

  hoistSet(expression) {
    const { local, nop } = this.module;
    const index = LocalSet.getIndex(expression);
    const value = LocalSet.getValue(expression);
    this.before.push(local.set(index, value));
    this.changing.delete(index);
    return LocalSet.isTee(expression) ? [local.get(index, getExpressionType(value)), true] : [nop(), false];
  }

  hoisted(expression) {
    if (FREE.has(getExpressionId(expression))) return expression;
    return this.module.local.get(this.keep(expression), getExpressionType(expression));
  }

  /** Returns the new local that holds the value. */
  keep(value) {
    const index = binaryen._BinaryenFunctionAddVar(this.func, getExpressionType(value));
    this.before.push(this.module.local.set(index, value));
    return index;
  }
}

/**
 * @param {Uint8Array} binary
 * @returns {Uint8Array}
 */
export function withInvariantsHoisted(binary) {
  const module = binaryen.readBinary(binary);
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } =
    binaryen.Features;
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  const functions = Array.from({ length: module.getNumFunctions() }, (_, k) => module.getFunctionByIndex(k));
  const localCounts = new Map(functions.map((func) => [func, binaryen.Function.getNumLocals(func)]));
  // This gives a new local to each value that does not merge with another.
  module.runPasses(['ssa-nomerge']);
  putConstantsInGlobals(module);

  rewriteFunctions(binaryen, module, (func) => (expression) => {
    if (getExpressionId(expression) !== binaryen.LoopId) return expression;
    const hoister = new Hoister(module, func, localCounts.get(func), expression);
    replaceChildren(expression, (body) => hoister.visit(body)[0]);
    return module.block(null, [...hoister.before, expression], getExpressionType(expression));
  });

  module.runPasses(['coalesce-locals', 'reorder-locals', 'vacuum', 'merge-blocks', 'reorder-globals']);
  if (!module.validate()) throw new Error('Hoisting has left an invalid module.');
  const result = module.emitBinary();
  module.dispose();
  return result;
}
