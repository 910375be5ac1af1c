// Gives v128 the operators + - * / over two f64 lanes. AssemblyScript looks them up on its empty class V128.
import { Transform } from 'assemblyscript/transform';

const OPERATORS = `class Operators {
  @inline @operator("+") static add(a: v128, b: v128): v128 { return f64x2.add(a, b); }
  @inline @operator("-") static sub(a: v128, b: v128): v128 { return f64x2.sub(a, b); }
  @inline @operator("*") static mul(a: v128, b: v128): v128 { return f64x2.mul(a, b); }
  @inline @operator("/") static div(a: v128, b: v128): v128 { return f64x2.div(a, b); }
  @inline @operator.prefix("-") static neg(a: v128): v128 { return f64x2.neg(a); }
}`;

export default class Operators extends Transform {
  /** @param {import('assemblyscript').Parser} parser */
  afterParse(parser) {
    const vector = parser.sources.find((source) => source.internalPath === '~lib/vector');
    const scratch = new parser.constructor();
    scratch.parseFile(OPERATORS, vector.normalizedPath, false);
    const v128 = vector.statements.find((statement) => statement.name?.text === 'V128');
    v128.members.push(...scratch.sources[0].statements[0].members);
  }
}
