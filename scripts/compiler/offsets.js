// Makes the constant of `pairAhead` and `setPairAhead` in assembly/simd/arrays.ts a part of the load or store.
// The optimiser does that only for small constants, and V8 would spend a register on each of the other addresses.

const AHEAD = /\/arrays\/(load|store)Ahead$/;

/**
 * @param {typeof import('binaryen')} binaryen
 * @param {import('binaryen').Module} module with its constants folded
 * @param {number} expression returned as it is, unless it is such a call
 */
export function withOffset({ Call, CallId, Const, ConstId, getExpressionId }, module, expression) {
  if (getExpressionId(expression) !== CallId || !AHEAD.test(Call.getTarget(expression))) return expression;
  const [address, bytes, value] = Call.getOperands(expression);
  const offset = getExpressionId(bytes) === ConstId ? Const.getValueI32(bytes) : -1;
  const [start, ahead] = offset < 0 ? [module.i32.add(address, bytes), 0] : [address, offset];
  return value ? module.v128.store(ahead, 8, start, value) : module.v128.load(ahead, 8, start);
}
