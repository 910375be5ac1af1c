// The page counts variables from 1 and a solver's code from 0, so what is said of a solver gives both.

export function inSolverWords(text: string): string {
  const both = (_: string, i: string): string => `x[${Number(i) + 1}] (index ${i})`;
  return text.replace(/x\[(\d+)\]/g, both).replace(/(?<=The returned point has \S+ at )index (\d+)/, both);
}

/** The same for an error, which is left alone if the solver itself wrote it. */
export function errorInSolverWords(text: string): string {
  return /The returned point|outside its bounds/.test(text) ? inSolverWords(text) : text;
}
