// Walks the expressions of a Binaryen module.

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

/**
 * @param {typeof import('binaryen')} binaryen
 * @param {import('binaryen').Module} module
 * @param {(func: number) => (expression: number) => number} replacerFor Its result is applied from the leaves up.
 */
export function rewriteFunctions(binaryen, module, replacerFor) {
  const kinds = new Map(Object.keys(CHILDREN).map((kind) => [binaryen[`${kind}Id`], kind]));

  function rewrite(expression, replace) {
    const kind = kinds.get(binaryen._BinaryenExpressionGetId(expression));
    for (const child of CHILDREN[kind] ?? []) {
      const isList = child.endsWith('*');
      const field = isList ? `${child.slice(0, -1)}At` : child;
      const count = isList
        ? binaryen[`_Binaryen${kind}GetNum${kind === 'Block' ? 'Children' : 'Operands'}`](expression)
        : 1;
      for (let i = 0; i < count; i++) {
        const at = isList ? [expression, i] : [expression];
        const before = binaryen[`_Binaryen${kind}Get${field}`](...at);
        const after = before && rewrite(before, replace);
        if (after !== before) binaryen[`_Binaryen${kind}Set${field}`](...at, after);
      }
    }
    return replace(expression);
  }

  for (let i = 0; i < module.getNumFunctions(); i++) {
    const func = module.getFunctionByIndex(i);
    const body = binaryen.Function.getBody(func);
    if (body) binaryen.Function.setBody(func, rewrite(body, replacerFor(func)));
  }
}
