// What all timings share. It imports nothing, so that a page can load it.

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A loop with a call site of its own, as a solver would have. A shared one would slow every call. */
export const repeater = (name, call) =>
  new Function('call', `return (count) => { /* ${name} */ for (let k = 0; k < count; k++) call(); };`)(call);
