// What people write in other languages, and how this one says the same.

const NAME = String.raw`[\p{L}_][\p{L}\d_]*`;

type Idiom = [pattern: RegExp, advice: (...parts: string[]) => string];

/** Gives each whole vector in an expression a subscript. */
const byEntry = (expression: string): string =>
  expression.replace(new RegExp(String.raw`(?<![\p{L}\d_.])x(?![\p{L}\d_[])`, 'gu'), 'x[i]');

/** The first that matches counts. */
const IDIOMS: Idiom[] = [
  [
    new RegExp(String.raw`\bfor\s+(${NAME})\s+in\b`, 'u'),
    (i) => `A sum has its range first, and counts from 1: sum(${i}=1..n){ x[${i}]^2 }.`,
  ],
  [
    new RegExp(String.raw`\bx(?:'|\.T)?\s*[*@]?\s*(?<=['T@]\s*\*?\s*)(${NAME})\s*[*@]\s*x\b`, 'u'),
    (Q) => `A quadratic form is sum(i=1..n, j=1..n){ x[i]*${Q}[i,j]*x[j] }.`,
  ],
  [/\bx\s*(?:'\s*\*?|(?:\.T)?\s*@)\s*x\b/, () => 'That is sum(i=1..n){ x[i]^2 }.'],
  [
    new RegExp(String.raw`(${NAME})\s*'\s*\*?\s*x\b`, 'u'),
    (c) => `An inner product is sum(i=1..n){ ${c}[i]*x[i] }.`,
  ],
  [
    new RegExp(String.raw`(${NAME})\s*@\s*x\b`, 'u'),
    (A) => `Entry i of that product is sum(j=1..n){ ${A}[i,j]*x[j] }.`,
  ],
  [/\?.*:/, () => 'Write c ? a : b as if c then a else b.'],
  [
    new RegExp(String.raw`\bsum\s*\((?!\s*${NAME}\s*(?:=|\sin\b))((?:[^()]|\([^()]*\)){1,60})\)`, 'u'),
    (term) => `A sum names its index: sum(i=1..n){ ${byEntry(term.trim())} }.`,
  ],
];

/** Characters that are looked at on each side of a fault. */
const REACH = 120;

/** For the text around a syntax error, within its line. */
export function adviceOnSyntax(text: string, offset: number): string | undefined {
  const before = text
    .slice(Math.max(offset - REACH, 0), offset)
    .split(/[\r\n;]/)
    .at(-1)!;
  const [after] = text.slice(offset, offset + REACH).split(/[\r\n;#]/);
  for (const [pattern, advice] of IDIOMS) {
    const match = pattern.exec(before + after);
    if (match) return advice(...match.slice(1));
  }
  return undefined;
}
