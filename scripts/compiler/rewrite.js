// Walks the expressions of a Binaryen module.

/** The children of each kind of expression, in the order of evaluation. A trailing * marks a list. */
const CHILDREN = {
  Block: ['Child*'],
  If: ['Condition', 'IfTrue', 'IfFalse'],
  Loop: ['Body'],
  Break: ['Value', 'Condition'],
  Switch: ['Value', 'Condition'],
  Call: ['Operand*'],
  CallIndirect: ['Operand*', 'Target'],
  LocalSet: ['Value'],
  GlobalSet: ['Value'],
  Load: ['Ptr'],
  Store: ['Ptr', 'Value'],
  Unary: ['Value'],
  Binary: ['Left', 'Right'],
  Select: ['IfTrue', 'IfFalse', 'Condition'],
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
 * Makes a function that replaces each child of an expression, in the order in which they are evaluated.
 * @param {typeof import('binaryen')} binaryen
 * @returns {(expression: number, replace: (child: number, field: string) => number) => void}
 */
export function childReplacer(binaryen) {
  const kinds = new Map(Object.keys(CHILDREN).map((kind) => [binaryen[`${kind}Id`], kind]));
  return (expression, replace) => {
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
        const after = before && replace(before, field);
        if (after !== before) binaryen[`_Binaryen${kind}Set${field}`](...at, after);
      }
    }
  };
}

/**
 * @param {typeof import('binaryen')} binaryen
 * @param {import('binaryen').Module} module
 * @param {(func: number) => (expression: number) => number} replacerFor Its result is applied from the leaves up.
 */
export function rewriteFunctions(binaryen, module, replacerFor) {
  const replaceChildren = childReplacer(binaryen);

  function rewrite(expression, replace) {
    replaceChildren(expression, (child) => rewrite(child, replace));
    return replace(expression);
  }

  for (let i = 0; i < module.getNumFunctions(); i++) {
    const func = module.getFunctionByIndex(i);
    const body = binaryen.Function.getBody(func);
    if (body) binaryen.Function.setBody(func, rewrite(body, replacerFor(func)));
  }
}
