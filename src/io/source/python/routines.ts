// Routines as methods. Those of f make their own results, and those of a base add to what they are given.
import { indented } from '../print/infix.js';
import type { Room, Routine, RoutineName, Statement } from '../program/program.js';
import { loopLines, scalarText } from './loops.js';

export const INDENT = '    ';

function made({ length, isWhole, start }: Room): string {
  return `np.${start === 'zeros' ? 'zeros' : 'empty'}(${scalarText(length)}${isWhole ? ', int' : ''})`;
}

function statementLines(statement: Statement): string[] {
  if (statement.kind === 'loop') return loopLines(statement);
  const { routine, args, keepsResult } = statement;
  return [`${keepsResult ? 'f += ' : ''}self.base_${routine}(${args.join(', ')})`];
}

/** @param given what the first line sets besides the routine's own vectors, by name */
function bodyOf(routine: Routine, given: [string, string][], rooms: Room[]): string[] {
  const { returnsValue, body } = routine;
  const first = [...given];
  if (returnsValue) first.push(['f', '0.0']);
  for (const room of rooms) if (room.start !== 'defined') first.push([room.name, made(room)]);
  const setting = `${first.map(([name]) => name).join(', ')} = ${first.map(([, value]) => value).join(', ')}`;
  return [...(first.length > 0 ? [setting] : []), ...body.flatMap(statementLines)];
}

const method = (name: string, parameters: string[], body: string[]): string[] => [
  `def ${name}(${['self', ...parameters].join(', ')}):`,
  ...indented(body.length > 0 ? body : ['pass'], INDENT),
];

export function baseMethod(name: RoutineName, routine: Routine): string[] {
  const { inputs, outputs, work, returnsValue } = routine;
  const body = [...bodyOf(routine, [], work), ...(returnsValue ? ['return f'] : [])];
  return method(`base_${name}`, [...inputs, ...outputs.map((room) => room.name)], body);
}

/** @param result what to return in the place of f and the routine's outputs */
export function objectiveMethod(name: string, routine: Routine, result?: string): string[] {
  const { inputs, outputs, work, returnsValue } = routine;
  const given = inputs.map((input): [string, string] => [
    input,
    `self.vector(${input}${input === 'u' ? ', self.m' : ''})`,
  ]);
  const results = [...(returnsValue ? ['float(f)'] : []), ...outputs.map((room) => room.name)];
  const body = [...bodyOf(routine, given, [...outputs, ...work]), `return ${result ?? results.join(', ')}`];
  return method(name, inputs, body);
}
