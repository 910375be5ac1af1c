// Reshapes loops. `for (let p = 0; p < unrolled(count); p++)` is unrolled, so that p is a constant and can index
// registers. Other `for` loops are made to test at the bottom, so that what is hoisted out of one runs only if it does.
import { CommonFlags, Node, NodeKind, Token } from 'assemblyscript';
import { Transform } from 'assemblyscript/transform';

/** The number of slots in a term: SLOTS in assembly/drivers/term.ts. */
const MOST_STEPS = 9;

const NESTED = ['statements', 'members', 'body', 'ifTrue', 'ifFalse'];

/** @param {import('assemblyscript').ForStatement} loop */
function unroll({ initializer, condition, body, range }) {
  const { name } = initializer.declarations[0];
  const guard = Node.createBinaryExpression(Token.LessThan, name, condition.right.args[0], range);
  const steps = Array.from({ length: MOST_STEPS }, (_, step) => {
    const value = Node.createIntegerLiteralExpression(globalThis.i64_new(step), range);
    const counter = Node.createVariableDeclaration(name, null, CommonFlags.Const, null, value, range);
    const statements = [
      Node.createVariableStatement(null, [counter], range),
      Node.createIfStatement(guard, body, null, range),
    ];
    return Node.createBlockStatement(statements, range);
  });
  return Node.createBlockStatement(steps, range);
}

/** @param {import('assemblyscript').Node | import('assemblyscript').Node[] | null | undefined} node */
const continues = (node) =>
  [node ?? []]
    .flat()
    .some((child) => child.kind === NodeKind.Continue || NESTED.some((key) => continues(child[key])));

/** @param {import('assemblyscript').ForStatement} loop */
function rotate({ initializer, condition, incrementor, body, range }) {
  const step = Node.createBlockStatement(
    [body, ...(incrementor ? [Node.createExpressionStatement(incrementor)] : [])],
    range,
  );
  const guarded = Node.createIfStatement(
    condition,
    Node.createDoStatement(step, condition, range),
    null,
    range,
  );
  return Node.createBlockStatement([...(initializer ? [initializer] : []), guarded], range);
}

/** @param {import('assemblyscript').Node} node */
function rewrite(node) {
  for (const key of NESTED) {
    if (node[key]) node[key] = Array.isArray(node[key]) ? node[key].map(rewrite) : rewrite(node[key]);
  }
  if (node.kind !== NodeKind.For || !node.condition || continues(node.body)) return node;
  return node.condition.right?.expression?.text === 'unrolled' ? unroll(node) : rotate(node);
}

export default class Loops extends Transform {
  /** @param {import('assemblyscript').Parser} parser */
  afterParse(parser) {
    parser.sources.filter((source) => !source.isLibrary).forEach(rewrite);
  }
}
