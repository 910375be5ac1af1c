// Unrolls `for (let p = 0; p < unrolled(count); p++)`, so that p is a constant and can index registers.
import { CommonFlags, Node, NodeKind, Token } from 'assemblyscript';
import { Transform } from 'assemblyscript/transform';

/** The number of slots in a term: SLOTS in assembly/drivers/term.ts. */
const MOST_STEPS = 9;

/** @param {import('assemblyscript').ForStatement} loop */
function unroll({ initializer, condition, body, range }) {
  const { name } = initializer.declarations[0];
  const guard = Node.createBinaryExpression(Token.LessThan, name, condition.right.args[0], range);
  const steps = Array.from({ length: MOST_STEPS }, (_, step) => {
    const value = Node.createIntegerLiteralExpression(globalThis.i64_new(step), range);
    const counter = Node.createVariableDeclaration(name, null, CommonFlags.Const, null, value, range);
    const statements = [Node.createVariableStatement(null, [counter], range), Node.createIfStatement(guard, body, null, range)];
    return Node.createBlockStatement(statements, range);
  });
  return Node.createBlockStatement(steps, range);
}

/** @param {import('assemblyscript').Node} node */
function rewrite(node) {
  for (const key of ['statements', 'members', 'body', 'ifTrue', 'ifFalse']) {
    if (node[key]) node[key] = Array.isArray(node[key]) ? node[key].map(rewrite) : rewrite(node[key]);
  }
  const marked = node.kind === NodeKind.For && node.condition?.right?.expression?.text === 'unrolled';
  return marked ? unroll(node) : node;
}

export default class Unroll extends Transform {
  /** @param {import('assemblyscript').Parser} parser */
  afterParse(parser) {
    parser.sources.filter((source) => !source.isLibrary).forEach(rewrite);
  }
}
