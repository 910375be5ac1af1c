// A few words of a draft's code, by which it can be told from the others.

const WIDTH = 60;

const openingOf = (source: string): string =>
  (source.split('\n').find((line) => /^\s*[^\s/]/.test(line)) ?? source).slice(0, WIDTH);

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Its first line of code. Where another draft has that too, also the place where it parts from the most similar. */
export function labelOfDraft(source: string, all: string[]): string {
  const opening = openingOf(source);
  const twins = all.filter((other) => other !== source && openingOf(other) === opening);
  if (twins.length === 0) return opening;
  const parting = Math.max(...twins.map((twin) => sharedLength(source, twin)));
  const lineStart = source.slice(0, parting).lastIndexOf('\n') + 1;
  const from = Math.max(lineStart, parting - WIDTH / 2);
  const excerpt = source.slice(from, from + WIDTH).replace(/\s+/g, ' ');
  return `${opening} … ${excerpt.trim()}`;
}
