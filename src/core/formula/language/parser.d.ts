// The type of `#formula-parser`, which scripts/build.js generates from grammar.peggy.
export function parse(text: string, options: { source: { field: string; text: string } }): unknown;

export class SyntaxError extends Error {
  expected: { text?: string; description?: string; type: string }[];
  location: { start: { offset: number } };
}
