/** Works out a result when it is first asked for, and keeps it. */
export function once<Result>(work: () => Result): () => Result {
  let kept: { result: Result } | undefined;
  return () => (kept ??= { result: work() }).result;
}
